package lex

import (
	"github.com/nano/nano/internal/dialects/lexer"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// derivatives: regex → dfa, in place of thompson and subset.
//
//	(ab)+  ⇒  (ab)+ -a→ b(ab)* -b→ (ab)* -a→ b(ab)*
//
// A state is what each rule has still to match. Of the three constructions,
// only this one handles intersection (&) and complement (~) directly.
var derivativesPass = pass.Pass{
	Name:    "derivatives",
	Summary: "Build a DFA for each mode, by Brzozowski's derivatives",
	In:      []string{"regex"},
	Out:     "dfa",
	Prepare: pass.NoSpec(derivatives),
}

func derivatives(_ *pass.Context, l *tokenspec.Lexicon) (*lexer.DFAs, error) {
	return eachMode(l, func(m int) (*automata.DFA, error) {
		d, _, err := automata.Derivatives(l.Modes[m].Patterns()...)
		return d, err
	})
}
