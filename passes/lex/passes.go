// Package lex holds the passes from a token spec to a stream of tokens.
package lex

import (
	"github.com/nano/nano/internal/dialects/lexer"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

func init() { pass.Phases["lex"] = pass.Phase{Passes: passes, Dialects: dialects} }

var passes = []pass.Pass{
	parseRegexPass, thompsonPass, subsetPass, minimizePass, tokenizePass,
	// Other ways to the same DFA, which a pipeline may swap in.
	followposPass, derivativesPass, tableFillingPass, doubleReversalPass,
}

var dialects = []*pass.Dialect{lexer.Regex, lexer.NFA, lexer.DFA, tokens.Dialect}

// eachMode builds an automaton for each mode of l. The only way to fail is to
// meet a limit, which is reported as a mistake in the token spec.
func eachMode[A lexer.Automaton](l *tokenspec.Lexicon, build func(mode int) (A, error)) (*lexer.Scanner[A], error) {
	s := &lexer.Scanner[A]{Lexicon: l, Automata: make([]A, len(l.Modes))}
	for m := range l.Modes {
		automaton, err := build(m)
		if err != nil {
			return nil, l.Modes[m].TooLarge(err)
		}
		s.Automata[m] = automaton
	}
	return s, nil
}
