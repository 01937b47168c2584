package cli

import (
	"os"

	"github.com/nano/nano/internal/outfile"
)

// write writes to a file, whole or not at all, or to standard output if no file is named.
func (a *app) write(path string, data []byte) error {
	if path == "" || path == "-" {
		_, err := a.stdout.Write(data)
		return err
	}
	return outfile.Write(path, data)
}

// spareInputs refuses an output that is, under whatever name, the program, the pipeline or the target.
func (f *pipelineFlags) spareInputs(program, output string) error {
	written, err := os.Stat(output)
	if err != nil || !written.Mode().IsRegular() {
		return nil
	}
	for _, input := range []string{program, f.pipeline, f.Target} {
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
