package regalloc

import (
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

// costs says what it would cost to spill each virtual register, and to leave each copy in.
type costs struct {
	machine.ControlFlow
	coldRoutines []bool           // by symbol
	temps        []usage          // by register
	classes      []target.ClassID // by register
	moves        []move
}

type usage struct {
	cost float32
	// writes and reads count instructions, and the last of each is numbered through the function.
	writes, reads       int32
	lastWrite, lastRead int32
	// constant is the only instruction that sets it, if it can be rematerialized: computed again anywhere.
	constant    *machine.Instr
	beforeFrame bool // see markBeforeFrame
}

// uselessSpill is the cost of a spill that would free no register.
const uselessSpill = 1e20

// analyze estimates how often each block runs, and then counts.
func (c *costs) analyze(p *machine.Program, f *machine.Function) {
	c.Analyze(p, f, c.coldRoutines)
	c.count(p, f)
}

// count goes over code whose blocks have been measured.
func (c *costs) count(p *machine.Program, f *machine.Function) {
	c.temps = slice.Zeroed(c.temps, registerCount(f))
	c.classes = p.Classes(f, c.classes)
	c.moves = c.moves[:0]
	clock := int32(0)
	for b, block := range f.Blocks {
		weight := c.Blocks[b].Frequency
		for i := range block.Code {
			in := &block.Code[i]
			desc := p.Target.Instructions[block.Code[i].Op]
			clock++
			for _, operand := range desc.Reads {
				u := &c.temps[in.Args[operand]]
				u.cost += weight
				u.reads++
				u.lastRead = clock
			}
			for _, operand := range desc.Writes {
				u := &c.temps[in.Args[operand]]
				u.cost += weight
				u.writes++
				u.lastWrite = clock
				u.constant = nil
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
		u := &c.temps[r]
		isReadAtOnce := u.writes == 1 && u.reads == 1 && u.lastRead == u.lastWrite+1
		switch {
		case isReadAtOnce:
			u.cost = uselessSpill
		case u.constant != nil: // it needs no store, and no trip to memory
			u.cost /= 2
		}
	}
}

// isConstant tells whether an instruction only sets a register, to a value that is the same all through a call.
func isConstant(t *target.Target, in *machine.Instr) bool {
	desc := t.Instructions[in.Op]
	for _, operand := range desc.Reads {
		if !t.Invariant.Has(in.Args[operand]) {
			return false
		}
	}
	computes := desc.Meaning != nil || in.Op == target.Copy
	setsOneRegister := len(desc.Writes) == 1 && desc.FixedWrites == 0
	readsWhatVaries := desc.Loads || desc.FixedReads&^t.Invariant != 0
	hasEffect := desc.Stores || desc.Flow != target.Continues
	return computes && setsOneRegister && !readsWhatVaries && !hasEffect
}

// rematerialize is the instruction that gives another register a constant.
func rematerialize(t *target.Target, constant *machine.Instr, r reg) machine.Instr {
	again := *constant
	again.Args[t.Instructions[again.Op].Writes[0]] = r
	return again
}

// findFrameRegion marks the blocks that will have a frame however the registers are allocated, in the room of an old slice.
func (c *costs) findFrameRegion(p *machine.Program, f *machine.Function, framed []bool) []bool {
	framed = slice.Zeroed(framed, len(f.Blocks))
	for b := range framed {
		framed[b] = p.UsesFrame(&f.Blocks[b], c.Blocks[b].IsCold)
	}
	c.GrowRegion(framed)
	return framed
}

// returns tells whether a block goes back to the function's caller.
func (c *costs) returns(f *machine.Function, b int32) bool {
	return len(c.Successors(b)) == 0 && !f.Blocks[b].EndsInUnreachable()
}
