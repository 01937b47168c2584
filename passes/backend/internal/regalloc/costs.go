package regalloc

import (
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

// costs says what it would cost to spill each virtual register, and to leave each copy in.
type costs struct {
	machine.Outline
	slow  []bool  // by symbol
	temps []usage // by register
	moves []move
}

type usage struct {
	cost float32
	// writes and reads count instructions, and the last of each is numbered through the function.
	writes, reads       int32
	lastWrite, lastRead int32
	// constant is the only instruction that sets it, if that can be done again anywhere.
	constant *machine.Instr
	early    bool // see markEarly
}

// useless is the cost of a spill that would free no register.
const useless = 1e20

// measure estimates how often each block runs, and then counts.
func (c *costs) measure(p *machine.Program, f *machine.Function) {
	c.Draw(p, f, c.slow)
	c.count(p, f)
}

// count goes over code whose blocks have been measured.
func (c *costs) count(p *machine.Program, f *machine.Function) {
	c.temps, c.moves = machine.Zeroed(c.temps, registerCount(f)), c.moves[:0]
	clock := int32(0)
	for b, block := range f.Blocks {
		weight := c.Blocks[b].Weight
		for i := range block.Code {
			in, kind := &block.Code[i], p.Target.Instructions[block.Code[i].Op]
			clock++
			for _, operand := range kind.Reads {
				u := &c.temps[in.Args[operand]]
				u.cost, u.reads, u.lastRead = u.cost+weight, u.reads+1, clock
			}
			for _, operand := range kind.Writes {
				u := &c.temps[in.Args[operand]]
				u.cost, u.writes, u.lastWrite, u.constant = u.cost+weight, u.writes+1, clock, nil
				if u.writes == 1 && isConstant(p.Target, in) {
					u.constant = in
				}
			}
			if in.Op == target.Copy {
				c.moves = append(c.moves, move{ends: [2]reg{in.Args[0], in.Args[1]}, weight: weight})
			}
		}
		clock++
	}
	for r := range c.temps {
		switch u := &c.temps[r]; {
		case u.writes == 1 && u.reads == 1 && u.lastRead == u.lastWrite+1:
			u.cost = useless
		case u.constant != nil: // it needs no store, and no trip to memory
			u.cost /= 2
		}
	}
}

// isConstant tells whether an instruction only sets a register, to a value that is the same all through a call.
func isConstant(t *target.Target, in *machine.Instr) bool {
	kind := t.Instructions[in.Op]
	for _, operand := range kind.Reads {
		if !t.Steady.Has(in.Args[operand]) {
			return false
		}
	}
	return (kind.Meaning != nil || in.Op == target.Copy) && len(kind.Writes) == 1 &&
		kind.FixedReads&^t.Steady == 0 && kind.FixedWrites == 0 && !kind.Loads && !kind.Stores && kind.Flow == target.Continues
}

// remade is the instruction that gives another register a constant.
func remade(t *target.Target, constant *machine.Instr, r reg) machine.Instr {
	again := *constant
	again.Args[t.Instructions[again.Op].Writes[0]] = r
	return again
}

// findFramed marks the blocks that will have a frame however the registers are allocated, in the room of an old slice.
func (c *costs) findFramed(p *machine.Program, f *machine.Function, framed []bool) []bool {
	framed = machine.Zeroed(framed, len(f.Blocks))
	for b := range framed {
		framed[b] = p.UsesFrame(&f.Blocks[b], c.Blocks[b].Rare)
	}
	c.Enclose(framed)
	return framed
}
