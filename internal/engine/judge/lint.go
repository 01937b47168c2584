package judge

import (
	"context"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Lint looks for the mistakes that do not stop the rules from loading.
func (rs *Rules) Lint(settings *pass.Settings) error {
	findings := slices.Clone(rs.unused)
	// The examples come first, since a judgment that has one counts as used.
	for _, written := range rs.file.Rules {
		for _, example := range written.Value.Examples {
			findings = append(findings, diag.All(rs.try(settings, written.Key.Value, example))...)
		}
	}
	for _, j := range rs.judgments[len(primitives):] {
		if !j.isUsed {
			findings = append(findings, j.written.Errorf("no premise uses the judgment %s", j.name))
		}
		findings = append(findings, j.hiddenRules()...)
	}
	findings = append(findings, rs.forgottenForms()...)
	findings = append(findings, rs.lintKinds()...)
	return findings.Err()
}

// hiddenRules finds the rules that can never fire, because an earlier one with no guard takes all that they would.
func (j *judgment) hiddenRules() (findings diag.List) {
	for i, later := range j.rules {
		hides := func(earlier *rule) bool {
			return len(earlier.guards) == 0 && slices.EqualFunc(earlier.inputs, later.inputs, (*term).covers)
		}
		first := slices.IndexFunc(j.rules[:i], hides)
		if first >= 0 {
			text, earlier := later.conclusion, j.rules[first]
			findings = append(findings, text.ErrorAt(0, len(text.Value), "the rule %s can never fire here, as %s comes first and fits all that it does", later.Name, earlier.Rule))
		}
	}
	return findings
}

// covers tells whether a pattern is sure to match all that another does.
func (t *term) covers(other *term) bool {
	switch t.kind {
	case wildcard, bind:
		return true
	case constant:
		return other.kind == constant && t.atom.Equal(other.atom)
	case form, anyOfFamily:
		isCovered := func(op ir.Op) bool { return slices.Contains(t.heads(), op) }
		return other.heads() != nil && all(other.heads(), isCovered) && slices.EqualFunc(t.kids, other.kids, (*term).covers)
	case list:
		if other.kind == list && len(t.kids) == 1 && t.dotted == 1 {
			return all(other.kids, t.kids[0].covers)
		}
		return other.kind == list && slices.EqualFunc(t.kids, other.kids, func(a, b *term) bool { return a.hasDots == b.hasDots && a.covers(b) })
	}
	return false
}

// forgottenForms finds the forms of the input that no pattern mentions, unless the output has them too and a judgment descends.
func (rs *Rules) forgottenForms() (findings diag.List) {
	descends := slices.ContainsFunc(rs.judgments, func(j *judgment) bool { return j.descends })
	for form := range rs.in.Forms() {
		kept := rs.out.Form(form.Op)
		passesThrough := descends && kept != nil && len(kept.Fields) == len(form.Fields)
		if !passesThrough && !rs.matched[form.Op] {
			findings = append(findings, rs.forgotten(form))
		}
	}
	return findings
}

func (rs *Rules) forgotten(form *treedialect.Form) *diag.Error {
	return rs.file.Start.Errorf("no rule matches the form %s of dialect %s", form, rs.in.Name)
}

// witness is a monitor that looks out for one rule.
type witness struct {
	pass.Bystander
	name     string
	hasFired bool
}

func (w *witness) Fire(rule *pass.Rule, _ ir.Span) bool {
	w.hasFired = w.hasFired || rule.Name == w.name
	return true
}

// try runs one example of a rule.
func (rs *Rules) try(settings *pass.Settings, name string, example Example) error {
	c := rs.newCompiler(example.Prove)
	goal, err := c.goal()
	if err != nil {
		return err
	}
	goal.frameSize = c.slots
	rule := &witness{name: name}
	r := rs.newRun(&pass.Context{Context: context.Background(), Settings: settings, Source: diag.NewFile("example", ""), Monitor: rule}, &ir.Node{Op: ir.OpList})
	if err := r.catch(func() { r.proveGoal(goal) }); err != nil {
		return example.Prove.Errorf("this example stops the rules: %v", err)
	}
	reported := slices.Concat(r.errors, r.warnings)
	switch {
	case len(reported) > 0 && reported[0].Message != example.Error.Value:
		return example.Prove.Errorf("this example gives the message: %s", reported[0].Message)
	case len(reported) == 0 && example.Error.Given():
		return example.Error.Errorf("the example gives no message")
	case !rule.hasFired && !example.Error.Given(): // an error may come of the rule not fitting
		return example.Prove.Errorf("this example does not use the rule %s", name)
	}
	return nil
}
