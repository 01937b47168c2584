package cli

import (
	"os"

	"github.com/nano/nano/internal/base/atomicfile"
	"github.com/nano/nano/internal/base/spec"
)

// write writes to a file, whole or not at all, or to standard output if no file is named.
func (a *app) write(path string, data []byte) error {
	if path == "" || path == "-" {
		_, err := a.stdout.Write(data)
		return err
	}
	if err := spare(path, spec.OnDisk()...); err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}

// spare refuses an output that is, under whatever name, one of the inputs.
func spare(output string, inputs ...string) error {
	written, err := os.Stat(output)
	if err != nil || !written.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		read, err := os.Stat(input)
		if input == "-" {
			read, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(read, written) {
			return usagef("-o %s would overwrite the input", output)
		}
	}
	return nil
}
