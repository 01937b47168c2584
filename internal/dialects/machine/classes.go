package machine

import (
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
)

// KindOf gives the kind of a virtual register, which its spelling carries: %sum:f64.3.
func (f *Function) KindOf(r Reg) kind.Kind { return kind.OfSpelling(f.Temps[r-FirstVirtual]) }

// ClassOf gives the class of a register of the target, or the one from which a virtual register must get its own.
func (p *Program) ClassOf(f *Function, r Reg) target.ClassID {
	if r < FirstVirtual {
		return p.Target.ClassOf(r)
	}
	return p.Target.ClassFor(f.KindOf(r))
}

// Classes gives the class of each register of a function, in the room of an old slice.
func (p *Program) Classes(f *Function, classes []target.ClassID) []target.ClassID {
	classes = slice.Zeroed(classes, int(FirstVirtual)+len(f.Temps))
	if len(p.Target.Classes) > 1 {
		for r := range classes {
			classes[r] = p.ClassOf(f, Reg(r))
		}
	}
	return classes
}

// Counts gives, for each class, the arguments of a CALL or a TAILCALL, or the results of a RETURN.
func (in *Instr) Counts() target.Counts {
	if in.Op == target.Return {
		return target.Counts(in.Args[:target.MaxClasses])
	}
	return target.Counts(in.Args[1:])
}

// Slot gives the slot of a SPILL or a RELOAD, and the register that it writes there or reads from there.
func (in *Instr) Slot() (slot int32, register Reg) {
	if in.Op == target.Spill {
		return in.Args[0], Reg(in.At[1])
	}
	return in.Args[1], Reg(in.At[0])
}
