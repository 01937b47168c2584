package rewrite

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/ir"
)

// The key given matches patterns against the facts at a step, so that a rule can take a fact apart:
//
//	{match: '(temp x)', given: {copies: '(move x (temp y))'}, to: '(temp y)'}

// factPattern is one entry under given.
type factPattern struct {
	analysis string
	pattern  *Pattern
	// known are the slots in it that are bound before it is tried.
	known []int
}

// FactFinder lists the facts of an analysis that arrive at the step in hand, and that have all of some parts.
type FactFinder func(analysis string, parts []*ir.Node) ([]*ir.Node, error)

// given compiles the patterns under that key, and declares their variables.
func (s *Scope) given(written spec.Map[spec.Text]) (patterns []factPattern, err error) {
	for _, entry := range written {
		name := entry.Key.Value
		if !slices.Contains(s.SetAnalyses, name) {
			return nil, entry.Key.Errorf("the key facts names no analysis of sets as %s%s", name, diag.DidYouMean(name, slices.Values(s.SetAnalyses)))
		}
		boundBefore := len(s.Variables)
		pattern, err := s.Pattern(entry.Value)
		if err != nil {
			return nil, err
		}
		patterns = append(patterns, factPattern{name, pattern, pattern.slotsBelow(boundBefore)})
	}
	return patterns, nil
}

// slotsBelow lists the variables with lower slots that stand for a whole part of the pattern.
func (p *Pattern) slotsBelow(limit int) (slots []int) {
	if p.Kind == Bound && p.Slot < limit && !p.Splice {
		return []int{p.Slot}
	}
	for _, kid := range p.Kids {
		slots = append(slots, kid.slotsBelow(limit)...)
	}
	return slots
}

// findGiven looks for a fact for each pattern, such that the guard holds. The first that will do is left in the bindings.
func (w *rewriter) findGiven(rule *Rule, patterns []factPattern) (found bool, err error) {
	if len(patterns) == 0 {
		if rule.Guard == nil {
			return true, nil
		}
		return rule.Guard.Eval(&w.machine, &w.bindings)
	}
	first := patterns[0]
	var parts []*ir.Node
	for _, slot := range first.known {
		parts = append(parts, w.bindings[slot])
	}
	facts, err := w.findFacts(first.analysis, parts)
	for _, fact := range facts {
		if !first.pattern.Match(fact, w.bindings) {
			continue
		}
		found, err = w.findGiven(rule, patterns[1:])
		if found || err != nil {
			break
		}
	}
	return found, err
}
