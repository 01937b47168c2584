package dataflow

import "github.com/nano/nano/internal/base/slice"

// Graph is a function as the solver sees it. Block 0 is the entry.
type Graph interface {
	// Size gives the number of blocks, and a number above that of every fact.
	Size() (blocks, facts int)
	// AppendSuccessors appends the blocks to which control can go from a block.
	AppendSuccessors(blocks []int32, block int) []int32
	// Steps counts a block's statements or instructions.
	Steps(block int) int
	// Class gives the index of a step's transfer in the Problem.
	Class(block, step int) int
	// AppendFacts appends the facts that are one property of a step.
	AppendFacts(facts []int32, block, step, property int) []int32
}

// Solution holds the set of facts at the start and at the end of each block.
type Solution = Facts[Set]

// Solver solves a Problem. Its transfers do not look at the facts, so those of a block's steps are composed into one.
// The zero Solver is ready; each goroutine needs its own.
type Solver struct {
	edges     Edges
	gen, kill table
	must      bool
	top       Set

	decidedIn []int32 // by fact, one more than the last block that generated or killed it
	generated []bool  // by fact, whether it leaves any block
	facts     []int32
}

// Solve finds the fixed point.
func (s *Solver) Solve(p *Problem, g Graph) Solution {
	blocks, facts := g.Size()
	s.summarise(p, g, blocks, facts)
	s.must = p.Must
	s.top = Set{}
	if p.Must {
		s.top = SetOf(s.gen.items...)
	}
	s.edges.Link(blocks, g.AppendSuccessors, p.Backward)
	solution, _ := Iterate[Set](&s.edges, s, nil) // Transfer never fails
	return solution
}

// Top implements Framework.
func (s *Solver) Top() Set { return s.top }

// Boundary implements Framework.
func (s *Solver) Boundary() Set { return Set{} }

// Equal implements Framework.
func (s *Solver) Equal(a, b Set) bool { return a.Equal(b) }

// Meet implements Framework.
func (s *Solver) Meet(a, b Set) Set {
	if s.must {
		return a.Intersection(b)
	}
	return a.Union(b)
}

// Transfer implements Framework.
func (s *Solver) Transfer(block int32, facts Set) (Set, error) {
	for _, fact := range s.kill.row(block) {
		if s.generated[fact] { // the others never leave their block
			facts = facts.Without(fact)
		}
	}
	for _, fact := range s.gen.row(block) {
		facts = facts.With(fact)
	}
	return facts, nil
}

// summarise finds what each whole block generates and kills. It goes against the flow,
// so the first step that generates or kills a fact is the one that counts.
func (s *Solver) summarise(p *Problem, g Graph, blocks, facts int) {
	s.gen.reset()
	s.kill.reset()
	s.decidedIn = slice.Zeroed(s.decidedIn, facts)
	s.generated = slice.Zeroed(s.generated, facts)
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
			transfer := &p.Transfers[g.Class(b, step)]
			record(step, transfer.Gen, &s.gen)
			record(step, transfer.Kill, &s.kill)
		}
		s.gen.endRow()
		s.kill.endRow()
	}
	for _, fact := range s.gen.items {
		s.generated[fact] = true
	}
}
