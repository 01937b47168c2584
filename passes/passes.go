// Package passes holds the compiler's passes: a folder for each phase, with a file for each pass.
// The order in which they run is not here, but in a pipeline, such as specs/pipelines/tiger.yaml.
package passes

import (
	"github.com/nano/nano/driver"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dialects/drawing"
	"github.com/nano/nano/internal/dialects/interpret"
	"github.com/nano/nano/internal/dialects/invariant"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"

	// Each phase adds itself to pass.Phases.
	_ "github.com/nano/nano/passes/dataflow"
	_ "github.com/nano/nano/passes/delayslots"
	_ "github.com/nano/nano/passes/emit"
	_ "github.com/nano/nano/passes/exec"
	_ "github.com/nano/nano/passes/front"
	_ "github.com/nano/nano/passes/jvm"
	_ "github.com/nano/nano/passes/lex"
	_ "github.com/nano/nano/passes/llvm"
	_ "github.com/nano/nano/passes/lower"
	_ "github.com/nano/nano/passes/optimize"
	_ "github.com/nano/nano/passes/parse"
	_ "github.com/nano/nano/passes/regalloc"
	_ "github.com/nano/nano/passes/rewrite"
	_ "github.com/nano/nano/passes/roots"
	_ "github.com/nano/nano/passes/selection"
)

// phases has the folders in the order in which a program meets them, which is how nano lists passes and dialects.
var phases = []string{
	"lex",        // text to tokens
	"parse",      // tokens to a syntax tree
	"front",      // names and types
	"lower",      // a well-typed program to basic blocks
	"optimize",   // the passes of -O1 and -O2
	"roots",      // what the garbage collector starts from
	"selection",  // trees to the target's instructions
	"regalloc",   // virtual registers to real ones
	"emit",       // frames, and the text of the assembly
	"llvm",       // or, in place of those three, LLVM's IR
	"jvm",        // or, in place of all since the front end, stack code
	"delayslots", // for machines that have them
	"rewrite",    // a pass of your own, as rules
	"dataflow",   // an analysis of your own
	"exec",       // a pass of your own, as a program
}

var builtin = bridge.NewRegistry(catalogue())

// Builtin gives the registry of the built-in passes, which the command line uses. There is only one.
func Builtin() *driver.Registry { return (*driver.Registry)(builtin) }

func catalogue() bridge.Catalogue {
	c := bridge.Catalogue{Hooks: treedialect.Hooks{
		Invariants:   invariant.Invariants,
		Interpreters: interpret.Interpreters,
		Drawings:     drawing.Drawings,
	}}
	for _, name := range phases {
		c.Passes = append(c.Passes, pass.Phases[name].Passes...)
		c.Dialects = append(c.Dialects, pass.Phases[name].Dialects...)
	}
	return c
}
