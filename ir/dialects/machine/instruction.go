package machine

import (
	dense "github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

// Register is a virtual register, or one of the target's. Two of one function can be compared, and serve as keys of a map.
// The zero Register is no register.
type Register struct {
	function *Function
	number   dense.Reg
}

// IsVirtual tells whether the register is yet to be given one of the target's.
func (r Register) IsVirtual() bool { return r.number >= dense.FirstVirtual }

// String spells the register as dumps do: %n.2, or $t0.
func (r Register) String() string {
	if r.function == nil {
		return "no register"
	}
	return r.function.program.RegisterName(&r.function.given, r.number)
}

// Instruction is an instruction. It is a value: its methods change nothing.
type Instruction struct {
	function *Function
	instr    dense.Instr
	assigned [target.MaxOperands]bool // by operand
}

// Spill makes an instruction that stores one of the target's registers in a slot of the frame.
// Slots are numbered from 0 in each function, and each serves one class of registers.
func Spill(slot int, from Register) Instruction {
	checkTransfer("Spill", slot, from)
	return Instruction{function: from.function, instr: dense.Instr{Op: target.Spill, Args: target.Args{int32(slot), from.number}}}
}

// Reload makes an instruction that loads one of the target's registers from a slot.
func Reload(to Register, slot int) Instruction {
	checkTransfer("Reload", slot, to)
	return Instruction{function: to.function, instr: dense.Instr{Op: target.Reload, Args: target.Args{to.number, int32(slot)}}}
}

func checkTransfer(name string, slot int, r Register) {
	f := r.function
	f.mustAllocate(name)
	if r.IsVirtual() {
		f.misuse("%s wants one of the target's registers, and was given %s", name, r)
	}
	if slot < 0 || slot != int(int32(slot)) {
		f.misuse("%s was given the slot %d, but slots are numbered from 0", name, slot)
	}
}

func (f *Function) mustAllocate(method string) {
	f.mustBeOpen(method)
	if f.gives != dense.Allocated {
		f.misuse("%s is for a pass that gives allocated, but this one gives %s", method, f.gives)
	}
}

// Reads lists the registers that the instruction reads: its operands, and then those such as a call's arguments.
func (in Instruction) Reads() []Register {
	in.function.mustBeOpen("Reads")
	implicit, _ := in.function.program.Implicit(&in.instr)
	return in.registers(in.description().Reads, implicit)
}

// Writes lists the registers that the instruction writes: its operands, and then those such as all that a call may change.
func (in Instruction) Writes() []Register {
	in.function.mustBeOpen("Writes")
	_, implicit := in.function.program.Implicit(&in.instr)
	return in.registers(in.description().Writes, implicit)
}

// IsCopy tells whether the instruction is a COPY, which reads one register and writes one.
// It costs nothing if both have the same place, but an allocator must keep it.
func (in Instruction) IsCopy() bool {
	in.function.mustBeOpen("IsCopy")
	return in.instr.Op == target.Copy
}

// Assign gives the instruction with a virtual register in one of the target's, which may be another at each instruction.
// In a pass that gives allocated, each virtual register that an instruction reads or writes must be assigned.
func (in Instruction) Assign(virtual, place Register) Instruction {
	f := in.function
	f.mustAllocate("Assign")
	f.mustOwn("Assign", virtual)
	f.mustOwn("Assign", place)
	if !virtual.IsVirtual() || place.IsVirtual() {
		f.misuse("Assign wants a virtual register and then one of the target's, and was given %s and %s", virtual, place)
	}
	if !(f.program.Target.Allocatable & f.classOf(virtual)).Has(place.number) {
		f.misuse("Assign cannot put %s in %s, which Allocatable does not list for it", virtual, place)
	}
	found := false
	for i, operand := range in.description().Operands {
		if operand.Kind == target.Register && in.instr.Args[i] == virtual.number {
			in.instr.At[i], in.assigned[i] = uint8(place.number), true
			found = true
		}
	}
	if !found {
		f.misuse("Assign was given %s, which is no operand of %s", virtual, in.listing())
	}
	return in
}

// listing spells the instruction as the dump of the pass's input would.
func (in Instruction) listing() string {
	return in.function.program.Listing(&in.function.given, &in.instr)
}

func (in Instruction) description() *target.Instruction {
	return in.function.program.Target.Instructions[in.instr.Op]
}

func (in Instruction) registers(operands []int, implicit target.RegSet) (registers []Register) {
	for _, i := range operands {
		registers = append(registers, Register{in.function, in.instr.Args[i]})
	}
	return in.function.appendSet(registers, implicit)
}

// finish gives the instruction as the result holds it. In allocated, one of the target's registers is its own place.
func (in Instruction) finish() dense.Instr {
	if in.function.gives != dense.Allocated {
		return in.instr
	}
	for i, operand := range in.description().Operands {
		if operand.Kind != target.Register || in.assigned[i] {
			continue
		}
		r := Register{in.function, in.instr.Args[i]}
		if r.IsVirtual() {
			in.function.misuse("%s was never assigned a register in %s; give SetCode what Assign returns", r, in.listing())
		}
		in.instr.At[i] = uint8(r.number)
	}
	return in.instr
}
