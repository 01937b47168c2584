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
	follow, precedence := grammar.Analyze(g.AsWritten()).Follow, grammar.NewPrecedence(g)
	verdicts := make([][]grammar.Verdict, len(g.Written))
	for i := range g.Written {
		verdicts[i] = slices.Repeat([]grammar.Verdict{grammar.ReadOn}, g.Terminals)
		for next := range follow[g.Written[i].Left].All() {
			verdicts[i][next] = precedence.Decide(&g.Written[i], next)
		}
	}
	return verdicts
}

// The endings that are not markers.
const (
	solid       grammar.Symbol = 0 // the symbol cannot be empty
	transparent grammar.Symbol = 1 // it can, and then holds no marker
)

// findEndings returns, for each symbol, the first marker met in deriving ε from it.
func findEndings(g *grammar.Grammar, sets *grammar.Sets) []grammar.Symbol {
	endings := make([]grammar.Symbol, len(g.Names))
	for grew := true; grew; {
		grew = false
		for _, r := range g.Rules {
			if endings[r.Left] != solid || !sets.AllNullable(r.Right) {
				continue
			}
			endings[r.Left] = transparent
			if i := slices.IndexFunc(r.Right, func(x grammar.Symbol) bool { return ending(endings, x) != transparent }); i >= 0 {
				endings[r.Left] = ending(endings, r.Right[i])
			}
			grew = grew || endings[r.Left] != solid
		}
	}
	return endings
}

func ending(endings []grammar.Symbol, x grammar.Symbol) grammar.Symbol {
	if x.IsMarker() {
		return x
	}
	return endings[x]
}

// judge checks, before any input is seen, that precedence settles a choice
// whatever the stack holds.
type judge struct {
	*Table
	sets *grammar.Sets
	// What can come next, markers included: the sets of the same grammar with its
	// markers made terminals, which are numbered after the real ones.
	visible     *grammar.Grammar
	visibleSets *grammar.Sets
}

func newJudge(t *Table, sets *grammar.Sets) judge {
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
	visible := &grammar.Grammar{Names: make([]string, len(g.Names)+markers), Terminals: g.Terminals + markers, Start: renumber(g.Start)}
	visible.Rules = make([]grammar.Rule, len(g.Rules))
	for i, r := range g.Rules {
		visible.Rules[i] = grammar.Rule{Left: renumber(r.Left), Right: make([]grammar.Symbol, len(r.Right))}
		for j, x := range r.Right {
			visible.Rules[i].Right[j] = renumber(x)
		}
	}
	return judge{t, sets, visible, grammar.Analyze(visible)}
}

// settle makes a cell of a choice. Two rules can share one if the first reads the
// lookahead, the other is empty, and each written rule that the empty one could
// complete has a verdict against the lookahead.
func (j judge) settle(c Choice) (Cell, *Conflict) {
	unsettled := Cell{int32(c.Rules[0]), None}
	if len(c.Rules) == 1 {
		return unsettled, nil
	}
	reads, yields := c.Rules[0], c.Rules[1]
	if j.reads(yields, c.Lookahead) {
		reads, yields = yields, reads
	}
	if len(c.Rules) > 2 || !j.reads(reads, c.Lookahead) || j.reads(yields, c.Lookahead) {
		return unsettled, &Conflict{Choice: c}
	}
	next := Predicts(&j.visible.Rules[yields], j.visibleSets)
	if next.Has(c.Lookahead) { // both rules lead to reading it: no rule ends in between
		return unsettled, &Conflict{Choice: c}
	}
	cell := Cell{int32(reads), None}
	for x := range next.All() {
		written := int(x) - j.g.Terminals
		if written < 0 {
			continue
		}
		switch j.verdicts[written][c.Lookahead] {
		case grammar.Undeclared:
			return unsettled, &Conflict{c, &j.g.Written[written]}
		case grammar.Complete, grammar.Refuse:
			cell.Yield = int32(yields)
		case grammar.ReadOn:
		}
	}
	return cell, nil
}

func (j judge) reads(rule int, next grammar.Symbol) bool {
	return j.sets.FirstOf(j.g.Rules[rule].Right).Has(next)
}
