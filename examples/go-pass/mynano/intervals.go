package main

import (
	"slices"

	"github.com/nano/nano/ir/dialects/machine"
)

// interval is the positions from start to end, in which a virtual register needs one of the target's.
// The function's instruction number i reads at position 2i, and writes at 2i+1.
type interval struct {
	virtual    machine.Register
	start, end int
	isSpilled  bool               // it then lasts for only one instruction
	forbidden  []machine.Register // such as those that a call within it changes
	partners   []machine.Register // the other sides of its copies
	place      machine.Register
}

// key finds an interval. A spilled register has one at each instruction that names it, and any other has one everywhere.
type key struct {
	virtual  machine.Register
	position int
}

const everywhere = -1

func (a *allocator) keyOf(r machine.Register, position int) key {
	if _, isSpilled := a.slots[r]; isSpilled {
		return key{r, position}
	}
	return key{r, everywhere}
}

func (a *allocator) findIntervals() {
	a.intervals, a.byKey = nil, map[key]*interval{}
	position := 0
	for _, block := range a.function.Blocks() {
		code := block.Code()
		held := heldRegisters(code)
		a.coverLive(block.LiveIn(), position)
		for i, in := range code {
			a.coverOperands(in, position, held[i], held[i+1])
			position += 2
		}
		a.coverLive(block.LiveOut(), position-1)
	}
}

func (a *allocator) coverLive(live []machine.Register, position int) {
	for _, r := range live {
		if _, isSpilled := a.slots[r]; !isSpilled {
			a.cover(key{r, everywhere}, position)
		}
	}
}

// coverOperands is given the target's registers that hold values before and after the instruction.
// The graph says which of those a long interval meets, but it knows nothing of the short ones.
func (a *allocator) coverOperands(in machine.Instruction, position int, before, after []machine.Register) {
	reads, writes := in.Reads(), in.Writes()
	for _, r := range virtuals(in) {
		var current *interval
		var inTheWay []machine.Register
		if slices.Contains(reads, r) {
			current = a.cover(a.keyOf(r, position), position)
			inTheWay = before
		}
		if slices.Contains(writes, r) {
			current = a.cover(a.keyOf(r, position), position+1)
			inTheWay = slices.Concat(inTheWay, after, writes)
		}
		if current.isSpilled {
			current.forbidden = inTheWay
		}
		if in.IsCopy() {
			current.partners = append(current.partners, reads[0], writes[0])
		}
	}
}

// cover stretches an interval, or starts one, so that it holds a position.
func (a *allocator) cover(k key, position int) *interval {
	current := a.byKey[k]
	if current == nil {
		current = &interval{virtual: k.virtual, start: position, end: position, isSpilled: k.position != everywhere}
		if !current.isSpilled {
			current.forbidden = a.function.Neighbours(k.virtual)
		}
		a.byKey[k] = current
		a.intervals = append(a.intervals, current)
	}
	current.start, current.end = min(current.start, position), max(current.end, position)
	return current
}

// heldRegisters gives the target's registers that are live before each instruction, and after the last.
func heldRegisters(code []machine.Instruction) [][]machine.Register {
	held := make([][]machine.Register, len(code)+1)
	for i, in := range slices.Backward(code) {
		writes := in.Writes()
		for _, r := range held[i+1] {
			if !slices.Contains(writes, r) {
				held[i] = append(held[i], r)
			}
		}
		for _, r := range in.Reads() {
			if !r.IsVirtual() && !slices.Contains(held[i], r) {
				held[i] = append(held[i], r)
			}
		}
	}
	return held
}

// virtuals lists the virtual registers that an instruction names, once each.
func virtuals(in machine.Instruction) (registers []machine.Register) {
	for _, r := range slices.Concat(in.Reads(), in.Writes()) {
		if r.IsVirtual() && !slices.Contains(registers, r) {
			registers = append(registers, r)
		}
	}
	return registers
}
