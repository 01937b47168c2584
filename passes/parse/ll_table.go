package parse

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/table"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ll"
)

// ll-table: grammar → table.
//
//	E' -> + E {add} E' | ε   ⇒   on + the first rule, unless precedence says to yield; on ) and $ the second
//
// A conflict is an error unless the grammar declares how it is settled. Nothing
// is settled by the order of the rules, which would hide a mistake in the grammar.
var llTable = pass.Pass{
	Name:    "ll-table",
	Summary: "Make the LL(1) table from nullable, FIRST and FOLLOW",
	In:      []string{"grammar"},
	Out:     "table",
	Prepare: pass.NoSpec(func(_ *pass.Context, g *grammar.Grammar) (*table.Table, error) {
		t, conflicts := ll.Build(g)
		if conflicts != nil {
			return nil, refuseLLConflicts(g, conflicts)
		}
		return &table.Table{LL: t}, nil
	}),
}

// refuseLLConflicts reports each set of rules once, though it may clash on many tokens.
func refuseLLConflicts(g *grammar.Grammar, conflicts []ll.Conflict) error {
	var errs diag.List
	examples := ll.NewExamples(g)
	adviser := newAdviser(g)
	for i, c := range conflicts {
		if len(errs) > diag.MaxErrors || slices.ContainsFunc(conflicts[:i], func(old ll.Conflict) bool { return slices.Equal(old.Rules, c.Rules) }) {
			continue
		}
		err := g.Errorf(g.Rules[c.Rules[0]].Span, "LL(1) conflict: on %s, %s has more than one rule", g.Called(c.Lookahead), g.Names[c.Nonterminal])
		for _, r := range c.Rules {
			err = err.Also(g.Rules[r].Span, "it could be "+g.RuleText(&g.Rules[r]))
		}
		if before, ok := examples.Before(c.Choice); ok {
			err = err.Hint("the parser gets there on " + g.DottedText(before, []grammar.Symbol{c.Lookahead}))
		}
		if c.Undeclared != nil {
			err = adviser.advise(err, c.Undeclared, c.Lookahead)
		}
		errs = append(errs, err)
	}
	return errs.Err()
}
