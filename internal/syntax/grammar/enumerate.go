package grammar

import (
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// MaxTrees is where the count of a sentence's parse trees stops.
	MaxTrees = 1_000_000_000
	// maxEnumeration bounds the pieces that an enumerator puts together.
	maxEnumeration = 5_000_000
)

// phrase is a string of terminals, one rune each, that some symbol derives.
type phrase struct {
	text        string
	trees       int
	derivations []Derivation // the first two, if they are wanted
}

// enumerator lists the phrases of every symbol by length, with the number of
// trees of each. It needs no parser, and so it serves any grammar.
type enumerator struct {
	g            *Grammar
	shortest     *Shortest
	alternatives [][]int
	context      []int        // the fewest tokens around each symbol in a sentence; -1 if it is in none
	dependents   [][]Symbol   // those whose longest phrases can be made from a symbol's longest
	phrases      [][][]phrase // by symbol, then by length
	length       int          // of the longest sentences listed
	within       string       // if not empty, only parts of it are listed, with their derivations
	treeLimit    int
	work         int
}

func newEnumerator(g *Grammar, treeLimit int) *enumerator {
	e := &enumerator{g: g, shortest: ShortestSentences(g), alternatives: g.Alternatives(), length: -1, treeLimit: treeLimit}
	e.phrases = make([][][]phrase, len(g.Names))
	e.dependents = make([][]Symbol, len(g.Names))
	for t := range g.Terminals {
		e.phrases[t] = [][]phrase{nil, {{string(rune(t)), 1, []Derivation{{Token}}}}}
	}
	e.context = slices.Repeat([]int{-1}, len(g.Names))
	e.context[g.Start] = 0
	g.fixedPoint(func(r *Rule) (grew bool) {
		e.eachContext(r, func(x Symbol, context int) {
			if e.context[x] < 0 || context < e.context[x] {
				e.context[x], grew = context, true
			}
		})
		return grew
	})
	for i, r := range g.Rules {
		e.eachContext(&g.Rules[i], func(x Symbol, context int) {
			if context == e.context[x] {
				e.dependents[x] = append(e.dependents[x], r.Left)
			}
		})
	}
	return e
}

// eachContext visits the nonterminals of r with the fewest tokens that stand around them there.
func (e *enumerator) eachContext(r *Rule, visit func(x Symbol, context int)) {
	if e.context[r.Left] < 0 || !e.shortest.Productive(r.Right...) {
		return
	}
	whole := e.context[r.Left] + e.shortest.Len(r.Right...)
	for _, x := range r.Right {
		if e.g.IsNonterminal(x) {
			visit(x, whole-e.shortest.Len(x))
		}
	}
}

// lengthen lists the sentences that are one token longer, and for each
// nonterminal the phrases that fit in them. Empty and unit rules make phrases from
// others just as new, so this is a fixed point. It reports false if the work ran out.
func (e *enumerator) lengthen() bool {
	e.length++
	var work []Symbol
	waiting := make([]bool, len(e.g.Names))
	for _, a := range slices.Backward(e.g.Nonterminals()) {
		if e.context[a] >= 0 && e.context[a] <= e.length {
			e.phrases[a] = append(e.phrases[a], nil)
			work = append(work, a)
			waiting[a] = true
		}
	}
	for ; len(work) > 0 && e.work <= maxEnumeration; work = work[1:] {
		a, length := work[0], e.length-e.context[work[0]]
		old := e.phrases[a][length]
		e.phrases[a][length] = e.derive(a, length)
		waiting[a] = false
		if totalTrees(old) == totalTrees(e.phrases[a][length]) {
			continue
		}
		for _, b := range e.dependents[a] {
			if !waiting[b] {
				work = append(work, b)
				waiting[b] = true
			}
		}
	}
	return e.work <= maxEnumeration
}

func totalTrees(phrases []phrase) int {
	total := 0
	for _, p := range phrases {
		total += p.trees
	}
	return total
}

// sentences returns those of the greatest length listed.
func (e *enumerator) sentences() []phrase { return e.phrases[e.g.Start][e.length] }

// derive makes the phrases of one nonterminal and length from the phrases known so far.
func (e *enumerator) derive(a Symbol, length int) []phrase {
	var found []phrase
	index := make(map[string]int)
	for _, r := range e.alternatives[a] {
		if !e.shortest.Productive(e.g.Rules[r].Right...) {
			continue
		}
		e.extend(phrase{"", 1, []Derivation{nil}}, e.g.Rules[r].Right, length, func(p phrase) {
			i, known := index[p.text]
			if !known {
				i = len(found)
				index[p.text] = i
				found = append(found, phrase{text: p.text})
			}
			found[i].trees = min(found[i].trees+p.trees, e.treeLimit)
			if e.within != "" {
				found[i].derivations = joinDerivations(found[i].derivations, p.derivations, []Derivation{{int32(r)}})
			}
		})
	}
	return found
}

// extend yields each way to follow a phrase by exactly length tokens derived from rest.
func (e *enumerator) extend(head phrase, rest []Symbol, length int, yield func(phrase)) {
	if len(rest) == 0 {
		if length == 0 {
			yield(head)
		}
		return
	}
	known := e.phrases[rest[0]]
	least := 0
	most := length - e.shortest.Len(rest[1:]...)
	if len(rest) == 1 {
		least = length
	}
	for n := least; n <= min(most, len(known)-1); n++ {
		for _, next := range known[n] {
			e.work++
			if e.work > maxEnumeration {
				return
			}
			longer := phrase{text: head.text + next.text, trees: min(head.trees*next.trees, e.treeLimit)}
			if e.within != "" {
				if !strings.Contains(e.within, longer.text) {
					continue
				}
				longer.derivations = joinDerivations(nil, head.derivations, next.derivations)
			}
			e.extend(longer, rest[1:], length-n, yield)
		}
	}
}

// joinDerivations adds heads followed by tails to a list, until it has two.
func joinDerivations(list, heads, tails []Derivation) []Derivation {
	for _, head := range heads {
		for _, tail := range tails {
			if len(list) < 2 {
				list = append(list, slices.Concat(head, tail))
			}
		}
	}
	return list
}

func (p phrase) symbols() []Symbol {
	symbols := make([]Symbol, 0, utf8.RuneCountInString(p.text))
	for _, t := range p.text {
		symbols = append(symbols, Symbol(t))
	}
	return symbols
}
