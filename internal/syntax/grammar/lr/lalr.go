package lr

import (
	"slices"

	"github.com/nano/nano/internal/base/digraph"
	"github.com/nano/nano/internal/syntax/grammar"
)

// reduceOnLALR gives the lookaheads of LALR(1) by DeRemer and Pennello's method.
// With (p, A) for the goto from state p on the nonterminal A:
//
//	Read(p, A)   is what can be shifted after it, perhaps past nullable symbols;
//	Follow(p, A) is that, and Follow(q, B) if B -> β A γ, γ is nullable and β leads from q to p;
//	the lookaheads of A -> ω in state r are Follow(p, A) for each p from which ω leads to r.
func (a *Automaton) reduceOnLALR() {
	l := lalr{Automaton: a, firstGoto: make([]int32, len(a.States)+1)}
	for s := range a.States {
		l.firstGoto[s+1] = l.firstGoto[s] + int32(len(a.gotos(&a.States[s])))
	}
	l.lookBack(l.follow(l.read()))
}

type lalr struct {
	*Automaton
	firstGoto []int32 // gotos are numbered state by state
}

// read returns Read by the state that a goto leads to, on which alone it depends.
func (l *lalr) read() []grammar.Set {
	read := grammar.NewSets(len(l.States), l.Grammar.Terminals)
	reads := make([][]int32, len(l.States))
	for s := range l.States {
		l.addShifts(read[s], &l.States[s])
		for _, e := range l.gotos(&l.States[s]) {
			if l.sets.Nullable[e.Symbol] {
				reads[s] = append(reads[s], e.To)
			}
		}
	}
	propagate(read, reads)
	return read
}

// follow returns Follow of each goto.
func (l *lalr) follow(read []grammar.Set) []grammar.Set {
	count := int(l.firstGoto[len(l.States)])
	follow := grammar.NewSets(count, l.Grammar.Terminals)
	includes := make([][]int32, count)
	for q := range int32(len(l.States)) {
		for i, e := range l.gotos(&l.States[q]) {
			outer := l.firstGoto[q] + int32(i)
			follow[outer].AddAll(read[e.To])
			for _, r := range l.alternatives[e.Symbol] {
				right := l.Grammar.Rules[r].Right
				for at := len(right) - 1; at >= 0 && l.Grammar.IsNonterminal(right[at]); at-- {
					p := l.walk(q, right[:at])
					inner := l.firstGoto[p] + int32(findEdge(l.gotos(&l.States[p]), right[at]))
					includes[inner] = append(includes[inner], outer)
					if !l.sets.Nullable[right[at]] {
						break
					}
				}
			}
		}
	}
	propagate(follow, includes)
	return follow
}

// lookBack hands each Follow to the reductions that return to its goto.
func (l *lalr) lookBack(follow []grammar.Set) {
	// Most rules are one keyword long, so the first step of each walk is worth a table.
	next := make([]int32, len(l.Grammar.Names))
	for p := range int32(len(l.States)) {
		for _, e := range l.States[p].Edges {
			next[e.Symbol] = e.To
		}
		for i, e := range l.gotos(&l.States[p]) {
			for _, r := range l.alternatives[e.Symbol] {
				end := p
				right := l.Grammar.Rules[r].Right
				if len(right) > 0 {
					end = l.walk(next[right[0]], right[1:])
				}
				reductions := l.States[end].Reductions
				at := slices.IndexFunc(reductions, func(x Reduction) bool { return int(x.Rule) == r })
				reductions[at].Lookaheads.AddAll(follow[int(l.firstGoto[p])+i])
			}
		}
	}
}

// propagate adds to each set all those that it reaches along the edges. It is the
// paper's Digraph: one depth-first search, in which a cycle's members get one value.
func propagate(sets []grammar.Set, edges [][]int32) {
	digraph.Components(edges, func(component []int32) {
		shared := sets[component[0]]
		for _, x := range component {
			// In a cycle each member is some edge's end, so the members' own sets come in too.
			for _, y := range edges[x] {
				shared.AddAll(sets[y])
			}
		}
		for _, x := range component[1:] {
			copy(sets[x], shared)
		}
	})
}
