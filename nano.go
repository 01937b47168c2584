// Package nano runs the compiler's pipelines from Go, and adds passes to them.
//
// [Load] gives a [Pipeline], which compiles programs and hands back the program after any pass.
// [Register] adds a [Pass] that pipeline files can name, and [Main] is the whole command line.
// A pass works on the trees of package ir, through the accessors under ir/dialects,
// or on machine code, through package ir/dialects/machine.
//
// This package joins package driver, which runs pipelines, to package passes, which has the built-in passes.
package nano

import (
	"io/fs"

	"github.com/nano/nano/driver"
	"github.com/nano/nano/internal/tools/cli"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/passes"
)

type (
	// Options shape a pipeline as it is loaded.
	Options = driver.Options
	// Pipeline is a loaded and checked list of passes.
	Pipeline = driver.Pipeline
	// Job says what one run of a pipeline should do.
	Job = driver.Job
	// Result is what one pass gave.
	Result = driver.Result
	// Process is the streams and the limits of a running program.
	Process = driver.Process
	// Diagnostic is a mistake in a program, a dump or a spec.
	Diagnostic = driver.Diagnostic
	// Pass is a pass written in Go.
	Pass = driver.Pass
	// Context is what a pass may know about the run that it is part of.
	Context = driver.Context
	// Setup is one entry of a pipeline, with the options and the spec for its pass.
	Setup = driver.Setup
	// Step is the work of a pass.
	Step = driver.Step
)

// Main runs nano's command line, with the passes registered so far, and exits.
func Main() { cli.Main() }

// Load loads a pipeline and its specs, by a built-in name such as "tiger", or by the path of its file.
func Load(nameOrPath string, options Options) (*Pipeline, error) {
	return passes.Builtin().Load(nameOrPath, options)
}

// LoadFS is [Load] with an fs.FS, such as an embed.FS, in place of the disk. Its specs may refer to each other and to the built-in ones.
func LoadFS(files fs.FS, path string, options Options) (*Pipeline, error) {
	return passes.Builtin().LoadFS(files, path, options)
}

// Register adds a pass for pipelines that are loaded later.
// It panics if the name is taken, or unless the pass has a Name, In, and one of Run and Prepare.
func Register(p Pass) { passes.Builtin().Register(p) }

// OnTree makes a Step of a function like a pass's Run.
func OnTree(run func(c *Context, program *ir.Node) (*ir.Node, error)) *Step {
	return driver.OnTree(run)
}

// Diagnostics gives the mistakes that an error from [Load] or [Pipeline.Compile] reports, if it reports any.
func Diagnostics(err error) []Diagnostic { return driver.Diagnostics(err) }

// BrokenPass names the pass that crashed, failed or gave an invalid result, if that is what an error reports.
func BrokenPass(err error) (name string, ok bool) { return driver.BrokenPass(err) }
