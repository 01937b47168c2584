package lower

import (
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// traces, from cfg to cfg, orders the blocks so that a jump's target, or a
// branch's false label, comes next wherever it can (Appel, section 8.2).
//
//	(block a [] (branch (lt x y) b c)) (block b ...)
//	(block a [] (branch (ge x y) c b)) (block b ...)
//
// A trace stops short of a block that an earlier one has yet to reach, which
// keeps both arms of an if, and a loop's body, in the order they were given.
// Blocks that nothing reaches, or that only jump on, are dropped.
func traces(b *ir.Builder, function *ir.Node) *ir.Node {
	f := cfg.AsFunction(function)
	g := newFlow(f.Blocks())
	waiting := g.earlierPredecessors()
	placed := make([]bool, len(g.blocks))
	var order []int
	for start := range g.blocks {
		for i := start; i != noBlock && g.reached[i] && !placed[i]; {
			order = append(order, i)
			placed[i] = true
			next := noBlock
			for _, s := range g.successors[i] {
				if s > i {
					waiting[s]--
				}
				isReady := s != noBlock && !placed[s] && waiting[s] == 0
				if isReady && (next == noBlock || s < next) {
					next = s
				}
			}
			i = next
		}
	}
	ordered := make([]*ir.Node, len(order))
	for position, i := range order {
		next := noBlock
		if position+1 < len(order) {
			next = order[position+1]
		}
		ordered[position] = g.withExit(b, i, next)
	}
	return cfg.NewFunction(b.From(function), f.Name(), f.Site(), f.Params(), f.Frame(), ordered)
}

const noBlock = -1

// flow is a function's graph, with blocks known by their index.
type flow struct {
	blocks     []*ir.Node
	successors [][2]int // a jump's target, or a branch's yes and no; the rest are noBlock
	reached    []bool
}

func newFlow(blocks []*ir.Node) *flow {
	g := &flow{blocks, make([][2]int, len(blocks)), make([]bool, len(blocks))}
	highest := int32(0)
	for i := range blocks {
		highest = max(highest, g.label(i).ID)
	}
	index := make([]int, highest+1)
	for i := range blocks {
		index[g.label(i).ID] = i
	}
	for i, block := range blocks {
		exit := cfg.AsBlock(block).Exit()
		switch exit.Op {
		case tree.OpJump:
			g.successors[i] = [2]int{index[tree.AsJump(exit).Target().ID], noBlock}
		case tree.OpBranch:
			g.successors[i] = [2]int{index[tree.AsBranch(exit).Yes().ID], index[tree.AsBranch(exit).No().ID]}
		default:
			g.successors[i] = [2]int{noBlock, noBlock}
		}
	}
	g.bypassJumps()
	g.reach(0)
	return g
}

func (g *flow) label(i int) ir.Name { return cfg.AsBlock(g.blocks[i]).Label() }

// bypassJumps points each edge past the blocks that only jump on.
func (g *flow) bypassJumps() {
	seen := make([]bool, len(g.blocks))
	var destination func(i int) int
	destination = func(i int) int {
		block := cfg.AsBlock(g.blocks[i])
		if len(block.Steps()) > 0 || block.Exit().Op != tree.OpJump {
			return i
		}
		if !seen[i] { // an empty loop comes back here, and stays a loop
			seen[i] = true
			g.successors[i][0] = destination(g.successors[i][0])
		}
		return g.successors[i][0]
	}
	for i := range g.successors {
		for k, s := range g.successors[i] {
			if s != noBlock {
				g.successors[i][k] = destination(s)
			}
		}
	}
}

func (g *flow) reach(i int) {
	if i != noBlock && !g.reached[i] {
		g.reached[i] = true
		g.reach(g.successors[i][0])
		g.reach(g.successors[i][1])
	}
}

// earlierPredecessors counts the edges into each block from those before it.
func (g *flow) earlierPredecessors() []int {
	count := make([]int, len(g.blocks))
	for i, successors := range g.successors {
		for _, s := range successors {
			if g.reached[i] && s > i {
				count[s]++
			}
		}
	}
	return count
}

// withExit gives a block with its final exit. A branch, if it can, falls through to next when its test is false.
func (g *flow) withExit(b *ir.Builder, i, next int) *ir.Node {
	block := cfg.AsBlock(g.blocks[i])
	exit := block.Exit()
	yes, no := g.successors[i][0], g.successors[i][1]
	b.From(exit)
	switch {
	case yes == noBlock || no == noBlock && g.label(yes) == tree.AsJump(exit).Target():
		return g.blocks[i]
	case no == noBlock || yes == no:
		exit = tree.NewJump(b, g.label(yes))
	case yes == next:
		test := tree.AsBranch(exit).Test()
		operands := tree.AsComparison(test)
		opposite := tree.NewComparison(b.From(test), operator.Opposite(test.Op), operands.Left(), operands.Right())
		exit = tree.NewBranch(b.From(exit), opposite, g.label(no), g.label(yes))
	default:
		exit = tree.NewBranch(b, tree.AsBranch(exit).Test(), g.label(yes), g.label(no))
	}
	return cfg.NewBlock(b, block.Label(), block.Steps(), exit)
}
