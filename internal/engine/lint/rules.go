// Package lint finds mistakes in rewrite rules that do not stop them from loading.
package lint

import (
	"context"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Rules reports each rule that an earlier one hides, each example that does
// not come true, and each rule over integers or floats that changes a value.
func Rules(settings *pass.Settings, rules *rewrite.Rules) error {
	c := &pass.Context{Context: context.Background(), Settings: settings}
	var findings diag.List
	for i, rule := range rules.All {
		findings = append(findings, diag.All(hidden(rule, rules.All[:i]))...)
		for _, example := range rule.Spec.Examples {
			findings = append(findings, diag.All(runExample(c, rules, rule, example))...)
		}
		if markTested(settings, rules, rule) {
			findings = append(findings, diag.All(testValues(c, rules, rule))...)
		}
	}
	return findings.Err()
}

// markTested reports whether a rule's values are yet to be tested, which takes most of lint's time, and notes that they will be.
func markTested(settings *pass.Settings, rules *rewrite.Rules, rule *rewrite.Rule) bool {
	if settings.Tested == nil {
		return true
	}
	key := rule.Name + " at " + rule.Place.Where() + " in " + rules.Dialects[0].Name
	isNew := !settings.Tested[key]
	settings.Tested[key] = true
	return isNew
}

// Pass reports what Rules does, and what matters when the rules are a whole
// pass: a form that must go and that no rule removes, and rules that do not terminate.
func Pass(settings *pass.Settings, rules *rewrite.Rules, entry spec.Place) error {
	c := &pass.Context{Context: context.Background(), Settings: settings}
	findings := diag.All(Rules(settings, rules))
	in, out := rules.Dialects[0], rules.Dialects[len(rules.Dialects)-1]
	for form := range in.Forms() {
		if out.Form(form.Op) == nil {
			findings = append(findings, diag.All(removed(form, out, rules, entry))...)
		}
	}
	for _, rule := range rules.All {
		sample := firstThatFires(c, rules, rule)
		if sample == nil {
			continue
		}
		if _, err := rules.Apply(c, sample); err != nil {
			return append(findings, diag.All(err)...).Err()
		}
	}
	return findings.Err()
}

// removed wants a rule that takes the form whatever its parts, or several
// that take some, or one that takes it as a part of another form.
func removed(form *treedialect.Form, out *treedialect.Dialect, rules *rewrite.Rules, entry spec.Place) error {
	for _, rule := range rules.All {
		if slices.Contains(rule.Spec.Removes, form.Name) || matchesInside(rule.Pattern, form.Op) {
			return nil
		}
	}
	own := rules.For(form.Op)
	switch {
	case len(own) == 0:
		return entry.Errorf("dialect %s has no form %s, and no rule removes it", out.Name, form.Name)
	case len(own) == 1 && (own[0].Guard != nil || slices.ContainsFunc(own[0].Pattern.Kids, refutable)):
		return own[0].Spec.Name.Errorf("dialect %s has no form %s, and this rule, the only one for it, removes only some", out.Name, form.Name)
	}
	return nil
}

// matchesInside tells whether a form stands in a pattern, below its root.
func matchesInside(p *rewrite.Pattern, op ir.Op) bool {
	for _, kid := range p.Kids {
		if slices.Contains(kid.Heads(), op) || matchesInside(kid, op) {
			return true
		}
	}
	return false
}

// refutable is true of a pattern that some tree fails.
func refutable(p *rewrite.Pattern) bool {
	if p.Kind == rewrite.List && len(p.Kids) == 1 && p.Kids[0].Splice {
		return false
	}
	return p.Kind != rewrite.Bind && p.Kind != rewrite.Wildcard
}

func hidden(rule *rewrite.Rule, earlier []*rewrite.Rule) error {
	for _, first := range earlier {
		identical := first.Spec.When.Value == rule.Spec.When.Value && first.Pattern.Term.String() == rule.Pattern.Term.String()
		subsumes := first.Guard == nil && Covers(first.Pattern, rule.Pattern)
		if identical || subsumes {
			return rule.Spec.Name.Errorf("rule %s can never fire, as rule %s hides it", rule.Name, first.Name).
				Also(first.Spec.Match.Span(), "this comes first, and matches all that it matches")
		}
	}
	return nil
}

// Covers tells whether general is sure to match all that special does.
func Covers(general, special *rewrite.Pattern) bool {
	return covers(general, special, map[int]string{})
}

// covers is Covers, where bound holds what general's variables stand for.
func covers(general, special *rewrite.Pattern, bound map[int]string) bool {
	if general.Splice != special.Splice {
		return false
	}
	switch general.Kind {
	case rewrite.Wildcard:
		return true
	case rewrite.Bind:
		bound[general.Slot] = special.Term.String()
		return true
	case rewrite.Bound:
		return special.Kind != rewrite.Wildcard && bound[general.Slot] == special.Term.String()
	case rewrite.Atom:
		return special.Kind == rewrite.Atom && general.Atom.Equal(special.Atom)
	case rewrite.List:
		if !refutable(general) {
			return true
		}
	}
	missing := func(op ir.Op) bool { return !slices.Contains(general.Heads(), op) }
	bothLists := general.Kind == rewrite.List && special.Kind == rewrite.List
	coversHeads := len(special.Heads()) > 0 && !slices.ContainsFunc(special.Heads(), missing)
	if !bothLists && !coversHeads {
		return false
	}
	return slices.EqualFunc(general.Kids, special.Kids, func(g, s *rewrite.Pattern) bool { return covers(g, s, bound) })
}

func runExample(c *pass.Context, rules *rewrite.Rules, rule *rewrite.Rule, example rewrite.Example) error {
	written, err := sexpr.ParseSpec(example.From)
	if err != nil {
		return err
	}
	from, problem := rules.Dialects[0].Build(written, treedialect.Type{})
	if problem != nil {
		return problem.In(example.From)
	}
	fire := rules.Only(c, rule)
	got, err := fire(from)
	switch {
	case err != nil:
		return err
	case got == nil && !example.To.Given():
		return nil
	case got == nil:
		return example.From.Errorf("rule %s does not fire on its example", rule.Name)
	case !example.To.Given():
		return example.From.Errorf("rule %s should not fire on this, but gives %s", rule.Name, got)
	}
	want, err := sexpr.ParseSpec(example.To)
	if err == nil && want.String() != got.String() {
		err = example.To.Errorf("rule %s gives %s for this example", rule.Name, got)
	}
	return err
}
