package scaffold

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// Names lists the files in order.
func (f Folder) Names() []string { return slices.Sorted(maps.Keys(f)) }

// Write makes the files under dir. If one is there already or cannot be made, it leaves everything as it was.
func (f Folder) Write(dir string) error {
	var made trail
	for _, name := range f.Names() {
		path := filepath.Join(dir, filepath.FromSlash(name))
		err := made.folder(filepath.Dir(path))
		if err == nil {
			err = made.file(path, f[name])
		}
		if err == nil {
			continue
		}
		made.undo()
		if failed, ok := errors.AsType[*fs.PathError](err); ok {
			path, err = failed.Path, failed.Err
		}
		if errors.Is(err, fs.ErrExist) {
			return fmt.Errorf("%s exists already, so nothing was written", path)
		}
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// trail lists the files and folders that were made, in order.
type trail []string

func (t *trail) folder(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil
	}
	parent := filepath.Dir(path)
	if parent != path {
		if err := t.folder(parent); err != nil {
			return err
		}
	}
	err := os.Mkdir(path, 0o777)
	if err == nil {
		*t = append(*t, path)
	}
	return err
}

func (t *trail) file(path string, text []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	*t = append(*t, path)
	_, err = file.Write(text)
	return errors.Join(err, file.Close())
}

func (t trail) undo() {
	for _, path := range slices.Backward(t) {
		_ = os.Remove(path) // the first error is the one to report
	}
}
