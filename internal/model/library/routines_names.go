package library

import (
	"maps"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// numberNames gives each declaration in freshly read trees a number, and each use the number of the
// declaration in scope. A name that is not declared gets none, which Verify then reports.
func numberNames(declarations []*ir.Node) {
	numbering, scope := &numbering{}, numbers{}
	for _, declaration := range declarations {
		numbering.visit(declaration, scope)
	}
}

type numbering struct{ last int32 }

// numbers is a scope. Variables and functions have separate name spaces.
type numbers map[scopedName]int32

type scopedName struct {
	spelling   ir.Symbol
	isFunction bool
}

func (m *numbering) visit(n *ir.Node, scope numbers) {
	name := n.Subject()
	switch n.Op {
	case core.OpVar:
		name.Int = scope[scopedName{name.Symbol, false}]
	case core.OpCall, typed.OpFunctionValue:
		name.Int = scope[scopedName{name.Symbol, true}]
	case core.OpLet, typed.OpFunction:
		scope = maps.Clone(scope)
	case core.OpFunctions:
		for _, member := range core.AsFunctions(n).Members() {
			m.declare(member.Subject(), true, scope)
		}
	}
	for _, kid := range n.Kids {
		m.visit(kid, scope)
	}
	// A variable is not in scope in its own initial value.
	if n.Op == typed.OpVariable || n.Op == typed.OpParam || typed.IsFixedArray(n.Op) {
		m.declare(name, false, scope)
	}
}

func (m *numbering) declare(name *ir.Node, isFunction bool, scope numbers) {
	m.last++
	name.Int = m.last
	scope[scopedName{name.Symbol, isFunction}] = m.last
}
