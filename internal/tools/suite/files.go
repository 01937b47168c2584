package suite

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"github.com/nano/nano/internal/base/atomicfile"
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/blame"
)

func (t Test) beside(extension string) string {
	return strings.TrimSuffix(t.Path, filepath.Ext(t.Path)) + extension
}

// word reads a file that holds one word, however it was saved. It gives "" if there is none.
func (t Test) word(extension string) string {
	file, err := diag.ReadFile(t.beside(extension))
	if err != nil {
		return ""
	}
	word, _, _ := strings.Cut(strings.TrimSpace(file.Text), "\n")
	return word
}

// sameText allows for a file whose line ends were changed by a checkout on Windows.
func sameText(saved, made string) bool {
	return saved == made || !strings.Contains(made, "\r") && strings.ReplaceAll(saved, "\r\n", "\n") == made
}

// diff leaves out the end of a flood, which would take long to compare and is never shown.
func diff(savedName, madeName, saved, made string) string {
	return blame.Diff(savedName, madeName, saved, made[:min(len(made), 2*len(saved)+maxText)])
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (a *attempt) write(path, text string) error {
	if old, err := os.ReadFile(path); err == nil && string(old) == text {
		return nil
	}
	a.result.Updated++
	return cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), atomicfile.Write(path, []byte(text)))
}

func (a *attempt) remove(path string) error {
	if !exists(path) {
		return nil
	}
	a.result.Updated++
	return os.Remove(path)
}
