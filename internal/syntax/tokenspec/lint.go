package tokenspec

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/regex"
)

// Lint reports the rules that match the empty string or can never win, and the
// modes that can never be entered or left. l must have been loaded from a spec.
func (l *Lexicon) Lint() error {
	var findings diag.List
	entered := map[string]bool{l.Modes[0].Name: true}
	for _, mode := range l.Modes {
		for _, rule := range mode.Rules {
			entered[rule.Push] = entered[rule.Push] || rule.Push != mode.Name
		}
	}
	for m, mode := range l.Modes {
		if !entered[mode.Name] {
			findings = append(findings, mode.Place.Errorf("no rule pushes mode %s", mode.Name))
		}
		if m > 0 && !slices.ContainsFunc(mode.Rules, func(r Rule) bool { return r.Pop }) {
			findings = append(findings, mode.Place.Errorf("no rule pops mode %s", mode.Name))
		}
		d, err := automata.Compile(mode.Patterns()...)
		if err != nil {
			return mode.TooLarge(err)
		}
		findings = append(findings, mode.lintRules(d)...)
	}
	return findings.Err()
}

func (m *Mode) lintRules(d *automata.DFA) (findings diag.List) {
	// A token is never empty, so a rule wins only in a state that a transition leads to.
	wins := make([]bool, len(m.Rules))
	for _, to := range d.Next {
		if rule := d.RuleAt(to); rule != automata.Reject {
			wins[rule] = true
		}
	}
	for r, rule := range m.Rules {
		if rule.Pattern.Nullable() {
			findings = append(findings, rule.Place.Errorf("rule %s matches the empty string, which is never a token", rule.Name))
		}
		if !wins[r] {
			findings = append(findings, m.neverWins(rule, d))
		}
	}
	return findings
}

// neverWins shows why, with the shortest text that the rule matches and the rule that takes it.
func (m *Mode) neverWins(rule Rule, all *automata.DFA) *diag.Error {
	own, err := automata.Compile(regex.And(rule.Pattern, regex.Not(regex.Empty())))
	if err != nil {
		return rule.Place.Errorf("rule %s can never win", rule.Name)
	}
	example, ok := own.Shortest()
	if !ok {
		return rule.Place.Errorf("rule %s can never win: it matches no text", rule.Name)
	}
	winner := m.Rules[all.RuleAt(all.Run(example))]
	return rule.Place.Errorf("rule %s can never win: earlier rules match all that it does", rule.Name).
		Also(winner.Place.Span(), fmt.Sprintf("rule %s takes %q", winner.Name, example))
}

// TooLarge places the error of a construction that met a limit: at the first
// rule that meets one all alone, or else at the mode.
func (m *Mode) TooLarge(err error) error {
	for _, rule := range m.Rules {
		if rule.Pattern == nil {
			continue
		}
		if _, alone := automata.Compile(rule.Pattern); alone != nil {
			return rule.Place.Errorf("rule %s is too large: %v", rule.Name, alone)
		}
	}
	return m.Place.Errorf("mode %s is too large: %v", m.Name, err)
}
