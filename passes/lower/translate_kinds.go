package lower

import (
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
	"github.com/nano/nano/ir/dialects/typed"
)

// How translate gives values their kinds. Below typed, a kind is all that is left of a type.

// kindOf gives the kind of a type's values. A function value is a number, so it is a word.
func kindOf(t *ir.Node) kind.Kind {
	switch t.Op {
	case typed.OpF32Type:
		return kind.F32
	case typed.OpF64Type:
		return kind.F64
	case core.OpNamed, core.OpStringType, typed.OpViewType:
		return kind.Reference
	}
	return kind.Word
}

// mark spells a name for a kind. References go unmarked: nothing below needs to tell them from words.
func mark(spelling ir.Symbol, k kind.Kind) ir.Symbol {
	if k == kind.Reference {
		k = kind.Word
	}
	return k.Mark(spelling)
}

// nameOf gives a function's name in tree, which says the kind of its result.
func nameOf(f typed.Function) ir.Name {
	return ir.Name{Symbol: mark(f.Name().Symbol, kindOf(f.Result())), ID: f.Name().ID}
}

func (t *translator) freshOfKind(spelling ir.Symbol, k kind.Kind) ir.Name {
	return t.fresh(mark(spelling, k))
}

// ofKind is for a place that wants some kind. A value that is never reached, such as that of a return,
// is translated as a word, so where a float is wanted one takes its place.
func (t *translator) ofKind(k kind.Kind, value *ir.Node) *ir.Node {
	if !k.IsFloat() || t.operators.KindOf(value) == k {
		return value
	}
	return tree.NewEseq(&t.b, tree.NewDo(&t.b, value), operator.NewConstant(&t.b, k, 0))
}

// declaredOperator translates an operator that typed and tree both have from its declaration.
func (t *translator) declaredOperator(n *ir.Node) *ir.Node {
	takes := t.operators.Get(n.Op).Takes
	operands := []*ir.Node{t.ofKind(takes[0], t.operand(n.Kids[0]))}
	if len(takes) == 2 {
		operands = append(operands, t.ofKind(takes[1], t.value(n.Kids[1])))
	}
	return t.at(n).Form(n.Op, operands...)
}
