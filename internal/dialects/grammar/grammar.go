// Package grammar is the dialect of grammars whose actions ride along as markers.
// Its values are those of the engine, internal/syntax/grammar.
package grammar

import (
	"bytes"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
)

// Dialect is the dialect grammar.
var Dialect = pass.Define(pass.Definition[*grammar.Grammar]{
	Name:     "grammar",
	Summary:  "A context-free grammar, with a marker wherever one of the rules as written is complete.",
	Describe: func() string { return Layout },
	Verify:   func(_ *pass.Context, g *grammar.Grammar) error { return Verify(g) },
	Print:    func(_ *pass.Context, out *bytes.Buffer, g *grammar.Grammar) { out.WriteString(g.String()) },
	Read: func(_ *pass.Context, d *pass.Dump) (*grammar.Grammar, error) {
		lines, err := grammar.Lines(d.File, d.Start, d.End)
		if err != nil {
			return nil, Classed(err, diag.Dump)
		}
		g, err := grammar.ReadLines(d.File, lines)
		return g, Classed(err, diag.Dump)
	},
	ToJSON: func(_ *pass.Context, g *grammar.Grammar) any { return ToJSON(g) },
	FromJSON: func(_ *pass.Context, d *pass.Dump) (*grammar.Grammar, error) {
		var j JSON
		if err := d.DecodeJSON(&j); err != nil {
			return nil, err
		}
		return j.Build(d.File, PlacesIn(d), "")
	},
})

// Layout describes the text form.
const Layout = `%start A                      the start symbol, if it is not the first left side
%left, %right, %nonassoc ...  the precedence table, loosest first
%word A "words"               what syntax errors call a symbol
%rule NAME A -> α => ACTION   a rule as written, perhaps with %prec X or %greedy
A -> α {NAME} | β             the rules now; {NAME} stands where that written rule is complete
invariant every nonterminal in use has rules
invariant each marker finds the symbols of its written rule, and each nonterminal builds one tree
`

// Verify checks the invariants.
func Verify(g *grammar.Grammar) error {
	if err := checkSymbols(g); err != nil {
		return Classed(err, diag.Invariant)
	}
	return Classed(grammar.CheckMarkers(g), diag.Invariant)
}

func checkSymbols(g *grammar.Grammar) error {
	alternatives := g.Alternatives()
	if len(alternatives[g.Start]) == 0 {
		return g.Errorf(diag.Span{}, "the start symbol %s has no rules", g.Names[g.Start])
	}
	for i, r := range g.Rules {
		for _, x := range r.Right {
			if x == grammar.End {
				return g.Errorf(r.Span, "%s reads $, which only ends the input", g.RuleText(&g.Rules[i]))
			}
			if g.IsNonterminal(x) && len(alternatives[x]) == 0 {
				return g.Errorf(r.Span, "%s uses %s, which has no rules", g.RuleText(&g.Rules[i]), g.Names[x])
			}
		}
	}
	return nil
}

// Classed gives the engine's errors, which are about specs, another class.
func Classed(err error, class diag.Class) error {
	for _, e := range diag.All(err) {
		e.Class = class
	}
	return err
}
