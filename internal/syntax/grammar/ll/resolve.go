package ll

import (
	"slices"

	"github.com/nano/nano/internal/syntax/grammar"
)

// decideAll gives the verdict for each written rule and terminal. A terminal
// that cannot follow the rule does not compete with it, and is simply read.
func decideAll(g *grammar.Grammar) [][]grammar.Verdict {
	if g.Written == nil {
		return nil
	}
	follow := grammar.Analyze(g.AsWritten()).Follow
	precedence := grammar.NewPrecedence(g)
	verdicts := make([][]grammar.Verdict, len(g.Written))
	for i := range g.Written {
		verdicts[i] = slices.Repeat([]grammar.Verdict{grammar.PreferShift}, g.Terminals)
		for next := range follow[g.Written[i].Left].All() {
			verdicts[i][next] = precedence.Decide(&g.Written[i], next)
		}
	}
	return verdicts
}

// What findFirstMarkers gives for a symbol that has no such marker.
const (
	notNullable grammar.Symbol = 0 // the symbol cannot be empty
	noMarker    grammar.Symbol = 1 // it can, and then holds no marker
)

// findFirstMarkers returns, for each symbol, the first marker met in deriving ε from it.
func findFirstMarkers(g *grammar.Grammar, sets *grammar.Sets) []grammar.Symbol {
	firstMarkers := make([]grammar.Symbol, len(g.Names))
	for grew := true; grew; {
		grew = false
		for _, r := range g.Rules {
			if firstMarkers[r.Left] != notNullable || !sets.AllNullable(r.Right) {
				continue
			}
			firstMarkers[r.Left] = noMarker
			i := slices.IndexFunc(r.Right, func(x grammar.Symbol) bool { return firstMarker(firstMarkers, x) != noMarker })
			if i >= 0 {
				firstMarkers[r.Left] = firstMarker(firstMarkers, r.Right[i])
			}
			grew = grew || firstMarkers[r.Left] != notNullable
		}
	}
	return firstMarkers
}

func firstMarker(firstMarkers []grammar.Symbol, x grammar.Symbol) grammar.Symbol {
	if x.IsMarker() {
		return x
	}
	return firstMarkers[x]
}

// resolver checks, before any input is seen, that precedence settles a choice
// whatever the stack holds.
type resolver struct {
	*Table
	sets *grammar.Sets
	// What can come next, markers included: the sets of the same grammar with its
	// markers made terminals, which are numbered after the real ones.
	withMarkers *grammar.Grammar
	markerSets  *grammar.Sets
}

func newResolver(t *Table, sets *grammar.Sets) resolver {
	g, markers := t.g, len(t.g.Written)
	renumber := func(x grammar.Symbol) grammar.Symbol {
		switch {
		case x.IsMarker():
			return grammar.Symbol(g.Terminals + x.Completes())
		case g.IsTerminal(x):
			return x
		}
		return x + grammar.Symbol(markers)
	}
	withMarkers := &grammar.Grammar{Names: make([]string, len(g.Names)+markers), Terminals: g.Terminals + markers, Start: renumber(g.Start)}
	withMarkers.Rules = make([]grammar.Rule, len(g.Rules))
	for i, r := range g.Rules {
		withMarkers.Rules[i] = grammar.Rule{Left: renumber(r.Left), Right: make([]grammar.Symbol, len(r.Right))}
		for j, x := range r.Right {
			withMarkers.Rules[i].Right[j] = renumber(x)
		}
	}
	return resolver{t, sets, withMarkers, grammar.Analyze(withMarkers)}
}

// cellFor makes a cell of a choice. Two rules can share one if the first reads the
// lookahead, the other is empty, and each written rule that the empty one could
// complete has a verdict against the lookahead.
func (r resolver) cellFor(c Choice) (Cell, *Conflict) {
	firstRule := Cell{int32(c.Rules[0]), None}
	if len(c.Rules) == 1 {
		return firstRule, nil
	}
	shifting, empty := c.Rules[0], c.Rules[1]
	if r.startsWith(empty, c.Lookahead) {
		shifting, empty = empty, shifting
	}
	if len(c.Rules) > 2 || !r.startsWith(shifting, c.Lookahead) || r.startsWith(empty, c.Lookahead) {
		return firstRule, &Conflict{Choice: c}
	}
	next := Predicts(&r.withMarkers.Rules[empty], r.markerSets)
	if next.Has(c.Lookahead) { // both rules lead to reading it: no rule ends in between
		return firstRule, &Conflict{Choice: c}
	}
	cell := Cell{int32(shifting), None}
	for x := range next.All() {
		written := int(x) - r.g.Terminals
		if written < 0 {
			continue
		}
		switch r.verdicts[written][c.Lookahead] {
		case grammar.Undeclared:
			return firstRule, &Conflict{c, &r.g.Written[written]}
		case grammar.PreferReduce, grammar.PreferError:
			cell.Yield = int32(empty)
		case grammar.PreferShift:
		}
	}
	return cell, nil
}

func (r resolver) startsWith(rule int, next grammar.Symbol) bool {
	return r.sets.FirstOf(r.g.Rules[rule].Right).Has(next)
}
