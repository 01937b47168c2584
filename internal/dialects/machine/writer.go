package machine

import (
	"slices"

	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
)

// Writer collects a function's blocks. It writes one function after another into slabs, so
// code is not copied again once it is written. The zero Writer is ready.
type Writer struct {
	// Code is what has been added since Blocks was last called.
	Code   []Instr
	blocks []Block
	starts []int32
	slab   int // the size of the last
	values target.Values
}

// maxSlab is the most instructions that a slab holds, unless one function needs more.
const maxSlab = 1 << 13

// Reserve makes room for a function of about so many blocks and instructions.
func (w *Writer) Reserve(blocks, size int) {
	w.blocks = make([]Block, 0, blocks)
	w.starts = slices.Grow(w.starts[:0], blocks)
	if cap(w.Code) < size {
		w.slab = min(2*w.slab+size, maxSlab)
		w.Code = make([]Instr, 0, max(size, w.slab))
	}
}

// Begin starts a block.
func (w *Writer) Begin(label ir.Name) {
	w.blocks = append(w.blocks, Block{Label: label})
	w.starts = append(w.starts, int32(len(w.Code)))
}

// Add appends an instruction to the block.
func (w *Writer) Add(in Instr) { w.Code = append(w.Code, in) }

// AddSequence appends the target's instructions for one of its sequences.
func (w *Writer) AddSequence(t *target.Target, sequence target.Sequence, args target.SequenceArgs, span ir.Span) {
	lines := t.Choose(sequence, args, &w.values)
	for i := range lines {
		operands, _ := w.values.Fill(&lines[i])
		w.Add(Instr{Op: lines[i].Op, Args: operands, Span: span})
	}
}

// Err is the first error of any AddSequence.
func (w *Writer) Err() error { return w.values.Err }

// Blocks gives the blocks, and empties the writer.
func (w *Writer) Blocks() []Block {
	blocks := w.blocks
	end := int32(len(w.Code))
	for i := len(blocks) - 1; i >= 0; i-- {
		blocks[i].Code = w.Code[w.starts[i]:end:end]
		end = w.starts[i]
	}
	w.Code = w.Code[len(w.Code):]
	w.Discard()
	return blocks
}

// Discard empties the writer, and takes back the room of what it held.
func (w *Writer) Discard() {
	w.Code = w.Code[:0]
	w.blocks = nil
	w.starts = w.starts[:0]
}

// Clone copies a function's blocks and their code.
func (w *Writer) Clone(f *Function) []Block {
	w.Reserve(len(f.Blocks), f.Size())
	for _, block := range f.Blocks {
		w.Begin(block.Label)
		w.Code = append(w.Code, block.Code...)
	}
	return w.Blocks()
}
