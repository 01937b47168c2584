package emit

import (
	"errors"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/dialects/machine/flowgraph"
	"github.com/nano/nano/internal/pass"
)

// straighten, from framed to framed, takes jumps out.
//
//	li $v0, 1; j done   ...   done: addiu $sp, $sp, 8; jr $ra
//	li $v0, 1; addiu $sp, $sp, 8; jr $ra
//
// An edge goes past blocks that are empty, as those of coalesced copies are. A jump to a short
// block becomes a copy of that block (tail duplication), if it returns or the jump is in a loop.
// A latch, which stands between a loop's last test and its jump back, goes above the loop and falls into it.
func straighten(c *pass.Context, p *machine.Program) (*machine.Program, error) {
	if p.Delayed {
		return nil, errors.New("it must come before the delay slots are filled")
	}
	return flowgraph.Edit(c, p, func(g *flowgraph.Graph) {
		moveLatchesUp(g)
		replaceJumps(g)
	})
}

// The longest blocks that are moved or copied, in instructions.
const (
	shortEpilogue  = 12
	shortLoopBlock = 7
)

// moveLatchesUp finds each block that a branch out of a loop skips, and that then only jumps back.
func moveLatchesUp(g *flowgraph.Graph) {
	previous := &g.Nodes[0]
	for b := int32(1); int(b) < len(g.Nodes); b++ {
		n := &g.Nodes[b]
		if n.Predecessors == 0 {
			continue
		}
		followsBranch := n.Predecessors == 1 && previous.Branch != nil && previous.Next == b
		followsLoopExit := followsBranch && g.Frequency(previous.Taken) < g.Frequency(b)
		if followsLoopExit && isShortLatch(g, b) && g.Nodes[n.Next].Before == 0 {
			g.Nodes[n.Next].Before = b
		}
		previous = n
	}
}

func isShortLatch(g *flowgraph.Graph, b int32) bool {
	n := &g.Nodes[b]
	jumpsUp := n.Branch == nil && 0 < n.Next && n.Next < b
	return jumpsUp && g.Original.IsBackEdge(b, n.Next) && n.Size() <= shortLoopBlock
}

// replaceJumps goes from the last block to the first, so that what is copied has had its own tail put on.
func replaceJumps(g *flowgraph.Graph) {
	following := int32(machine.NoBlock)
	for b := int32(len(g.Nodes)) - 1; b >= 0; b-- {
		n := &g.Nodes[b]
		wasMovedUp := b != 0 && n.Next != machine.NoBlock && g.Nodes[n.Next].Before == b
		if n.Predecessors == 0 || wasMovedUp {
			continue
		}
		endsInJump := n.Branch == nil && n.Next != machine.NoBlock && n.Next != following
		if endsInJump && n.Next != b && isWorthCopying(g, n.Next, g.Original.InLoop(b)) {
			g.DuplicateTail(b)
		}
		following = b
	}
}

// isWorthCopying tells whether a block should take the place of a jump to it. In a loop that is so
// if it ends in a branch or a jump of its own, which in the copy does the work of both.
func isWorthCopying(g *flowgraph.Graph, b int32, inLoop bool) bool {
	n := &g.Nodes[b]
	if n.Next == machine.NoBlock {
		return g.IsShortExit(b, shortEpilogue)
	}
	onlyFallsThrough := n.Branch == nil && n.Next == b+1
	return inLoop && !onlyFallsThrough && n.Size() <= shortLoopBlock && !g.HasCall(n)
}
