package ssa

import "slices"

// reorder gives the graph its normal form, and each block its Place.
// It fails if a loop can be entered elsewhere than at its header.
func (e *Editor) reorder() (reducible bool) {
	e.search()
	if e.splitEdges() {
		e.search()
	}
	if e.funnelLoops() {
		e.search()
	}
	if !e.findLoops() {
		return false
	}
	e.arrange()
	e.linkPreds()
	e.findDominators()
	return true
}

// search lists the reachable blocks in reverse postorder, with a branch's yes before its no.
// A block's rank is its place in that order.
func (e *Editor) search() {
	e.rank, e.order = Zeroed(e.rank, len(e.Blocks)), e.order[:0]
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
	e.counts, e.preds = Zeroed(e.counts, len(e.Blocks)), Zeroed(e.preds, 2*len(e.order))
	for _, b := range e.order {
		for _, s := range e.Succs(b) {
			e.counts[s]++
		}
	}
	room := e.preds
	for _, b := range e.order {
		e.Blocks[b].Preds, room = room[:0:e.counts[b]], room[e.counts[b]:]
	}
	for _, b := range e.order {
		for _, s := range e.Succs(b) {
			e.Blocks[s].Preds = append(e.Blocks[s].Preds, b)
		}
	}
}

// splitEdges puts a block on each edge from a branch to a join.
func (e *Editor) splitEdges() (changed bool) {
	for _, b := range e.order {
		if exit := e.Values[e.Exit(b)]; exit.Op == Branch {
			for i, s := range e.Blocks[b].Succs {
				if len(e.Blocks[s].Preds) > 1 {
					edge := e.NewBlock(0)
					e.Append(edge, Value{Op: Jump, Span: exit.Span})
					e.Blocks[b].Succs[i], e.Blocks[edge].Succs[0], changed = edge, s, true
				}
			}
		}
	}
	return changed
}

// funnelLoops gives each loop one edge in and one edge back.
func (e *Editor) funnelLoops() (changed bool) {
	for _, b := range e.order {
		preds := e.Blocks[b].Preds
		back := slices.IndexFunc(preds, func(p BlockID) bool { return e.rank[p] >= e.rank[b] })
		if back >= 0 && len(preds) > 2 {
			e.funnel(preds[:back], b)
			e.funnel(preds[back:], b)
			changed = true
		}
	}
	return changed
}

// funnel makes several jumps to a block meet in a new one first.
func (e *Editor) funnel(preds []BlockID, to BlockID) {
	if len(preds) < 2 {
		return
	}
	join, jump := e.NewBlock(0), e.Values[e.Exit(preds[0])]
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
		e.Blocks[b].Place = Place{Preds: e.Blocks[b].Preds}
	}
	work := e.preorder[:0]
	for _, h := range slices.Backward(e.order) {
		header := &e.Blocks[h]
		if len(header.Preds) != 2 || e.rank[header.Preds[1]] < e.rank[h] {
			continue
		}
		header.End = 1
		for work = append(work, header.Preds[1]); len(work) > 0; {
			b := work[len(work)-1]
			work = work[:len(work)-1]
			if e.rank[b] < e.rank[h] {
				return false
			}
			if block := &e.Blocks[b]; b != h && block.Loop == 0 {
				block.Loop = h
				header.End += max(block.End, 1)
				work = append(work, block.Preds...)
			} else if b != h && block.Loop != h {
				work = append(work, block.Loop)
			}
		}
	}
	return true
}

// arrange renumbers the blocks in reverse postorder, but with each loop's blocks together.
func (e *Editor) arrange() {
	position, next := e.rank, Zeroed(e.counts, len(e.Blocks)) // next is the free place in a header's loop
	arranged := Zeroed(e.spare, len(e.order))
	for _, b := range e.order {
		old := &e.Blocks[b]
		at := next[old.Loop]
		position[b], next[old.Loop] = at, at+int32(max(old.End, 1))
		block := &arranged[at]
		block.Name, block.Code, block.Succs = old.Name, old.Code, old.Succs
		block.Loop = BlockID(position[old.Loop])
		block.Depth = arranged[block.Loop].Depth
		if old.End != 0 {
			next[b] = at + 1
			block.Loop, block.End = BlockID(at), BlockID(at)+old.End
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
	passed := Zeroed(e.counts, len(blocks)) // for which join; no walk need go that way twice
	for b := 1; b < len(blocks); b++ {
		dom := blocks[b].Preds[0]
		for _, p := range blocks[b].Preds[1:] {
			for int(p) < b && p != dom && passed[p] != int32(b) {
				if p > dom {
					passed[p], p = int32(b), blocks[p].Dom
				} else {
					passed[dom], dom = int32(b), blocks[dom].Dom
				}
			}
		}
		blocks[b].Dom = dom
	}
	e.preorder = Zeroed(e.preorder, len(blocks))
	e.Preorder = e.preorder
	e.numberTree()
}

// numberTree fills in Preorder, First and Last from the dominators.
func (f *Func) numberTree() {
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
