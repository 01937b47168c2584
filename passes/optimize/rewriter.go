package optimize

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// maxFirings is how many rules may fire for one value, before they are taken to be in an endless loop.
const maxFirings = 1000

// rewriter matches rules against values. A pattern sees through temporaries to what computed them.
type rewriter struct {
	*ssa.Editor
	*algebra
	context *pass.Context
	// findEqual, if set, gives an earlier value that computes the same as a new one, or else the new one.
	findEqual func(ssa.ID) ssa.ID

	machine  formula.Machine
	at       ssa.ID    // the value being rewritten, before which new ones go
	stack    []binding // of the rules that are firing
	bindings bindings
	firings  int
	err      error
}

// term is an operator and its operands, which need not be a value.
type term struct {
	op   ssa.Op
	form ir.Op
	args [2]ssa.ID
}

func newTerm(op ssa.Op, left, right ssa.ID) term { return term{op, op.Form(), [2]ssa.ID{left, right}} }

func termOf(v *ssa.Value) term { return term{v.Op, v.Form(), v.Args} }

// aux gives the Aux of a value that computes the term.
func (t term) aux() int32 {
	if t.op.IsApply() {
		return int32(t.form)
	}
	return 0
}

// binding is what a rule's variable stands for: a value, an integer, a float, or a family's form.
type binding struct {
	term
	value   ssa.ID
	integer int32
	isFloat bool
	float   uint64 // the bits of a double
}

// rewriteRoot folds a term of constants, or fires the first rule that fits it. If neither happens it
// gives None, and the term with any constant on the right, where the rules expect it.
func (r *rewriter) rewriteRoot(t term) (ssa.ID, term) {
	if t.op.IsApply() {
		return r.rewriteDeclared(t)
	}
	a, leftIsConstant := r.Constant(t.args[0])
	b, rightIsConstant := r.Constant(t.args[1])
	switch {
	case !leftIsConstant:
	case rightIsConstant:
		if k, ok := fold(t.op, a, b); ok {
			return r.Int(k), t
		}
	case t.op.IsComparison():
		t = newTerm(t.op.Mirrored(), t.args[1], t.args[0])
	case t.op.IsCommutative():
		t = newTerm(t.op, t.args[1], t.args[0])
	}
	left, right := uint64(1)<<r.Values[t.args[0]].Op, uint64(1)<<r.Values[t.args[1]].Op
	for i := range r.byOp[t.op] {
		c := &r.byOp[t.op][i]
		mayMatch := c.left&left != 0 && c.right&right != 0
		isTraced := r.context.Monitor != nil // a trace says why each rule missed
		if (mayMatch || isTraced) && r.fits(c.Rule, t) {
			return r.fire(c.Rule), t
		}
	}
	return ssa.None, t
}

func (r *rewriter) fits(rule *rewrite.Rule, t term) bool {
	r.stack = slices.Grow(r.stack, len(rule.Variables))
	r.bindings = bindings{r.Editor, r.stack[len(r.stack) : len(r.stack)+len(rule.Variables)]}
	fits := r.err == nil && r.matchTerm(rule.Pattern, t)
	if fits && rule.Guard != nil {
		fits, r.err = rule.Guard.Eval(&r.machine, &r.bindings)
	}
	monitor := r.context.Monitor
	if !fits && monitor != nil && monitor.Watches(rule.Rule) {
		monitor.Miss(rule.Rule, r.Values[r.at].Span, whyNot(rule, r.bindings.tree(t, excerptDepth)))
	}
	return fits
}

func whyNot(rule *rewrite.Rule, n *ir.Node) string {
	b := make(rewrite.Bindings, len(rule.Variables))
	if rule.Pattern.Match(n, b) && rule.Guard != nil {
		return rewrite.Refusal(rule.Guard, rule.Variables, b)
	}
	return rule.Pattern.Mismatch(n, b)
}

func (r *rewriter) matchTerm(p *rewrite.Pattern, t term) bool {
	if !t.op.IsPure() {
		return false
	}
	if p.Op != t.form && !slices.Contains(p.Ops, t.form) {
		return false
	}
	if p.Kind == rewrite.Family {
		r.bindings.slots[p.Slot] = binding{term: t}
	}
	return r.matchValue(p.Kids[0], t.args[0]) && (t.op == ssa.Apply1 || r.matchValue(p.Kids[1], t.args[1]))
}

func (r *rewriter) matchValue(p *rewrite.Pattern, v ssa.ID) bool {
	value := &r.Values[v]
	if p.Alias != rewrite.NoSlot {
		r.bindings.slots[p.Alias] = binding{value: v}
	}
	switch {
	case p.Kind == rewrite.Form && p.Op == tree.OpConst:
		return value.Op == ssa.Const && r.matchAtom(p.Kids[0], binding{integer: value.Aux})
	case value.Op.IsConstant() && value.Op != ssa.Const && slices.Contains(p.Heads(), value.Form()):
		if p.Kind == rewrite.Family {
			r.bindings.slots[p.Slot] = binding{term: termOf(value), value: v}
		}
		return r.matchFloat(p.Kids[0], value)
	case p.Kind == rewrite.Form || p.Kind == rewrite.Family:
		return r.matchTerm(p, termOf(value))
	}
	return r.matchAtom(p, binding{value: v})
}

func (r *rewriter) matchAtom(p *rewrite.Pattern, b binding) bool {
	switch p.Kind {
	case rewrite.Bind:
		r.bindings.slots[p.Slot] = b
	case rewrite.Bound:
		return r.bindings.slots[p.Slot] == b
	case rewrite.Atom:
		return p.Atom.Int == b.integer
	}
	return true
}

func (r *rewriter) fire(rule *rewrite.Rule) ssa.ID {
	monitor := r.context.Monitor
	if monitor != nil && !monitor.Fire(rule.Rule, r.Values[r.at].Span) {
		return ssa.None
	}
	r.firings++
	if r.firings > maxFirings {
		r.err = rule.Spec.Name.Errorf("these rules never settle: %s fires again and again", rule.Name)
		return ssa.None
	}
	r.stack = r.stack[:len(r.stack)+len(rule.Variables)]
	result := r.build(rule, rule.Result, r.bindings.slots)
	r.stack = r.stack[:len(r.stack)-len(rule.Variables)]
	return result
}

// build makes a result from the leaves up, and rewrites each operator as it goes.
func (r *rewriter) build(rule *rewrite.Rule, p *rewrite.Pattern, slots []binding) ssa.ID {
	form := p.Op
	switch {
	case p.Kind == rewrite.Bound && slots[p.Slot].value != ssa.None:
		return slots[p.Slot].value
	case p.Kind == rewrite.Bound:
		return r.emit(slots[p.Slot].term, rule.ID)
	case p.Kind == rewrite.Family:
		form = slots[p.Slot].form
	}
	switch form {
	case tree.OpConst:
		return r.Int(r.integer(p.Kids[0], slots))
	case tree.OpConstF32, tree.OpConstF64:
		k := r.Operators.KindOfForm(form)
		return r.Number(k, r.floatBits(k, p.Kids[0], slots))
	}
	var operands [2]ssa.ID
	for i, kid := range p.Kids {
		operands[i] = r.build(rule, kid, slots)
	}
	return r.emit(r.termFor(form, operands[0], operands[1]), rule.ID)
}

func (r *rewriter) integer(p *rewrite.Pattern, slots []binding) int32 {
	switch p.Kind {
	case rewrite.Atom:
		return p.Atom.Int
	case rewrite.Bound:
		return slots[p.Slot].integer
	}
	r.bindings.slots = slots
	k, err := p.Int.Eval(&r.machine, &r.bindings)
	r.err = cmp.Or(r.err, err)
	return int32(k)
}

// emit gives a value for a term, as simple as the rules can get it.
func (r *rewriter) emit(t term, rule ir.RuleID) ssa.ID {
	v, t := r.rewriteRoot(t)
	if v != ssa.None {
		return v
	}
	v = r.Insert(r.at, ssa.Value{Op: t.op, Args: t.args, Aux: t.aux(), Rule: rule, Span: r.Values[r.at].Span})
	if r.findEqual != nil {
		return r.findEqual(v)
	}
	return v
}

// bindings shows a rule's variables to its formulas.
type bindings struct {
	editor *ssa.Editor
	slots  []binding
}

// excerptDepth is how deep a tree a formula or a trace sees of a value.
const excerptDepth = 4

func (b *bindings) Int(slot int) int { return int(b.slots[slot].integer) }

func (b *bindings) Value(slot int) any {
	if b.slots[slot].isFloat {
		return kind.F64.Float(b.slots[slot].float)
	}
	v := b.slots[slot].value
	if v != ssa.None {
		return b.valueTree(v, excerptDepth)
	}
	return b.tree(b.slots[slot].term, excerptDepth)
}

func (b *bindings) tree(t term, depth int) *ir.Node {
	left := b.valueTree(t.args[0], depth-1)
	if t.op == ssa.Apply1 {
		return tree.NewUnaryOperator(new(ir.Builder), t.form, left)
	}
	return tree.NewArithmetic(new(ir.Builder), t.form, left, b.valueTree(t.args[1], depth-1))
}

func (b *bindings) valueTree(v ssa.ID, depth int) *ir.Node {
	value := &b.editor.Values[v]
	bits, isConstant := value.Bits()
	switch {
	case isConstant:
		return operator.NewConstant(new(ir.Builder), value.Op.Kind(), bits)
	case value.Op.IsPure() && depth > 0:
		return b.tree(termOf(value), depth)
	}
	return tree.NewTemp(new(ir.Builder), ir.Name{Symbol: ir.Intern("t"), ID: int32(v)})
}
