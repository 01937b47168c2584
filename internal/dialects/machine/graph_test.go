package machine_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

func TestEdgesComeOutSortedAndOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var edges machine.Edges // used again, as a matrix up to 1,024 registers and as a list above
	for _, size := range []int{200, 1025, 1024, 129, 3000, 128} {
		virtual := func() machine.Reg { return machine.FirstVirtual + random.Int32N(int32(size)-machine.FirstVirtual) }
		want := make([][]machine.Reg, size)
		edges.Reset(size)
		for range 6200 { // several chunks of the list
			a, b := virtual(), virtual()
			if a != b {
				edges.Add(a, b)
				want[a] = append(want[a], b)
				want[b] = append(want[b], a)
			}
		}
		g := &machine.Graph{Forbidden: make([]target.RegSet, size)}
		edges.CopyTo(g)
		for r, neighbours := range want {
			slices.Sort(neighbours)
			neighbours = slices.Compact(neighbours)
			if !slices.Equal(g.Neighbours(machine.Reg(r)), neighbours) {
				t.Fatalf("of %d registers, %d has the neighbours %v, want %v", size, r, g.Neighbours(machine.Reg(r)), neighbours)
			}
		}
	}
}
