package ssa

import (
	"slices"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	forms "github.com/nano/nano/ir/dialects/ssa"
	"github.com/nano/nano/ir/dialects/tree"
)

// What a builder does only for the written form of ssa, where temporaries are set once already.

// define makes a temporary stand for a value.
func (b *builder) define(n *ir.Node, target ir.Name, value ID) {
	variable := b.temp(target)
	if b.Values[variable].Op == Variable {
		b.Replace(variable, value)
	} else {
		b.fail(n.Span, "%s is set twice", target)
	}
}

func (b *builder) phi(n *ir.Node) {
	index := int32(len(b.Blocks[b.block].Code))
	if index > 0 && b.ExitValue(b.block).Op != Phi {
		b.fail(n.Span, "a phi must stand before the other steps of its block")
	}
	phi := b.emit(n, Value{Op: Phi, Aux: index})
	b.define(n, forms.AsPhi(n).Target(), phi)
}

// connectPhis hands the sources of the phis to the jumps that lead to them.
func (b *builder) connectPhis(function cfg.Function) {
	b.checkLocals(function)
	if b.err != nil {
		return
	}
	preds := make([][]BlockID, len(b.Blocks))
	for p := range BlockID(len(b.Blocks)) {
		for _, s := range b.Succs(p) {
			preds[s] = append(preds[s], p)
		}
	}
	for i, block := range function.Blocks() {
		phis := cfg.AsBlock(block).Steps()[:len(b.Phis(BlockID(i+1)))]
		for _, phi := range phis {
			count := len(forms.AsPhi(phi).Sources())
			if count != len(preds[i+1]) {
				b.fail(phi.Span, "this phi has %d sources, but %d edges lead to its block", count, len(preds[i+1]))
			}
		}
		for _, pred := range preds[i+1] {
			if len(phis) > 0 {
				b.connect(pred, phis)
			}
		}
	}
}

func (b *builder) connect(pred BlockID, phis []*ir.Node) {
	var operands []ID
	for _, phi := range phis {
		sources := forms.AsPhi(phi).Sources()
		i := slices.IndexFunc(sources, func(s *ir.Node) bool { return b.label(s, forms.AsFrom(s).Block()) == pred })
		if i < 0 || b.ExitValue(pred).Op != Jump {
			b.fail(phi.Span, "a phi needs a source for each block that leads to it, and those must end in jumps")
			return
		}
		value := forms.AsFrom(sources[i]).Value()
		if value.Op != tree.OpTemp && !OpOf(value.Op).IsLeaf() {
			b.fail(value.Span, "a phi's source cannot compute; set a temporary in the block that it comes from")
		}
		operands = append(operands, b.expression(value))
	}
	b.ExitValue(pred).Args = b.List(operands...)
}

// checkLocals checks that each label is defined once, and that each temporary is set.
func (b *builder) checkLocals(function cfg.Function) {
	for i, block := range function.Blocks() {
		label := cfg.AsBlock(block).Label()
		if b.labels[label.ID] != BlockID(i+1) {
			b.fail(block.Span, "the label %s is defined twice", label)
		}
		block.Walk(func(n *ir.Node) bool {
			if n.Op == tree.OpTemp && b.Values[b.temp(tree.AsTemp(n).Name())].Op == Variable {
				b.fail(n.Span, "%s is never set", tree.AsTemp(n).Name())
			}
			return true
		})
	}
}
