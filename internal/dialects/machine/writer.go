package machine

import (
	"cmp"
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
}

// maxSlab is the most instructions that a slab holds, unless one function needs more.
const maxSlab = 1 << 13

// Reserve makes room for a function of about so many blocks and instructions.
func (w *Writer) Reserve(blocks, size int) {
	w.blocks, w.starts = make([]Block, 0, blocks), slices.Grow(w.starts[:0], blocks)
	if cap(w.Code) < size {
		w.slab = min(2*w.slab+size, maxSlab)
		w.Code = make([]Instr, 0, max(size, w.slab))
	}
}

// Begin starts a block.
func (w *Writer) Begin(label ir.Name) {
	w.blocks, w.starts = append(w.blocks, Block{Label: label}), append(w.starts, int32(len(w.Code)))
}

// Add appends an instruction to the block.
func (w *Writer) Add(in Instr) { w.Code = append(w.Code, in) }

// AddSequence appends the target's instructions for a step, whose variables have their values.
func (w *Writer) AddSequence(t *target.Target, step target.Step, values *target.Values, span ir.Span) {
	lines, err := t.Choose(step, values)
	values.Err = cmp.Or(values.Err, err)
	for i := range lines {
		args, _ := values.Fill(&lines[i])
		w.Add(Instr{Op: lines[i].Op, Args: args, Span: span})
	}
}

// Blocks gives the blocks, and empties the writer.
func (w *Writer) Blocks() []Block {
	blocks := w.blocks
	for i, end := len(blocks)-1, int32(len(w.Code)); i >= 0; i, end = i-1, w.starts[i] {
		blocks[i].Code = w.Code[w.starts[i]:end:end]
	}
	w.Code, w.blocks, w.starts = w.Code[len(w.Code):], nil, w.starts[:0]
	return blocks
}

// Discard empties the writer, and takes back the room of what it held.
func (w *Writer) Discard() { w.Code, w.blocks, w.starts = w.Code[:0], nil, w.starts[:0] }

// Clone copies a function's blocks and their code.
func (w *Writer) Clone(f *Function) []Block {
	w.Reserve(len(f.Blocks), f.Size())
	for _, block := range f.Blocks {
		w.Begin(block.Label)
		w.Code = append(w.Code, block.Code...)
	}
	return w.Blocks()
}
