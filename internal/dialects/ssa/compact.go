package ssa

import (
	"slices"
	"sync/atomic"

	"github.com/nano/nano/internal/base/slice"
)

// dropTrivialPhis replaces each phi that has only one value but itself. One may make another trivial,
// before or after it, so the sweeps go both ways.
func (e *Editor) dropTrivialPhis() {
	phis := e.work[:0]
	for b := range e.Blocks {
		for _, v := range e.Blocks[b].Code {
			value := &e.Values[v]
			value.Block = BlockID(b)
			if value.Op == Phi {
				phis = append(phis, v)
			}
		}
	}
	for {
		count := len(phis)
		phis = slices.DeleteFunc(phis, e.replaceIfTrivial)
		if len(phis) == count {
			break
		}
		slices.Reverse(phis)
	}
	e.work = phis
}

func (e *Editor) replaceIfTrivial(phi ID) (replaced bool) {
	only := None
	for _, pred := range e.Blocks[e.Values[phi].Block].Preds {
		v := e.Find(e.Incoming(phi, pred))
		if v == phi || v == only {
			continue
		}
		if only != None {
			return false
		}
		only = v
	}
	if only == None {
		return false
	}
	e.Replace(phi, only)
	return true
}

// live marks, in Editor.numbers, a value that is needed but has no new number yet.
const live ID = -1

// markLive is dead code elimination: it marks the values that effects depend on, and counts them.
// It also numbers the leaves, and lists them.
func (e *Editor) markLive() (leaves []ID, count int) {
	numbers := slice.Zeroed(e.numbers, len(e.Values))
	work := e.work[:0]
	leaves = e.current[:0]
	for v := None; len(leaves) <= e.Params; v++ {
		if v == None || e.Values[v].Op == Param {
			numbers[v] = ID(len(leaves))
			leaves = append(leaves, v)
		}
	}
	mark := func(v ID) {
		switch {
		case numbers[v] != None:
		case e.Values[v].Op.IsLeaf():
			numbers[v] = ID(len(leaves))
			leaves = append(leaves, v)
		default:
			numbers[v] = live
			work = append(work, v)
		}
	}
	for b := range e.Blocks {
		for _, root := range e.Blocks[b].Code {
			if !e.Values[root].Op.HasEffect() {
				continue
			}
			mark(root)
			for len(work) > 0 {
				v := work[len(work)-1]
				work = work[:len(work)-1]
				count++
				value := e.Refresh(v)
				switch value.Op {
				case Jump: // its operands are needed only if their phis are
				case Phi:
					for _, pred := range e.Blocks[value.Block].Preds {
						mark(e.Find(e.Incoming(v, pred)))
					}
				default:
					for _, operand := range e.Operands(value) {
						mark(operand)
					}
				}
			}
		}
	}
	e.numbers, e.work, e.current = numbers, work, leaves
	return leaves, count + len(leaves)
}

// mergesWithPrevious tells whether the only way to block b is a jump, which then comes from the block before it.
func (e *Editor) mergesWithPrevious(b int) bool {
	if b == len(e.Blocks) {
		return false
	}
	preds := e.Blocks[b].Preds
	return len(preds) == 1 && e.ExitValue(preds[0]).Op == Jump
}

// compact copies what is live to a new function, and merges the blocks that run straight into each other.
func (e *Editor) compact() *Func {
	leaves, count := e.markLive()
	f := &Func{
		Name: e.Name, Line: e.Line, Column: e.Column, Span: e.Span,
		Params: e.Params, Result: e.Result, Values: make([]Value, 0, count),
	}
	for _, v := range leaves {
		if e.Values[v].Op == Frame {
			f.Frame = e.Frame
		}
		f.Values = append(f.Values, e.Values[v])
	}
	e.links = Links{Callees: e.links.Callees[:0], Faults: e.links.Faults[:0]}
	e.rank = slice.Zeroed(e.rank, len(e.Blocks)+1) // each block's new number
	for b := range e.Blocks {
		if e.mergesWithPrevious(b + 1) {
			e.rank[b+1] = e.rank[b]
			e.numbers[e.Exit(BlockID(b))] = None
		} else {
			e.rank[b+1] = e.rank[b] + 1
		}
		e.copyCode(f, BlockID(b))
	}
	e.copyOperands(f)
	e.copyBlocks(f, len(leaves))
	f.Links = Links{slices.Clone(e.links.Callees), slices.Clone(e.links.Faults), e.links.Returns}
	return f
}

// copyCode copies a block's live values, numbers them, and notes their links.
func (e *Editor) copyCode(f *Func, b BlockID) {
	phis := int32(0)
	for _, v := range e.Blocks[b].Code {
		if e.numbers[v] != live {
			continue
		}
		e.numbers[v] = ID(len(f.Values))
		f.Values = append(f.Values, e.Values[v])
		value := &f.Values[len(f.Values)-1]
		value.Block = BlockID(e.rank[b])
		switch value.Op {
		case Phi:
			value.Aux = phis
			phis++
		case Jump:
			value.Args = e.liveOperands(b)
		case Call, TailCall:
			e.links.Callees = append(e.links.Callees, value.Aux)
		case Check:
			e.links.Faults = append(e.links.Faults, value.Aux)
		}
		if value.Op.IsReturn() {
			e.links.Returns = true
		}
	}
}

// liveOperands lists what a block's jump carries for the phis that remain.
func (e *Editor) liveOperands(b BlockID) [2]ID {
	start := ID(len(e.Lists))
	if len(e.Operands(e.ExitValue(b))) == 0 {
		return [2]ID{start, start}
	}
	target := e.Blocks[b].Succs[0]
	for _, v := range e.Blocks[target].Code {
		op := e.Values[v].Op
		if op.HasEffect() {
			break // no phi comes after this
		}
		if op == Phi && e.numbers[v] != None {
			e.Lists = append(e.Lists, e.Find(e.Incoming(v, b)))
		}
	}
	return [2]ID{start, ID(len(e.Lists))}
}

// copyOperands gives the new function's operands their new numbers.
func (e *Editor) copyOperands(f *Func) {
	lists := e.work[:0]
	for v := range f.Values {
		value := &f.Values[v]
		switch value.Op.arity() {
		case 2:
			value.Args = [2]ID{e.numbers[value.Args[0]], e.numbers[value.Args[1]]}
		case 1:
			value.Args = [2]ID{e.numbers[value.Args[0]]}
		case variadic:
			start := len(lists)
			for _, operand := range e.Operands(value) {
				lists = append(lists, e.numbers[operand])
			}
			value.Args = [2]ID{ID(start), ID(len(lists))}
		}
	}
	f.Lists = slices.Clone(lists)
	e.work = lists
}

// copyBlocks makes the new function's blocks, whose code begins at the value start.
func (e *Editor) copyBlocks(f *Func, start int) {
	count := int(e.rank[len(e.Blocks)])
	ids := sequence(len(f.Values))
	storage := make([]BlockID, count, 3*count) // one allocation holds Preorder and every Preds
	f.Blocks = make([]Block, count)
	f.Preorder = storage[:count:count]
	renumbered := func(b BlockID) BlockID { return BlockID(e.rank[b]) }
	for b := range e.Blocks {
		old, block := &e.Blocks[b], &f.Blocks[e.rank[b]]
		startsBlock := b == 0 || e.rank[b-1] != e.rank[b]
		if startsBlock {
			for _, pred := range old.Preds {
				storage = append(storage, renumbered(pred))
			}
			block.Preds = slices.Clip(storage[len(storage)-len(old.Preds):])
			block.Dom = renumbered(old.Dom)
			block.Loop = renumbered(old.Loop)
			block.Depth = old.Depth
			block.End = renumbered(old.End)
		}
		if block.Name == 0 {
			block.Name = old.Name
		}
		endsBlock := e.rank[b+1] != e.rank[b]
		if endsBlock {
			end := int(e.numbers[e.Exit(BlockID(b))]) + 1
			block.Code = ids[start:end:end]
			start = end
			for i, s := range e.Succs(BlockID(b)) {
				block.Succs[i] = renumbered(s)
			}
		}
	}
	f.numberDominatorTree()
}

var sharedSequence atomic.Pointer[[]ID]

// sequence gives at least the first n IDs. The code of every finished block is a slice of these.
func sequence(n int) []ID {
	known := sharedSequence.Load()
	if known != nil && len(*known) >= n {
		return *known
	}
	ids := make([]ID, 2*n)
	for i := range ids {
		ids[i] = ID(i)
	}
	sharedSequence.Store(&ids)
	return ids
}
