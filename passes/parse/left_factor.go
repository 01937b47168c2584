package parse

import (
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
)

// left-factor: grammar → grammar.
//
//	S -> if E then S {when} | if E then S else S {if}   ⇒   S -> if E then S S/if   and   S/if -> {when} | else S {if}
//
// Unlike the textbook's, it also looks inside nonterminals. A natural grammar has
// exp -> lvalue | ID ( args ), whose common ID shows only once lvalue is written out.
var leftFactor = pass.Pass{
	Name:    "left-factor",
	Summary: "Put off the choice between rules that start alike",
	In:      []string{"grammar"},
	Out:     "grammar",
	Prepare: pass.NoSpec(func(_ *pass.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
		return grammar.LeftFactorDeeply(g, nil), nil
	}),
}
