package lex

import (
	"github.com/nano/nano/internal/dialects/lexer"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// followpos: regex → dfa, in place of thompson and subset.
//
//	(a₁|b₂)*a₃#₄  ⇒  {1,2,3} -a→ {1,2,3,4}, ...
//
// A state is the set of leaves of the regex that could match next, so no NFA
// and no ε-closure is needed.
var followposPass = pass.Pass{
	Name:    "followpos",
	Summary: "Build a DFA for each mode, by followpos",
	In:      []string{"regex"},
	Out:     "dfa",
	Prepare: pass.NoSpec(followpos),
}

func followpos(_ *pass.Context, l *tokenspec.Lexicon) (*lexer.DFAs, error) {
	return eachMode(l, func(m int) (*automata.DFA, error) {
		positions, err := automata.Followpos(nil, l.Modes[m].Patterns()...)
		if err != nil {
			return nil, err
		}
		d, _, err := positions.DFA()
		return d, err
	})
}
