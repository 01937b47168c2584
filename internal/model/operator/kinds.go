package operator

import (
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// KindOf gives the kind of an expression of the dialect tree or one of its descendants. For a store it is that of the value.
func (t *Table) KindOf(n *ir.Node) kind.Kind {
	switch n.Op {
	case tree.OpTemp:
		return kind.OfName(tree.AsTemp(n).Name())
	case tree.OpCall:
		return kind.OfName(tree.AsCall(n).Callee())
	case tree.OpEseq:
		return t.KindOf(tree.AsEseq(n).Value())
	}
	return t.KindOfForm(n.Op)
}

// KindOfForm gives the kind of a constant, a load, a store or an operator. Each of those has a form for each kind.
func (t *Table) KindOfForm(op ir.Op) kind.Kind {
	switch op {
	case tree.OpConstF32, tree.OpLoadF32, tree.OpStoreF32:
		return kind.F32
	case tree.OpConstF64, tree.OpLoadF64, tree.OpStoreF64:
		return kind.F64
	}
	o := t.Get(op)
	if o != nil {
		return o.Gives
	}
	return kind.Word
}

// IsFloatForm tells whether a constant, a load, a store or an operator takes or gives a float.
func (t *Table) IsFloatForm(op ir.Op) bool {
	o := t.Get(op)
	if o != nil {
		return o.HasFloat()
	}
	return t.KindOfForm(op).IsFloat()
}

// UsesFloats tells whether any expression, temporary or function under n is of a float kind.
func (t *Table) UsesFloats(n *ir.Node) bool {
	if n.Op == ir.OpLocal || n.Op == ir.OpName {
		return kind.OfName(n.Name()).IsFloat()
	}
	if t.KindOfForm(n.Op).IsFloat() {
		return true
	}
	for _, kid := range n.Kids {
		if t.UsesFloats(kid) {
			return true
		}
	}
	return false
}

// Opposite gives the comparison of words that holds just when op does not.
func Opposite(op ir.Op) ir.Op { return Builtin().Get(op).Opposite.Op }

// Forms are those that make, load and store the values of one kind.
type Forms struct{ Const, Load, Store ir.Op }

// FormsOf gives the forms for a kind.
func FormsOf(k kind.Kind) Forms {
	switch k {
	case kind.F32:
		return Forms{tree.OpConstF32, tree.OpLoadF32, tree.OpStoreF32}
	case kind.F64:
		return Forms{tree.OpConstF64, tree.OpLoadF64, tree.OpStoreF64}
	}
	return Forms{tree.OpConst, tree.OpLoad, tree.OpStore}
}

// ConstantBits gives the bits of a const, a const-f32 or a const-f64.
func ConstantBits(n *ir.Node) (bits uint64, ok bool) {
	switch n.Op {
	case tree.OpConst:
		return kind.WordBits(tree.AsConst(n).Value()), true
	case tree.OpConstF32:
		return kind.F32.Bits(tree.AsFloatConst(n).Value()), true
	case tree.OpConstF64:
		return kind.F64.Bits(tree.AsFloatConst(n).Value()), true
	}
	return 0, false
}

// NewConstant is the inverse of ConstantBits.
func NewConstant(b *ir.Builder, k kind.Kind, bits uint64) *ir.Node {
	if k.IsFloat() {
		return tree.NewFloatConst(b, FormsOf(k).Const, k.Float(bits))
	}
	return tree.NewConst(b, int32(bits))
}
