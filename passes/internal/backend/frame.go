package backend

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/target"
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
func frame(c *ir.Context, p *machine.Program) (*machine.Program, error) {
	return machine.Transform(c, p, machine.Framed, func(fr *framer, f *machine.Function) error {
		fr.Program, fr.values.Slots = p, machine.Zeroed(fr.values.Slots, target.SlotCallee+1)
		fr.layOut(f)
		for b, block := range f.Blocks {
			if fr.Begin(block.Label); b == 0 {
				fr.prologue()
			}
			for i := range block.Code {
				fr.expand(block.Code[i:])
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
}

const word = target.WordSize

// layOut sizes the frame. A function saves what it writes and may not clobber, unless it never returns.
func (fr *framer) layOut(f *machine.Function) {
	var written target.RegSet
	slots, arguments, returns := int32(0), int32(f.Params), false
	for _, block := range f.Blocks {
		for i := range block.Code {
			in := &block.Code[i]
			_, implicit := fr.Implicit(in)
			written |= implicit
			for _, operand := range fr.Target.Instructions[in.Op].Writes {
				written |= 1 << in.At[operand]
			}
			switch in.Op {
			case target.Spill:
				slots = max(slots, in.Args[0]+1)
			case target.Reload:
				slots = max(slots, in.Args[1]+1)
			case target.TailCall:
				arguments, returns = max(arguments, in.Args[1]), true
			case target.Return:
				returns = true
			}
		}
	}
	if fr.saved = written & fr.Target.General &^ f.Clobbers; !returns {
		fr.saved = 0
	}
	fr.slotsAt = (f.Frame + word - 1) &^ (word - 1)
	fr.savedAt = fr.slotsAt + word*slots
	if fr.size = fr.savedAt + word*int32(fr.saved.Count()); fr.size > 0 || written.Has(fr.Target.Link) {
		fr.size += word * max(0, arguments-int32(len(fr.Target.Arguments)))
	}
}

func (fr *framer) prologue() {
	fr.span = ir.Span{}
	fr.adjust(-fr.size)
	fr.transfer(target.StoreSlot)
}

func (fr *framer) epilogue() {
	fr.transfer(target.LoadSlot)
	fr.adjust(fr.size)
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

// expand puts out the first instruction of some code.
func (fr *framer) expand(code []machine.Instr) {
	in := code[0]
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
		fr.access(target.StoreSlot, b, fr.calleeTop(code)-word*(a+1))
	case target.Call:
		slots[target.SlotCallee] = a
		fr.sequence(target.CallOut)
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

// calleeTop is where the frame of the next callee will end: at the stack pointer, or for a tail call where this one ends.
func (fr *framer) calleeTop(code []machine.Instr) int32 {
	i := slices.IndexFunc(code, func(in machine.Instr) bool { return in.Op == target.Call || in.Op == target.TailCall })
	if i >= 0 && code[i].Op == target.TailCall {
		return fr.size
	}
	return 0
}

func (fr *framer) access(step target.Step, r machine.Reg, offset int32) {
	slots := fr.values.Slots
	slots[target.SlotDst], slots[target.SlotSrc], slots[target.SlotOffset] = r, r, offset
	fr.sequence(step)
}

func (fr *framer) sequence(step target.Step) {
	lines, err := fr.Target.Choose(step, &fr.values)
	fr.values.Err = cmp.Or(fr.values.Err, err)
	for i := range lines {
		args, _ := fr.values.Fill(&lines[i])
		fr.Add(machine.Instr{Op: lines[i].Op, Args: args, Span: fr.span})
	}
}
