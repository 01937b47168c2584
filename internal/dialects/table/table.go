// Package table is the dialect of parse tables, top-down and bottom-up.
package table

import (
	"bytes"

	"github.com/nano/nano/internal/base/diag"
	grammars "github.com/nano/nano/internal/dialects/grammar"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ll"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

// Table is a parse table of one of the two kinds.
type Table struct {
	LL *ll.Table
	LR *lr.Table
}

// Parser returns the table that there is.
func (t *Table) Parser() grammar.Parser {
	if t.LL != nil {
		return t.LL
	}
	return t.LR
}

// Size counts the rows.
func (t *Table) Size() int {
	if t.LL != nil {
		return len(t.LL.Grammar().Nonterminals())
	}
	return t.LR.States()
}

// Dialect is the dialect table.
var Dialect = pass.Define(pass.Definition[*Table]{
	Name:     "table",
	Summary:  "An LL(1) or LR parse table, with the grammar that it was made from.",
	Describe: func() string { return layout },
	Verify:   verify,
	Print:    func(_ *pass.Context, out *bytes.Buffer, t *Table) { printText(out, t) },
	Read: func(_ *pass.Context, d *pass.Dump) (*Table, error) {
		t, err := readText(d)
		return t, grammars.Classed(err, diag.Dump)
	},
	ToJSON:   func(_ *pass.Context, t *Table) any { return listingOf(t) },
	FromJSON: readJSON,
})

const layout = `A grammar, in the form of dialect grammar. In an LL(1) table each rule has a line of its own:
A -> α %on a b        expand A by this rule when the next token is a or b
A -> ε %yields c      on c, take this rule and not the other if precedence says so
In an LR table the states follow the grammar:
%state N              the lines below are the row of state N
%shift a N, %goto A N, %reduce NAME %on a b, %accept
invariant those of dialect grammar
invariant LL: no left recursion; a cell holds a rule that predicts its token, if any rule does
invariant LR: no cycle; a reduction finds its right side on the stack, and a goto below it
`

func verify(_ *pass.Context, t *Table) error {
	if err := grammars.Verify(t.Parser().Grammar().Marked()); err != nil {
		return err
	}
	if t.LL != nil {
		return grammars.Classed(t.LL.Check(), diag.Invariant)
	}
	return grammars.Classed(t.LR.Check(), diag.Invariant)
}
