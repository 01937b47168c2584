package dataflow

import (
	"slices"

	"github.com/nano/nano/internal/base/slice"
)

// Framework is a monotone framework over facts of type F, for one function.
type Framework[F any] interface {
	// Top is what every block starts with: the identity of Meet.
	Top() F
	// Boundary is what holds where the flow starts: at the entry, or going backward at the exits.
	Boundary() F
	Meet(a, b F) F
	Equal(a, b F) bool
	// Transfer takes the facts that arrive at a block through it. An error ends the iteration.
	Transfer(block int32, arriving F) (F, error)
}

// Facts holds those at the start and at the end of each block, whichever way they flow.
type Facts[F any] struct{ In, Out []F }

// Iterate finds the greatest fixed point, by the round-robin algorithm. Each round takes the blocks in the order of the
// flow, and passes over those whose input has not changed. afterRound, unless it is nil, sees the facts after each.
func Iterate[F any](e *Edges, f Framework[F], afterRound func(Facts[F])) (Facts[F], error) {
	blocks := len(e.Order)
	both := slices.Repeat([]F{f.Top()}, 2*blocks)
	facts := Facts[F]{In: both[:blocks:blocks], Out: both[blocks:]}
	arriving, leaving := facts.In, facts.Out
	if e.backward {
		arriving, leaving = leaving, arriving
	}
	for changed := true; changed; {
		changed = false
		for _, b := range e.Order {
			if !e.stale[b] {
				continue
			}
			e.stale[b] = false
			arriving[b] = meetOfSources(e, f, b, leaving)
			result, err := f.Transfer(b, arriving[b])
			if err != nil {
				return facts, err
			}
			if f.Equal(result, leaving[b]) {
				continue
			}
			leaving[b] = result
			changed = true
			for _, sink := range e.sinks.row(b) {
				e.stale[sink] = true
			}
		}
		if afterRound != nil {
			afterRound(facts)
		}
	}
	return facts, nil
}

func meetOfSources[F any](e *Edges, f Framework[F], block int32, leaving []F) (met F) {
	sources := e.sources.row(block)
	isEntry := !e.backward && block == 0
	isExit := e.backward && len(sources) == 0
	switch {
	case isEntry || isExit:
		met = f.Boundary()
	case len(sources) == 0:
		met = f.Top()
	default:
		met, sources = leaving[sources[0]], sources[1:]
	}
	for _, source := range sources {
		met = f.Meet(met, leaving[source])
	}
	return met
}

// Edges is a control-flow graph, turned the way that facts flow. The zero value is ready for Link.
type Edges struct {
	// Order is reverse postorder, or going backward postorder.
	Order []int32

	backward       bool
	sources, sinks table
	// stale marks the blocks whose input has changed since their last transfer.
	stale []bool
}

// Link prepares for one call of Iterate. Block 0 is the entry.
func (e *Edges) Link(blocks int, appendSuccessors func(to []int32, block int) []int32, backward bool) {
	successors, predecessors := &e.sinks, &e.sources
	if backward {
		successors, predecessors = predecessors, successors
	}
	successors.reset()
	for b := range blocks {
		successors.items = appendSuccessors(successors.items, b)
		successors.endRow()
	}
	predecessors.transpose(successors)

	e.backward = backward
	e.Order = e.Order[:0]
	e.stale = slice.Zeroed(e.stale, blocks)
	for b := range int32(blocks) {
		e.visit(b, successors)
	}
	if !backward {
		slices.Reverse(e.Order)
	}
}

// visit lists the blocks in postorder, and leaves each of them stale.
func (e *Edges) visit(b int32, successors *table) {
	if e.stale[b] {
		return
	}
	e.stale[b] = true
	for _, next := range successors.row(b) {
		e.visit(next, successors)
	}
	e.Order = append(e.Order, b)
}

// table is a list of numbers for each block, all in one slice.
type table struct{ starts, items []int32 }

func (t *table) reset()              { t.starts, t.items = append(t.starts[:0], 0), t.items[:0] }
func (t *table) endRow()             { t.starts = append(t.starts, int32(len(t.items))) }
func (t *table) row(i int32) []int32 { return t.items[t.starts[i]:t.starts[i+1]] }

// transpose makes row i list the rows of another table that hold i.
func (t *table) transpose(from *table) {
	t.starts = slice.Zeroed(t.starts, len(from.starts))
	t.items = slice.Zeroed(t.items, len(from.items))
	for _, item := range from.items {
		t.starts[item]++
	}
	for i := 1; i < len(t.starts); i++ {
		t.starts[i] += t.starts[i-1]
	}
	for row := range int32(len(from.starts) - 1) {
		for _, item := range from.row(row) {
			t.starts[item]--
			t.items[t.starts[item]] = row
		}
	}
}
