package machine

import (
	"slices"

	"github.com/nano/nano/internal/target"
)

// Graph says which virtual registers cannot share a register. Its slices are indexed by Reg.
type Graph struct {
	// Forbidden holds the target's registers that each one interferes with.
	Forbidden []target.RegSet
	// InMemory marks those that must be spilled, and so were left out of the graph. It is nil if there are none.
	InMemory []bool

	starts []int32
	edges  []Reg
}

// Neighbours lists the virtual registers that one interferes with, in ascending order.
func (g *Graph) Neighbours(r Reg) []Reg { return g.edges[g.starts[r]:g.starts[r+1]] }

// Interfere tells whether there is an edge between two virtual registers.
func (g *Graph) Interfere(a, b Reg) bool {
	if len(g.Neighbours(a)) > len(g.Neighbours(b)) {
		a, b = b, a
	}
	_, found := slices.BinarySearch(g.Neighbours(a), b)
	return found
}

// IsInMemory tells whether a virtual register was left out of the graph.
func (g *Graph) IsInMemory(r Reg) bool { return int(r) < len(g.InMemory) && g.InMemory[r] }

// Edges collects the edges of a graph, in any order and with repeats. It can be used again.
type Edges struct {
	pairs            [][2]Reg
	starts, unsorted []int32
	ends, last       []int32
}

// Add adds an edge between two different virtual registers.
func (e *Edges) Add(a, b Reg) { e.pairs = append(e.pairs, [2]Reg{a, b}) }

// Reset forgets the edges.
func (e *Edges) Reset() { e.pairs = e.pairs[:0] }

// MoveTo gives the edges to a graph whose Forbidden has its full length. Two bucket
// sorts put each list in order and drop the repeats, with no table of pairs.
func (e *Edges) MoveTo(g *Graph) {
	size := len(g.Forbidden)
	e.bucket(size)
	g.starts, e.last = make([]int32, size+1), Zeroed(e.last, size)
	kept := int32(0)
	for r := FirstVirtual; int(r) < size; r++ {
		for _, neighbour := range e.unsorted[e.starts[r]:e.starts[r+1]] {
			if e.last[neighbour] != r {
				e.last[neighbour], e.unsorted[kept] = r, neighbour
				kept++
			}
		}
		g.starts[r+1] = kept
	}
	g.edges, e.ends = make([]Reg, kept), append(e.ends[:0], g.starts...)
	for r := FirstVirtual; int(r) < size; r++ {
		for _, neighbour := range e.unsorted[g.starts[r]:g.starts[r+1]] {
			g.edges[e.ends[neighbour]] = r
			e.ends[neighbour]++
		}
	}
	e.Reset()
}

// bucket lists each edge under both its ends.
func (e *Edges) bucket(size int) {
	e.starts, e.unsorted = Zeroed(e.starts, size+1), slices.Grow(e.unsorted[:0], 2*len(e.pairs))[:2*len(e.pairs)]
	for _, pair := range e.pairs {
		e.starts[pair[0]]++
		e.starts[pair[1]]++
	}
	for r := range size {
		e.starts[r+1] += e.starts[r]
	}
	for _, pair := range e.pairs {
		a, b := pair[0], pair[1]
		e.starts[a]--
		e.starts[b]--
		e.unsorted[e.starts[a]], e.unsorted[e.starts[b]] = b, a
	}
}

// Zeroed gives a slice of zeros, in the room of an old one if that is enough.
func Zeroed[T any](scratch []T, size int) []T { return append(scratch[:0], make([]T, size)...) }
