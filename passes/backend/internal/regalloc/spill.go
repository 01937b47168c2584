package regalloc

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
)

// spiller moves virtual registers to memory. Each instruction that names one gets a carrier in its
// place: a new register that lives only from a reload to the instruction, or from there to a spill.
// Carriers never leave their block, so the blocks' live sets stay right but for what is gone.
type spiller struct {
	gone  []bool  // by register
	slot  []int32 // by register, for those that are gone and not constant
	slots int32

	firstCarrier reg
	carried      []reg // by carrier, the register that it stands for
	writer       machine.Writer
}

func (s *spiller) start(f *machine.Function) {
	s.gone, s.slot = machine.Zeroed(s.gone, registerCount(f)), machine.Zeroed(s.slot, registerCount(f))
	s.slots, s.firstCarrier, s.carried = 0, reg(registerCount(f)), s.carried[:0]
}

// takeEach gives each marked register a slot of its own, and tells whether there were any.
func (s *spiller) takeEach(marked []bool, costs *costs) (some bool) {
	for r, spill := range marked {
		if spill {
			s.gone[r], s.slot[r], some = true, s.slots, true
			if costs.temps[r].constant == nil {
				s.slots++
			}
		}
	}
	return some
}

// takeUncoloured gives each node that found no colour one slot for all that was merged into it.
func (s *spiller) takeUncoloured(c *coalescer, costs *costs) (some bool) {
	slotOf := map[reg]int32{}
	for r := firstVirtual; r < s.firstCarrier; r++ {
		group := c.find(r)
		if c.nodes[r].state == absent || c.nodes[group].colour != target.NoRegister {
			continue
		}
		if _, ok := slotOf[group]; !ok && costs.temps[r].constant == nil {
			slotOf[group] = s.slots
			s.slots++
		}
		s.gone[r], s.slot[r], some = true, slotOf[group], true
	}
	return some
}

// rewrite takes what is gone out of a function's code. A constant is made again where it is read.
func (s *spiller) rewrite(p *machine.Program, f *machine.Function, costs *costs) {
	size := f.Size()
	for r, gone := range s.gone {
		if gone {
			size += int(costs.temps[r].reads + costs.temps[r].writes)
		}
	}
	s.writer.Reserve(len(f.Blocks), size)
	s.carried = slices.Grow(s.carried, size-f.Size())
	for _, block := range f.Blocks {
		s.writer.Begin(block.Label)
		for i := range block.Code {
			s.rewriteInstr(block.Code[i], p.Target, costs)
		}
	}
	f.Blocks = s.writer.Blocks()
	f.Temps = append(slices.Clip(f.Temps), make([]ir.Symbol, int(s.firstCarrier)+len(s.carried)-registerCount(f))...)
}

func (s *spiller) rewriteInstr(in machine.Instr, t *target.Target, costs *costs) {
	kind, original := t.Instructions[in.Op], in.Args
	// carry gives a register its carrier in all the operands that name it.
	carry := func(r reg) reg {
		carrier := s.firstCarrier + reg(len(s.carried))
		s.carried = append(s.carried, r)
		for i := range kind.Operands {
			if kind.Operands[i].Kind == target.Register && in.Args[i] == r {
				in.Args[i] = carrier
			}
		}
		return carrier
	}
	for _, operand := range kind.Reads {
		if r := in.Args[operand]; s.isGone(r) {
			s.writer.Add(s.fetch(t, carry(r), r, costs.temps[r].constant, in.Span))
		}
	}
	for _, operand := range kind.Writes {
		if r := in.Args[operand]; s.isGone(r) {
			if carry(r); costs.temps[r].constant != nil {
				return
			}
		}
	}
	s.writer.Add(in)
	for _, operand := range kind.Writes {
		if r := original[operand]; s.isGone(r) {
			s.writer.Add(machine.Instr{Op: target.Spill, Args: target.Args{s.slot[r], in.Args[operand]}, Span: in.Span})
		}
	}
}

func (s *spiller) isGone(r reg) bool { return r < s.firstCarrier && s.gone[r] }

// fetch is the instruction that gives a carrier the value of r.
func (s *spiller) fetch(t *target.Target, carrier, r reg, constant *machine.Instr, span ir.Span) machine.Instr {
	if constant == nil {
		return machine.Instr{Op: target.Reload, Args: target.Args{carrier, s.slot[r]}, Span: span}
	}
	return remade(t, constant, carrier)
}
