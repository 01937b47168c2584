// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// writing is held while a temporary file exists.
var writing sync.Mutex

// Abandon waits for a write that is under way, and keeps any other from starting. Call it just before exiting.
func Abandon() { writing.Lock() }

// Write writes a file beside path and then renames it, so that a full disk
// or an interrupt leaves what was there. A device or a pipe is written directly.
func Write(path string, data []byte) error { return describe(path, write(path, data, false)) }

// WriteExecutable is Write for a program. The file gets a new program's permissions, whatever was there.
func WriteExecutable(path string, data []byte) error { return describe(path, write(path, data, true)) }

func describe(path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func write(path string, data []byte, executable bool) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666)
	}
	target, err := filepath.EvalSymlinks(path)
	if err == nil {
		path = target
	}
	writing.Lock()
	defer writing.Unlock()
	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".nano-%016x", rand.Uint64()))
	mode := fs.FileMode(0o666)
	if executable {
		mode = 0o777
	}
	err = os.WriteFile(temporary, data, mode)
	if err == nil && exists && !executable {
		err = os.Chmod(temporary, old.Mode().Perm())
	}
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary) // it may never have been made
	}
	return err
}
