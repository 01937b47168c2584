package delayslots

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir/dialects/tree"
)

// effects are all that decides whether an instruction may move.
type effects struct {
	reads, writes target.RegSet
	loads, stores bool
	// checks marks what may end the program with a fault, and guarded what may go wrong
	// if the check or the branch before it is skipped: a load or a division.
	checks, guarded bool
}

// commutes tells whether two neighbours may change places.
func (e effects) commutes(other effects) bool {
	return !e.conflictsWith(other) && !other.conflictsWith(e)
}

// conflictsWith tells whether one instruction depends on another. A store stays on its
// side of a check, since the fault's handler prints what is in the output buffer.
func (e effects) conflictsWith(other effects) bool {
	throughRegister := e.writes&(other.reads|other.writes) != 0
	throughMemory := e.stores && (other.loads || other.stores)
	throughControl := e.checks && (other.checks || other.stores || other.guarded)
	return throughRegister || throughMemory || throughControl
}

// isSafeToSpeculate tells whether an instruction may run on a path that did not ask for it, where some registers are live.
func (e effects) isSafeToSpeculate(live target.RegSet) bool {
	return e.writes&live == 0 && !e.stores && !e.checks && !e.guarded
}

// operandsOf gives what an instruction has done by the time that its slot runs.
func (fl *filler) operandsOf(in *machine.Instr) effects {
	k := &fl.kinds[in.Op]
	e := effects{reads: k.FixedReads, writes: k.FixedWrites, loads: k.Loads, stores: k.Stores}
	for _, operand := range k.Reads {
		e.reads |= 1 << in.Args[operand]
	}
	for _, operand := range k.Writes {
		e.writes |= 1 << in.Args[operand]
	}
	if k.Flow == target.Calls {
		e.writes |= fl.Target.Links
	}
	return e
}

// effectsOf gives the effects of an instruction in the body of a run.
func (fl *filler) effectsOf(in *machine.Instr) effects {
	k, e := &fl.kinds[in.Op], fl.operandsOf(in)
	cannotFault := e.reads == target.SetOf(fl.Target.Stack) || k.loadsDatum
	e.checks = k.Flow == target.Branches
	e.guarded = k.divides || k.Loads && !cannotFault
	return e
}

// effectsOfExit gives the effects of a run's exit, with those of the function that it calls or returns to.
func (fl *filler) effectsOfExit(r *run) effects {
	if r.exit == nil {
		return effects{}
	}
	t := fl.Target
	k := &fl.kinds[r.exit.Op]
	e := fl.operandsOf(r.exit)
	e.reads |= target.SetOf(t.Stack)
	preserved := t.General &^ fl.function.Clobbers
	switch k.Flow {
	case target.Returns:
		e.reads |= preserved | t.Results
	case target.TailCalls:
		e.reads |= preserved | fl.argumentsOf(r.exit.Args[k.Destination])
	case target.Calls:
		callee := r.exit.Args[k.Destination]
		scratch := ^t.General &^ target.SetOf(t.Stack)
		e.reads = e.reads | fl.argumentsOf(callee)
		e.writes = e.writes | fl.Clobbers(callee) | scratch
		e.loads = true
		e.stores = true
		e.checks = true
	}
	return e
}

func (fl *filler) argumentsOf(callee int32) target.RegSet {
	f := fl.Function(callee)
	if f != nil {
		return fl.Target.ArgumentSet(f.Params)
	}
	return target.SetOf(fl.Target.Arguments...)
}

// direction is the way in which an instruction moves.
type direction int32

const (
	up   direction = 1
	down direction = -1
)

// moved gives an instruction as it must be on the other side of its neighbours, if it can get there and into a slot.
// It can pass a neighbour that steps its base register, by making up for that in its offset.
func (fl *filler) moved(in machine.Instr, neighbours []machine.Instr, way direction) (machine.Instr, bool) {
	k, e := &fl.kinds[in.Op], fl.effectsOf(&in)
	if !k.fitsSlot {
		return in, false
	}
	for i := range neighbours {
		if e.commutes(fl.effectsOf(&neighbours[i])) {
			continue
		}
		register, step, steps := fl.stepOf(&neighbours[i])
		if !steps || e.writes.Has(register) || !k.readsOnlyAsBase(&in, register) {
			return in, false
		}
		in.Args[k.offset] += int32(way) * step
	}
	return in, k.base == none || k.Operands[k.offset].Fits(in.Args[k.offset])
}

// stepOf tells whether all that an instruction does is to add a constant to a register.
// The stack pointer does not count, since what lies below it is no one's.
func (fl *filler) stepOf(in *machine.Instr) (register machine.Reg, step int32, ok bool) {
	k := &fl.kinds[in.Op]
	if !k.onlyAdds {
		return 0, 0, false
	}
	register = in.Args[k.base]
	return register, in.Args[k.offset], register == in.Args[k.Writes[0]] && register != fl.Target.Stack
}

// kind is an instruction of the target, and what its meaning says about moving it.
type kind struct {
	*target.Instruction
	fitsSlot   bool
	divides    bool
	loadsDatum bool // and nothing else, so its address is sure to be good
	// base and offset are a register and an integer that it uses only by adding them, or none.
	base, offset int
	onlyAdds     bool // it sets a register to that sum
}

// none is the index of no operand.
const none = -1

func classify(t *target.Target) []kind {
	kinds := make([]kind, len(t.Instructions))
	for op, in := range t.Instructions {
		kinds[op] = kind{Instruction: in, base: none, fitsSlot: t.IsOwn(target.Opcode(op)) && in.Size == 1}
		if in.Meaning != nil {
			kinds[op].readMeaning()
		}
	}
	return kinds
}

func (k *kind) readMeaning() {
	var uses [target.MaxOperands]int
	var sum *target.Meaning
	var visit func(*target.Meaning)
	visit = func(m *target.Meaning) {
		switch {
		case m.Form == target.Operand:
			uses[m.Value]++
		case m.Operator == nil:
		case m.Operator.MayFault:
			k.divides = true
		case m.Operator.Op == tree.OpAdd && k.is(m.Kids[0], target.Register) && k.is(m.Kids[1], target.Integer):
			sum = m
		}
		for _, kid := range m.Kids {
			visit(kid)
		}
	}
	visit(k.Meaning)
	var value *target.Meaning
	if k.Meaning.Form == target.Set && len(k.Writes) == 1 {
		value = k.Meaning.Kids[1]
		k.loadsDatum = value.Form == target.Load && k.is(value.Kids[0], target.Symbol)
	}
	if sum != nil && uses[sum.Kids[0].Value] == 1 && uses[sum.Kids[1].Value] == 1 {
		k.base = int(sum.Kids[0].Value)
		k.offset = int(sum.Kids[1].Value)
		k.onlyAdds = value == sum
	}
}

func (k *kind) is(m *target.Meaning, want target.Kind) bool {
	return m.Form == target.Operand && k.Operands[m.Value].Kind == want
}

func (k *kind) readsOnlyAsBase(in *machine.Instr, register machine.Reg) bool {
	otherwise := func(operand int) bool { return operand != k.base && in.Args[operand] == register }
	return k.base != none && !k.FixedReads.Has(register) && !slices.ContainsFunc(k.Reads, otherwise)
}
