package grammar

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
)

// MaxSentence is the length at which shortest sentences are cut off. A few dozen
// rules can make one longer than any memory.
const MaxSentence = 10_000

// Shortest knows a shortest sentence of each symbol.
type Shortest struct {
	g      *Grammar
	length []int // at most MaxSentence
	rule   []*Rule
}

// ShortestSentences finds, by fixed point, the rule that starts a shortest
// derivation of each nonterminal.
func ShortestSentences(g *Grammar) *Shortest {
	s := &Shortest{g: g, length: make([]int, len(g.Names)), rule: make([]*Rule, len(g.Names))}
	for t := range g.Terminals {
		s.length[t] = 1
	}
	g.fixedPoint(func(r *Rule) bool {
		if !s.Productive(r.Right...) {
			return false
		}
		length := s.Len(r.Right...)
		if s.rule[r.Left] != nil && length >= s.length[r.Left] {
			return false
		}
		s.length[r.Left], s.rule[r.Left] = length, r
		return true
	})
	return s
}

// Productive reports whether the symbols derive any sentence.
func (s *Shortest) Productive(symbols ...Symbol) bool {
	return !slices.ContainsFunc(symbols, func(x Symbol) bool { return s.g.IsNonterminal(x) && s.rule[x] == nil })
}

// Len returns the length of the shortest sentence that productive symbols derive.
func (s *Shortest) Len(symbols ...Symbol) int {
	length := 0
	for _, x := range symbols {
		if !x.IsMarker() {
			length += s.length[x]
		}
	}
	return min(length, MaxSentence)
}

// Sentence returns a shortest string of terminals that productive symbols derive.
func (s *Shortest) Sentence(symbols ...Symbol) []Symbol { return s.appendSentence(nil, symbols) }

func (s *Shortest) appendSentence(sentence, symbols []Symbol) []Symbol {
	for _, x := range symbols {
		switch {
		case s.Len(x) == 0 || len(sentence) == MaxSentence:
		case s.g.IsTerminal(x):
			sentence = append(sentence, x)
		default:
			sentence = s.appendSentence(sentence, s.rule[x].Right)
		}
	}
	return sentence
}

// Reachable says which symbols occur in some string derived from the start symbol.
func Reachable(g *Grammar) []bool { return reachableFrom(g, []Symbol{g.Start}) }

func reachableFrom(g *Grammar, roots []Symbol) []bool {
	reached := make([]bool, len(g.Names))
	alternatives := g.Alternatives()
	for work := roots; len(work) > 0; work = work[1:] {
		x := work[0]
		if !x.IsMarker() && !reached[x] {
			reached[x] = true
			for _, r := range alternatives[x] {
				work = append(work, g.Rules[r].Right...)
			}
		}
	}
	return reached
}

// Useful returns g without the rules that take part in no sentence: first those
// that are unproductive, then those that are out of reach.
func Useful(g *Grammar) *Grammar {
	useful, shortest := *g, ShortestSentences(g)
	useful.Rules = slices.DeleteFunc(slices.Clone(g.Rules), func(r Rule) bool { return !shortest.Productive(r.Right...) })
	reached := Reachable(&useful)
	useful.Rules = slices.DeleteFunc(useful.Rules, func(r Rule) bool { return !reached[r.Left] })
	return &useful
}

// Productive says which symbols derive some sentence.
func Productive(g *Grammar) []bool {
	productive := make([]bool, len(g.Names))
	shortest := ShortestSentences(g)
	for x := range productive {
		productive[x] = shortest.Productive(Symbol(x))
	}
	return productive
}

// RefuseRules reports each nonterminal that is not good, at its first rule. The format takes its name.
func (g *Grammar) RefuseRules(good []bool, format string) error {
	var errs diag.List
	for a, rules := range g.Alternatives() {
		if len(rules) > 0 && !good[a] {
			errs = append(errs, g.Errorf(g.Rules[rules[0]].Span, format, g.Names[a]))
		}
	}
	return errs.Err()
}
