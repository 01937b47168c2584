package tokenspec

import (
	"fmt"
	"slices"
	"strings"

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
			if rule.Push != mode.Name {
				entered[rule.Push] = true
			}
		}
	}
	for m, mode := range l.Modes {
		if !entered[mode.Name] {
			findings = append(findings, mode.Place.Errorf("no rule pushes mode %s", mode.Name))
		}
		isPopped := slices.ContainsFunc(mode.Rules, func(r Rule) bool { return r.Pop })
		if m > 0 && !isPopped {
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
		rule := d.RuleAt(to)
		if rule != automata.Reject {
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
		for _, keyword := range rule.Keywords {
			if !m.scansAs(rule, keyword.Literal, d) {
				findings = append(findings, rule.Place.Errorf("the contextual keyword %s can never appear: no token %s has that name", keyword.Literal, rule.Token))
			}
		}
	}
	return findings
}

// scansAs reports whether a name can be the value of a token of the kind that rule makes.
func (m *Mode) scansAs(rule Rule, name string, d *automata.DFA) bool {
	spellings := []string{name}
	if rule.Value == ValueFolded {
		if name != strings.ToLower(name) {
			return false
		}
		spellings = append(spellings, strings.ToUpper(name))
	}
	return slices.ContainsFunc(spellings, func(spelling string) bool {
		winner := d.RuleAt(d.Run(spelling))
		return winner != automata.Reject && m.Rules[winner].Token == rule.Token
	})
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
		_, alone := automata.Compile(rule.Pattern)
		if alone != nil {
			return rule.Place.Errorf("rule %s is too large: %v", rule.Name, alone)
		}
	}
	return m.Place.Errorf("mode %s is too large: %v", m.Name, err)
}
