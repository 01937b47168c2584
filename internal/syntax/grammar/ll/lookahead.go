package ll

import (
	"maps"
	"slices"
	"strings"

	"github.com/nano/nano/internal/syntax/grammar"
)

// maxLookaheadWork bounds the strings that LeastK joins, as FIRSTk is exponential in k.
const maxLookaheadWork = 3_000_000

// LeastK returns the least k up to limit for which g is LL(k), and true. Otherwise
// it returns the greatest k that it has ruled out, which is less than limit if the
// work ran out. This is the full test, with a follow set for each context, and not
// the stricter one for strong LL(k).
func LeastK(g *grammar.Grammar, limit int) (k int, found bool) {
	g = grammar.Useful(g)
	work := 0
	for k = 1; k <= limit; k++ {
		test := lookaheadTest{g: g, k: k, work: &work}
		test.findFirst()
		deterministic := test.deterministic()
		if work > maxLookaheadWork {
			break
		}
		if deterministic {
			return k, true
		}
	}
	return k - 1, false
}

// lookaheads is a set of strings of at most k terminals, each terminal one rune.
type lookaheads map[string]bool

type lookaheadTest struct {
	g     *grammar.Grammar
	k     int
	first []lookaheads // FIRSTk of each symbol
	work  *int
}

// findFirst computes FIRSTk by fixed point.
func (t *lookaheadTest) findFirst() {
	t.first = make([]lookaheads, len(t.g.Names))
	for x := range t.first {
		t.first[x] = lookaheads{}
		if x < t.g.Terminals {
			t.first[x][string(rune(x))] = true
		}
	}
	for grew := true; grew && *t.work <= maxLookaheadWork; {
		grew = false
		for _, r := range t.g.Rules {
			before := len(t.first[r.Left])
			maps.Copy(t.first[r.Left], t.firstOf(r.Right, lookaheads{"": true}))
			grew = grew || len(t.first[r.Left]) > before
		}
	}
}

// firstOf returns FIRSTk of symbols followed by a string of follow.
func (t *lookaheadTest) firstOf(symbols []grammar.Symbol, follow lookaheads) lookaheads {
	result := lookaheads{"": true}
	for _, x := range grammar.WithoutMarkers(symbols) {
		result = t.join(result, t.first[x])
	}
	return t.join(result, follow)
}

// join concatenates two sets and keeps the first k terminals of each string.
func (t *lookaheadTest) join(heads, tails lookaheads) lookaheads {
	joined := lookaheads{}
	*t.work += len(heads) * max(1, len(tails)/t.k)
	if *t.work > maxLookaheadWork {
		return joined
	}
	for head := range heads {
		for tail := range tails {
			both := []rune(head + tail)
			joined[string(both[:min(t.k, len(both))])] = true
			if len([]rune(head)) == t.k {
				break
			}
		}
	}
	return joined
}

// deterministic visits each nonterminal with each set of strings that can follow
// it in a leftmost derivation, and checks that its rules predict different strings.
func (t *lookaheadTest) deterministic() bool {
	type context struct {
		nonterminal grammar.Symbol
		follow      lookaheads
	}
	seen := make(map[string]bool)
	alternatives := t.g.Alternatives()
	for work := []context{{t.g.Start, lookaheads{"": true}}}; len(work) > 0 && *t.work <= maxLookaheadWork; work = work[1:] {
		predicted := lookaheads{}
		for _, r := range alternatives[work[0].nonterminal] {
			right := t.g.Rules[r].Right
			for lookahead := range t.firstOf(right, work[0].follow) {
				if predicted[lookahead] {
					return false
				}
				predicted[lookahead] = true
			}
			for at, x := range right {
				if !t.g.IsNonterminal(x) {
					continue
				}
				follow := t.firstOf(right[at+1:], work[0].follow)
				key := string(rune(x)) + strings.Join(slices.Sorted(maps.Keys(follow)), "\xff")
				if !seen[key] {
					seen[key] = true
					work = append(work, context{x, follow})
				}
			}
		}
	}
	return true
}
