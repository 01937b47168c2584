package dataflow

import (
	"slices"

	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
)

// simpleRule is a rule of the transfer, with one of its patterns.
type simpleRule struct {
	*TransferSpec
	pattern *sexpr.Term
}

// variables gives, for each variable of a pattern, the word that a shape has in its place.
type variables map[string]string

// effects tries the rules on each shape of a host. It gives nil unless that settles what they do to every step.
func (f *File) effects(h *Host) []effect {
	rules, ok := f.simpleRules()
	if !ok || !f.hasPlainSets(h) {
		return nil
	}
	effects := make([]effect, len(h.Shapes))
	fitsSome := make([]bool, len(rules))
	for i, shape := range h.Shapes {
		form, _ := sexpr.Parse(shape.Form, 0) // a constant of the compiler
		e := &effects[i]
		e.gen, e.kill = h.resolve(f.Gen, nil), h.resolve(f.Kill, nil)
		byDefault := *e
		isKnown := e.isKnown()
		// The first rule that fits wins, so it is tried last.
		for r, rule := range slices.Backward(rules) {
			if rule.pattern.Text != form.Text {
				continue
			}
			bound := variables{}
			if !covers(rule.pattern, form, bound) {
				continue
			}
			fitsSome[r] = true
			*e = byDefault
			e.rule = rule.Name
			if rule.Gen != nil {
				e.gen = h.resolve(rule.Gen, bound)
			}
			if rule.Kill != nil {
				e.kill = h.resolve(rule.Kill, bound)
			}
			isKnown = isKnown && e.isKnown()
		}
		if !isKnown {
			return nil
		}
		isEmpty := func(m mention) bool { return !slices.Contains(shape.Has, m.property) }
		e.gen, e.kill = slices.DeleteFunc(e.gen, isEmpty), slices.DeleteFunc(e.kill, isEmpty)
	}
	// A pattern that covers no shape is misspelt, or fits only some of the steps of one.
	if slices.Contains(fitsSome, false) {
		return nil
	}
	return effects
}

// hasPlainSets tells whether the facts are sets of all that the host has, and start empty.
func (f *File) hasPlainSets(h *Host) bool {
	if f.Check() != nil || f.HasLattice() || f.Boundary != nil {
		return false
	}
	facts := h.resolve(f.Facts, nil)
	hasAll := len(withIndexes(nil, facts)) == len(h.Properties) && !facts.has(noProperty)
	return f.Facts == nil || hasAll
}

// simpleRules parses the patterns. It fails if a rule has a guard, or a mistake.
func (f *File) simpleRules() (rules []simpleRule, ok bool) {
	for i := range f.Transfer {
		rule := &f.Transfer[i]
		isNamesake := func(other TransferSpec) bool { return other.Name.Value == rule.Name.Value }
		if rule.When.Given() || len(rule.Match) == 0 || slices.ContainsFunc(f.Transfer[:i], isNamesake) {
			return nil, false
		}
		for _, text := range rule.Match {
			pattern, err := sexpr.ParseSpec(text)
			if err != nil || pattern.Kind != sexpr.Form {
				return nil, false
			}
			rules = append(rules, simpleRule{rule, pattern})
		}
	}
	return rules, true
}

// covers tells whether a pattern fits all that a form does, and binds its variables if so.
func covers(pattern, form *sexpr.Term, bound variables) bool {
	switch {
	case pattern.Splice || pattern.Alias != "" || pattern.Int != 0:
		return false
	case pattern.Kind == sexpr.Word:
		_, isRepeat := bound[pattern.Text] // which asks for two equal trees
		if pattern.Text != "_" {
			bound[pattern.Text] = form.String()
		}
		return !isRepeat
	case pattern.Kind != sexpr.Form || form.Kind != sexpr.Form || pattern.Text != form.Text:
		return false
	}
	return slices.EqualFunc(pattern.Items, form.Items, func(p, f *sexpr.Term) bool { return covers(p, f, bound) })
}

// noProperty is the index for a word that only a tree could give a meaning.
const noProperty = -1

func (e *effect) isKnown() bool { return !e.gen.has(noProperty) && !e.kill.has(noProperty) }

// resolve finds the property that each word names, or that each variable stands for.
func (h *Host) resolve(words []spec.Text, bound variables) (found mentions) {
	for _, word := range words {
		name, isVariable := bound[word.Value]
		if !isVariable {
			name = word.Value
		}
		found = append(found, mention{slices.Index(h.Properties, name), word})
	}
	return found
}
