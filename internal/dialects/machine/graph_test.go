package machine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nano/nano/internal/model/target"
)

func TestEdgesComeOutSortedAndOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var edges Edges // used again, as a matrix and as a list
	for _, size := range []int{200, maxMatrix + 1, maxMatrix, 129, 3000, 128} {
		virtual := func() Reg { return FirstVirtual + random.Int32N(int32(size)-FirstVirtual) }
		want := make([][]Reg, size)
		edges.Reset(size)
		for range 3 * chunkSize {
			a, b := virtual(), virtual()
			if a != b {
				edges.Add(a, b)
				want[a] = append(want[a], b)
				want[b] = append(want[b], a)
			}
		}
		g := &Graph{Forbidden: make([]target.RegSet, size)}
		edges.CopyTo(g)
		for r, neighbours := range want {
			slices.Sort(neighbours)
			neighbours = slices.Compact(neighbours)
			if !slices.Equal(g.Neighbours(Reg(r)), neighbours) {
				t.Fatalf("of %d registers, %d has the neighbours %v, want %v", size, r, g.Neighbours(Reg(r)), neighbours)
			}
		}
	}
}
