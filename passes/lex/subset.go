package lex

import (
	"github.com/nano/nano/internal/dialects/lexer"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/automata"
)

// subset: nfa → dfa.
//
//	0 -a→ 1,  0 -a→ 2  ⇒  {0} -a→ {1,2}
//
// It works on classes of characters that no edge tells apart, so Unicode costs
// no more than ASCII. A set that accepts several rules accepts the earliest.
var subsetPass = pass.Pass{
	Name:    "subset",
	Summary: "Make each NFA deterministic, by the subset construction",
	In:      []string{"nfa"},
	Out:     "dfa",
	Prepare: pass.NoSpec(subset),
}

func subset(_ *pass.Context, nfas *lexer.NFAs) (*lexer.DFAs, error) {
	return eachMode(nfas.Lexicon, func(m int) (*automata.DFA, error) {
		d, _, err := automata.Subset(nfas.Automata[m])
		return d, err
	})
}
