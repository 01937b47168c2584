package emit

import (
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

// frameLayout gives the parts of a frame as offsets from the stack pointer. The stack grows down.
//
//	size      ┌─────────────────────┐ the caller's stack pointer
//	          │ incoming arguments  │ those that found no register, the first on top
//	          ├─────────────────────┤
//	          │ saved registers     │
//	savedAt   ├─────────────────────┤
//	          │ spill slots         │
//	          ├─────────────────────┤
//	          │ captured variables  │
//	0         └─────────────────────┘ the stack pointer
//	            outgoing arguments
//
// A caller puts arguments just below its own stack pointer. So they belong to the callee's frame, and a tail call may pass any number.
// Where a call pushes the address to return to, that lies just above the frame, and the caller leaves room for it.
type frameLayout struct {
	size, savedAt int32
	slots         []int32 // the offset of each spill slot, which is as large as the registers that it holds
	saved         target.RegSet
	exits         int // returns and tail calls
	registers     *target.Registers
}

func layOutFrame(p *machine.Program, f *machine.Function) frameLayout {
	needs := frameNeedsOf(p, f)
	l := frameLayout{exits: needs.exits, registers: &p.Target.Registers}
	// A function saves what it writes and may not clobber, unless it never returns.
	if needs.exits > 0 {
		l.saved = needs.written & p.Target.General &^ f.Clobbers
	}
	l.size = target.AlignToWord(f.Frame)
	l.slots = make([]int32, len(needs.slotSizes))
	for slot, size := range needs.slotSizes {
		l.slots[slot] = l.size
		l.size += size
	}
	l.savedAt = l.size
	for register := range l.saved.All() {
		l.size += p.Target.SizeOf(register)
	}
	// If nothing else is ever put on the stack, the arguments are safe below the stack pointer.
	if l.size > 0 || needs.makesCalls {
		l.size = p.Target.AlignFrame(l.size + target.WordSize*needs.stackWords)
	}
	return l
}

// outgoingArgument is the offset of the argument in a register that goes n words into those on the stack.
func (l *frameLayout) outgoingArgument(n int32, register machine.Reg) int32 {
	return -l.registers.Pushed - target.WordSize*n - l.registers.SizeOf(register)
}

// incomingArgument is where the callee finds it.
func (l *frameLayout) incomingArgument(n int32, register machine.Reg) int32 {
	return l.size + l.registers.Pushed + l.outgoingArgument(n, register)
}

// savedRegisters yields each saved register with its offset.
func (l *frameLayout) savedRegisters(yield func(machine.Reg, int32) bool) {
	offset := l.savedAt
	for register := range l.saved.All() {
		if !yield(register, offset) {
			return
		}
		offset += l.registers.SizeOf(register)
	}
}

// frameNeeds is what a function's code asks of its frame.
type frameNeeds struct {
	written    target.RegSet // on the paths that may return
	slotSizes  []int32
	stackWords int32 // of the arguments that it takes, or the most that it passes in a tail call
	exits      int
	makesCalls bool
}

func frameNeedsOf(p *machine.Program, f *machine.Function) frameNeeds {
	needs := frameNeeds{stackWords: p.Target.StackWords(f.Params)}
	for _, block := range f.Blocks {
		for i := range block.Code {
			in := &block.Code[i]
			if !block.EndsInUnreachable() {
				needs.written |= writtenBy(p, in)
			}
			switch in.Op {
			case target.Spill, target.Reload:
				slot, register := in.Slot()
				for int(slot) >= len(needs.slotSizes) {
					needs.slotSizes = append(needs.slotSizes, target.WordSize)
				}
				needs.slotSizes[slot] = p.Target.SizeOf(register)
			case target.Call:
				needs.makesCalls = true
			case target.TailCall:
				needs.stackWords = max(needs.stackWords, p.Target.StackWords(in.Counts()))
				needs.exits++
			case target.Return:
				needs.exits++
			}
		}
	}
	return needs
}

// writtenBy gives the registers that an allocated instruction changes.
func writtenBy(p *machine.Program, in *machine.Instr) target.RegSet {
	_, written := p.Implicit(in)
	for _, operand := range p.Target.Instructions[in.Op].Writes {
		written |= 1 << in.At[operand]
	}
	return written
}
