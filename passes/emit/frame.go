package emit

import (
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// frame, from allocated to framed, gives each function its stack frame, and replaces
// each generic instruction by the target's sequence for it.
//
//	CALL @f, 1; RETURN 0
//	addiu $sp, $sp, -4; sw $ra, 0($sp); jal @f; lw $ra, 0($sp); addiu $sp, $sp, 4; jr $ra
//
// It takes three steps: lay the frame out (frame_layout.go), choose the blocks that have
// it (frame_shrink_wrap.go), and write the code with its prologues and epilogues (here).
func frame(c *pass.Context, p *machine.Program, shrinkWrap bool) (*machine.Program, error) {
	coldRoutines := p.ColdRoutines()
	return machine.Transform(c, p, machine.Framed, func(fr *framer, f *machine.Function) error {
		fr.target = p.Target
		fr.layout = layOutFrame(p, f)
		fr.region.coverAll()
		if shrinkWrap && fr.layout.size > 0 {
			fr.region.shrink(p, f, fr.layout.saved, coldRoutines)
		}
		f.Blocks = fr.writeFunction(f)
		f.Temps = nil
		return fr.out.Err()
	})
}

// frameOptions are the keys of the pass's entry in a pipeline.
type frameOptions struct {
	ShrinkWrap spec.Text `spec:"shrink-wrap" doc:"When frame makes a frame only on the paths that need one, and color allocates to suit. The default is opt >= 1."`
}

func prepareFrame(s *pass.Setup) (pass.Step, error) {
	var options frameOptions
	if err := s.Options(&options); err != nil {
		return nil, err
	}
	shrinkWrap, err := s.Holds(options.ShrinkWrap, s.Opt >= 1)
	return pass.Unary(func(c *pass.Context, p *machine.Program) (*machine.Program, error) {
		return frame(c, p, shrinkWrap)
	}), err
}

// framer writes one function at a time.
type framer struct {
	target *target.Target
	layout frameLayout
	region frameRegion
	out    machine.Writer

	// These describe the block that is being written.
	hasFrame, neverReturns bool
	// span is the source of the instruction that is being replaced.
	span ir.Span
}

func (fr *framer) writeFunction(f *machine.Function) []machine.Block {
	epilogues := (fr.layout.saved.Count() + 1) * fr.layout.exits
	fr.out.Reserve(len(f.Blocks), f.Size()+f.Size()/8+maxPrologueCode+epilogues)
	for b := range f.Blocks {
		block := &f.Blocks[b]
		fr.hasFrame = fr.region.contains(b)
		fr.neverReturns = block.EndsInUnreachable()
		fr.out.Begin(block.Label)
		if fr.region.needsPrologue(b) {
			fr.prologue()
		}
		tailCallStart := startOfTailCall(block.Code)
		for i, in := range block.Code {
			fr.instruction(fr.withRealRegisters(in), i >= tailCallStart)
		}
	}
	return fr.out.Blocks()
}

// startOfTailCall gives the index from which a block's code prepares a tail call. With no tail call, that is its length.
func startOfTailCall(code []machine.Instr) int {
	start := len(code)
	if start == 0 || code[start-1].Op != target.TailCall {
		return start
	}
	for start > 0 && code[start-1].Op != target.Call {
		start--
	}
	return start
}

// withRealRegisters replaces each virtual register by the one that it was allocated.
func (fr *framer) withRealRegisters(in machine.Instr) machine.Instr {
	for i, operand := range fr.target.Instructions[in.Op].Operands {
		if operand.Kind == target.Register {
			in.Args[i] = int32(in.At[i])
			in.At[i] = 0
		}
	}
	return in
}

// instruction writes the target's code for a generic instruction, and any other as it is.
func (fr *framer) instruction(in machine.Instr, inTailCall bool) {
	fr.span = in.Span
	first, second := in.Args[0], in.Args[1]
	switch in.Op {
	case target.Copy: // COPY register, register
		fr.sequence(target.Move, target.SequenceArgs{Dst: first, Src: second, Class: fr.target.ClassOf(first)})
	case target.Spill: // SPILL [slot], register
		fr.store(second, fr.layout.slots[first])
	case target.Reload: // RELOAD register, [slot]
		fr.load(first, fr.layout.slots[second])
	case target.Parameter: // PARAMETER register, [n]
		fr.load(first, fr.layout.incomingArgument(second, first))
	case target.Argument: // ARGUMENT [n], register
		if inTailCall { // the callee's frame takes the place of this one
			fr.store(second, fr.layout.incomingArgument(first, second))
		} else {
			fr.store(second, fr.layout.outgoingArgument(first, second))
		}
	case target.Call:
		fr.call(first)
	case target.TailCall:
		fr.epilogue()
		fr.sequence(target.TailOut, target.SequenceArgs{Callee: first})
	case target.Return:
		fr.epilogue()
		fr.sequence(target.ReturnOut, target.SequenceArgs{})
	case target.Jump:
		fr.sequence(target.JumpTo, target.SequenceArgs{To: first})
	default:
		fr.out.Add(in)
	}
}

// prologue makes the frame, and saves registers in it.
func (fr *framer) prologue() {
	fr.span = ir.Span{}
	fr.moveStackPointer(-fr.layout.size)
	for register, offset := range fr.layout.savedRegisters {
		fr.store(register, offset)
	}
}

// epilogue undoes the prologue, if one has run.
func (fr *framer) epilogue() {
	if !fr.hasFrame {
		return
	}
	for register, offset := range fr.layout.savedRegisters {
		fr.load(register, offset)
	}
	fr.moveStackPointer(fr.layout.size)
}

// call writes a call, which overwrites the link register. Where no prologue has saved that, it is pushed and popped here.
// Likewise, the stack pointer is aligned here where no prologue has done it.
func (fr *framer) call(callee int32) {
	mustSaveLink := !fr.hasFrame && !fr.neverReturns && fr.target.Link != target.NoRegister
	room := int32(0)
	if mustSaveLink {
		room = target.WordSize
	}
	if !fr.hasFrame {
		room = fr.target.AlignFrame(room)
	}
	fr.moveStackPointer(-room)
	if mustSaveLink {
		fr.store(fr.target.Link, 0)
	}
	fr.sequence(target.CallOut, target.SequenceArgs{Callee: callee})
	if mustSaveLink {
		fr.load(fr.target.Link, 0)
	}
	fr.moveStackPointer(room)
}

func (fr *framer) moveStackPointer(bytes int32) {
	if bytes != 0 {
		fr.sequence(target.Adjust, target.SequenceArgs{Offset: bytes})
	}
}

func (fr *framer) load(register machine.Reg, offset int32) {
	fr.sequence(target.LoadSlot, target.SequenceArgs{Dst: register, Offset: offset, Class: fr.target.ClassOf(register)})
}

func (fr *framer) store(register machine.Reg, offset int32) {
	fr.sequence(target.StoreSlot, target.SequenceArgs{Src: register, Offset: offset, Class: fr.target.ClassOf(register)})
}

// sequence writes what the target's spec has under its key sequences.
func (fr *framer) sequence(which target.Sequence, args target.SequenceArgs) {
	fr.out.AddSequence(fr.target, which, args, fr.span)
}
