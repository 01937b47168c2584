package dataflow

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// The facts are far apart, so that they fall in different levels of a Set.
var someFacts = []int32{0, 5, 63, 64, 130, 320, 321, 1400, 9000}

// randomGraph has one step's gen and kill facts at steps[block][step][property].
type randomGraph struct {
	successors [][]int32
	steps      [][][2]int32
}

func (g *randomGraph) Size() (blocks, facts int) { return len(g.steps), 9001 }
func (g *randomGraph) Class(_, _ int) int        { return 0 }
func (g *randomGraph) Steps(block int) int       { return len(g.steps[block]) }

func (g *randomGraph) AppendSuccessors(blocks []int32, block int) []int32 {
	return append(blocks, g.successors[block]...)
}

func (g *randomGraph) AppendFacts(facts []int32, block, step, property int) []int32 {
	return append(facts, g.steps[block][step][property])
}

// newRandomGraph chains the blocks, so that each lies on a path from the entry to the exit.
func newRandomGraph(r *rand.Rand) *randomGraph {
	n := 1 + r.IntN(8)
	g := &randomGraph{make([][]int32, n), make([][][2]int32, n)}
	for b := range n {
		if b+1 < n {
			g.successors[b] = []int32{int32(b + 1), r.Int32N(int32(n))}
		}
		for range r.IntN(4) {
			g.steps[b] = append(g.steps[b], [2]int32{someFacts[r.IntN(len(someFacts))], someFacts[r.IntN(len(someFacts))]})
		}
	}
	return g
}

// somePath tells whether, along some path of the flow, the fact leaves a block in the wanted state.
func (g *randomGraph) somePath(p *Problem, block int, fact int32, want bool, seen []bool) bool {
	if seen[block] {
		return false
	}
	seen[block] = true
	steps := slices.Clone(g.steps[block])
	if !p.Backward {
		slices.Reverse(steps)
	}
	for _, step := range steps {
		if step[0] == fact || step[1] == fact {
			return (step[0] == fact) == want
		}
	}
	found := !want && (p.Backward && len(g.successors[block]) == 0 || !p.Backward && block == 0)
	for other := range g.steps {
		if p.Backward && slices.Contains(g.successors[block], int32(other)) || !p.Backward && slices.Contains(g.successors[other], int32(block)) {
			found = found || g.somePath(p, other, fact, want, seen)
		}
	}
	return found
}

func TestSolutionIsTheMeetOverAllPaths(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var solver Solver
	for i := range 2000 {
		g, p := newRandomGraph(r), &Problem{Backward: i&1 != 0, Must: i&2 != 0, Transfers: []Transfer{{Gen: []int{0}, Kill: []int{1}}}}
		solution := solver.Solve(p, g)
		after := solution.Out
		if p.Backward {
			after = solution.In
		}
		for block := range g.steps {
			want := slices.DeleteFunc(slices.Clone(someFacts), func(fact int32) bool {
				return g.somePath(p, block, fact, !p.Must, make([]bool, len(g.steps))) == p.Must
			})
			if got := after[block].Sorted(); !slices.Equal(got, want) {
				t.Fatalf("%+v on %+v: block %d has %v, want %v", p, g, block, got, want)
			}
		}
	}
}

func TestAppendMissing(t *testing.T) {
	got := SetOf(someFacts...).AppendMissing(nil, SetOf(5, 320, 9000, 77))
	if slices.Sort(got); !slices.Equal(got, []int32{0, 63, 64, 130, 321, 1400}) {
		t.Errorf("got %v", got)
	}
}
