package front

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// escape, from typed to typed, finds the variables that a nested function
// uses. Those stay in the frame; all others move to registers.
//
//	(variable x.1 (int-type) (in-frame) ...)
//	(variable x.1 (int-type) (in-register) ...)
func escape(_ *ir.Context, program *ir.Tree) (*ir.Tree, error) {
	escapes := findEscapes(program.Root)
	var b ir.Builder
	var house func(*ir.Node) *ir.Node
	house = func(n *ir.Node) *ir.Node {
		n = b.Map(n, house)
		if n.Op != typed.OpVariable && n.Op != typed.OpParam || escapes[n.Subject().Name().ID] {
			return n
		}
		home := typed.NewInRegister(b.From(n))
		if n.Op == typed.OpParam {
			return typed.NewParam(&b, typed.AsParam(n).Name(), typed.AsParam(n).Type(), home)
		}
		v := typed.AsVariable(n)
		return typed.NewVariable(&b, v.Name(), v.Type(), home, v.Init())
	}
	return &ir.Tree{Root: house(program.Root)}, nil
}

// findEscapes gives the variables that are used deeper than they are declared, by number.
func findEscapes(root *ir.Node) map[int32]bool {
	var declaredAt []int
	escapes, depth := map[int32]bool{}, 0
	var visit func(*ir.Node) bool
	visit = func(n *ir.Node) bool {
		switch n.Op {
		case typed.OpVariable, typed.OpParam:
			id := int(n.Subject().Name().ID)
			declaredAt = append(declaredAt, make([]int, max(0, id+1-len(declaredAt)))...)
			declaredAt[id] = depth
		case core.OpVar:
			if id := core.AsVar(n).Name().ID; declaredAt[id] < depth {
				escapes[id] = true
			}
		case typed.OpFunction:
			depth++
			for _, param := range typed.AsFunction(n).Params() {
				visit(param)
			}
			typed.AsFunction(n).Body().Walk(visit)
			depth--
			return false
		}
		return true
	}
	root.Walk(visit)
	return escapes
}
