package backend

import (
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// frame, from allocated to framed, gives each function its stack frame and puts
// the target's sequences for the generic instructions.
//
//	CALL @f, 1; RETURN 0
//	addiu $sp, $sp, -4; sw $ra, 0($sp); jal @f; lw $ra, 0($sp); addiu $sp, $sp, 4; jr $ra
//
// From the stack pointer up, a frame holds the captured variables, the spill slots, the saved
// registers and the arguments that came on the stack. A caller puts those just below its own
// stack pointer, so they belong to the callee's frame, and a tail call may pass any number.
//
// From -O1 on the frame is shrink-wrapped: it is made only on the paths that need it, and a call that
// seldom happens, such as one to flush a buffer, gets a frame of its own for just the link.
func frame(c *pass.Context, p *machine.Program) (*machine.Program, error) {
	slow := p.Slow()
	return machine.Transform(c, p, machine.Framed, func(fr *framer, f *machine.Function) error {
		fr.Program, fr.values.Slots = p, machine.Zeroed(fr.values.Slots, target.SlotCallee+1)
		fr.layOut(f)
		fr.Reserve(len(f.Blocks), f.Size()+(fr.saved.Count()+1)*fr.exits+maxPrologues+f.Size()/8)
		wraps := c.Opt > 0 && fr.size > 0 && fr.wrap(f, slow)
		for b, block := range f.Blocks {
			fr.Begin(block.Label)
			if fr.isFramed, fr.isDoomed = !wraps || fr.framed[b], block.IsDoomed(); !wraps && b == 0 || wraps && fr.outline.Enters(fr.framed, int32(b)) {
				fr.prologue()
			}
			tail := tailArguments(block.Code)
			for i := range block.Code {
				fr.expand(block.Code[i], i >= tail)
			}
		}
		f.Blocks, f.Temps = fr.Blocks(), nil
		return fr.values.Err
	})
}

// framer is one worker's state.
type framer struct {
	*machine.Program
	machine.Writer
	values target.Values
	span   ir.Span

	// The frame: its size, where its parts start, and the registers that it keeps.
	size, slotsAt, savedAt int32
	saved                  target.RegSet
	exits                  int // returns and tail calls

	outline machine.Outline
	framed  []bool // by block
	// isFramed and isDoomed describe the block in hand.
	isFramed, isDoomed bool
}

const word = target.WordSize

// layOut sizes the frame. A function saves what it writes and may not clobber, unless it never returns.
func (fr *framer) layOut(f *machine.Function) {
	var written target.RegSet
	slots, arguments, calls := int32(0), int32(f.Params), false
	fr.exits = 0
	for _, block := range f.Blocks {
		for i := range block.Code {
			in := &block.Code[i]
			if calls = calls || in.Op == target.Call; !block.IsDoomed() {
				written |= fr.writes(in)
			}
			switch in.Op {
			case target.Spill:
				slots = max(slots, in.Args[0]+1)
			case target.Reload:
				slots = max(slots, in.Args[1]+1)
			case target.TailCall:
				arguments, fr.exits = max(arguments, in.Args[1]), fr.exits+1
			case target.Return:
				fr.exits++
			}
		}
	}
	if fr.saved = written & fr.Target.General &^ f.Clobbers; fr.exits == 0 {
		fr.saved = 0
	}
	fr.slotsAt = (f.Frame + word - 1) &^ (word - 1)
	fr.savedAt = fr.slotsAt + word*slots
	if fr.size = fr.savedAt + word*int32(fr.saved.Count()); fr.size > 0 || calls {
		fr.size += word * max(0, arguments-int32(len(fr.Target.Arguments)))
	}
}

func (fr *framer) writes(in *machine.Instr) target.RegSet {
	_, written := fr.Implicit(in)
	for _, operand := range fr.Target.Instructions[in.Op].Writes {
		written |= 1 << in.At[operand]
	}
	return written
}

// maxPrologues bounds the instructions in all the copies of one function's prologue.
const maxPrologues = 48

// wrap finds the blocks that need the frame, and tells whether to leave the others without.
func (fr *framer) wrap(f *machine.Function, slow []bool) bool {
	fr.outline.Draw(fr.Program, f, slow)
	fr.framed = machine.Zeroed(fr.framed, len(f.Blocks))
	for b := range f.Blocks {
		block, written := &f.Blocks[b], target.RegSet(0)
		for i := range block.Code {
			if in := &block.Code[i]; in.Op == target.Call {
				written |= fr.Clobbers(in.Args[0])
			} else {
				written |= fr.writes(in)
			}
		}
		fr.framed[b] = written&fr.saved != 0 && !block.IsDoomed() || fr.UsesFrame(block, fr.outline.Blocks[b].Rare)
	}
	fr.outline.Enclose(fr.framed)
	prologues := 0
	for _, b := range fr.outline.Order {
		if fr.outline.Enters(fr.framed, b) {
			prologues++
		}
	}
	return prologues*(1+fr.saved.Count()) <= maxPrologues
}

func (fr *framer) prologue() {
	fr.span = ir.Span{}
	fr.adjust(-fr.size)
	fr.transfer(target.StoreSlot)
}

func (fr *framer) epilogue() {
	if fr.isFramed {
		fr.transfer(target.LoadSlot)
		fr.adjust(fr.size)
	}
}

func (fr *framer) call(callee int32) {
	savesLink := !fr.isFramed && !fr.isDoomed
	if savesLink {
		fr.adjust(-word)
		fr.access(target.StoreSlot, fr.Target.Link, 0)
	}
	fr.values.Slots[target.SlotCallee] = callee
	if fr.sequence(target.CallOut); savesLink {
		fr.access(target.LoadSlot, fr.Target.Link, 0)
		fr.adjust(word)
	}
}

func (fr *framer) adjust(bytes int32) {
	if bytes != 0 {
		fr.access(target.Adjust, 0, bytes)
	}
}

// transfer stores or loads all the saved registers.
func (fr *framer) transfer(step target.Step) {
	offset := fr.savedAt
	for r := range fr.saved.All() {
		fr.access(step, r, offset)
		offset += word
	}
}

// expand puts out an instruction. inTail says that the next call is a tail call.
func (fr *framer) expand(in machine.Instr, inTail bool) {
	for i, operand := range fr.Target.Instructions[in.Op].Operands {
		if operand.Kind == target.Register {
			in.Args[i], in.At[i] = int32(in.At[i]), 0
		}
	}
	a, b, slots := in.Args[0], in.Args[1], fr.values.Slots
	switch fr.span = in.Span; in.Op {
	case target.Copy:
		slots[target.SlotDst], slots[target.SlotSrc] = a, b
		fr.sequence(target.Move)
	case target.Spill:
		fr.access(target.StoreSlot, b, fr.slotsAt+word*a)
	case target.Reload:
		fr.access(target.LoadSlot, a, fr.slotsAt+word*b)
	case target.Parameter:
		fr.access(target.LoadSlot, a, fr.size-word*(b+1))
	case target.Argument:
		calleeTop := int32(0)
		if inTail {
			calleeTop = fr.size
		}
		fr.access(target.StoreSlot, b, calleeTop-word*(a+1))
	case target.Call:
		fr.call(a)
	case target.TailCall:
		fr.epilogue()
		slots[target.SlotCallee] = a
		fr.sequence(target.TailOut)
	case target.Return:
		fr.epilogue()
		fr.sequence(target.ReturnOut)
	case target.Jump:
		slots[target.SlotTo] = a
		fr.sequence(target.JumpTo)
	default:
		fr.Add(in)
	}
}

// tailArguments gives the index from which a block's code prepares a tail call, or else its length.
func tailArguments(code []machine.Instr) int {
	start := len(code)
	if start > 0 && code[start-1].Op == target.TailCall {
		for start > 0 && code[start-1].Op != target.Call {
			start--
		}
	}
	return start
}

func (fr *framer) access(step target.Step, r machine.Reg, offset int32) {
	slots := fr.values.Slots
	slots[target.SlotDst], slots[target.SlotSrc], slots[target.SlotOffset] = r, r, offset
	fr.sequence(step)
}

func (fr *framer) sequence(step target.Step) { fr.AddSequence(fr.Target, step, &fr.values, fr.span) }
