package ssa

import (
	"slices"
	"sync/atomic"
)

// dropTrivialPhis replaces each phi that has only one value but itself. One may make another trivial,
// before or after it, so the sweeps go both ways.
func (e *Editor) dropTrivialPhis() {
	phis := e.work[:0]
	for b := range e.Blocks {
		for _, v := range e.Blocks[b].Code {
			value := &e.Values[v]
			if value.Block = BlockID(b); value.Op == Phi {
				phis = append(phis, v)
			}
		}
	}
	for count := -1; count != len(phis); slices.Reverse(phis) {
		count = len(phis)
		phis = slices.DeleteFunc(phis, func(phi ID) bool {
			only := e.onlyValue(phi)
			if only != None {
				e.Replace(phi, only)
			}
			return only != None
		})
	}
	e.work = phis
}

func (e *Editor) onlyValue(phi ID) (only ID) {
	for _, pred := range e.Blocks[e.Values[phi].Block].Preds {
		if v := e.Find(e.Incoming(phi, pred)); v != phi && v != only {
			if only != None {
				return None
			}
			only = v
		}
	}
	return only
}

// live is the number of a value that is needed, until it gets its own.
const live ID = -1

// markLive finds the values that effects depend on. It numbers the leaves, and lists them.
func (e *Editor) markLive() (leaves []ID, count int) {
	numbers, work := Zeroed(e.numbers, len(e.Values)), e.work[:0]
	leaves = e.current[:0]
	for v := None; len(leaves) <= e.Params; v++ {
		if v == None || e.Values[v].Op == Param {
			numbers[v], leaves = ID(len(leaves)), append(leaves, v)
		}
	}
	need := func(v ID) {
		switch {
		case numbers[v] != None:
		case e.Values[v].Op.IsLeaf():
			numbers[v], leaves = ID(len(leaves)), append(leaves, v)
		default:
			numbers[v], work = live, append(work, v)
		}
	}
	for b := range e.Blocks {
		for _, root := range e.Blocks[b].Code {
			if !e.Values[root].Op.HasEffect() {
				continue
			}
			for need(root); len(work) > 0; count++ {
				v := work[len(work)-1]
				work = work[:len(work)-1]
				switch value := e.Refresh(v); value.Op {
				case Jump: // its operands are needed only if their phis are
				case Phi:
					for _, pred := range e.Blocks[value.Block].Preds {
						need(e.Find(e.Incoming(v, pred)))
					}
				default:
					for _, operand := range e.Operands(value) {
						need(operand)
					}
				}
			}
		}
	}
	e.numbers, e.work, e.current = numbers, work, leaves
	return leaves, count + len(leaves)
}

// continues tells whether block b is only the rest of the one before it.
func (e *Editor) continues(b int) bool {
	return b < len(e.Blocks) && len(e.Blocks[b].Preds) == 1 && e.Values[e.Exit(e.Blocks[b].Preds[0])].Op == Jump
}

// compact copies what is live to a new function, and joins the blocks that continue each other.
func (e *Editor) compact() *Func {
	leaves, count := e.markLive()
	f := &Func{Name: e.Name, Line: e.Line, Column: e.Column, Span: e.Span, Params: e.Params, Values: make([]Value, 0, count)}
	for _, v := range leaves {
		leaf := e.Values[v]
		if leaf.Op == Frame {
			f.Frame = e.Frame
		}
		f.Values = append(f.Values, leaf)
	}
	e.rank = Zeroed(e.rank, len(e.Blocks)+1) // each block's new number
	for b := range e.Blocks {
		if e.rank[b+1] = e.rank[b] + 1; e.continues(b + 1) {
			e.rank[b+1]--
			e.numbers[e.Exit(BlockID(b))] = None
		}
		phis := int32(0)
		for _, v := range e.Blocks[b].Code {
			if e.numbers[v] == live {
				e.numbers[v], f.Values = ID(len(f.Values)), append(f.Values, e.Values[v])
				value := &f.Values[len(f.Values)-1]
				if value.Block = BlockID(e.rank[b]); value.Op == Phi {
					value.Aux, phis = phis, phis+1
				} else if value.Op == Jump {
					value.Args = e.liveOperands(BlockID(b))
				}
			}
		}
	}
	e.copyOperands(f)
	e.copyBlocks(f, len(leaves))
	return f
}

// liveOperands lists what a block's jump carries for the phis that remain.
func (e *Editor) liveOperands(b BlockID) [2]ID {
	start := len(e.Lists)
	if jump := &e.Values[e.Exit(b)]; jump.Args[0] != jump.Args[1] {
		for _, v := range e.Blocks[e.Blocks[b].Succs[0]].Code {
			if op := e.Values[v].Op; op == Phi && e.numbers[v] != None {
				e.Lists = append(e.Lists, e.Find(e.Incoming(v, b)))
			} else if op.HasEffect() {
				break
			}
		}
	}
	return [2]ID{ID(start), ID(len(e.Lists))}
}

func (e *Editor) copyOperands(f *Func) {
	lists := e.work[:0]
	for v := range f.Values {
		value := &f.Values[v]
		switch operandCounts[value.Op] {
		case 2:
			value.Args = [2]ID{e.numbers[value.Args[0]], e.numbers[value.Args[1]]}
		case 1:
			value.Args = [2]ID{e.numbers[value.Args[0]]}
		case listed:
			start := len(lists)
			for _, operand := range e.Operands(value) {
				lists = append(lists, e.numbers[operand])
			}
			value.Args = [2]ID{ID(start), ID(len(lists))}
		}
	}
	f.Lists, e.work = slices.Clone(lists), lists
}

func (e *Editor) copyBlocks(f *Func, start int) {
	count, ids := int(e.rank[len(e.Blocks)]), sequence(len(f.Values))
	room := make([]BlockID, count, 3*count)
	f.Blocks, f.Preorder = make([]Block, count), room[:count:count]
	renumbered := func(b BlockID) BlockID { return BlockID(e.rank[b]) }
	for b := range e.Blocks {
		old, block := &e.Blocks[b], &f.Blocks[e.rank[b]]
		if b == 0 || e.rank[b-1] != e.rank[b] {
			for _, pred := range old.Preds {
				room = append(room, renumbered(pred))
			}
			block.Preds = slices.Clip(room[len(room)-len(old.Preds):])
			block.Dom, block.Loop, block.Depth, block.End = renumbered(old.Dom), renumbered(old.Loop), old.Depth, renumbered(old.End)
		}
		if block.Name == 0 {
			block.Name = old.Name
		}
		if e.rank[b+1] != e.rank[b] {
			end := int(e.numbers[e.Exit(BlockID(b))]) + 1
			block.Code, start = ids[start:end:end], end
			for i, s := range e.Succs(BlockID(b)) {
				block.Succs[i] = renumbered(s)
			}
		}
	}
	f.numberTree()
}

var counting atomic.Pointer[[]ID]

// sequence gives at least the first n IDs. The code of every finished block is a slice of these.
func sequence(n int) []ID {
	if ids := counting.Load(); ids != nil && len(*ids) >= n {
		return *ids
	}
	ids := make([]ID, 2*n)
	for i := range ids {
		ids[i] = ID(i)
	}
	counting.Store(&ids)
	return ids
}
