package parse

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/table"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

// lalr-table: grammar → table, in place of ll-table.
//
//	E -> E + E {add}   ⇒   in the state of E -> E + E •, reduce by add on + and ), and shift *
//
// It works from the rules as written, so remove-left-recursion and left-factor
// may stay in the pipeline or go. The trees are the same as with ll-table.
var lalrTable = pass.Pass{
	Name:    "lalr-table",
	Summary: "Make an LALR(1) table, to parse bottom-up",
	In:      []string{"grammar"},
	Out:     "table",
	Prepare: pass.NoSpec(func(_ *pass.Context, g *grammar.Grammar) (*table.Table, error) {
		if err := grammar.CheckAcyclic(g.AsWritten()); err != nil {
			return nil, err
		}
		automaton, err := lr.Build(g, lr.LALR)
		if err != nil {
			return nil, err
		}
		conflicts := automaton.Conflicts()
		if conflicts != nil {
			return nil, refuseLRConflicts(automaton, conflicts)
		}
		t, err := automaton.Table()
		return &table.Table{LR: t}, err
	}),
}

// refuseLRConflicts reports each set of reductions once, though it may clash in many cells.
func refuseLRConflicts(a *lr.Automaton, conflicts []lr.Conflict) error {
	var errs diag.List
	adviser := newAdviser(a.Grammar)
	g, example := a.Grammar, a.Examples()
	for i, c := range conflicts {
		if len(errs) > diag.MaxErrors || slices.ContainsFunc(conflicts[:i], func(old lr.Conflict) bool { return slices.Equal(old.Rules, c.Rules) }) {
			continue
		}
		first := &g.Rules[c.Rules[0]]
		err := g.Errorf(first.Span, "LALR(1) conflict: on %s, the parser could complete %s", g.Called(c.Lookahead), g.RuleText(first))
		for _, r := range c.Rules[1:] {
			err = err.Also(g.Rules[r].Span, "or complete "+g.RuleText(&g.Rules[r]))
		}
		for _, item := range a.Shifting(c) {
			err = err.Also(g.Rules[item.Rule].Span, "or read on in "+a.ItemText(item))
		}
		err = err.Hint("the parser gets there on " + g.DottedText(example(c, c.Rules[0]).Tokens, []grammar.Symbol{c.Lookahead}))
		if c.Shifts {
			err = adviser.advise(err, first, c.Lookahead)
		}
		errs = append(errs, err)
	}
	return errs.Err()
}
