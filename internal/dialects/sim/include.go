package sim

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// include handles `.include "FILE"`. The name is taken from the folder of the file that has the
// directive, and must not lead out of the program's: an error may quote what is read.
func (a *assembler) include(directive token, rest []token) {
	if len(rest) != 1 || rest[0].kind != stringToken {
		a.fail(directive.place, ".include takes a file's name in quotes")
		return
	}
	at := rest[0].place
	written := strings.ReplaceAll(unquoted(rest[0]), `\`, "/")
	includer := a.openFiles[len(a.openFiles)-1]
	name := path.Join(path.Dir(includer), written)
	isAbsolute := path.IsAbs(written) || strings.Contains(written, ":/")
	switch {
	case a.folder == nil:
		a.fail(at, "only a program that is in a file can include another")
	case isAbsolute || !fs.ValidPath(name):
		a.fail(at, "an included file must be in the program's folder or below it, and named from there")
	case slices.Contains(a.openFiles, name):
		a.fail(at, "%s includes itself", clip(name))
	}
	if a.failed {
		return
	}
	file, err := a.readIncluded(at, name)
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	if err != nil {
		a.fail(at, "cannot include %s: %v", clip(name), err)
		return
	}
	a.openFiles = append(a.openFiles, name)
	a.assembleFile(file)
	a.openFiles = a.openFiles[:len(a.openFiles)-1]
}

func (a *assembler) readIncluded(at place, name string) (*diag.File, error) {
	// Even an empty file takes time to open, so it must count for something.
	const leastSize = 1 << 10
	info, err := fs.Stat(a.folder, name)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, errors.New("it is not an ordinary file")
	}
	size := min(max(info.Size(), leastSize), maxExpansion+1)
	if !a.mayExpand(at, int(size), len(a.openFiles)) {
		return nil, errors.New("it is past the limit")
	}
	data, err := fs.ReadFile(a.folder, name)
	if err != nil {
		return nil, err
	}
	file, err := diag.Decode(filepath.Join(filepath.Dir(a.file.Name), name), data)
	if notText, ok := errors.AsType[*diag.Error](err); ok {
		return nil, errors.New(notText.Message)
	}
	return file, err
}
