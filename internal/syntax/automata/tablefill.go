package automata

import (
	"math/bits"
	"slices"

	"github.com/nano/nano/internal/syntax/charset"
)

// Limits on table filling, which needs a bit for every pair of states and may
// look at each many times.
const (
	MaxTableStates = 20_000
	maxTableVisits = 500_000_000
)

// A Mark is one step of table filling: in the given round, the states of Pair
// were told apart. In round 0 they accept differently; later, the characters On
// take them to the pair Because, which was marked before.
type Mark struct {
	Round   int
	Pair    Pair
	On      charset.Set
	Because Pair
}

// TableFilling returns the same DFA as Hopcroft, by marking the pairs of states
// that some string tells apart until no more can be marked. If observe is not
// nil, it sees each mark.
//
// With an observer, a round uses only the marks of earlier rounds, so that round k marks
// the pairs that it takes k characters to tell apart. Without one, a mark counts
// at once, which can save thousands of rounds.
func TableFilling(d *DFA, observe func(Mark)) (*DFA, error) {
	if d.Len() > MaxTableStates {
		return nil, &LimitError{"table filling", MaxTableStates, "states"}
	}
	t := &pairTable{dfa: d, observe: observe}
	t.markByAcceptance()
	for round := 1; t.markRound(round); round++ {
		if t.visits > maxTableVisits {
			return nil, &LimitError{"table filling", maxTableVisits, "steps"}
		}
	}
	return d.quotient(t.blocks()), nil
}

// A pairTable is a triangle of bits, one for each pair of states that is not
// marked yet. The dead state takes part, so state s has index s+1.
type pairTable struct {
	dfa      *DFA
	unmarked [][]uint64 // row p has a bit for each q < p
	seen     [][]uint64 // unmarked, as the current round sees it
	observe  func(Mark)
	visits   int
}

func (t *pairTable) isMarked(p, q State) bool {
	row, column := max(p, q)+1, min(p, q)+1
	return p != q && t.seen[row][column/64]&(1<<(column%64)) == 0
}

func (t *pairTable) markByAcceptance() {
	t.unmarked = make([][]uint64, t.dfa.Len()+1)
	for p := range State(t.dfa.Len()) {
		row := make([]uint64, p/64+1)
		for q := Dead; q < p; q++ {
			if t.dfa.Accept[p] == t.dfa.RuleAt(q) {
				row[uint(q+1)/64] |= 1 << (uint(q+1) % 64)
			} else if t.observe != nil {
				t.observe(Mark{Pair: Pair{q, p}})
			}
		}
		t.unmarked[p+1] = row
	}
}

// markRound looks once at each unmarked pair, and reports whether it marked any.
// Marks spread backwards along transitions, so it starts from the last state.
func (t *pairTable) markRound(round int) (marked bool) {
	t.seen = slices.Clone(t.unmarked)
	if t.observe != nil {
		for p, row := range t.seen {
			t.seen[p] = slices.Clone(row)
		}
	}
	deadRow := slices.Repeat([]State{Dead}, t.dfa.Classes.Len())
	for p := State(t.dfa.Len() - 1); p >= 0; p-- {
		words, pRow := t.unmarked[p+1], t.dfa.Row(p)
		t.visits += len(words)
		for w, word := range words {
			for ; word != 0; word &= word - 1 {
				q := State(w*64+bits.TrailingZeros64(word)) - 1
				qRow := deadRow
				if q != Dead {
					qRow = t.dfa.Row(q)
				}
				class := t.distinguishingClass(pRow, qRow)
				if class < 0 {
					continue
				}
				words[w] &^= word & -word // the lowest bit, which is q's
				marked = true
				if t.observe != nil {
					t.observe(Mark{round, Pair{q, p}, t.dfa.Classes.Sets[class], Pair{qRow[class], pRow[class]}})
				}
			}
		}
	}
	return marked
}

// distinguishingClass returns a class on which two rows lead to a marked pair, or -1.
func (t *pairTable) distinguishingClass(pRow, qRow []State) int {
	for class := range pRow {
		t.visits++
		if t.isMarked(pRow[class], qRow[class]) {
			return class
		}
	}
	return -1
}

// blocks names the block of each state after the first state that it is not marked with.
func (t *pairTable) blocks() []int32 {
	block := make([]int32, t.dfa.Len())
	for p := range block {
		block[p] = int32(p)
		for w, word := range t.unmarked[p+1] {
			if word != 0 {
				block[p] = int32(w*64+bits.TrailingZeros64(word)) - 1 // noBlock, for the dead state
				break
			}
		}
	}
	return block
}
