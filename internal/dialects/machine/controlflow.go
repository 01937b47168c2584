package machine

import (
	"iter"
	"slices"

	"github.com/nano/nano/internal/base/slice"
)

// NoBlock is the index of no block.
const NoBlock = -1

// ControlFlow is a function's control-flow graph, with its loops and an estimate of how often each block runs.
// The zero value is ready, and one value can analyze many functions in turn.
type ControlFlow struct {
	// Order has the reachable blocks in reverse postorder: each comes after its predecessors, but for back edges.
	Order  []int32
	Blocks []BlockInfo

	successors []int32
	edges      []edge
	preorder   []int32
	worklist   []int32
}

// BlockInfo is what is known of one block.
type BlockInfo struct {
	// Frequency is how often it runs for each call of the function.
	Frequency float32
	// IsHeader marks the header of a loop.
	IsHeader bool
	// OuterLoop is the header of the innermost loop around it, not counting its own. It may be NoBlock.
	OuterLoop int32
	// IsCold marks one arm of a branch that calls only cold routines.
	IsCold bool

	// first is its number in a depth-first search, from 1, and last that of its last descendant.
	first, last int32
	// Its successors are successors[successorsStart:successorsEnd].
	successorsStart, successorsEnd int32
	// incoming is the head of the list of edges into it, or noEdge.
	incoming int32
	// outermost is the header of the outermost loop found around it so far, or itself.
	outermost int32
	loopDepth int32
}

// edge is an item in a linked list of the edges into a block.
type edge struct{ from, next int32 }

const noEdge = -1

// Analyze finds the graph of a function. coldRoutines is from Program.ColdRoutines; if it is nil, no block is cold.
func (g *ControlFlow) Analyze(p *Program, f *Function, coldRoutines []bool) {
	g.Blocks = slice.Zeroed(g.Blocks, len(f.Blocks))
	g.Order = g.Order[:0]
	g.successors = g.successors[:0]
	g.edges = g.edges[:0]
	g.preorder = g.preorder[:0]
	for b := range g.Blocks {
		block := &g.Blocks[b]
		block.OuterLoop = NoBlock
		block.incoming = noEdge
		block.outermost = int32(b)
		block.successorsStart = int32(len(g.successors))
		g.successors = p.AppendSuccessors(g.successors, f, b)
		block.successorsEnd = int32(len(g.successors))
	}
	g.search(0)
	slices.Reverse(g.Order)
	for _, b := range slices.Backward(g.preorder) { // inner loops first
		g.findLoop(b)
	}
	g.findLoopDepths()
	if coldRoutines != nil {
		g.findColdBlocks(f, coldRoutines)
	}
	g.estimateFrequencies(f)
}

// Successors gives the blocks to which control can go from one.
func (g *ControlFlow) Successors(b int32) []int32 {
	return g.successors[g.Blocks[b].successorsStart:g.Blocks[b].successorsEnd]
}

// Predecessors gives the reachable blocks that lead to one.
func (g *ControlFlow) Predecessors(b int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for e := g.Blocks[b].incoming; e != noEdge; e = g.edges[e].next {
			if !yield(g.edges[e].from) {
				return
			}
		}
	}
}

// InLoop tells whether a block is part of any loop.
func (g *ControlFlow) InLoop(b int32) bool { return g.Blocks[b].loopDepth > 0 }

// IsBackEdge tells whether an edge closes a loop: whether it goes to an ancestor in the depth-first search.
func (g *ControlFlow) IsBackEdge(from, to int32) bool {
	return g.Blocks[to].first <= g.Blocks[from].first && g.Blocks[from].first <= g.Blocks[to].last
}

// search goes depth first. It numbers the blocks, lists them in postorder, and records the edges.
func (g *ControlFlow) search(b int32) {
	g.preorder = append(g.preorder, b)
	g.Blocks[b].first = int32(len(g.preorder))
	for _, next := range g.Successors(b) {
		g.edges = append(g.edges, edge{from: b, next: g.Blocks[next].incoming})
		g.Blocks[next].incoming = int32(len(g.edges) - 1)
		if g.Blocks[next].first == 0 {
			g.search(next)
		}
	}
	g.Blocks[b].last = int32(len(g.preorder))
	g.Order = append(g.Order, b)
}

// findLoop collects the loop that a block heads, if it heads one. It goes backward
// from the back edges, and takes each inner loop, which is known already, as one block.
func (g *ControlFlow) findLoop(header int32) {
	g.worklist = append(g.worklist, header)
	for len(g.worklist) > 0 {
		for predecessor := range g.Predecessors(g.pop()) {
			member := g.outermostLoop(predecessor)
			if !g.IsBackEdge(member, header) {
				continue
			}
			g.Blocks[header].IsHeader = true
			if member != header {
				g.Blocks[member].OuterLoop = header
				g.Blocks[member].outermost = header
				g.worklist = append(g.worklist, member)
			}
		}
	}
}

func (g *ControlFlow) pop() int32 {
	b := g.worklist[len(g.worklist)-1]
	g.worklist = g.worklist[:len(g.worklist)-1]
	return b
}

// outermostLoop is the find of a union-find, with path compression.
func (g *ControlFlow) outermostLoop(b int32) int32 {
	block := &g.Blocks[b]
	if block.outermost != b {
		block.outermost = g.outermostLoop(block.outermost)
	}
	return block.outermost
}

func (g *ControlFlow) findLoopDepths() {
	for _, b := range g.Order {
		block := &g.Blocks[b]
		if block.OuterLoop != NoBlock {
			block.loopDepth = g.Blocks[block.OuterLoop].loopDepth
		}
		if block.IsHeader {
			block.loopDepth++
		}
	}
}
