package regalloc

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/dialects/machine/flowgraph"
	"github.com/nano/nano/internal/pass"
)

// copyReturns, from machine to machine, separates the paths through a function so that they need not share a frame.
//
//	li %r, 1; JUMP done   ...   done: COPY $v0, %r; RETURN 1
//	li %r, 1; COPY $v0, %r; RETURN 1
//
// Each edge to a short return gets its own copy (tail duplication), so a path with no call shares no epilogue with those
// that have one. A branch into a loop goes through a preheader, where a frame can be made or a value loaded just once.
func copyReturns(c *pass.Context, p *machine.Program) (*machine.Program, error) {
	return flowgraph.Edit(c, p, func(g *flowgraph.Graph) {
		duplicateReturns(g)
		addPreheaders(g)
	})
}

const (
	shortReturn     = 4 // instructions
	maxReturnCopies = 8 // in one function, since each will have an epilogue
)

// duplicateReturns goes from the last block to the first, so that what is copied has had its own return put on.
func duplicateReturns(g *flowgraph.Graph) {
	copies := 0
	shouldCopy := func(b int32) bool {
		isShared := b != machine.NoBlock && g.Nodes[b].Predecessors > 1
		return isShared && copies < maxReturnCopies && g.IsShortExit(b, shortReturn)
	}
	for b := int32(len(g.Nodes)) - 1; b >= 0; b-- {
		n := g.Nodes[b]
		if n.Predecessors == 0 {
			continue
		}
		if shouldCopy(n.Taken) {
			copies++
			clone := g.Clone(n.Taken)
			g.Nodes[b].Taken = clone
		}
		if !shouldCopy(n.Next) {
			continue
		}
		copies++
		if n.Branch == nil {
			g.DuplicateTail(b)
		} else {
			clone := g.Clone(n.Next)
			g.Nodes[b].Next = clone
			g.Nodes[b].After = clone
		}
	}
}

// addPreheaders puts a block in front of each loop that a branch enters, unless the block there is the loop's own latch.
func addPreheaders(g *flowgraph.Graph) {
	previous := int32(0)
	for b := range int32(len(g.Original.Blocks)) {
		if g.Nodes[b].Predecessors == 0 {
			continue
		}
		followsLatch := g.Nodes[previous].Next == b && g.Original.IsBackEdge(previous, b)
		if g.Original.Blocks[b].IsHeader && !followsLatch {
			addPreheader(g, b)
		}
		previous = b
	}
}

func addPreheader(g *flowgraph.Graph, header int32) {
	var entries []int32
	for from := range g.Original.Predecessors(header) {
		if !g.Original.IsBackEdge(from, header) {
			entries = append(entries, from)
		}
	}
	endsInBranch := func(b int32) bool { return g.Nodes[b].Branch != nil }
	if !slices.ContainsFunc(entries, endsInBranch) {
		return
	}
	preheader := int32(len(g.Nodes))
	g.Nodes = append(g.Nodes, flowgraph.Node{Label: g.Nodes[header].Label, Taken: machine.NoBlock, Next: header})
	g.Nodes[header].Before = preheader
	for _, from := range entries {
		n := &g.Nodes[from]
		if n.Taken == header {
			n.Taken = preheader
		}
		if n.Next == header {
			n.Next = preheader
		}
	}
}
