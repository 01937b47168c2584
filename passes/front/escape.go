package front

import (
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
func escape(_ *pass.Context, program *pass.Tree) (*pass.Tree, error) {
	return &pass.Tree{Root: new(escapeFinder).visit(program.Root)}, nil
}

type escapeFinder struct {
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
	case typed.OpFunction:
		f.depth++
		n = f.b.Map(n, f.visit)
		f.depth--
		return f.b.Map(n, f.chooseHome)
	}
	return f.b.Map(n, f.visit)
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
	return !f.escapes.Get(name) && home.Op != typed.OpInStatic
}
