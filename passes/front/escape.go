package front

import (
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// escape, from typed to typed, finds the variables that a nested function
// uses. Those stay in the frame; all others move to registers.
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

// visit houses the variables of a let or a function on the way out, when all their uses have been seen.
func (f *escapeFinder) visit(n *ir.Node) *ir.Node {
	switch n.Op {
	case core.OpVar:
		if name := core.AsVar(n).Name(); f.declaredAt.Get(name) < f.depth {
			f.escapes.Set(name, true)
		}
		return n
	case typed.OpVariable, typed.OpParam:
		f.declaredAt.Set(n.Subject().Name(), f.depth)
	case core.OpLet:
		return f.b.Map(f.b.Map(n, f.visit), f.house)
	case typed.OpFunction:
		f.depth++
		n = f.b.Map(n, f.visit)
		f.depth--
		return f.b.Map(n, f.house)
	}
	return f.b.Map(n, f.visit)
}

func (f *escapeFinder) house(n *ir.Node) *ir.Node {
	if n.Op != typed.OpVariable && n.Op != typed.OpParam || f.escapes.Get(n.Subject().Name()) {
		return n
	}
	home := typed.NewInRegister(f.b.From(n))
	if n.Op == typed.OpParam {
		return typed.NewParam(&f.b, typed.AsParam(n).Name(), typed.AsParam(n).Type(), home)
	}
	v := typed.AsVariable(n)
	return typed.NewVariable(&f.b, v.Name(), v.Type(), home, v.Init())
}
