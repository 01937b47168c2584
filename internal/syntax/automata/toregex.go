package automata

import (
	"maps"
	"slices"

	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// MaxEliminationStates is the largest automaton that is turned into a regex.
const MaxEliminationStates = 5_000

// The two states that are added around an automaton, to give it one way in and one way out.
const (
	Entry State = -2
	Exit  State = -3
)

// An Arc is an edge whose label is a regex. The arcs out of a state can also be
// read as an equation for the strings accepted from it: X = label·To | ...,
// in which Exit stands for the empty string.
type Arc struct {
	From, To State
	Label    *regex.Node
}

// An Elimination is one step towards a regex: State has gone, and Changed are
// the arcs that took its place. The first step has the arcs as they begin.
type Elimination struct {
	State   State // Dead in the first step
	Solved  []Arc // for Arden: the equation of State, free of State itself
	Changed []Arc
}

// Eliminate returns a regex for n, by state elimination: every path p → s → q
// through a state s becomes an arc p → q, until only Entry and Exit are left.
// If observe is not nil, it sees each step.
func Eliminate(n *NFA, observe func(Elimination)) (*regex.Node, error) {
	return removeStates(n, observe, func(g *gnfa, s State) Elimination {
		step := Elimination{State: s}
		loop := g.takeLoop(s)
		out := g.arcsFrom(s)
		for _, in := range g.detach(s) {
			for _, arc := range out {
				label := regex.SimplifiedConcat(in.Label, loop, arc.Label)
				changed := g.add(in.From, label, arc.To)
				step.Changed = append(step.Changed, changed)
			}
		}
		return step
	})
}

// Arden returns a regex for n, by solving the equations of its states one at a
// time. By Arden's lemma, the least solution of X = AX | B is A*B; that is then
// put in for X wherever it occurs. If observe is not nil, it sees each step.
func Arden(n *NFA, observe func(Elimination)) (*regex.Node, error) {
	return removeStates(n, observe, func(g *gnfa, s State) Elimination {
		loop := g.takeLoop(s)
		step := Elimination{State: s, Solved: g.arcsFrom(s)}
		for i, term := range step.Solved {
			step.Solved[i].Label = regex.SimplifiedConcat(loop, term.Label)
		}
		for _, use := range g.detach(s) {
			for _, term := range step.Solved {
				g.add(use.From, regex.SimplifiedConcat(use.Label, term.Label), term.To)
			}
			step.Changed = append(step.Changed, g.arcsFrom(use.From)...)
		}
		return step
	})
}

// removeStates removes every state of n, those that add least to the labels first.
func removeStates(n *NFA, observe func(Elimination), remove func(*gnfa, State) Elimination) (*regex.Node, error) {
	if n.Len() > MaxEliminationStates {
		return nil, &LimitError{"turning the automaton into a regex", MaxEliminationStates, "states"}
	}
	g := newGNFA(n)
	if observe != nil {
		step := Elimination{State: Dead, Changed: g.arcsFrom(Entry)}
		for s := range State(n.Len()) {
			step.Changed = append(step.Changed, g.arcsFrom(s)...)
		}
		observe(step)
	}
	costs := make([]int64, n.Len())
	var left []State
	for s := range State(n.Len()) {
		costs[s] = g.cost(s)
		left = append(left, s)
	}
	for len(left) > 0 {
		best := len(left) - 1
		for i, s := range slices.Backward(left) {
			if costs[s] < costs[left[best]] {
				best = i
			}
		}
		s := left[best]
		if g.size+costs[s] > regex.MaxSize {
			return nil, &LimitError{"the regex", regex.MaxSize, "symbols"}
		}
		left = slices.Delete(left, best, best+1)
		neighbours := slices.AppendSeq(slices.Collect(maps.Keys(g.in[s])), maps.Keys(g.out[s]))
		step := remove(g, s)
		if observe != nil {
			observe(step)
		}
		for _, neighbour := range neighbours {
			if neighbour >= 0 {
				costs[neighbour] = g.cost(neighbour)
			}
		}
	}
	label := g.out[Entry][Exit]
	if label != nil {
		return label, nil
	}
	return regex.Chars(nil), nil
}

// A gnfa is a generalised NFA: its labels are regexes, and it has at most one arc from any state to any other.
type gnfa struct {
	out, in map[State]map[State]*regex.Node
	size    int64 // of all the labels
}

func newGNFA(n *NFA) *gnfa {
	g := &gnfa{out: map[State]map[State]*regex.Node{}, in: map[State]map[State]*regex.Node{}}
	for s := Exit; int(s) < n.Len(); s++ {
		g.out[s], g.in[s] = map[State]*regex.Node{}, map[State]*regex.Node{}
	}
	for _, s := range n.Starts {
		g.add(Entry, regex.Empty(), s)
	}
	for s, edges := range n.Edges {
		for _, e := range edges {
			g.add(State(s), labelRegex(e.On), e.To)
		}
		if n.Accept[s] != Reject {
			g.add(State(s), regex.Empty(), Exit)
		}
	}
	return g
}

func labelRegex(on charset.Set) *regex.Node {
	if len(on) == 0 {
		return regex.Empty()
	}
	return regex.Chars(on)
}

// add joins label to the arc between two states, and returns that arc.
func (g *gnfa) add(from State, label *regex.Node, to State) Arc {
	old := g.take(from, to)
	if old != nil {
		label = regex.SimplifiedAlt(old, label)
	}
	g.out[from][to], g.in[to][from] = label, label
	g.size += int64(label.Size())
	return Arc{from, to, label}
}

// take removes an arc and returns its label, or nil if there was none.
func (g *gnfa) take(from, to State) *regex.Node {
	label := g.out[from][to]
	if label != nil {
		delete(g.out[from], to)
		delete(g.in[to], from)
		g.size -= int64(label.Size())
	}
	return label
}

// takeLoop removes the arc from s to itself, and returns the star of its label.
func (g *gnfa) takeLoop(s State) *regex.Node {
	label := g.take(s, s)
	if label != nil {
		return regex.SimplifiedStar(label)
	}
	return regex.Empty()
}

// arcsFrom returns the arcs out of s in the order of their targets, Exit last.
func (g *gnfa) arcsFrom(s State) []Arc {
	var arcs []Arc
	for _, to := range slices.Sorted(maps.Keys(g.out[s])) {
		arcs = append(arcs, Arc{s, to, g.out[s][to]})
	}
	if len(arcs) > 0 && arcs[0].To == Exit {
		arcs = append(arcs[1:], arcs[0])
	}
	return arcs
}

// detach removes every arc of s, and returns those that led into it.
func (g *gnfa) detach(s State) []Arc {
	for to := range g.out[s] {
		g.take(s, to)
	}
	var arcs []Arc
	for _, from := range slices.Sorted(maps.Keys(g.in[s])) {
		arcs = append(arcs, Arc{from, s, g.take(from, s)})
	}
	return arcs
}

// cost estimates by how much the labels grow in all if s is removed: each
// label in is copied for each way out, each label out for each way in, and the
// loop for each path through.
func (g *gnfa) cost(s State) int64 {
	total := func(labels map[State]*regex.Node) (count, size int64) {
		for other, label := range labels {
			if other != s {
				count++
				size += int64(label.Size())
			}
		}
		return count, size
	}
	ins, inSize := total(g.in[s])
	outs, outSize := total(g.out[s])
	cost := inSize*(outs-1) + outSize*(ins-1)
	loop := g.out[s][s]
	if loop != nil {
		cost += int64(loop.Size()) * (ins*outs - 1)
	}
	return cost
}
