package flowgraph

import (
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
)

// write makes blocks of the reachable nodes again.
func (g *Graph) write(f *machine.Function) []machine.Block {
	g.chooseOrder()
	size := 0
	for _, b := range g.order {
		size += g.Nodes[b].Size() + 2 // a branch and a jump
	}
	g.writer.Reserve(len(g.order), size)
	lastLabel := int32(0)
	for _, block := range f.Blocks {
		lastLabel = max(lastLabel, block.Label.ID)
	}
	for i, b := range g.order {
		n := &g.Nodes[b]
		if int(b) >= len(f.Blocks) { // a new node needs a label of its own
			lastLabel++
			n.Label.ID = lastLabel
		}
		g.writer.Begin(n.Label)
		g.writer.Code = append(g.writer.Code, n.body...)
		g.writer.Code = append(g.writer.Code, n.tail...)
		g.writeTerminators(n, int32(i+1))
	}
	return g.writer.Blocks()
}

// chooseOrder keeps the nodes in their order, with new ones last unless they have a place.
func (g *Graph) chooseOrder() {
	g.order = g.order[:0]
	place := func(b int32) {
		n := &g.Nodes[b]
		if n.Predecessors == 0 {
			return
		}
		n.Predecessors = 0 // so that it is placed only once
		n.index = int32(len(g.order))
		g.order = append(g.order, b)
	}
	place(0)
	for b := range int32(len(g.Nodes)) {
		place(g.Nodes[b].Before)
		place(b)
		place(g.Nodes[b].After)
	}
}

// writeTerminators inverts a branch if that lets control fall through, or else takes it the likelier way in one step.
func (g *Graph) writeTerminators(n *Node, following int32) {
	if n.Next == machine.NoBlock {
		return
	}
	next := g.Nodes[n.Next].index
	if n.Branch != nil {
		branch := *n.Branch
		desc := g.program.Target.Instructions[branch.Op]
		taken := g.Nodes[n.Taken].index
		betterInverted := taken == following || g.Frequency(n.Next) > g.Frequency(n.Taken)
		if next != following && betterInverted && desc.Opposite != target.NoBranch {
			branch.Op = desc.Opposite
			taken, next = next, taken
		}
		branch.Args[desc.Destination] = taken
		g.writer.Add(branch)
	}
	if next != following {
		g.writeJump(next)
	}
}

func (g *Graph) writeJump(to int32) {
	if g.program.Dialect == machine.Framed {
		g.writer.AddSequence(g.program.Target, target.JumpTo, target.SequenceArgs{To: to}, ir.Span{})
	} else {
		g.writer.Add(machine.Instr{Op: target.Jump, Args: target.Args{to}})
	}
}
