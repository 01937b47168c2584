package target

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/spec"
)

// An addressing mode is one way to write an operand of the kind memory. An instruction with such an operand stands
// for one variant in each mode, and only the variants are ever in a program. So no pass but select knows of modes.
//
//	modes:        '{k}({base})': (add base k)
//	instructions: 'addl {mem}, {d}': (set d (add d (load mem)))
//	the variant:  'addl {k}({base}), {d}': (set d (add d (load (add base k))))

// loadModes reads each mode as an instruction with no mnemonic, whose meaning is a value: the address.
func (l *loader) loadModes(types []OperandType) {
	for _, entry := range l.File.Modes {
		mode := l.readSyntax(entry.Key, types)
		mode.Size = 0
		l.loadMeaning(mode, entry.Value, valueField)
		l.checkOperands(mode, entry.Key, entry.Value)
		if mode.MemoryOperand() >= 0 || mode.Loads {
			l.note(entry.Key.Errorf("a mode works out an address from registers, integers and a symbol"))
		}
		l.Modes = append(l.Modes, mode)
	}
}

// MemoryOperand gives the index of the operand of the kind Memory, or -1.
func (in *Instruction) MemoryOperand() int {
	return slices.IndexFunc(in.Operands, func(o OperandType) bool { return o.Kind == Memory })
}

// loadVariants declares an instruction again for each mode.
func (l *loader) loadVariants(in *Instruction, entry spec.Entry[InstructionSpec], types []OperandType) {
	at := in.MemoryOperand()
	if len(l.Modes) == 0 || in.Flow != Continues || slices.ContainsFunc(in.Operands[at+1:], func(o OperandType) bool { return o.Kind == Memory }) {
		l.note(entry.Key.Errorf("an instruction may have one memory operand, if the target has the key modes and it keeps to the straight line"))
	}
	hole := "{" + in.Operands[at].Name + "}"
	for _, mode := range l.Modes {
		if l.err != nil {
			return
		}
		syntax, written := entry.Key, entry.Value
		syntax.Value = strings.ReplaceAll(syntax.Value, hole, mode.Syntax)
		written.Assembly.Value = strings.ReplaceAll(written.Assembly.Value, hole, mode.Syntax)
		in.Variants = append(in.Variants, Opcode(len(l.Instructions)))
		variant := l.declare(syntax, types)
		variant.inheritMeaning(in, mode, at)
		variant.Short = in.Short
		l.describe(variant, entry.Key, &written)
	}
}

// inheritMeaning gives a variant what its general instruction does, with the operands of a mode in the place of one.
func (in *Instruction) inheritMeaning(general, mode *Instruction, at int) {
	inGeneral := func(operand int) int {
		if operand > at {
			return operand + len(mode.Operands) - 1
		}
		return operand
	}
	address := mode.Meaning.replaceOperands(func(operand int) *Meaning { return &Meaning{Form: Operand, Value: int32(at + operand)} })
	in.Meaning = general.Meaning.replaceOperands(func(operand int) *Meaning {
		if operand == at {
			return address
		}
		return &Meaning{Form: Operand, Value: int32(inGeneral(operand))}
	})
	for _, operand := range general.Reads {
		in.Reads = append(in.Reads, inGeneral(operand))
	}
	for _, operand := range mode.Reads {
		in.Reads = append(in.Reads, at+operand)
	}
	for _, operand := range general.Writes {
		in.Writes = append(in.Writes, inGeneral(operand))
	}
	in.FixedReads = general.FixedReads | mode.FixedReads
	in.FixedWrites = general.FixedWrites
	in.Loads, in.Stores = general.Loads, general.Stores
}

// replaceOperands copies a meaning, with something else for each operand.
func (m *Meaning) replaceOperands(replacement func(operand int) *Meaning) *Meaning {
	if m.Form == Operand {
		return replacement(int(m.Value))
	}
	if len(m.Kids) == 0 {
		return m
	}
	copied := *m
	copied.Kids = make([]*Meaning, len(m.Kids))
	for i, kid := range m.Kids {
		copied.Kids[i] = kid.replaceOperands(replacement)
	}
	return &copied
}

// Address is a memory operand: a mode, by its index in Target.Modes, and the operands of that.
type Address struct {
	Mode int
	Args Args
}

// WithAddress gives the variant of an instruction for an address, and its operands. Any other instruction stays as it is.
func (t *Target) WithAddress(op Opcode, args Args, address Address) (Opcode, Args) {
	in := t.Instructions[op]
	if in.Variants == nil {
		return op, args
	}
	at, count := in.MemoryOperand(), len(t.Modes[address.Mode].Operands)
	spliced := args
	copy(spliced[at:], address.Args[:count])
	copy(spliced[at+count:], args[at+1:])
	return in.Variants[address.Mode], spliced
}

// Mode compiles a memory operand that uses the scope's variables. The line's Op is the index of its mode.
func (s *Scope) Mode(text spec.Text) (Line, error) {
	tokens := Tokens(text.Value)
	var operands [MaxOperands]Token
	for i, mode := range s.Modes {
		if mode.fits(tokens, s.canBe, &operands) {
			return s.line(text, Line{Op: Opcode(i), Instruction: mode}, operands, false)
		}
	}
	return Line{}, text.Errorf("this fits no entry of the key modes")
}
