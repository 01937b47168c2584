package rewrite

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Apply rewrites a tree from the leaves up. At each form the first rule that
// fits fires, and what it builds is rewritten in turn, until no rule fits
// anywhere. The units of the dialect, such as functions, go in parallel.
func (r *Rules) Apply(c *pass.Context, root *ir.Node) (*ir.Node, error) {
	unit := r.Dialects[0].Sort(r.Dialects[0].Unit)
	var units []*ir.Node
	root.Walk(func(n *ir.Node) bool {
		if unit.Has(n.Op) {
			units = append(units, n)
		}
		return unit != nil && !unit.Has(n.Op)
	})
	workers := make([]rewriter, c.Workers())
	err := c.Each(len(units), func(worker, i int) error {
		w := workers[worker].start(r, c, units[i])
		units[i] = w.normalize(units[i])
		return w.err
	})
	if err != nil {
		return nil, err
	}
	w := workers[0].start(r, c, root)
	var normalizeRest func(*ir.Node) *ir.Node
	normalizeRest = func(n *ir.Node) *ir.Node {
		if unit.Has(n.Op) {
			normalized := units[0]
			units = units[1:]
			return normalized
		}
		return w.rewriteRoot(w.builder.Map(n, normalizeRest))
	}
	result := normalizeRest(root)
	return result, w.err
}

// Only gives a function that applies one rule once, at a tree's root. That gives nil if the rule does not fit.
func (r *Rules) Only(c *pass.Context, rule *Rule) func(*ir.Node) (*ir.Node, error) {
	noOthers := &Rules{Language: r.Language}
	w := new(rewriter)
	return func(n *ir.Node) (*ir.Node, error) {
		*w = rewriter{builder: w.builder, machine: w.machine} // lint tries thousands of trees, so these keep their room
		w.start(noOthers, c, n)
		if !w.fits(rule, n) {
			return nil, w.err
		}
		result := w.fire(rule, n)
		return result, w.err
	}
}

type rewriter struct {
	*Rules
	context   *pass.Context
	builder   ir.Builder
	machine   formula.Machine
	findFacts FactFinder // only in a Sweep

	unit     *ir.Node
	lastID   map[ir.Op]int32 // the highest number in use, once a fresh name was wanted
	bindings Bindings        // of the rule being tried, or whose formula is running
	stack    []*ir.Node      // the bindings of the rules in chain, then that of the one being tried
	chain    []*Rule
	spent    budget
	values   map[ir.Name]definition // in SSA form, what the temporaries so far were set to
	err      error
}

func (w *rewriter) start(r *Rules, c *pass.Context, unit *ir.Node) *rewriter {
	w.Rules = r
	w.context = c
	w.unit = unit
	w.lastID = map[ir.Op]int32{}
	w.spent = budget{unit: unit}
	if r.SingleAssignment {
		w.values = map[ir.Name]definition{}
	}
	return w
}

// normalize gives the normal form of a tree: one in which no rule fits anywhere.
func (w *rewriter) normalize(n *ir.Node) *ir.Node {
	if w.SingleAssignment {
		return w.normalizeSSA(n)
	}
	return w.rewriteRoot(w.builder.Map(n, w.normalize))
}

// rewriteRoot normalizes a form whose kids are in normal form already.
func (w *rewriter) rewriteRoot(n *ir.Node) *ir.Node {
	monitor := w.context.Monitor
	for _, rule := range w.For(n.Op) {
		if !w.fits(rule, n) {
			continue
		}
		if monitor != nil && !monitor.Fire(rule.Rule, n.Span) {
			return n
		}
		return w.fire(rule, n)
	}
	return n
}

func (w *rewriter) fits(rule *Rule, n *ir.Node) bool {
	if w.err != nil {
		return false
	}
	w.stack = slices.Grow(w.stack, len(rule.Variables))
	w.bindings = w.stack[len(w.stack) : len(w.stack)+len(rule.Variables)]
	if w.SingleAssignment {
		n = w.unfold(rule.Pattern, n)
	}
	matches := rule.Pattern.Match(n, w.bindings)
	fits := matches
	if matches && rule.given != nil {
		fits, w.err = w.findGiven(rule, rule.given)
	} else if matches && rule.Guard != nil {
		fits, w.err = rule.Guard.Eval(&w.machine, &w.bindings)
	}
	monitor := w.context.Monitor
	if !fits && monitor != nil && monitor.Watches(rule.Rule) {
		switch {
		case matches && rule.given != nil:
			monitor.Miss(rule.Rule, n.Span, "no facts at this step fit what the rule is given")
		case matches:
			monitor.Miss(rule.Rule, n.Span, Refusal(rule.Guard, rule.Variables, w.bindings))
		default:
			monitor.Miss(rule.Rule, n.Span, rule.Pattern.Mismatch(n, w.bindings))
		}
	}
	return fits
}

// Refusal says that a guard was false, and for which values.
func Refusal(guard *formula.Formula[bool], variables []Variable, b Bindings) string {
	var values []string
	for _, slot := range guard.Slots() {
		values = append(values, variables[slot].Name+" = "+treedialect.Excerpt(b[slot]))
	}
	return "the guard " + guard.Text.Value + " is false with " + strings.Join(values, ", ")
}

func (w *rewriter) fire(rule *Rule, n *ir.Node) *ir.Node {
	w.chain = append(w.chain, rule)
	for _, slot := range rule.duplicated {
		w.spent.nodes += sizeOf(w.bindings[slot])
	}
	if !w.spent.allows(len(w.chain)) {
		w.err = exceeded(w.chain)
		return n
	}
	f := firing{rule, w.bindings, n.Span}
	w.stack = w.stack[:len(w.stack)+len(rule.Variables)]
	firstFresh := len(rule.Variables) - len(rule.Spec.Fresh)
	clear(f.bindings[firstFresh:])
	for slot := firstFresh; slot < len(rule.Variables); slot++ {
		f.bindings[slot] = w.fresh(&f, rule.Variables[slot])
	}
	result := w.build(&f, rule.Result)
	w.stack = w.stack[:len(w.stack)-len(rule.Variables)]
	w.chain = w.chain[:len(w.chain)-1]
	return result
}

// firing is one use of a rule.
type firing struct {
	rule     *Rule
	bindings Bindings
	span     ir.Span
}

func (w *rewriter) builderFor(f *firing) *ir.Builder {
	w.builder.At, w.builder.Rule = f.span, f.rule.ID
	return &w.builder
}

func (w *rewriter) fresh(f *firing, v Variable) *ir.Node {
	kind, _ := v.Type.Atom()
	if _, known := w.lastID[kind]; !known {
		w.lastID[kind] = w.unit.MaxID(kind)
	}
	w.lastID[kind]++
	spelling := v.symbol
	if v.value != nil && kind == ir.OpLocal {
		spelling = kindOfResult(w.Dialects[0].Operators, v.value, f.bindings).Mark(spelling)
	}
	n := w.builderFor(f).Name(ir.Name{Symbol: spelling, ID: w.lastID[kind]})
	n.Op = kind
	return n
}

// build makes a result from the leaves up, and rewrites each form as it goes.
func (w *rewriter) build(f *firing, p *Pattern) *ir.Node {
	switch p.Kind {
	case Bound:
		return f.bindings[p.Slot]
	case Atom:
		return p.Atom
	case Computed:
		return w.compute(f, p)
	case List:
		return w.buildList(f, p)
	}
	op := p.Op
	if p.Kind == Family {
		op = f.bindings[p.Slot].Op
	}
	w.spent.nodes++
	n := w.builderFor(f).Blank(op, len(p.Kids))
	for i, kid := range p.Kids {
		n.Kids[i] = w.build(f, kid)
	}
	return w.rewriteRoot(n)
}

func (w *rewriter) buildList(f *firing, p *Pattern) *ir.Node {
	items := make([]*ir.Node, 0, 8)
	for _, kid := range p.Kids {
		item := w.build(f, kid)
		if kid.Splice {
			items = append(items, item.Kids...)
		} else {
			items = append(items, item)
		}
	}
	w.spent.copied += len(items)
	return w.builderFor(f).List(items...)
}

// compute builds the value of a formula. After an error it gives a stand-in, and no more rules fire.
func (w *rewriter) compute(f *firing, p *Pattern) *ir.Node {
	w.bindings = f.bindings
	n, err := w.evaluate(p, w.builderFor(f))
	if err != nil {
		w.err = cmp.Or(w.err, err)
		return w.builder.List()
	}
	w.spent.copied += len(n.Symbol.String())
	// A formula may give a tree that the result has already. No built-in one does, which saves a walk.
	if !f.rule.Place.File.Builtin() {
		w.spent.nodes += sizeOf(n)
	}
	return n
}

func (w *rewriter) evaluate(p *Pattern, b *ir.Builder) (*ir.Node, error) {
	if p.Tree != nil {
		return p.Tree.Eval(&w.machine, &w.bindings)
	}
	if p.Int != nil {
		value, err := p.Int.Eval(&w.machine, &w.bindings)
		return b.Int(int32(value)), err
	}
	if p.Float != nil {
		value, err := p.Float.Eval(&w.machine, &w.bindings)
		return b.Float(value), err
	}
	text, err := p.Text.Eval(&w.machine, &w.bindings)
	kind, _ := p.Type.Atom()
	if kind == ir.OpText {
		return b.Text(ir.Intern(text)), err
	}
	n := b.Name(ir.NameOf(text))
	n.Op = kind
	return n, err
}
