package library

import (
	"sync"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
)

// Some of the library that all languages share is written as routines too. Few programs
// need those, so a file is read only when a program names an operation that nothing else supplies.

// sharedFile is a key under a pipeline's specs. A pipeline that lacks the key gets the built-in file.
type sharedFile struct {
	key     string
	builtin func() (*Routines, error)
}

var sharedFiles = []sharedFile{newSharedFile("float-text"), newSharedFile("float-math")}

func newSharedFile(key string) sharedFile {
	path := spec.Text{Value: spec.BuiltinPrefix + "runtime/" + key + ".yaml"}
	return sharedFile{key, sync.OnceValues(func() (*Routines, error) { return readShared(path) })}
}

func readShared(reference spec.Text) (*Routines, error) {
	routines, err := readRoutines(reference)
	if err == nil {
		routines.IsShared = true
	}
	return routines, err
}

func (f sharedFile) isReplaced(settings *pass.Settings) bool {
	reference := settings.Specs[f.key]
	return reference.Given() && !reference.File.Builtin()
}

func (f sharedFile) load(settings *pass.Settings) (*Routines, error) {
	if f.isReplaced(settings) {
		return pass.Shared(settings, f.key, readShared)
	}
	return f.builtin()
}

// SharedWith gives the shared routines among which is that of an operation. It gives nil if there is none.
func SharedWith(settings *pass.Settings, operation string) (*Routines, error) {
	for _, file := range sharedFiles {
		routines, err := file.load(settings)
		if err != nil || routines.byName[operation] != nil {
			return routines, err
		}
	}
	return nil, nil
}

// VerifyShared checks the files that a pipeline has in place of the built-in ones, for which tests vouch.
func VerifyShared(settings *pass.Settings, dialect *pass.Dialect) error {
	for _, file := range sharedFiles {
		if !file.isReplaced(settings) {
			continue
		}
		routines, err := file.load(settings)
		if err != nil {
			return err
		}
		if err := routines.Verify(settings, dialect); err != nil {
			return err
		}
	}
	return nil
}
