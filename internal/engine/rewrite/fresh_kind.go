package rewrite

import (
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/canon"
	"github.com/nano/nano/ir/dialects/tree"
)

// A temporary's name says its kind. So a fresh one takes the kind of what the rule's result first moves into it,
// and one rule, such as save-left in canonicalize, serves words and floats alike.

// firstValue finds the value, or the callee, that a result assigns to a variable. It gives nil if there is none.
func firstValue(p *Pattern, slot int) *Pattern {
	assigns := p.Kind == Form && (p.Op == tree.OpMove || p.Op == canon.OpMoveCall) && len(p.Kids) >= 2
	if assigns && p.Kids[0].Kind == Bound && p.Kids[0].Slot == slot {
		return p.Kids[1]
	}
	for _, kid := range p.Kids {
		value := firstValue(kid, slot)
		if value != nil {
			return value
		}
	}
	return nil
}

// kindOfResult gives the kind of the expression or the name that a part of a result will build.
func kindOfResult(operators *operator.Table, p *Pattern, b Bindings) kind.Kind {
	op := p.Op
	switch p.Kind {
	case Atom:
		return kind.OfName(p.Atom.Name())
	case Bound:
		return kindOfBinding(operators, b[p.Slot])
	case Family:
		op = b[p.Slot].Op
	}
	switch op {
	case tree.OpTemp, tree.OpCall:
		return kindOfResult(operators, p.Kids[0], b)
	case tree.OpEseq:
		return kindOfResult(operators, p.Kids[1], b)
	}
	return operators.KindOfForm(op)
}

func kindOfBinding(operators *operator.Table, n *ir.Node) kind.Kind {
	switch {
	case n == nil: // a fresh name that is yet to be made
		return kind.Word
	case n.Op == ir.OpName || n.Op == ir.OpLocal:
		return kind.OfName(n.Name())
	}
	return operators.KindOf(n)
}
