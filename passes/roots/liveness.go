package roots

import (
	"slices"

	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// The properties of a step: the references that it reads, and the one that it sets.
const (
	reads = iota
	writes
)

var livenessProblem = &dataflow.Problem{Backward: true, Transfers: []dataflow.Transfer{{Gen: []int{reads}, Kill: []int{writes}}}}

// safepoint is a call during which the collector may run.
type safepoint struct {
	block, step int
	// live has the references that are needed after it, by number.
	live dataflow.Set
}

// findSafepoints lists them in order, and also gives the references that are live where the function starts.
// A tail call is none, since its caller keeps nothing. Nor does a caller keep the arguments: the callee does, if it needs them.
func (s *saver) findSafepoints() (safepoints []safepoint, atEntry dataflow.Set) {
	g := &flowGraph{blocks: s.function.Blocks(), isReference: s.references.inTemp, names: s.names, index: make([]int32, len(s.references.inTemp))}
	for i, block := range g.blocks {
		g.index[cfg.AsBlock(block).Label().ID] = int32(i)
	}
	solution := s.solver.Solve(livenessProblem, g)
	isSafepoint := func(step *ir.Node) bool {
		callee, _, isCall := asCall(step)
		return isCall && step.Op != cfg.OpTailCall && s.references.program.mayCollect(callee)
	}
	var facts []int32
	for b := len(g.blocks) - 1; b >= 0; b-- {
		live := solution.Out[b]
		first := slices.IndexFunc(cfg.AsBlock(g.blocks[b]).Steps(), isSafepoint)
		for i := g.Steps(b) - 1; first >= 0 && i >= first; i-- {
			facts = g.AppendFacts(facts[:0], b, i, writes)
			for _, temp := range facts {
				live = live.Without(temp)
			}
			if isSafepoint(g.step(b, i)) {
				safepoints = append(safepoints, safepoint{b, i, live})
			}
			facts = g.AppendFacts(facts[:0], b, i, reads)
			for _, temp := range facts {
				live = live.With(temp)
			}
		}
	}
	slices.Reverse(safepoints)
	return safepoints, solution.In[0]
}

// flowGraph shows a function to the dataflow solver.
type flowGraph struct {
	blocks      []*ir.Node
	isReference []bool    // by temporary
	names       []ir.Name // it notes those that it meets
	index       []int32   // of each block, by its label
}

func (g *flowGraph) Size() (blocks, facts int) { return len(g.blocks), len(g.isReference) }
func (g *flowGraph) Class(_, _ int) int        { return 0 }
func (g *flowGraph) Steps(block int) int       { return len(cfg.AsBlock(g.blocks[block]).Steps()) + 1 }

// step gives a statement of a block, or after the last its exit.
func (g *flowGraph) step(block, i int) *ir.Node {
	b := cfg.AsBlock(g.blocks[block])
	if i == len(b.Steps()) {
		return b.Exit()
	}
	return b.Steps()[i]
}

func (g *flowGraph) AppendSuccessors(blocks []int32, block int) []int32 {
	exit := cfg.AsBlock(g.blocks[block]).Exit()
	switch exit.Op {
	case tree.OpJump:
		return append(blocks, g.index[tree.AsJump(exit).Target().ID])
	case tree.OpBranch:
		return append(blocks, g.index[tree.AsBranch(exit).Yes().ID], g.index[tree.AsBranch(exit).No().ID])
	}
	return blocks
}

func (g *flowGraph) AppendFacts(facts []int32, block, i, property int) []int32 {
	step := g.step(block, i)
	if property == writes {
		temp, ok := targetOf(step)
		if ok && g.isReference[temp.ID] {
			facts = append(facts, temp.ID)
		}
		return facts
	}
	return g.appendReads(facts, step)
}

func (g *flowGraph) appendReads(facts []int32, n *ir.Node) []int32 {
	if n.Op == tree.OpTemp {
		temp := tree.AsTemp(n).Name()
		if g.isReference[temp.ID] {
			g.names[temp.ID] = temp
			facts = append(facts, temp.ID)
		}
		return facts
	}
	for _, kid := range n.Kids {
		if len(kid.Kids) > 0 {
			facts = g.appendReads(facts, kid)
		}
	}
	return facts
}
