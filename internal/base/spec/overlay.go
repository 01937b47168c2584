package spec

import (
	"io/fs"
	"os"

	"github.com/nano/nano/internal/base/diag"
)

// Overlay is the disk as an editor sees it: it gives the text of each file that is open there.
// It takes the place of an fs.FS, but its names are the system's own paths.
type Overlay func(path string) (text string, isOpen bool)

// Open opens what is on the disk.
func (Overlay) Open(path string) (fs.File, error) { return os.Open(path) }

func (o Overlay) read(path string) (*diag.File, error) {
	if text, isOpen := o(path); isOpen {
		return diag.Decode(path, []byte(text))
	}
	return diag.ReadFile(path)
}

// IsOnDisk is false of a value that was read from an fs.FS.
func (p Place) IsOnDisk() bool {
	_, isOverlay := p.Files().(Overlay)
	return isOverlay || p.Files() == nil
}
