package automata

import (
	"slices"

	"github.com/nano/nano/internal/syntax/charset"
)

// A DFA is a deterministic automaton as a table, with a row for each state and
// a column for each class of characters. It starts in state 0, or has no states
// and accepts nothing.
type DFA struct {
	Classes *charset.Classes
	Next    []State // row after row; Dead where there is no transition
	Accept  []Rule  // of each state
}

// Len returns the number of states.
func (d *DFA) Len() int { return len(d.Accept) }

// Start returns the start state, which is Dead if there are no states.
func (d *DFA) Start() State {
	if d.Len() == 0 {
		return Dead
	}
	return 0
}

// Row returns the state that follows s on each class.
func (d *DFA) Row(s State) []State {
	width := d.Classes.Len()
	return d.Next[int(s)*width:][:width]
}

// Step returns the state that follows s, which may be Dead, on reading r.
func (d *DFA) Step(s State, r rune) State {
	if s == Dead {
		return Dead
	}
	return d.Row(s)[d.Classes.Of(r)]
}

// RuleAt returns the rule that s accepts; s may be Dead.
func (d *DFA) RuleAt(s State) Rule {
	if s == Dead {
		return Reject
	}
	return d.Accept[s]
}

// Run returns the state that text leads to from the start.
func (d *DFA) Run(text string) State {
	s := d.Start()
	for _, r := range text {
		s = d.Step(s, r)
	}
	return s
}

// Match reports whether d accepts all of text.
func (d *DFA) Match(text string) bool { return d.RuleAt(d.Run(text)) != Reject }

// Edges returns the transitions out of s, one for each state they lead to, in
// the order of their smallest characters.
func (d *DFA) Edges(s State) []Edge {
	var edges []Edge
	index := map[State]int{}
	for class, to := range d.Row(s) {
		if to == Dead {
			continue
		}
		if _, seen := index[to]; !seen {
			index[to] = len(edges)
			edges = append(edges, Edge{To: to})
		}
		e := &edges[index[to]]
		e.On = append(e.On, d.Classes.Sets[class]...)
	}
	for i := range edges {
		edges[i].On = charset.FromRanges(edges[i].On)
	}
	return edges
}

// NFA returns d as a graph, with the same state numbers.
func (d *DFA) NFA() *NFA {
	n := &NFA{Edges: make([][]Edge, d.Len()), Accept: slices.Clone(d.Accept)}
	for s := range n.Edges {
		n.Edges[s] = d.Edges(State(s))
	}
	if d.Len() > 0 {
		n.Starts = []State{0}
	}
	return n
}

// A transition is an edge seen from its target.
type transition struct {
	from  State
	class int32
}

// incoming returns the transitions into each state.
func (d *DFA) incoming() [][]transition {
	counts, total := make([]int, d.Len()), 0
	for _, to := range d.Next {
		if to != Dead {
			counts[to]++
			total++
		}
	}
	into := make([][]transition, d.Len())
	storage := make([]transition, total) // one allocation for all the lists
	for s, count := range counts {
		into[s] = storage[:0:count]
		storage = storage[count:]
	}
	for from := range State(d.Len()) {
		for class, to := range d.Row(from) {
			if to != Dead {
				into[to] = append(into[to], transition{from, int32(class)})
			}
		}
	}
	return into
}

// productive reports, for each state, whether some string leads from it to acceptance.
func (d *DFA) productive(into [][]transition) []bool {
	productive := make([]bool, d.Len())
	var found []State
	for s, rule := range d.Accept {
		if rule != Reject {
			productive[s] = true
			found = append(found, State(s))
		}
	}
	for i := 0; i < len(found); i++ {
		for _, t := range into[found[i]] {
			if !productive[t.from] {
				productive[t.from] = true
				found = append(found, t.from)
			}
		}
	}
	return productive
}

// noBlock is the block of a state that is equivalent to Dead.
const noBlock = -1

// quotient merges the states that share a block, a number below d.Len(). It
// numbers the result breadth first, so that equivalent minimal DFAs are identical.
func (d *DFA) quotient(block []int32) *DFA {
	merged := &DFA{Classes: d.Classes, Next: make([]State, 0, len(d.Next))}
	number := slices.Repeat([]State{Dead}, d.Len()) // of each block
	var members []State                             // one for each new state
	stateOf := func(s State) State {
		if s == Dead || block[s] == noBlock {
			return Dead
		}
		if number[block[s]] == Dead {
			number[block[s]] = State(len(members))
			members = append(members, s)
		}
		return number[block[s]]
	}
	stateOf(d.Start())
	for i := 0; i < len(members); i++ {
		merged.Accept = append(merged.Accept, d.Accept[members[i]])
		for _, to := range d.Row(members[i]) {
			merged.Next = append(merged.Next, stateOf(to))
		}
	}
	return merged
}
