package lex

import (
	"github.com/nano/nano/internal/dialects/lexer"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/engine/scan"
	"github.com/nano/nano/internal/pass"
)

// tokenize: source, dfa → tokens.
//
//	x := 007 /* bond */  ⇒  ID x,  :=,  INT 7
//
// The longest match wins, then the earliest rule. Values are worked out here,
// escapes included, so that no later pass needs the program's text. So are the
// tokens for indentation, if the spec asks for them.
var tokenizePass = pass.Pass{
	Name:    "tokenize",
	Summary: "Cut the program into tokens, by longest match",
	In:      []string{"source", "dfa"},
	Out:     "tokens",
	Prepare: func(*pass.Setup) (pass.Step, error) { return pass.Binary(tokenize), nil },
}

func tokenize(_ *pass.Context, source *pass.Source, dfas *lexer.DFAs) (*tokens.Stream, error) {
	return scan.Scan(dfas.Lexicon, dfas.Automata, source.File)
}
