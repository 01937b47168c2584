// Package flowgraph lets a pass change the edges of a function of machine code, with no thought for which block
// falls into which. It reads the blocks into nodes with explicit edges, and afterwards puts the jumps back.
package flowgraph

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Graph is one function. Its first nodes have the indexes of the function's blocks, and new ones follow.
type Graph struct {
	Nodes []Node
	// Original describes the function as it was, so it knows no new node or edge.
	Original machine.ControlFlow

	program *machine.Program
	order   []int32 // of the nodes that stay
	stack   []int32
	writer  machine.Writer
}

// Node is a block whose edges are explicit.
type Node struct {
	Label ir.Name
	// Branch is the conditional branch that ends it, or nil.
	Branch *machine.Instr
	// Taken is where the branch goes, and Next where control goes otherwise. Either may be machine.NoBlock.
	Taken, Next int32
	// Before and After are nodes to be placed just before and just after this one. 0 is none, since the entry never moves.
	Before, After int32
	// Predecessors counts the edges into it from reachable nodes.
	Predecessors int32

	body, tail []machine.Instr // the tail was copied from another node
	index      int32           // among the blocks of the result
	bypassed   bool
}

// Size counts the instructions, but for the branch.
func (n *Node) Size() int { return len(n.body) + len(n.tail) }

// Edit lets change work on each function, once its edges go past empty blocks.
func Edit(c *pass.Context, p *machine.Program, change func(*Graph)) (*machine.Program, error) {
	return machine.Transform(c, p, p.Dialect, func(g *Graph, f *machine.Function) error {
		g.program = p
		g.Original.Analyze(p, f, nil)
		g.read(f)
		g.bypassEmptyNodes()
		g.countPredecessors()
		change(g)
		g.countPredecessors()
		f.Blocks = g.write(f)
		return g.writer.Err()
	})
}

// spareNodes is room for the few nodes that a pass adds to most functions.
const spareNodes = 8

func (g *Graph) read(f *machine.Function) {
	instructions := g.program.Target.Instructions
	g.Nodes = slices.Grow(g.Nodes[:0], len(f.Blocks)+spareNodes)
	for b, block := range f.Blocks {
		end := g.program.FirstTerminator(block.Code)
		n := Node{Label: block.Label, body: block.Code[:end], Taken: machine.NoBlock, Next: int32(b + 1)}
		if end > 0 && !instructions[n.body[end-1].Op].Flow.FallsThrough() {
			n.Next = machine.NoBlock
		}
		for i := end; i < len(block.Code); i++ {
			in := &block.Code[i]
			desc := instructions[in.Op]
			if desc.Flow == target.Branches {
				n.Branch = in
				n.Taken = in.Args[desc.Destination]
			} else {
				n.Next = in.Args[desc.Destination]
			}
		}
		g.Nodes = append(g.Nodes, n)
	}
}

func (g *Graph) bypassEmptyNodes() {
	for i := range g.Nodes {
		n := &g.Nodes[i]
		n.Taken = g.skipEmpty(n.Taken)
		n.Next = g.skipEmpty(n.Next)
	}
}

// skipEmpty follows empty nodes. An empty loop comes back here, and stays a loop.
func (g *Graph) skipEmpty(b int32) int32 {
	if b == machine.NoBlock {
		return b
	}
	n := &g.Nodes[b]
	if len(n.body) > 0 || n.Branch != nil {
		return b
	}
	if !n.bypassed {
		n.bypassed = true
		n.Next = g.skipEmpty(n.Next)
	}
	return n.Next
}

func (g *Graph) countPredecessors() {
	for i := range g.Nodes {
		g.Nodes[i].Predecessors = 0
	}
	g.stack = append(g.stack, 0)
	for len(g.stack) > 0 {
		b := g.stack[len(g.stack)-1]
		g.stack = g.stack[:len(g.stack)-1]
		if b == machine.NoBlock {
			continue
		}
		n := &g.Nodes[b]
		n.Predecessors++
		if n.Predecessors == 1 {
			g.stack = append(g.stack, n.Taken, n.Next)
		}
	}
}

// Frequency estimates how often a node runs. It is 0 for a new one.
func (g *Graph) Frequency(b int32) float32 {
	if int(b) < len(g.Original.Blocks) {
		return g.Original.Blocks[b].Frequency
	}
	return 0
}

// HasCall tells whether a node makes a call.
func (g *Graph) HasCall(n *Node) bool {
	isCall := func(in machine.Instr) bool { return g.program.Target.Instructions[in.Op].Flow == target.Calls }
	return slices.ContainsFunc(n.body, isCall) || slices.ContainsFunc(n.tail, isCall)
}

// IsShortExit tells whether a node leaves the function within some instructions, and makes no call.
func (g *Graph) IsShortExit(b int32, limit int) bool {
	n := &g.Nodes[b]
	return n.Next == machine.NoBlock && n.Size() <= limit && !g.HasCall(n)
}

// DuplicateTail puts a copy of a node's only successor in place of the jump to it.
func (g *Graph) DuplicateTail(b int32) {
	n := &g.Nodes[b]
	successor := &g.Nodes[n.Next]
	n.tail = slices.Concat(successor.body, successor.tail)
	n.Branch = successor.Branch
	n.Taken = successor.Taken
	n.Next = successor.Next
	successor.Predecessors--
}

// Clone adds a copy of a node, to which the caller is to redirect one of the edges into the original.
func (g *Graph) Clone(b int32) int32 {
	g.Nodes[b].Predecessors--
	clone := g.Nodes[b]
	clone.Before, clone.After = 0, 0
	clone.Predecessors = 1
	g.Nodes = append(g.Nodes, clone)
	return int32(len(g.Nodes) - 1)
}
