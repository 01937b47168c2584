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
//	spillsAt  ├─────────────────────┤
//	          │ captured variables  │
//	0         └─────────────────────┘ the stack pointer
//	            outgoing arguments
//
// A caller puts arguments just below its own stack pointer. So they belong to the callee's frame, and a tail call may pass any number.
type frameLayout struct {
	size, savedAt, spillsAt int32
	saved                   target.RegSet
	exits                   int // returns and tail calls
}

func layOutFrame(p *machine.Program, f *machine.Function) frameLayout {
	needs := frameNeedsOf(p, f)
	l := frameLayout{exits: needs.exits}
	// A function saves what it writes and may not clobber, unless it never returns.
	if needs.exits > 0 {
		l.saved = needs.written & p.Target.General &^ f.Clobbers
	}
	l.spillsAt = target.AlignToWord(f.Frame)
	l.savedAt = l.spillsAt + target.WordSize*needs.spillSlots
	l.size = l.savedAt + target.WordSize*int32(l.saved.Count())
	// If nothing else is ever put on the stack, the arguments are safe below the stack pointer.
	if l.size > 0 || needs.makesCalls {
		onStack := max(0, needs.arguments-int32(len(p.Target.Arguments)))
		l.size += target.WordSize * onStack
	}
	return l
}

func (l *frameLayout) spillSlot(n int32) int32        { return l.spillsAt + target.WordSize*n }
func (l *frameLayout) incomingArgument(n int32) int32 { return l.size - target.WordSize*(n+1) }
func outgoingArgument(n int32) int32                  { return -target.WordSize * (n + 1) }

// savedRegisters yields each saved register with its offset.
func (l *frameLayout) savedRegisters(yield func(machine.Reg, int32) bool) {
	offset := l.savedAt
	for register := range l.saved.All() {
		if !yield(register, offset) {
			return
		}
		offset += target.WordSize
	}
}

// frameNeeds is what a function's code asks of its frame.
type frameNeeds struct {
	written    target.RegSet // on the paths that may return
	spillSlots int32
	arguments  int32 // the most that it takes, or passes in a tail call
	exits      int
	makesCalls bool
}

func frameNeedsOf(p *machine.Program, f *machine.Function) frameNeeds {
	needs := frameNeeds{arguments: int32(f.Params)}
	for _, block := range f.Blocks {
		for i := range block.Code {
			in := &block.Code[i]
			if !block.EndsInUnreachable() {
				needs.written |= writtenBy(p, in)
			}
			switch in.Op {
			case target.Spill:
				needs.spillSlots = max(needs.spillSlots, in.Args[0]+1)
			case target.Reload:
				needs.spillSlots = max(needs.spillSlots, in.Args[1]+1)
			case target.Call:
				needs.makesCalls = true
			case target.TailCall:
				needs.arguments = max(needs.arguments, in.Args[1])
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
