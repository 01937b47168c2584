package dataflow

import "slices"

// Graph is a function as the solver sees it. Block 0 is the entry.
type Graph interface {
	// Size gives the number of blocks, and a number above that of every fact.
	Size() (blocks, facts int)
	// AppendSuccessors appends the blocks to which control can go from a block.
	AppendSuccessors(blocks []int32, block int) []int32
	// Steps counts a block's statements or instructions.
	Steps(block int) int
	// AppendFacts appends the facts that are one property of a step.
	AppendFacts(facts []int32, block, step, property int) []int32
}

// Solution holds the facts at the start and at the end of each block, whichever way they flow.
type Solution struct{ In, Out []Set }

// Solver holds scratch space. The zero Solver is ready; each goroutine needs its own.
type Solver struct {
	gen, kill, successors, predecessors table

	decidedIn []int32 // by fact, one more than the last block that generated or killed it
	generated []bool  // by fact, whether it leaves any block
	facts     []int32
	order     []int32
	state     []progress
}

type progress struct{ seen, solved, stale bool }

// Solve finds the fixed point. It sweeps the blocks in the order of the flow, and
// looks again only at those whose input has changed.
func (s *Solver) Solve(p *Problem, g Graph) Solution {
	blocks, facts := g.Size()
	s.summarise(p, g, blocks, facts)
	s.link(g, blocks)
	sets := make([]Set, 2*blocks)
	solution := Solution{In: sets[:blocks:blocks], Out: sets[blocks:]}
	before, after, sources, sinks := solution.Out, solution.In, &s.successors, &s.predecessors
	if !p.Backward {
		before, after, sources, sinks = after, before, sinks, sources
		slices.Reverse(s.order)
	}
	for changed := true; changed; {
		changed = false
		for _, b := range s.order {
			if !s.state[b].stale {
				continue
			}
			s.state[b].stale = false
			// No fact holds on the way into the function, so none must hold at its entry.
			startsEmpty := b == 0 && p.Must && !p.Backward
			if !startsEmpty {
				met, known := s.meet(p, sources.row(b), after)
				before[b] = met
				if !known {
					continue
				}
			}
			result := s.transfer(b, before[b])
			if !s.state[b].solved || !result.Equal(after[b]) {
				after[b] = result
				s.state[b].solved = true
				changed = true
				for _, sink := range sinks.row(b) {
					s.state[sink].stale = true
				}
			}
		}
	}
	return solution
}

// meet joins the facts that arrive at a block. For an intersection, a source that is not
// yet solved stands for all facts, so nothing is known until one is.
func (s *Solver) meet(p *Problem, sources []int32, after []Set) (met Set, known bool) {
	for _, source := range sources {
		switch {
		case !s.state[source].solved:
		case p.Must && known:
			met = met.Intersection(after[source])
		default:
			met = met.Union(after[source])
			known = true
		}
	}
	return met, known || !p.Must || len(sources) == 0
}

func (s *Solver) transfer(block int32, facts Set) Set {
	for _, fact := range s.kill.row(block) {
		if s.generated[fact] { // the others never leave their block
			facts = facts.Without(fact)
		}
	}
	for _, fact := range s.gen.row(block) {
		facts = facts.With(fact)
	}
	return facts
}

// summarise finds what each whole block generates and kills. It goes against the flow,
// so the first step that generates or kills a fact is the one that counts.
func (s *Solver) summarise(p *Problem, g Graph, blocks, facts int) {
	s.gen.reset()
	s.kill.reset()
	s.decidedIn = zeroed(s.decidedIn, facts)
	s.generated = zeroed(s.generated, facts)
	for b := range blocks {
		record := func(step int, properties []int, into *table) {
			for _, property := range properties {
				s.facts = g.AppendFacts(s.facts[:0], b, step, property)
				for _, fact := range s.facts {
					if s.decidedIn[fact] != int32(b+1) {
						s.decidedIn[fact] = int32(b + 1)
						into.items = append(into.items, fact)
					}
				}
			}
		}
		steps := g.Steps(b)
		for i := range steps {
			step := i
			if !p.Backward {
				step = steps - 1 - i
			}
			record(step, p.Gen, &s.gen)
			record(step, p.Kill, &s.kill)
		}
		s.gen.endRow()
		s.kill.endRow()
	}
	for _, fact := range s.gen.items {
		s.generated[fact] = true
	}
}

// link finds the edges both ways, and puts the blocks in postorder.
func (s *Solver) link(g Graph, blocks int) {
	s.successors.reset()
	for b := range blocks {
		s.successors.items = g.AppendSuccessors(s.successors.items, b)
		s.successors.endRow()
	}
	s.predecessors.transpose(&s.successors)
	s.order = s.order[:0]
	s.state = zeroed(s.state, blocks)
	for b := range int32(blocks) {
		s.visit(b)
	}
}

func (s *Solver) visit(b int32) {
	if !s.state[b].seen {
		s.state[b] = progress{seen: true, stale: true}
		for _, next := range s.successors.row(b) {
			s.visit(next)
		}
		s.order = append(s.order, b)
	}
}

// table is a list of numbers for each block, all in one slice.
type table struct{ starts, items []int32 }

func (t *table) reset()              { t.starts, t.items = append(t.starts[:0], 0), t.items[:0] }
func (t *table) endRow()             { t.starts = append(t.starts, int32(len(t.items))) }
func (t *table) row(i int32) []int32 { return t.items[t.starts[i]:t.starts[i+1]] }

// transpose makes row i list the rows of another table that hold i.
func (t *table) transpose(from *table) {
	t.starts = zeroed(t.starts, len(from.starts))
	t.items = zeroed(t.items, len(from.items))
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

func zeroed[T any](scratch []T, size int) []T { return append(scratch[:0], make([]T, size)...) }
