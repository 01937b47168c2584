package machine

import (
	"github.com/nano/nano/internal/model/target"
)

// checkClasses wants each register operand to be of the class that its instruction takes there.
// Nothing generic moves a value from one class to another, since it might not fit.
func (v *verifier) checkClasses(in *Instr) *violation {
	desc := v.Target.Instructions[in.Op]
	for i, operand := range desc.Operands {
		if operand.Kind != target.Register {
			continue
		}
		r, wanted := in.Args[i], operand.Class
		class := v.ClassOf(v.f, r)
		if in.Op == target.Copy {
			wanted = v.ClassOf(v.f, in.Args[0])
		}
		switch {
		case class == target.AnyClass:
			return v.noClassFor(r)
		case wanted != target.AnyClass && class != wanted:
			return v.violation("%s is of the class %s, and here %s takes the class %s", v.name(r), v.className(class), desc.Mnemonic(), v.className(wanted))
		case v.Dialect == Allocated && v.Target.ClassOf(Reg(in.At[i])) != class:
			return v.violation("%s needs a register of the class %s, not %s", v.name(r), v.className(class), v.name(Reg(in.At[i])))
		}
	}
	if v.Dialect == Allocated && (in.Op == target.Spill || in.Op == target.Reload) {
		return v.checkSlotClass(in.Slot())
	}
	return nil
}

func (v *verifier) checkSlotClass(slot int32, register Reg) *violation {
	class := v.Target.ClassOf(register)
	earlier, isUsed := v.slotClasses[slot]
	if isUsed && earlier != class {
		return v.violation("slot %d is for the class %s, so it cannot hold %s too", slot, v.className(earlier), v.name(register))
	}
	if v.slotClasses == nil {
		v.slotClasses = map[int32]target.ClassID{}
	}
	v.slotClasses[slot] = class
	return nil
}

func (v *verifier) noClassFor(r Reg) *violation {
	if v.Target.File.Floats.Given() && !v.Target.HasFloatsFile {
		return v.violation("%s is a float, so the program must start with the line %s", v.name(r), floatsLine)
	}
	return v.violation("the target has no registers for %s", v.name(r))
}

func (v *verifier) className(class target.ClassID) string { return v.Target.Classes[class].Name }

// membersOf gives the registers of the class of r.
func (v *verifier) membersOf(r Reg) target.RegSet {
	class := v.ClassOf(v.f, r)
	if class == target.AnyClass { // only a live set names it
		return 0
	}
	return v.Target.Classes[class].Members
}
