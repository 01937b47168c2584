package lex

import (
	"github.com/nano/nano/internal/dialects/lexer"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/automata"
)

// minimize: dfa → dfa.
//
//	0 -a→ 1,  0 -b→ 2, where 1 and 2 behave alike  ⇒  0 -[ab]→ 1
//
// States that accept different rules are never merged. The result is numbered
// breadth first, so every construction and every minimiser gives the same dump.
var minimizePass = minimizer("minimize", "Merge the states that no input tells apart, by Hopcroft's algorithm",
	func(d *automata.DFA) (*automata.DFA, error) { return automata.Hopcroft(d, nil), nil })

var tableFillingPass = minimizer("table-filling", "Minimise each DFA by marking the pairs of states that differ",
	func(d *automata.DFA) (*automata.DFA, error) { return automata.TableFilling(d, nil) })

var doubleReversalPass = minimizer("double-reversal", "Minimise each DFA by reversing it and taking subsets, twice",
	func(d *automata.DFA) (*automata.DFA, error) { return automata.DoubleReversal(d, nil) })

func minimizer(name, summary string, minimize func(*automata.DFA) (*automata.DFA, error)) pass.Pass {
	run := func(_ *pass.Context, dfas *lexer.DFAs) (*lexer.DFAs, error) {
		return eachMode(dfas.Lexicon, func(m int) (*automata.DFA, error) { return minimize(dfas.Automata[m]) })
	}
	return pass.Pass{Name: name, Summary: summary, In: []string{"dfa"}, Out: "dfa", Prepare: pass.NoSpec(run)}
}
