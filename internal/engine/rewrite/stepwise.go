package rewrite

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Two kinds of rule stand apart from those that Apply runs: warnings, and the stepwise rules, which ask for
// the facts at a step or put a list in place of a statement. Their pass walks the steps, and hands each to a Sweep.

func (r *Rule) usesGiven() bool {
	return r.Guard != nil && r.Guard.UsesGiven() || r.Result != nil && r.Result.usesGiven()
}

func (p *Pattern) usesGiven() bool {
	switch {
	case p.Int != nil:
		return p.Int.UsesGiven()
	case p.Float != nil:
		return p.Float.UsesGiven()
	case p.Text != nil:
		return p.Text.UsesGiven()
	case p.Tree != nil:
		return p.Tree.UsesGiven()
	}
	return slices.ContainsFunc(p.Kids, (*Pattern).usesGiven)
}

// resultType is a list of statements where a rule for a statement of a block writes one, and otherwise open.
func (l *Language) resultType(pattern *Pattern, to spec.Text) treedialect.Type {
	isList := strings.HasPrefix(strings.TrimSpace(to.Value), "[")
	if isList && l.Blocks && hasAny(l.Dialects[0].Sort("stm"), pattern.Heads()) {
		return treedialect.Type{Name: "stm", List: true}
	}
	return treedialect.Type{}
}

// setApart files a warning or a stepwise rule.
func (r *Rules) setApart(rule *Rule) error {
	written := rule.Spec
	if len(written.Examples) > 0 {
		return written.Examples[0].From.Errorf("lint has no function around an example, so a rule that warns, asks for facts or gives a list can have none")
	}
	isInStep := func(sort string) bool { return hasAny(r.Dialects[0].Sort(sort), rule.Pattern.Heads()) }
	if rule.AsksFacts && !slices.ContainsFunc([]string{"stm", "exit", "exp"}, isInStep) {
		return written.Match.Errorf("facts are known at a step, so a rule that asks for them matches a statement, an exit or an expression")
	}
	if written.Warn.Given() {
		r.Warnings = append(r.Warnings, rule)
	} else {
		r.Stepwise = append(r.Stepwise, rule)
	}
	return nil
}

// checkWarning checks a rule that has no result.
func (r *Rules) checkWarning(rule *Rule) error {
	written := rule.Spec
	switch {
	case written.Warn.Given() == written.To.Given():
		return written.Errorf("a rule needs the key to, or else the key warn")
	case !r.Warns:
		return written.Warn.Errorf("only the rules of use: rewrite can warn")
	}
	_, err := rule.message(func(int) string { return "" })
	return err
}

// message fills in each {variable} of a warning.
func (r *Rule) message(spell func(slot int) string) (string, error) {
	text := r.Spec.Warn
	var out strings.Builder
	rest := text.Value
	for {
		plain, hole, hasHole := strings.Cut(rest, "{")
		out.WriteString(plain)
		if !hasHole {
			return out.String(), nil
		}
		name, after, isClosed := strings.Cut(hole, "}")
		slot := slices.IndexFunc(r.Variables, func(v Variable) bool { return v.Name == name })
		if slot < 0 || !isClosed {
			start := len(text.Value) - len(hole)
			return "", text.ErrorAt(start, start+len(name), "a variable of the pattern is wanted between these braces")
		}
		out.WriteString(spell(slot))
		rest = after
	}
}

// Sweep tries rules that stand apart on the forms of one unit.
type Sweep struct{ w rewriter }

// NewSweep starts on a unit, such as a function.
func (r *Rules) NewSweep(c *pass.Context, unit *ir.Node) *Sweep {
	s := &Sweep{}
	s.w.start(&Rules{Language: r.Language}, c, unit)
	return s
}

// Give sets the value of a formula.Given.
func (s *Sweep) Give(name string, value any) { s.w.machine.Give(name, value) }

// FindFactsWith says where the rules that have the key given get their facts.
func (s *Sweep) FindFactsWith(find FactFinder) { s.w.findFacts = find }

// Err is the first error of a formula.
func (s *Sweep) Err() error { return s.w.err }

// Rewrite fires a rule once at each form of a step that it fits, from the leaves up. The result may be a list of statements.
func (s *Sweep) Rewrite(rule *Rule, n *ir.Node) *ir.Node {
	w := &s.w
	n = w.builder.Map(n, func(kid *ir.Node) *ir.Node { return s.Rewrite(rule, kid) })
	if !slices.Contains(rule.Pattern.Heads(), n.Op) || !w.fits(rule, n) {
		return n
	}
	monitor := w.context.Monitor
	if monitor != nil && !monitor.Fire(rule.Rule, n.Span) {
		return n
	}
	return w.fire(rule, n)
}

// Warnings gives one for each form of a tree that a rule fits. A form with no place in the source is of the library, and gets none.
func (s *Sweep) Warnings(rule *Rule, root *ir.Node) (warnings diag.List) {
	w := &s.w
	root.Walk(func(n *ir.Node) bool {
		if n.Span == (ir.Span{}) || !slices.Contains(rule.Pattern.Heads(), n.Op) || !w.fits(rule, n) {
			return true
		}
		message, _ := rule.message(func(slot int) string { return spelling(w.bindings[slot]) }) // it was checked as it loaded
		warnings = append(warnings, w.context.Source.Errorf(n.Span, diag.Class(rule.Name), "%s", message))
		return true
	})
	return warnings
}

// spelling gives a name as the source has it, and anything else as a dump does.
func spelling(n *ir.Node) string {
	if n.Op == ir.OpName || n.Op == ir.OpLocal {
		return kind.Unmark(n.Symbol).String()
	}
	return treedialect.Excerpt(n)
}
