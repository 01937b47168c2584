package spec

import (
	"io/fs"
	"os"

	"github.com/nano/nano/internal/base/diag"
)

// Within makes a reference to a file of an fs.FS, or of the disk if files is nil.
// Whatever that file refers to is looked for in the same place, or among the built-in specs.
func Within(files fs.FS, name string) Text {
	if files == nil {
		return Text{Value: name}
	}
	top := &File{File: diag.NewFile("", ""), files: files}
	return Text{Place: Place{File: top}, Value: name}
}

// Files gives the fs.FS that the value was read from, or nil.
func (p Place) Files() fs.FS {
	if p.File == nil {
		return nil
	}
	return p.File.files
}

// Stat describes the file or the folder that t refers to.
func (t Text) Stat() (fs.FileInfo, error) {
	if t.Files() != nil {
		return fs.Stat(t.Files(), t.Path())
	}
	return os.Stat(t.Path())
}

// readIn reads the text of a spec from an fs.FS, or from the disk if files is nil.
func readIn(files fs.FS, name string) (source *diag.File, err error) {
	if overlay, ok := files.(Overlay); ok {
		source, err = overlay.read(name)
	} else if files != nil {
		source, err = diag.ReadFS(files, name)
	} else {
		source, err = diag.ReadFile(name)
		onDisk.Store(name, true)
	}
	for _, e := range diag.All(err) {
		e.Class = diag.Spec
	}
	return source, err
}
