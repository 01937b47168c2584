package regalloc

import (
	"slices"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
)

// spiller moves virtual registers to memory. Each instruction that names one gets a spill temporary in its
// place: a new register that lives only from a reload to the instruction, or from there to a spill.
// These never leave their block, so the blocks' live sets stay right but for what is spilled.
type spiller struct {
	spilled []bool  // by register
	slot    []int32 // by register, for those that are spilled and not constant
	slots   int32

	firstSpillTemp reg
	originals      []reg // by spill temporary, the register that it stands for
	writer         machine.Writer
}

func (s *spiller) start(f *machine.Function) {
	s.spilled = slice.Zeroed(s.spilled, registerCount(f))
	s.slot = slice.Zeroed(s.slot, registerCount(f))
	s.slots = 0
	s.firstSpillTemp = reg(registerCount(f))
	s.originals = s.originals[:0]
}

// spillMarked gives each marked register a slot of its own, and tells whether there were any.
func (s *spiller) spillMarked(marked []bool, costs *costs) (some bool) {
	for r, spill := range marked {
		if spill {
			s.spilled[r] = true
			s.slot[r] = s.slots
			some = true
			if costs.temps[r].constant == nil {
				s.slots++
			}
		}
	}
	return some
}

// spillUncoloured gives each node that found no colour one slot for all that was merged into it.
func (s *spiller) spillUncoloured(c *coalescer, costs *costs) (some bool) {
	slotOf := map[reg]int32{}
	for r := firstVirtual; r < s.firstSpillTemp; r++ {
		group := c.find(r)
		if c.nodes[r].state == absent || c.nodes[group].colour != target.NoRegister {
			continue
		}
		_, ok := slotOf[group]
		if !ok && costs.temps[r].constant == nil {
			slotOf[group] = s.slots
			s.slots++
		}
		s.spilled[r] = true
		s.slot[r] = slotOf[group]
		some = true
	}
	return some
}

// rewrite takes what is spilled out of a function's code. A constant is rematerialized where it is read.
func (s *spiller) rewrite(p *machine.Program, f *machine.Function, costs *costs) {
	size := f.Size()
	for r, isSpilled := range s.spilled {
		if isSpilled {
			size += int(costs.temps[r].reads + costs.temps[r].writes)
		}
	}
	s.writer.Reserve(len(f.Blocks), size)
	s.originals = slices.Grow(s.originals, size-f.Size())
	for _, block := range f.Blocks {
		s.writer.Begin(block.Label)
		for i := range block.Code {
			s.rewriteInstr(block.Code[i], p.Target, costs)
		}
	}
	f.Blocks = s.writer.Blocks()
	added := s.originals[registerCount(f)-int(s.firstSpillTemp):]
	f.Temps = slices.Grow(slices.Clip(f.Temps), len(added))
	for _, original := range added { // the spelling gives each its class
		f.Temps = append(f.Temps, f.Temps[original-firstVirtual])
	}
}

func (s *spiller) rewriteInstr(in machine.Instr, t *target.Target, costs *costs) {
	desc := t.Instructions[in.Op]
	original := in.Args
	// replace puts a new spill temporary for a register in all the operands that name it.
	replace := func(r reg) reg {
		temp := s.firstSpillTemp + reg(len(s.originals))
		s.originals = append(s.originals, r)
		for i := range desc.Operands {
			if desc.Operands[i].Kind == target.Register && in.Args[i] == r {
				in.Args[i] = temp
			}
		}
		return temp
	}
	for _, operand := range desc.Reads {
		r := in.Args[operand]
		if s.isSpilled(r) {
			temp := replace(r)
			s.writer.Add(s.fetch(t, temp, r, costs.temps[r].constant, in.Span))
		}
	}
	for _, operand := range desc.Writes {
		r := in.Args[operand]
		if s.isSpilled(r) {
			replace(r)
			if costs.temps[r].constant != nil {
				return // it is rematerialized at each use instead
			}
		}
	}
	s.writer.Add(in)
	for _, operand := range desc.Writes {
		r := original[operand]
		if s.isSpilled(r) {
			s.writer.Add(machine.Instr{Op: target.Spill, Args: target.Args{s.slot[r], in.Args[operand]}, Span: in.Span})
		}
	}
}

func (s *spiller) isSpilled(r reg) bool { return r < s.firstSpillTemp && s.spilled[r] }

// fetch is the instruction that gives a spill temporary the value of r.
func (s *spiller) fetch(t *target.Target, temp, r reg, constant *machine.Instr, span ir.Span) machine.Instr {
	if constant == nil {
		return machine.Instr{Op: target.Reload, Args: target.Args{temp, s.slot[r]}, Span: span}
	}
	return rematerialize(t, constant, temp)
}
