package front

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// escape, from typed to typed, finds the variables that a nested function
// uses. Those stay in the frame, and a global stays static; all others move to registers.
//
//	(variable x.1 (int-type) (in-frame) ...)
//	(variable x.1 (int-type) (in-register) ...)
func escape(c *pass.Context, program *pass.Tree) (*pass.Tree, error) {
	f := &escapeFinder{context: c, workers: make([]escapeFinder, c.Workers())}
	root := f.visit(program.Root)
	return &pass.Tree{Root: root}, f.err
}

type escapeFinder struct {
	// The finder of the main program hands the outermost functions to its workers.
	context *pass.Context
	workers []escapeFinder
	err     error

	b          ir.Builder
	depth      int // of functions
	declaredAt ir.Table[int]
	escapes    ir.Table[bool]
}

// visit chooses homes for the variables of a let or a function on the way out, when all their uses have been seen.
func (f *escapeFinder) visit(n *ir.Node) *ir.Node {
	switch n.Op {
	case core.OpVar:
		name := core.AsVar(n).Name()
		if f.declaredAt.Get(name) < f.depth {
			f.escapes.Set(name, true)
		}
		return n
	case typed.OpVariable, typed.OpParam:
		f.declaredAt.Set(n.Subject().Name(), f.depth)
	case core.OpLet:
		n = f.b.Map(n, f.visit)
		return f.b.Map(n, f.chooseHome)
	case core.OpFunctions:
		if f.depth == 0 {
			return f.visitInParallel(n)
		}
	case typed.OpFunction:
		f.depth++
		n = f.b.Map(n, f.visit)
		f.depth--
		return f.b.Map(n, f.chooseHome)
	}
	return f.b.Map(n, f.visit)
}

// visitInParallel visits a group of outermost functions.
// To a worker, a variable whose declaration it has not seen is at depth 0, which is right.
func (f *escapeFinder) visitInParallel(group *ir.Node) *ir.Node {
	functions := slices.Clone(core.AsFunctions(group).Members())
	err := f.context.Each(len(functions), func(worker, i int) error {
		functions[i] = f.workers[worker].visit(functions[i])
		return nil
	})
	f.err = cmp.Or(f.err, err)
	group = f.b.Copy(group)
	group.Kids[0] = f.b.From(group.Kids[0]).List(functions...)
	return group
}

func (f *escapeFinder) chooseHome(n *ir.Node) *ir.Node {
	switch n.Op {
	case typed.OpParam:
		p := typed.AsParam(n)
		if f.fitsRegister(p.Name(), p.Home()) {
			b := f.b.From(n)
			return typed.NewParam(b, p.Name(), p.Type(), typed.NewInRegister(b))
		}
	case typed.OpVariable:
		v := typed.AsVariable(n)
		if f.fitsRegister(v.Name(), v.Home()) {
			b := f.b.From(n)
			return typed.NewVariable(b, v.Name(), v.Type(), typed.NewInRegister(b), v.Init())
		}
	}
	return n
}

func (f *escapeFinder) fitsRegister(name ir.Name, home *ir.Node) bool {
	for i := range f.workers {
		if f.workers[i].escapes.Get(name) {
			return false
		}
	}
	return !f.escapes.Get(name) && home.Op != typed.OpInStatic
}
