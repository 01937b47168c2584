package tokenspec

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/syntax/flex"
	"github.com/nano/nano/internal/syntax/regex"
)

// FromFlex reads a flex file as a token spec, with a mode for each start condition.
//
//	[0-9]+  { yylval = atoi(yytext); return INT; }  ⇒  {token: INT, match: '[0-9]+', value: integer}
//	"/*"    BEGIN(COMMENT);                         ⇒  {literal: '/*', push: COMMENT}
func FromFlex(file *diag.File) (*Lexicon, error) {
	scanner, err := flex.Read(file)
	if err != nil {
		return nil, err
	}
	if err := unreadableRules(file, scanner); err != nil {
		return nil, err
	}
	l := &Lexicon{}
	for _, condition := range scanner.Conditions {
		mode, err := modeOf(file, condition)
		if err != nil {
			return nil, err
		}
		l.Modes = append(l.Modes, mode)
	}
	l.agreeOnValues()
	problem := l.Check()
	if problem != nil {
		return nil, l.placeOf(problem).Errorf("%s", problem.Message)
	}
	return l, nil
}

func unreadableRules(file *diag.File, scanner *flex.Scanner) error {
	var list diag.List
	var begins, pushes *flex.Rule
	for _, condition := range scanner.Conditions {
		for _, rule := range condition.Rules {
			if err := cmp.Or(rule.Refusal, rule.Effect.Unknown); err != nil {
				list = append(list, err)
			}
			if rule.Effect.Begin != "" {
				begins = rule
			}
			if rule.Effect.Push != "" {
				pushes = rule
			}
		}
	}
	if begins != nil && pushes != nil { // each is made of push and pop, in ways that do not mix
		list = append(list, file.Errorf(begins.Span, diag.Spec, "nano cannot read a scanner that uses both BEGIN and yy_push_state").
			Also(pushes.Span, "this rule pushes a start condition"))
	}
	return list.Err()
}

func modeOf(file *diag.File, condition *flex.Condition) (Mode, error) {
	mode := Mode{Name: condition.Name, Place: spec.PlaceIn(file, condition.Span)}
	uses := map[string]int{}
	for _, written := range condition.Rules {
		rule := Rule{Pattern: written.Pattern, Actions: actionsOf(written.Effect, condition.Name), Place: spec.PlaceIn(file, written.Span)}
		rules := []Rule{rule}
		if written.Effect.ReturnsMatch {
			rules = byFirstCharacter(rule, mode.Rules)
		}
		for _, rule := range rules {
			rule.Name = cmp.Or(rule.Token, written.Text)
			uses[rule.Name]++
			if uses[rule.Name] > 1 {
				rule.Name = fmt.Sprintf("%s#%d", rule.Name, uses[rule.Name])
			}
			mode.Rules = append(mode.Rules, rule)
		}
	}
	if len(mode.Rules) == 0 {
		return mode, mode.Place.Errorf("start condition %s has no rules", mode.Name)
	}
	return mode, nil
}

func actionsOf(effect flex.Effect, mode string) Actions {
	a := Actions{Token: effect.Token, Push: effect.Push, Pop: effect.Pop}
	// BEGIN keeps no stack, so at most one mode is open above the first.
	if effect.Begin != "" && effect.Begin != mode {
		a.Pop = mode != flex.Initial
		if effect.Begin != flex.Initial {
			a.Push = effect.Begin
		}
	}
	switch {
	case a.Token == "" && effect.Complains && !effect.ReturnsMatch:
		a.Error = "unexpected {text}"
	case a.Token != "" && effect.UsesText && effect.ConvertsInteger:
		a.Value = ValueInteger
	case a.Token != "" && effect.UsesText:
		a.Value = ValueName
	}
	return a
}

// byFirstCharacter turns a rule that returns yytext[0] into one for each ASCII character that it
// can start with, whose token is named as that character is spelled.
func byFirstCharacter(rule Rule, earlier []Rule) (rules []Rule) {
	algebra := regex.NewAlgebra()
	pattern := algebra.Normalize(rule.Pattern)
	for r := rune('\t'); r <= '~'; r++ {
		isSpelled := r >= ' ' || r == '\t' || r == '\n'
		rest := algebra.Derive(pattern, r)
		if !isSpelled || rest.IsNothing() {
			continue
		}
		rule.Token, rule.Show = string(r), "'"+regex.Literal(string(r)).Set.Label()+"'"
		if r > ' ' {
			rule.Show = "'" + string(r) + "'"
		}
		rule.Pattern = regex.SimplifiedConcat(regex.Literal(string(r)), rest)
		takesIt := func(other Rule) bool { return regex.Match(other.Pattern, string(r), nil) }
		if rest.Op != regex.OpEmpty || !slices.ContainsFunc(earlier, takesIt) {
			rules = append(rules, rule)
		}
	}
	return rules
}

// agreeOnValues gives all the rules for a kind of token one kind of value: the match as a name, if they differ.
func (l *Lexicon) agreeOnValues() {
	values := map[string]string{}
	for _, mode := range l.Modes {
		for _, rule := range mode.Rules {
			value, seen := values[rule.Token]
			if seen && value != rule.Value {
				values[rule.Token] = ValueName
			} else {
				values[rule.Token] = rule.Value
			}
		}
	}
	for _, mode := range l.Modes {
		for i, rule := range mode.Rules {
			mode.Rules[i].Value = values[rule.Token]
		}
	}
}
