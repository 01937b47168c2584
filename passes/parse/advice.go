package parse

import (
	"slices"
	"strings"
	"sync"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

// adviser says how to settle a choice between completing a rule and reading a token.
//
// Making the rule greedy always silences the conflict, but helps only if the grammar is ambiguous there,
// as with a dangling else. If it is not, as with call -> ID? ID, the parser would reject the sentences
// that need the other choice. So the adviser makes such a sentence, and tries it on a greedy parser.
type adviser struct {
	g *grammar.Grammar // as written
	// greedy gives a parser that reads on in every conflict, or nil if there can be none.
	greedy func() grammar.Parser
}

func newAdviser(g *grammar.Grammar) adviser {
	return adviser{g.AsWritten(), sync.OnceValue(func() grammar.Parser {
		if grammar.CheckAcyclic(g.AsWritten()) != nil {
			return nil
		}
		automaton, err := lr.Build(g, lr.LALR)
		if err != nil {
			return nil
		}
		table, err := automaton.Table()
		if err != nil {
			return nil
		}
		return table
	})}
}

func (a adviser) advise(err *diag.Error, r *grammar.Rule, next grammar.Symbol) *diag.Error {
	sentence := a.shortestCompleting(r, next)
	if sentence == nil || a.greedy() == nil {
		return err
	}
	_, rejections := grammar.Parse(a.greedy(), append(sentence, grammar.End))
	if rejections != nil {
		return err.Also(r.Span, "greedy would not help: this rule must end before the "+a.g.Names[next]+" in "+
			strings.Join(a.g.NamesOf(sentence), " ")+", so rewrite the rules to put off the choice")
	}
	return err.Also(r.Span, "to settle it, make this rule greedy, or rank both it and "+a.g.Names[next]+" in the precedence table")
}

// The states of an automaton that reads a sentence, and is told where rules are completed.
const (
	searching = iota
	completed // the rule has just been completed
	found     // and the token came next
	states
)

// maxSentence bounds the example, since a grammar's shortest sentence can be exponentially long.
const maxSentence = 1000

// sentences holds the shortest string of terminals that takes the automaton from one state to another, or nil.
type sentences [states][states][]grammar.Symbol

// shortestCompleting gives the shortest sentence in which a rule is completed just before a token, or nil.
func (a adviser) shortestCompleting(rule *grammar.Rule, next grammar.Symbol) []grammar.Symbol {
	shortest := make([]sentences, len(a.g.Names))
	for x := range grammar.Symbol(a.g.Terminals) {
		shortest[x][searching][searching] = []grammar.Symbol{x}
		shortest[x][found][found] = []grammar.Symbol{x}
	}
	shortest[next][completed][found] = []grammar.Symbol{next}
	for changed := true; changed; {
		changed = false
		for _, r := range a.g.Rules {
			whole := concatenation(shortest, r.Right)
			if r.Left == rule.Left && slices.Equal(r.Right, rule.Right) {
				whole.offer(searching, completed, whole[searching][searching])
			}
			for from := range states {
				for to := range states {
					changed = shortest[r.Left].offer(from, to, whole[from][to]) || changed
				}
			}
		}
	}
	return shortest[a.g.Start][searching][found]
}

func concatenation(shortest []sentences, symbols []grammar.Symbol) sentences {
	var sofar sentences
	for state := range states {
		sofar[state][state] = []grammar.Symbol{}
	}
	for _, x := range symbols {
		var longer sentences
		for from := range states {
			for via := range states {
				for to := range states {
					left, right := sofar[from][via], shortest[x][via][to]
					if left != nil && right != nil {
						longer.offer(from, to, append(slices.Clip(left), right...))
					}
				}
			}
		}
		sofar = longer
	}
	return sofar
}

// offer keeps a string if it is the shortest so far, and tells whether it was.
func (s *sentences) offer(from, to int, candidate []grammar.Symbol) bool {
	isShorter := s[from][to] == nil || len(candidate) < len(s[from][to])
	if candidate == nil || len(candidate) > maxSentence || !isShorter {
		return false
	}
	s[from][to] = candidate
	return true
}
