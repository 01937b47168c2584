package machine

import (
	"math/bits"
	"slices"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/model/target"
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
	// A small graph is a matrix of bits, with rows of width words. A large one has width 0, and is a list of pairs.
	matrix []uint64
	width  int

	// The pairs are in chunks, which never move. Those after the one in hand are spare.
	chunks           [][][2]Reg
	pairs            [][2]Reg
	full             int
	starts, unsorted []int32
	ends, last       []int32
}

const chunkSize = 1 << 11

// maxMatrix is the most registers for which a matrix is used. It is faster than a list, but its size is quadratic.
const maxMatrix = 1 << 10

// Add adds an edge between two different virtual registers.
func (e *Edges) Add(a, b Reg) {
	if e.width > 0 {
		e.matrix[int(a)*e.width+int(b>>6)] |= 1 << (b & 63)
		e.matrix[int(b)*e.width+int(a>>6)] |= 1 << (a & 63)
	} else {
		e.addPair(a, b)
	}
}

func (e *Edges) addPair(a, b Reg) {
	if len(e.pairs) == cap(e.pairs) {
		e.nextChunk()
	}
	e.pairs = append(e.pairs, [2]Reg{a, b})
}

func (e *Edges) nextChunk() {
	if e.pairs != nil {
		e.full++
	}
	if e.full == len(e.chunks) {
		e.chunks = append(e.chunks, make([][2]Reg, chunkSize))
	}
	e.pairs = e.chunks[e.full][:0]
}

// Reset forgets the edges, and gets ready for a graph of so many registers.
func (e *Edges) Reset(size int) {
	e.pairs, e.full, e.width = nil, 0, 0
	if size <= maxMatrix {
		e.width = (size + 63) / 64
		e.matrix = slice.Zeroed(e.matrix, size*e.width)
	}
}

// CopyTo gives the edges to a graph whose Forbidden has its full length.
func (e *Edges) CopyTo(g *Graph) {
	g.starts = make([]int32, len(g.Forbidden)+1)
	if e.width > 0 {
		e.copyMatrix(g)
	} else {
		e.copyPairs(g)
	}
}

func (e *Edges) copyMatrix(g *Graph) {
	count := 0
	for _, word := range e.matrix {
		count += bits.OnesCount64(word)
	}
	edges := make([]Reg, 0, count)
	for r := range g.Forbidden {
		for i, word := range e.matrix[r*e.width:][:e.width] {
			for ; word != 0; word &= word - 1 {
				edges = append(edges, Reg(64*i+bits.TrailingZeros64(word)))
			}
		}
		g.starts[r+1] = int32(len(edges))
	}
	g.edges = edges
}

// copyPairs takes two bucket sorts to put each list in order and drop the repeats.
func (e *Edges) copyPairs(g *Graph) {
	size := len(g.Forbidden)
	e.bucket(size)
	e.last = slice.Zeroed(e.last, size)
	kept := int32(0)
	for r := FirstVirtual; int(r) < size; r++ {
		for _, neighbour := range e.unsorted[e.starts[r]:e.starts[r+1]] {
			if e.last[neighbour] != r {
				e.last[neighbour] = r
				e.unsorted[kept] = neighbour
				kept++
			}
		}
		g.starts[r+1] = kept
	}
	g.edges = make([]Reg, kept)
	e.ends = append(e.ends[:0], g.starts...)
	for r := FirstVirtual; int(r) < size; r++ {
		for _, neighbour := range e.unsorted[g.starts[r]:g.starts[r+1]] {
			g.edges[e.ends[neighbour]] = r
			e.ends[neighbour]++
		}
	}
}

// bucket lists each edge under both its ends.
func (e *Edges) bucket(size int) {
	count := 2 * (e.full*chunkSize + len(e.pairs))
	chunks := append(e.chunks[:e.full:e.full], e.pairs)
	starts := slice.Zeroed(e.starts, size+1)
	unsorted := slices.Grow(e.unsorted[:0], count)[:count]
	for _, chunk := range chunks {
		for _, pair := range chunk {
			starts[pair[0]]++
			starts[pair[1]]++
		}
	}
	for r := range size {
		starts[r+1] += starts[r]
	}
	for _, chunk := range chunks {
		for _, pair := range chunk {
			a, b := pair[0], pair[1]
			starts[a]--
			starts[b]--
			unsorted[starts[a]] = b
			unsorted[starts[b]] = a
		}
	}
	e.starts, e.unsorted = starts, unsorted
}
