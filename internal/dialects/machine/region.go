package machine

import (
	"slices"

	"github.com/nano/nano/internal/model/target"
)

// Shrink-wrapping makes a function's frame only for a region: the set of blocks that need it.
// The pass frame does it, and the allocator's passes look ahead to where the region will be.

// UsesFrame tells whether a block reaches into its function's frame, or makes a call for which the link must be saved there.
// A call in a cold block can save the link for itself, and one that never returns need not.
func (p *Program) UsesFrame(block *Block, isCold bool) bool {
	for i := range block.Code {
		in := &block.Code[i]
		switch in.Op {
		case target.Spill, target.Reload, target.Parameter, target.Argument:
			return true
		case target.Call:
			if !isCold && !block.EndsInUnreachable() {
				return true
			}
		}
		if p.readsStackPointer(in) {
			return true
		}
	}
	return false
}

func (p *Program) readsStackPointer(in *Instr) bool {
	desc := p.Target.Instructions[in.Op]
	isStackPointer := func(operand int) bool { return in.Args[operand] == p.Target.Stack }
	return desc.FixedReads.Has(p.Target.Stack) || slices.ContainsFunc(desc.Reads, isStackPointer)
}

// GrowRegion adds blocks to a region until control never leaves it, and each of its blocks has either all
// of its predecessors inside or none. Those with none are its entries, where a frame for it can be made.
func (g *ControlFlow) GrowRegion(inside []bool) {
	add := func(b int32) {
		if !inside[b] {
			inside[b] = true
			g.worklist = append(g.worklist, b)
		}
	}
	for _, b := range g.Order {
		if inside[b] {
			g.worklist = append(g.worklist, b)
		}
	}
	predecessorsAdded := make([]bool, len(inside))
	for len(g.worklist) > 0 {
		for _, next := range g.Successors(g.pop()) {
			add(next)
			if predecessorsAdded[next] {
				continue
			}
			predecessorsAdded[next] = true
			for other := range g.Predecessors(next) {
				add(other)
			}
		}
	}
}

// IsRegionEntry tells whether control enters, at some block, a region that GrowRegion has made.
func (g *ControlFlow) IsRegionEntry(inside []bool, b int32) bool {
	e := g.Blocks[b].incoming
	comesFromOutside := b == 0 || e != noEdge && !inside[g.edges[e].from]
	return inside[b] && comesFromOutside
}
