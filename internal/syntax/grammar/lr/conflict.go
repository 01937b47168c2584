package lr

import (
	"slices"
	"sync"

	"github.com/nano/nano/internal/syntax/grammar"
)

// applyPrecedence settles the shift/reduce conflicts that the grammar has a
// verdict for, and drops the states that only the losing shifts led to.
func (a *Automaton) applyPrecedence() {
	precedence := grammar.NewPrecedence(a.Grammar)
	shifts := grammar.NewSet(a.Grammar.Terminals)
	for i := range a.States {
		s := &a.States[i]
		if len(s.Reductions) == 0 {
			continue
		}
		clear(shifts)
		a.addShifts(shifts, s)
		for _, r := range s.Reductions {
			a.resolveConflicts(s, r, shifts, precedence)
		}
		s.Accepts = s.Accepts && shifts.Has(grammar.End)
		s.Edges = slices.DeleteFunc(s.Edges, func(e Edge) bool { return a.Grammar.IsTerminal(e.Symbol) && !shifts.Has(e.Symbol) })
	}
	a.dropUnreachable()
}

// resolveConflicts goes through the terminals on which a state can both shift and reduce, and removes the action that loses.
func (a *Automaton) resolveConflicts(s *State, r Reduction, shifts grammar.Set, precedence grammar.Precedence) {
	if !shifts.Meets(r.Lookaheads) {
		return
	}
	for t := range r.Lookaheads.All() {
		if !shifts.Has(t) {
			continue
		}
		switch precedence.Decide(&a.Grammar.Rules[r.Rule], t) {
		case grammar.Undeclared:
			continue
		case grammar.PreferShift:
			r.Lookaheads.Remove(t)
		case grammar.PreferReduce:
			shifts.Remove(t)
		case grammar.PreferError:
			r.Lookaheads.Remove(t)
			shifts.Remove(t)
			s.Refused = append(s.Refused, t)
		}
		a.Settled++
	}
}

func (a *Automaton) dropUnreachable() {
	reached := make([]bool, len(a.States))
	reached[0] = true
	for work := []int32{0}; len(work) > 0; work = work[1:] {
		for _, e := range a.States[work[0]].Edges {
			if !reached[e.To] {
				reached[e.To] = true
				work = append(work, e.To)
			}
		}
	}
	if !slices.Contains(reached, false) {
		return
	}
	renumbered, kept := make([]int32, len(a.States)), a.States[:0]
	for i, s := range a.States {
		if reached[i] {
			renumbered[i] = int32(len(kept))
			kept = append(kept, s)
		}
	}
	for _, s := range kept {
		for i, e := range s.Edges {
			s.Edges[i].To = renumbered[e.To]
		}
	}
	a.States = kept
}

// Conflict is a state and a lookahead with more than one action.
type Conflict struct {
	State     int32
	Lookahead grammar.Symbol
	Shifts    bool    // or accepts
	Rules     []int32 // to reduce by
}

// Conflicts lists what precedence has left, by state and then by lookahead.
func (a *Automaton) Conflicts() []Conflict {
	var conflicts []Conflict
	sets := grammar.NewSets(3, a.Grammar.Terminals)
	shifts, taken, conflicting := sets[0], sets[1], sets[2]
	for i := range a.States {
		s := &a.States[i]
		clear(shifts)
		clear(conflicting)
		a.addShifts(shifts, s)
		copy(taken, shifts)
		for _, r := range s.Reductions {
			conflicting.AddCommon(taken, r.Lookaheads)
			taken.AddAll(r.Lookaheads)
		}
		for t := range conflicting.All() {
			conflicts = append(conflicts, Conflict{int32(i), t, shifts.Has(t), s.RulesOn(t)})
		}
	}
	return conflicts
}

// RulesOn lists the rules that the state reduces by on a terminal.
func (s *State) RulesOn(t grammar.Symbol) []int32 {
	var rules []int32
	for _, r := range s.Reductions {
		if r.Lookaheads.Has(t) {
			rules = append(rules, r.Rule)
		}
	}
	return rules
}

// Count counts as bison does: one shift/reduce conflict where a shift meets any
// reduction, and k-1 reduce/reduce conflicts where k reductions meet.
func Count(conflicts []Conflict) (shiftReduce, reduceReduce int) {
	for _, c := range conflicts {
		if c.Shifts {
			shiftReduce++
		}
		reduceReduce += len(c.Rules) - 1
	}
	return shiftReduce, reduceReduce
}

// Shifting lists the items of a conflict's state that have its lookahead after the dot.
func (a *Automaton) Shifting(c Conflict) []Item {
	return slices.DeleteFunc(a.closure(nil, a.States[c.State].Kernel), func(item Item) bool {
		rest := a.rest(item)
		if len(rest) > 0 {
			return !c.Shifts || rest[0] != c.Lookahead
		}
		return item.Rule != a.startRule() || c.Lookahead != grammar.End
	})
}

// Example is an input that brings the parser to a conflict, up to the lookahead.
type Example struct {
	Stack, Tokens []grammar.Symbol
	// Spurious says that the lookahead never follows the rule in this state:
	// the conflict is the method's, and not the grammar's.
	Spurious bool
}

// Examples returns a function that gives, for one reduction of a conflict, a
// shortest input after which that reduction is right.
func (a *Automaton) Examples() func(c Conflict, rule int32) Example {
	search := sync.OnceValue(func() *grammar.Prefixes { return grammar.NewPrefixes(a.source, a.Goto) })
	return func(c Conflict, rule int32) Example {
		r, prefixes := &a.Grammar.Rules[rule], search()
		arrives := func(site grammar.Site) bool {
			return site.Nonterminal == r.Left && a.walk(site.State, r.Right) == c.State
		}
		prefix, followed := prefixes.Find(c.Lookahead, func(site grammar.Site) bool { return site.Followed && arrives(site) })
		if !followed {
			prefix, _ = prefixes.Find(c.Lookahead, arrives)
		}
		stack := slices.Concat(prefix, r.Right)
		return Example{stack, prefixes.Sentence(stack), !followed}
	}
}

// ItemText writes an item as A -> α • β.
func (a *Automaton) ItemText(item Item) string {
	r := &a.Grammar.Rules[item.Rule]
	return grammar.Spell(a.Grammar.Names[r.Left]) + " -> " + a.Grammar.DottedText(r.Right[:item.Dot], r.Right[item.Dot:])
}
