package host

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// What the interpreters of tree and of ssa share. They hold a value of any kind as its bits.

// LoadAs does what a form of the family loading does. A double has its low word first.
func (m *Memory) LoadAs(form ir.Op, address int32) uint64 {
	switch form {
	case tree.OpLoadByte:
		return uint64(m.LoadByte(address))
	case tree.OpLoadF64:
		return uint64(uint32(m.Load(address))) | uint64(m.Load(address+4))<<32
	}
	return uint64(uint32(m.Load(address)))
}

// StoreAs does what a form of the family storing does.
func (m *Memory) StoreAs(form ir.Op, address int32, bits uint64) {
	switch form {
	case tree.OpStoreByte:
		m.StoreByte(address, int32(bits))
	case tree.OpStoreF64:
		m.Store(address, int32(bits))
		m.Store(address+4, int32(bits>>32))
	default:
		m.Store(address, int32(bits))
	}
}

// Words gives the arguments of a system call.
func Words(args []uint64) []int32 {
	words := make([]int32, len(args))
	for i, bits := range args {
		words[i] = int32(bits)
	}
	return words
}

// Unchecked ends the run at an operator that faults, where a check should have come first.
func (w *World) Unchecked(function ir.Name, op ir.Op) {
	if op == tree.OpDiv || op == tree.OpRem {
		w.Broken("%s divides by zero with no check before", function)
	}
	w.Broken("%s applies %s to operands on which it faults, with no check before", function, op)
}
