package optimize

import (
	"cmp"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/ir"
)

// How the rewriter treats the operators that it knows only by their declarations: those on floats, and a pipeline's own.
// It folds them, and uses their mirrors. It assumes nothing else, so only a rule can regroup a sum of floats.

// rewriteDeclared is rewriteRoot for such an operator.
func (r *rewriter) rewriteDeclared(t term) (ssa.ID, term) {
	o := r.Operators.Get(t.form)
	a, leftIsConstant := r.Values[t.args[0]].Bits()
	b, rightIsConstant := r.Values[t.args[1]].Bits()
	switch {
	case !leftIsConstant:
	case rightIsConstant || t.op == ssa.Apply1:
		if bits, ok := o.Apply(a, b); ok {
			return r.Number(o.Gives, o.Gives.Canonical(bits)), t
		}
	case o.Mirror != nil:
		t = r.termFor(o.Mirror.Op, t.args[1], t.args[0])
	}
	for _, rule := range r.For(t.form) {
		if r.fits(rule, t) {
			return r.fire(rule), t
		}
	}
	return ssa.None, t
}

// floatBits gives the bits of a float in a rule's result.
func (r *rewriter) floatBits(k kind.Kind, p *rewrite.Pattern, slots []binding) uint64 {
	switch p.Kind {
	case rewrite.Atom:
		return k.Bits(p.Atom.Float())
	case rewrite.Bound:
		return k.Bits(kind.F64.Float(slots[p.Slot].float))
	}
	r.bindings.slots = slots
	value, err := p.Float.Eval(&r.machine, &r.bindings)
	r.err = cmp.Or(r.err, err)
	return k.Canonical(k.Bits(value))
}

// matchFloat matches the inside of a float constant. It compares bits, so 0.0 does not match -0.0.
func (r *rewriter) matchFloat(p *rewrite.Pattern, constant *ssa.Value) bool {
	k := constant.Op.Kind()
	bits, _ := constant.Bits()
	if p.Kind == rewrite.Atom {
		return k.Bits(p.Atom.Float()) == bits
	}
	return r.matchAtom(p, binding{float: kind.F64.Bits(k.Float(bits)), isFloat: true})
}

func (r *rewriter) termFor(form ir.Op, left, right ssa.ID) term {
	return term{op: ssa.Applying(r.Operators.Get(form)).Op, form: form, args: [2]ssa.ID{left, right}}
}
