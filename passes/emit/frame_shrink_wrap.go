package emit

import (
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

// frameRegion is the set of blocks that run with the frame made. Shrink-wrapping (Chow, 1988) leaves
// out those that can do without, such as the base case of a recursion, and puts a prologue at each way in.
type frameRegion struct {
	// isShrunk says that the region is the blocks marked inside. Otherwise it is the whole function.
	isShrunk bool
	inside   []bool // by block
	flow     machine.ControlFlow
}

// maxPrologueCode bounds the instructions in all the copies of one function's prologue.
const maxPrologueCode = 48

func (r *frameRegion) coverAll() { r.isShrunk = false }

// shrink narrows the region to the blocks that need the frame, unless that takes too many prologues.
func (r *frameRegion) shrink(p *machine.Program, f *machine.Function, saved target.RegSet, coldRoutines []bool) {
	r.flow.Analyze(p, f, coldRoutines)
	r.inside = slice.Zeroed(r.inside, len(f.Blocks))
	for b := range f.Blocks {
		block := &f.Blocks[b]
		r.inside[b] = overwrites(p, block, saved) || p.UsesFrame(block, r.flow.Blocks[b].IsCold)
	}
	r.flow.GrowRegion(r.inside)

	prologues := 0
	for _, b := range r.flow.Order {
		if r.flow.IsRegionEntry(r.inside, b) {
			prologues++
		}
	}
	prologueSize := 1 + saved.Count()
	r.isShrunk = prologues*prologueSize <= maxPrologueCode
}

// overwrites tells whether a block changes a register that must have been saved first.
func overwrites(p *machine.Program, block *machine.Block, saved target.RegSet) bool {
	if block.EndsInUnreachable() { // no caller will look
		return false
	}
	var written target.RegSet
	for i := range block.Code {
		in := &block.Code[i]
		if in.Op == target.Call {
			written |= p.Clobbers(in.Args[0]) // but not the link, which a call can save for itself
		} else {
			written |= writtenBy(p, in)
		}
	}
	return written&saved != 0
}

func (r *frameRegion) contains(block int) bool { return !r.isShrunk || r.inside[block] }

func (r *frameRegion) needsPrologue(block int) bool {
	if r.isShrunk {
		return r.flow.IsRegionEntry(r.inside, int32(block))
	}
	return block == 0
}
