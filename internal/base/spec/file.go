// Package spec is the one loader of YAML. It keeps the position of every
// value, and refuses what yaml.v3 would let through with another meaning.
//
// A spec's format is a Go struct whose fields have tags such as
//
//	Match Text `spec:"match,required" doc:"The pattern."`
//
// See Node.Decode for the types that a field may have.
package spec

import (
	"io/fs"
	"path"
	"path/filepath"
	"strings"
	"sync"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/specs"
)

// Version is the newest format that this release reads, for specs and dumps alike.
const Version = 1

// BuiltinPrefix starts the path of an embedded spec.
const BuiltinPrefix = "nano:"

// File is a parsed spec.
type File struct {
	*diag.File
	// Root is the file's mapping, less its version key.
	Root Node
	// files holds this file and those that it refers to. It is nil for the disk.
	files fs.FS
}

// Builtin tells whether the file is embedded. Tests vouch for those, so
// checks that cost start-up time may be put off.
func (f *File) Builtin() bool { return strings.HasPrefix(f.Name, BuiltinPrefix) }

// Decode decodes the whole file into the struct that into points to.
func (f *File) Decode(into any) error { return f.Root.Decode(into) }

var (
	builtins sync.Map // path → func() (*File, error)
	onDisk   sync.Map // the set of other paths that have been opened
)

// OnDisk gives the path of each spec that has been read from disk, so that no output takes its place.
func OnDisk() (paths []string) {
	for path := range onDisk.Range {
		paths = append(paths, path.(string))
	}
	return paths
}

// Open reads and parses a file on disk, or an embedded one if name starts with BuiltinPrefix.
func Open(name string) (*File, error) { return openIn(nil, name) }

func openIn(files fs.FS, name string) (*File, error) {
	embedded, ok := strings.CutPrefix(name, BuiltinPrefix)
	if !ok {
		source, err := readIn(files, name)
		if err != nil {
			return nil, err
		}
		file, err := Parse(source)
		if file != nil {
			file.files = files
		}
		return file, err
	}
	open, _ := builtins.LoadOrStore(name, sync.OnceValues(func() (*File, error) { return openBuiltin(embedded) }))
	return open.(func() (*File, error))()
}

func openBuiltin(embedded string) (*File, error) {
	name := BuiltinPrefix + embedded
	data, err := fs.ReadFile(specs.FS, embedded)
	if err != nil {
		return nil, &diag.Error{Class: diag.Spec, Message: "there is no built-in spec " + name}
	}
	source := diag.NewFile(name, string(data))
	root := findPrecomputed(data)
	if root == nil {
		return Parse(source)
	}
	file := &File{File: source}
	file.Root = Node{Place{file, root}}
	return file, nil
}

// Path resolves a reference to another file against the folder of the file that holds it.
func (t Text) Path() string {
	reference := strings.ReplaceAll(t.Value, `\`, "/")
	if strings.HasPrefix(reference, BuiltinPrefix) || filepath.IsAbs(reference) || t.File == nil {
		return reference
	}
	if embedded, ok := strings.CutPrefix(t.File.Name, BuiltinPrefix); ok {
		return BuiltinPrefix + path.Join(path.Dir(embedded), reference)
	}
	if !t.IsOnDisk() {
		return path.Join(path.Dir(t.File.Name), reference) // an fs.FS has slashes on every system
	}
	return filepath.Join(filepath.Dir(t.File.Name), reference)
}

// Open opens the file that t refers to. If it cannot be read, the error points at t.
func (t Text) Open() (*File, error) {
	file, err := openIn(t.Files(), t.Path())
	return file, t.locate(err)
}

// locate points an error at t, unless it has a position of its own.
func (t Text) locate(err error) error {
	list := diag.All(err)
	if len(list) == 1 && list[0].File == nil {
		return t.Errorf("%s", list[0].Message)
	}
	return err
}

// Load opens the file that a reference names and decodes it.
func Load[T any](reference Text) (*T, error) {
	file, err := reference.Open()
	if err != nil {
		return nil, err
	}
	value := new(T)
	return value, file.Decode(value)
}
