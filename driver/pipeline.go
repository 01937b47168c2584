package driver

import (
	"context"
	"io"
	"io/fs"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Options shape a pipeline as it is loaded. The zero Options are those of the command line with no flags.
type Options struct {
	// Opt is the level of optimisation, from 0 to 2.
	Opt int
	// Target is one of the pipeline's targets, or the path of a target's spec.
	Target string
	// Registers limits the allocator to that many registers, unless it is 0.
	Registers int
	// AllowExec lets the pipeline run other programs as passes.
	AllowExec bool
	// GC says how to collect garbage: "on", which empty means too, "off", or "stress", which collects at every allocation.
	GC string
}

// Pipeline is a loaded and checked list of passes. It may compile many programs at once.
type Pipeline struct{ loaded *bridge.Pipeline }

// Load loads a pipeline and its specs, by a built-in name such as "tiger", or by the path of its file.
func (r *Registry) Load(nameOrPath string, options Options) (*Pipeline, error) {
	loaded, err := (*bridge.Registry)(r).Load(nameOrPath, bridge.Options(options))
	if err != nil {
		return nil, err
	}
	return &Pipeline{loaded}, nil
}

// LoadFS is Load with an fs.FS in place of the disk: path names a pipeline's file in it, or a folder that has a pipeline.yaml.
// Specs may refer to others in files and to the built-in ones, and nothing is read from the disk.
func (r *Registry) LoadFS(files fs.FS, path string, options Options) (*Pipeline, error) {
	loaded, err := (*bridge.Registry)(r).LoadFS(files, path, bridge.Options(options))
	if err != nil {
		return nil, err
	}
	return &Pipeline{loaded}, nil
}

// Passes names the passes, in order.
func (p *Pipeline) Passes() []string {
	names := make([]string, len(p.loaded.Stages))
	for i, stage := range p.loaded.Stages {
		names[i] = stage.Name
	}
	return names
}

// Job says what one run of a pipeline should do. The zero Job compiles a source file to assembly.
type Job struct {
	// StartAfter, if set, says that the input is a dump made after that pass.
	StartAfter string
	// StopAfter, if set, names the last pass to run.
	StopAfter string
	// Verify checks each pass's result against its dialect.
	Verify bool
	// Observe, if set, sees each pass's result in turn. An error from it ends the run.
	Observe func(*Result) error
}

// Compile runs the contents of a file through the pipeline, and gives the last pass's result.
// Messages call the file by name. [Diagnostics] and [BrokenPass] tell what an error is about.
func (p *Pipeline) Compile(ctx context.Context, name string, contents []byte, job Job) (*Result, error) {
	file, err := diag.Decode(name, contents)
	if err != nil {
		return nil, err
	}
	start := p.loaded.Start(ctx, file)
	if job.StartAfter != "" {
		start, err = p.loaded.Read(ctx, file, job.StartAfter)
		if err != nil {
			return nil, err
		}
	}
	rest := bridge.Job{StopAfter: job.StopAfter, Verify: job.Verify}
	if job.Observe != nil {
		rest.Observe = func(r bridge.Result) error { return job.Observe(&Result{r}) }
	}
	last, err := p.loaded.Continue(start, rest)
	if err != nil {
		return nil, err
	}
	return &Result{last}, nil
}

// Result is what one pass gave.
type Result struct{ result bridge.Result }

// Pass names the pass.
func (r *Result) Pass() string { return r.result.Stage.Name }

// Dialect names the dialect of the result.
func (r *Result) Dialect() string { return r.result.Dialect().Name() }

// Text gives the text dump, which after the last pass is the assembly.
func (r *Result) Text() ([]byte, error) { return r.result.Dump(pass.Text) }

// JSON gives the JSON dump.
func (r *Result) JSON() ([]byte, error) { return r.result.Dump(pass.JSON) }

// Tree gives the root of a result in a tree-shaped dialect, and nil for any other. It must not be changed.
func (r *Result) Tree() *ir.Node {
	if tree, ok := r.result.Value.(*pass.Tree); ok {
		return tree.Root
	}
	return nil
}

// Process is the streams and the limits of a running program. A nil stream is empty, or drops what is written to it.
type Process struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// MaxSteps bounds the forms or instructions that run, unless it is 0.
	MaxSteps int64
	// MaxMemory bounds the bytes of the heap. 0 stands for 1 GiB.
	MaxMemory int64
}

// Run runs the result on its dialect's interpreter, or on the simulator, and gives the exit status.
// A fault that the program reports itself, such as a bad index, is status 120 and no error.
// An error says that the result cannot run, or that it ran out of steps or of stack.
func (r *Result) Run(p Process) (status int, err error) {
	return r.result.Run(&pass.Process{Stdin: p.Stdin, Stdout: p.Stdout, Stderr: p.Stderr, MaxSteps: p.MaxSteps, MaxMemory: p.MaxMemory})
}
