// Package automata builds, minimises, combines and compares finite automata
// over Unicode. Accepting states carry the number of a rule, so that the same
// algorithms serve one regular expression and a scanner's list of them.
package automata

import (
	"slices"

	"github.com/nano/nano/internal/syntax/charset"
)

// A State is the number of a state of an automaton.
type State int32

// Dead is where a DFA goes when it has no transition. It is never stored or counted.
const Dead State = -1

// A Rule says which of an automaton's expressions a state accepts. Where
// several would, the lowest number wins.
type Rule int32

// Reject is the Rule of a state that does not accept.
const Reject Rule = -1

// first returns the rule that wins between r and other.
func (r Rule) first(other Rule) Rule {
	switch {
	case r == Reject:
		return other
	case other == Reject:
		return r
	}
	return min(r, other)
}

// An Edge leads to a state on any one character of On, or on ε if On is empty.
type Edge struct {
	On charset.Set
	To State
}

// IsEpsilon reports whether the edge is taken without reading a character.
func (e Edge) IsEpsilon() bool { return len(e.On) == 0 }

// Label returns the edge's characters in regex syntax, or ε.
func (e Edge) Label() string {
	if e.IsEpsilon() {
		return "ε"
	}
	return e.On.Label()
}

// An NFA is a nondeterministic automaton, with ε-edges and any number of start states.
type NFA struct {
	Starts []State
	Edges  [][]Edge // out of each state
	Accept []Rule   // of each state
}

// Len returns the number of states.
func (n *NFA) Len() int { return len(n.Accept) }

// AddState adds a state that does not accept.
func (n *NFA) AddState() State {
	n.Edges = append(n.Edges, nil)
	n.Accept = append(n.Accept, Reject)
	return State(n.Len() - 1)
}

// AddEdge adds an edge, which is an ε-edge if on is empty.
func (n *NFA) AddEdge(from State, on charset.Set, to State) {
	n.Edges[from] = append(n.Edges[from], Edge{on, to})
}

// Reverse returns an automaton for the strings of n written backwards.
func (n *NFA) Reverse() *NFA {
	reversed := &NFA{Edges: make([][]Edge, n.Len()), Accept: slices.Repeat([]Rule{Reject}, n.Len())}
	for from, edges := range n.Edges {
		for _, e := range edges {
			reversed.AddEdge(e.To, e.On, State(from))
		}
		if n.Accept[from] != Reject {
			reversed.Starts = append(reversed.Starts, State(from))
		}
	}
	for _, s := range n.Starts {
		reversed.Accept[s] = 0
	}
	return reversed
}

// Match reports whether n accepts all of text, by following every path at
// once. If observe is not nil, it sees the states reached after each prefix.
func (n *NFA) Match(text string, observe func(states []State)) bool {
	closures := newClosureFinder(n)
	current := closures.closure(n.Starts)
	var moved []State
	for _, r := range text {
		if observe != nil {
			observe(current)
		}
		moved = moved[:0]
		for _, s := range current {
			for _, e := range n.Edges[s] {
				if !e.IsEpsilon() && e.On.Has(r) {
					moved = append(moved, e.To)
				}
			}
		}
		current = closures.closure(moved)
	}
	if observe != nil {
		observe(current)
	}
	return n.winner(current) != Reject
}

// winner returns the first rule that any of states accepts.
func (n *NFA) winner(states []State) Rule {
	rule := Reject
	for _, s := range states {
		rule = rule.first(n.Accept[s])
	}
	return rule
}

// A closureFinder computes ε-closures in time proportional to their size.
type closureFinder struct {
	nfa     *NFA
	reached []State
	seen    []bool // all false between calls
}

func newClosureFinder(n *NFA) *closureFinder {
	return &closureFinder{nfa: n, seen: make([]bool, n.Len())}
}

// closure returns the states that ε-edges reach from seeds. The next call overwrites the result.
func (c *closureFinder) closure(seeds []State) []State {
	reached := c.reached[:0]
	reach := func(s State) {
		if !c.seen[s] {
			c.seen[s] = true
			reached = append(reached, s)
		}
	}
	for _, s := range seeds {
		reach(s)
	}
	for i := 0; i < len(reached); i++ {
		for _, e := range c.nfa.Edges[reached[i]] {
			if e.IsEpsilon() {
				reach(e.To)
			}
		}
	}
	for _, s := range reached {
		c.seen[s] = false
	}
	c.reached = reached
	return reached
}
