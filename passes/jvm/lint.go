package jvm

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir/dialects/typed"
)

// lintRules reports an expression that no rule gives code, a rule that an earlier one hides, and a call of a method that the library lacks.
func lintRules(s *pass.Setup) error {
	t, err := targetOf(s)
	if err != nil {
		return err
	}
	var findings diag.List
	dialect := t.language.Dialects[0]
	for form := range dialect.Forms() {
		isExpression := dialect.Sort("exp").Has(form.Op) && form.Op != typed.OpView
		if isExpression && !slices.ContainsFunc(t.rules[forValue][form.Op], func(r *rule) bool { return r.pattern != nil }) {
			findings = append(findings, form.Place.Errorf("the target %s has no rule for the form %s under its key values", s.Target, form.Name))
		}
	}
	canWin := map[*rule]bool{}
	var all []*rule
	for g := range goals {
		for form := range dialect.Forms() {
			isHidden := false
			for _, r := range t.rules[g][form.Op] {
				if _, isListed := canWin[r]; !isListed {
					all = append(all, r)
				}
				canWin[r] = canWin[r] || !isHidden
				isHidden = isHidden || r.alwaysFits()
			}
		}
	}
	for _, r := range all {
		// To hide an inherited rule is the way to replace it.
		if !canWin[r] && r.Place.File == t.File {
			findings = append(findings, r.Place.Errorf("the rule %s can never fire, since an earlier one always does", r.Name))
		}
		findings = append(findings, t.lintCalls(r)...)
	}
	return findings.Err()
}

func (r *rule) alwaysFits() bool {
	isRefutable := func(p *rewrite.Pattern) bool { return p.Kind != rewrite.Bind && p.Kind != rewrite.Wildcard }
	return r.guard == nil && (r.pattern == nil || !slices.ContainsFunc(r.pattern.Kids, isRefutable))
}

func (t *target) lintCalls(r *rule) (findings diag.List) {
	for _, s := range r.steps {
		signature, isCall := strings.CutPrefix(s.text.Value, "invokestatic "+jvm.MainClass+"/")
		isCalled := func(m *jvm.Method) bool { return m.Signature == signature }
		if isCall && len(s.text.holes) == 0 && !slices.ContainsFunc(t.library.Methods, isCalled) {
			findings = append(findings, s.Errorf("the run-time library has no method %s", signature))
		}
	}
	return findings
}
