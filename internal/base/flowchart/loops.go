package flowchart

import "slices"

// Outside stands in place of a header for a block that no loop holds.
const Outside = -1

// Loops is how the loops of a chart nest. A loop goes by its header: the block that its back edges lead to.
type Loops struct {
	IsHeader []bool
	// Around gives the header of the innermost loop around each block, not counting the loop that the block heads.
	Around []int

	// In a depth-first search, a block's descendants are those numbered from its first to its last.
	first, last []int
}

// IsBackEdge tells whether an edge closes a loop.
func (l Loops) IsBackEdge(from, to int) bool { return l.descends(from, to) }

func (l Loops) descends(b, ancestor int) bool {
	return l.first[b] > 0 && l.first[ancestor] <= l.first[b] && l.first[b] <= l.last[ancestor]
}

// Loops finds the loops from the inside out, as Tarjan does. They are the natural
// loops, and a loop with two entries goes by the one that the search meets first.
func (c Chart) Loops() Loops {
	n := len(c.Blocks)
	l := Loops{
		IsHeader: make([]bool, n),
		Around:   slices.Repeat([]int{Outside}, n),
		first:    make([]int, n),
		last:     make([]int, n),
	}
	var preorder []int
	predecessors := make([][]int, n)
	var search func(b int)
	search = func(b int) {
		preorder = append(preorder, b)
		l.first[b] = len(preorder)
		for _, edge := range c.Blocks[b].Edges {
			predecessors[edge.To] = append(predecessors[edge.To], b)
			if l.first[edge.To] == 0 {
				search(edge.To)
			}
		}
		l.last[b] = len(preorder)
	}
	if n > 0 {
		search(0)
	}
	for _, header := range slices.Backward(preorder) {
		l.gather(header, predecessors)
	}
	return l
}

// gather walks back from a header's back edges. A loop that is known already counts as its header alone.
func (l Loops) gather(header int, predecessors [][]int) {
	work := slices.Clone(predecessors[header])
	for len(work) > 0 {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		if !l.descends(b, header) {
			continue
		}
		l.IsHeader[header] = true
		for l.Around[b] != Outside {
			b = l.Around[b]
		}
		if b != header {
			l.Around[b] = header
			work = append(work, predecessors[b]...)
		}
	}
}
