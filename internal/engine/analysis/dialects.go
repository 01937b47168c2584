package analysis

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// CanAnalyze tells whether FunctionsOf takes the values of a dialect.
// It does not take framed code, whose calls and returns no longer say which registers they read.
func CanAnalyze(d *pass.Dialect) bool {
	if d.Forms() != nil {
		return IsOfBlocks(treedialect.Of(d))
	}
	unframed := []string{machine.Selected.String(), machine.Live.String(), machine.Graphed.String(), machine.Allocated.String()}
	return d == ssa.Dialect || slices.Contains(unframed, d.Name())
}

// IsOfBlocks tells whether a tree-shaped dialect has the programs, the functions and the blocks of cfg.
func IsOfBlocks(d *treedialect.Dialect) bool {
	declares := func(dialect, form string) bool {
		return d.FormNamed(form) != nil && d.FormNamed(form).Dialect == dialect
	}
	return d.Root == "program" && declares("tree", "program") && declares("cfg", "function") && declares("cfg", "block")
}

// FunctionsOf gives those of a program, in order.
func FunctionsOf(program pass.Value) (functions []*Function) {
	var root *ir.Node
	switch program := program.(type) {
	case *machine.Program:
		for _, f := range program.Functions {
			functions = append(functions, OfMachine(program, f))
		}
		return functions
	case *ssa.Program:
		root = ssa.ToTree(program)
	case *pass.Tree:
		root = program.Root
	}
	for _, f := range tree.AsProgram(root).Functions() {
		functions = append(functions, OfTree(f))
	}
	return functions
}
