package ssa

import (
	"slices"

	"github.com/nano/nano/internal/base/slice"
)

// normalizeGraph gives the control-flow graph its normal form, and each block its Analysis.
// It fails if a loop can be entered elsewhere than at its header.
func (e *Editor) normalizeGraph() (reducible bool) {
	e.depthFirstOrder()
	changed := e.splitCriticalEdges()
	if changed {
		e.depthFirstOrder()
	}
	changed = e.addPreheadersAndLatches()
	if changed {
		e.depthFirstOrder()
	}
	reducible = e.findLoops()
	if !reducible {
		return false
	}
	e.arrange()
	e.linkPreds()
	e.findDominators()
	return true
}

// depthFirstOrder lists the reachable blocks in reverse postorder, with a branch's yes before its no.
// A block's rank is its position in that order.
func (e *Editor) depthFirstOrder() {
	e.rank = slice.Zeroed(e.rank, len(e.Blocks))
	e.order = e.order[:0]
	e.visit(0)
	slices.Reverse(e.order)
	for i, b := range e.order {
		e.rank[b] = int32(i)
	}
	e.linkPreds()
}

func (e *Editor) visit(b BlockID) {
	e.rank[b] = 1
	for _, s := range slices.Backward(e.Succs(b)) {
		if e.rank[s] == 0 {
			e.visit(s)
		}
	}
	e.order = append(e.order, b)
}

// linkPreds lists each block's predecessors, in order.
func (e *Editor) linkPreds() {
	e.counts = slice.Zeroed(e.counts, len(e.Blocks))
	e.preds = slice.Zeroed(e.preds, 2*len(e.order))
	for _, b := range e.order {
		for _, s := range e.Succs(b) {
			e.counts[s]++
		}
	}
	free := e.preds
	for _, b := range e.order {
		e.Blocks[b].Preds = free[:0:e.counts[b]]
		free = free[e.counts[b]:]
	}
	for _, b := range e.order {
		for _, s := range e.Succs(b) {
			e.Blocks[s].Preds = append(e.Blocks[s].Preds, b)
		}
	}
}

// splitCriticalEdges puts a block on each edge from a branch to a join.
func (e *Editor) splitCriticalEdges() (changed bool) {
	for _, b := range e.order {
		branch := *e.ExitValue(b)
		if branch.Op != Branch {
			continue
		}
		for i, s := range e.Blocks[b].Succs {
			if len(e.Blocks[s].Preds) > 1 {
				edge := e.NewBlock(0)
				e.Append(edge, Value{Op: Jump, Span: branch.Span})
				e.Blocks[b].Succs[i] = edge
				e.Blocks[edge].Succs[0] = s
				changed = true
			}
		}
	}
	return changed
}

// addPreheadersAndLatches gives each loop one edge in and one back edge.
func (e *Editor) addPreheadersAndLatches() (changed bool) {
	for _, b := range e.order {
		preds := e.Blocks[b].Preds
		firstBackEdge := slices.IndexFunc(preds, func(p BlockID) bool { return e.rank[p] >= e.rank[b] })
		if firstBackEdge >= 0 && len(preds) > 2 {
			e.mergeJumps(preds[:firstBackEdge], b)
			e.mergeJumps(preds[firstBackEdge:], b)
			changed = true
		}
	}
	return changed
}

// mergeJumps makes several jumps to a block meet in a new one first.
func (e *Editor) mergeJumps(preds []BlockID, to BlockID) {
	if len(preds) < 2 {
		return
	}
	join := e.NewBlock(0)
	jump := *e.ExitValue(preds[0])
	phis := make([]ID, len(e.Operands(&jump)))
	for i := range phis {
		phis[i] = e.Append(join, Value{Op: Phi, Aux: int32(i), Span: jump.Span})
	}
	e.Append(join, Value{Op: Jump, Args: e.List(phis...), Span: jump.Span})
	for _, p := range preds {
		e.Blocks[p].Succs[0] = join
	}
	e.Blocks[join].Succs[0] = to
}

// findLoops walks back from each latch to its header, inner loops first. Afterwards a block's
// Loop is the header of the loop around it, itself aside, and a header's End is its loop's size.
func (e *Editor) findLoops() (reducible bool) {
	for _, b := range e.order {
		e.Blocks[b].Analysis = Analysis{Preds: e.Blocks[b].Preds}
	}
	work := e.preorder[:0]
	for _, h := range slices.Backward(e.order) {
		header := &e.Blocks[h]
		hasBackEdge := len(header.Preds) == 2 && e.rank[header.Preds[1]] >= e.rank[h]
		if !hasBackEdge {
			continue
		}
		header.End = 1
		work = append(work, header.Preds[1])
		for len(work) > 0 {
			b := work[len(work)-1]
			work = work[:len(work)-1]
			block := &e.Blocks[b]
			switch {
			case e.rank[b] < e.rank[h]:
				return false // the walk got out without passing the header
			case b == h || block.Loop == h:
			case block.Loop == 0:
				block.Loop = h
				header.End += max(block.End, 1)
				work = append(work, block.Preds...)
			default:
				work = append(work, block.Loop) // skip to the header of the inner loop
			}
		}
	}
	return true
}

// arrange renumbers the blocks in reverse postorder, but with each loop's blocks together.
func (e *Editor) arrange() {
	position := e.rank
	next := slice.Zeroed(e.counts, len(e.Blocks)) // by header, the first free position in its loop
	arranged := slice.Zeroed(e.spare, len(e.order))
	for _, b := range e.order {
		old := &e.Blocks[b]
		at := next[old.Loop]
		position[b] = at
		next[old.Loop] = at + int32(max(old.End, 1))
		block := &arranged[at]
		block.Name, block.Code, block.Succs = old.Name, old.Code, old.Succs
		block.Loop = BlockID(position[old.Loop])
		block.Depth = arranged[block.Loop].Depth
		if old.IsHeader() {
			next[b] = at + 1
			block.Loop = BlockID(at)
			block.End = BlockID(at) + old.End
			block.Depth++
		}
	}
	e.Blocks, e.spare = arranged, e.Blocks
	for b := range e.Blocks {
		e.order[b] = BlockID(b)
		for i, s := range e.Succs(BlockID(b)) {
			e.Blocks[b].Succs[i] = BlockID(position[s])
		}
	}
}

// findDominators is the algorithm of Cooper, Harvey and Kennedy, which needs one round when every loop has one way in.
func (e *Editor) findDominators() {
	blocks := e.Blocks
	passed := slice.Zeroed(e.counts, len(blocks)) // for which join; no walk need go that way twice
	for b := 1; b < len(blocks); b++ {
		dom := blocks[b].Preds[0]
		for _, p := range blocks[b].Preds[1:] {
			for int(p) < b && p != dom && passed[p] != int32(b) {
				if p > dom {
					passed[p] = int32(b)
					p = blocks[p].Dom
				} else {
					passed[dom] = int32(b)
					dom = blocks[dom].Dom
				}
			}
		}
		blocks[b].Dom = dom
	}
	e.preorder = slice.Zeroed(e.preorder, len(blocks))
	e.Preorder = e.preorder
	e.numberDominatorTree()
}

// numberDominatorTree fills in Preorder, First and Last from the dominators.
func (f *Func) numberDominatorTree() {
	blocks := f.Blocks
	for b := range blocks {
		blocks[b].First = 1 // for now, the size of its subtree
	}
	for b := len(blocks) - 1; b > 0; b-- {
		blocks[blocks[b].Dom].First += blocks[b].First
	}
	blocks[0].First, blocks[0].Last = 0, 1
	for b := 1; b < len(blocks); b++ {
		block, dom := &blocks[b], &blocks[blocks[b].Dom]
		size := block.First
		block.First, block.Last = dom.Last, dom.Last+1
		dom.Last += size
		f.Preorder[block.First] = BlockID(b)
	}
}
