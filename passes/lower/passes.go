// Package lower holds the passes from a well-typed program to basic blocks of words and memory.
package lower

import (
	"github.com/nano/nano/internal/engine/rulepass"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

func init() { pass.Phases["lower"] = pass.Phase{Passes: passes} }

var passes = []pass.Pass{
	{Name: "convert-closures", In: []string{"closures"}, Out: "typed", Prepare: pass.NoSpec(convertClosures),
		Summary: "Close every function, and make each closure a record of its code and its free variables"},
	{Name: "close-functions", In: []string{"typed"}, Out: "typed", Prepare: pass.NoSpec(convertClosures),
		Summary: "Close every function, by passing it the variables that it uses: closure conversion with no closures to make"},
	{Name: "link-routines", In: []string{"typed"}, Out: "typed", Prepare: prepareLinkRoutines,
		Summary: "Add the routines that are written in typed, for a target that does without translate"},
	{Name: "translate", In: []string{"typed"}, Out: "tree", Prepare: prepareTranslate, Lint: lintRuntime,
		Summary: "Lay out frames and data, spell out checks and jumps, and link the library"},
	rulepass.New("canonicalize", "tree", "canon", "Lift effects and calls out of expressions"),
	{Name: "blocks", In: []string{"canon"}, Out: "cfg", Prepare: eachFunction(blocks),
		Summary: "Cut each function into basic blocks"},
	{Name: "traces", In: []string{"cfg"}, Out: "cfg", Prepare: eachFunction(traces),
		Summary: "Order the blocks so that most jumps fall through"},
}

// eachFunction makes a pass of what it does to one function. The functions go in parallel.
func eachFunction(change func(*ir.Builder, *ir.Node) *ir.Node) func(*pass.Setup) (pass.Step, error) {
	return pass.NoSpec(func(c *pass.Context, t *pass.Tree) (*pass.Tree, error) {
		program := tree.AsProgram(t.Root)
		functions := make([]*ir.Node, len(program.Functions()))
		builders := make([]ir.Builder, c.Workers())
		err := c.Each(len(functions), func(worker, i int) error {
			functions[i] = change(&builders[worker], program.Functions()[i])
			return nil
		})
		return &pass.Tree{Root: tree.NewProgram(builders[0].From(t.Root), functions, program.Data())}, err
	})
}
