package lex

import (
	"github.com/nano/nano/internal/dialects/lexer"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// thompson: regex → nfa.
//
//	a|b  ⇒  0 -ε→ 1 -a→ 2 -ε→ 5,  0 -ε→ 3 -b→ 4 -ε→ 5
//
// The rules of a mode share one start state, and each keeps an accepting
// state of its own. Modes get separate automata, as no token crosses between them.
var thompsonPass = pass.Pass{
	Name:    "thompson",
	Summary: "Build an NFA for each mode, by Thompson's construction",
	In:      []string{"regex"},
	Out:     "nfa",
	Prepare: pass.NoSpec(thompson),
}

func thompson(_ *pass.Context, l *tokenspec.Lexicon) (*lexer.NFAs, error) {
	return eachMode(l, func(m int) (*automata.NFA, error) { return automata.Thompson(nil, l.Modes[m].Patterns()...) })
}
