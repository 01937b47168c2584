package bridge

import (
	"io/fs"
	"slices"
	"sync"

	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
)

// Driver is set by package driver as the program starts, since this package cannot import it.
var Driver struct {
	// Load reads a pipeline, by its built-in name or its path, with every spec that it needs.
	Load func(c Catalogue, nameOrPath string, options Options) (*Pipeline, error)
	// LoadFS is Load with an fs.FS in place of the disk.
	LoadFS func(c Catalogue, files fs.FS, nameOrPath string, options Options) (*Pipeline, error)
	// LoadSubmission is Load, but the entries of the pipeline's own file take their specs from a
	// student's folder, and run their commands there. The entries that it inherits are not affected.
	LoadSubmission func(c Catalogue, nameOrPath, folder string, options Options) (*Pipeline, error)
	// Pipelines names the pipelines that need no file.
	Pipelines func() []string
	// PipelineFor names the built-in pipeline for a program, by its file's extension.
	PipelineFor func(program string) string
}

// NativeTarget asks for the target that the pipeline gives for this machine, under its key native.
const NativeTarget = "native"

// Options are the choices that shape a pipeline as it is loaded.
type Options struct {
	// Opt is the level of optimisation, from 0 to 2.
	Opt int
	// Target is one of the pipeline's targets, or the path of a target's spec. Empty means the pipeline's own choice.
	Target string
	// Registers limits the allocator to that many registers, unless it is 0.
	Registers int
	// AllowExec lets the pipeline run commands.
	AllowExec bool
	// GC says how to collect garbage: "on", which empty means too, "off", or "stress", which collects at every allocation.
	GC string
}

// Catalogue is the Go side of pipelines: what their entries and declarations may name.
type Catalogue struct {
	Passes []pass.Pass
	// Dialects are those that Go defines. A pipeline declares the tree-shaped ones.
	Dialects []*pass.Dialect
	Hooks    treedialect.Hooks
}

// Registry is a Catalogue that may grow while pipelines load. Its fields
// are hidden, so that the public driver.Registry, which has the same, shows none.
type Registry struct {
	lock      sync.Mutex
	catalogue Catalogue
}

// NewRegistry makes a registry that starts with a catalogue.
func NewRegistry(c Catalogue) *Registry { return &Registry{catalogue: c} }

// Register adds a pass that pipelines can name with `use`. It panics if the name is taken.
func (r *Registry) Register(added pass.Pass) {
	r.lock.Lock()
	defer r.lock.Unlock()
	if slices.ContainsFunc(r.catalogue.Passes, func(p pass.Pass) bool { return p.Name == added.Name }) {
		panic("passes: " + added.Name + " is registered twice")
	}
	// Clip makes append copy, so a pipeline that is loading keeps the list that it took.
	r.catalogue.Passes = append(slices.Clip(r.catalogue.Passes), added)
}

// Catalogue gives what is registered now.
func (r *Registry) Catalogue() Catalogue {
	r.lock.Lock()
	defer r.lock.Unlock()
	return r.catalogue
}

// Load loads a pipeline, by its built-in name or its path.
func (r *Registry) Load(nameOrPath string, options Options) (*Pipeline, error) {
	return Driver.Load(r.Catalogue(), nameOrPath, options)
}

// LoadFS is Load with an fs.FS in place of the disk.
func (r *Registry) LoadFS(files fs.FS, nameOrPath string, options Options) (*Pipeline, error) {
	return Driver.LoadFS(r.Catalogue(), files, nameOrPath, options)
}
