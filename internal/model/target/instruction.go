package target

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/spec"
)

// Opcode is an index in Target.Instructions.
type Opcode uint16

// NoBranch stands where a branch's opcode is wanted and there is none. It is the zero Opcode, which is no branch.
const NoBranch = Copy

// MaxOperands is how many operands an instruction may have.
const MaxOperands = 4

// Args holds the operands of one instruction. What each means depends on its Kind.
type Args = [MaxOperands]int32

// Kind is a kind of operand.
type Kind uint8

// The kinds of operand.
const (
	Register Kind = iota
	Integer
	Label  // a block of the same function, or a fault
	Symbol // a function or a datum
	Float  // never an operand: a variable of a tile, which only a formula can use
	Memory // an address in any mode: see modes.go
)

func (k Kind) String() string {
	return [...]string{"a register", "an integer", "a label", "a symbol", "a float", "a memory operand"}[k]
}

func (k Kind) isAddress() bool { return k == Label || k == Symbol }

// OperandType says what may stand in one hole of an instruction's syntax.
type OperandType struct {
	Name string
	Kind Kind
	// Class is that of a Register.
	Class ClassID
	// Min and Max bound an Integer.
	Min, Max int32
	// Near, unless it is 0, keeps a Symbol to the data that end within so many bytes of the start of all data.
	Near int
}

// Fits tells whether the operand can hold a value of its kind.
func (o *OperandType) Fits(value int32) bool { return o.Min <= value && value <= o.Max }

// Flow says where control goes after an instruction.
type Flow uint8

// The flows.
const (
	Continues Flow = iota
	Calls
	Branches
	Jumps
	Returns
	TailCalls
	Stops
)

// FallsThrough tells whether control can reach the next instruction.
func (f Flow) FallsThrough() bool { return f == Continues || f == Calls || f == Branches }

// HasLabel tells whether control can go to a label.
func (f Flow) HasLabel() bool { return f == Branches || f == Jumps }

// Instruction is one kind of instruction.
type Instruction struct {
	// Syntax is as in the spec: lw {d}, {i}({s}).
	Syntax   string
	Operands []OperandType
	// Meaning is nil for the generic instructions that the dialects themselves define.
	Meaning *Meaning

	// Reads and Writes are indexes of register operands, and the sets are the registers that the meaning names.
	Reads, Writes           []int
	FixedReads, FixedWrites RegSet
	Loads, Stores           bool
	Flow                    Flow
	// Destination is the index of the first operand that is a Label or a Symbol, or -1.
	Destination int

	// Size and Reach count machine instructions. A Reach of 0 is no limit.
	Size, Reach int
	// Short, unless it is nil, holds the integers for which it is one machine instruction, whatever its Size.
	Short *OperandType
	// Opposite and Likely may be NoBranch.
	Opposite, Likely Opcode
	// Annuls says that its delay slot runs only if it is taken.
	Delayed, Annuls bool
	// Listing prints the syntax. Assembly and Far have the operands' holes and then those from HoleHere up. Far may be nil.
	Listing, Assembly, Far Template
	Derived                []Derived
	// Variants, if it has a Memory operand, are the instructions that it stands for, by mode.
	Variants []Opcode

	tokens []Token
}

// The holes that an instruction's assembly has beyond its operands.
const (
	HoleHere = MaxOperands + iota
	HoleHandler
	HoleLine
	HoleColumn
	FirstDerivedHole
)

// Mnemonic is the first word of the syntax.
func (in *Instruction) Mnemonic() string { return in.tokens[0].Text }

func (l *loader) loadOperandTypes() (types []OperandType) {
	for _, entry := range l.File.Operands {
		o := unbounded(entry.Key.Value, Integer)
		word, digits, _ := strings.Cut(entry.Value.Value, " ")
		width, _ := strconv.Atoi(digits)
		switch {
		case l.ClassNamed(entry.Value.Value) != AnyClass:
			o.Kind, o.Class = Register, l.ClassNamed(entry.Value.Value)
		case entry.Value.Value == "label":
			o.Kind = Label
		case entry.Value.Value == "symbol":
			o.Kind = Symbol
		case entry.Value.Value == "memory":
			o.Kind = Memory
		case word == "near" && width > 0:
			o.Kind, o.Near = Symbol, width
		case word == "signed" && 1 <= width && width <= 32:
			o.Min = math.MinInt32 >> (32 - width)
			o.Max = math.MaxInt32 >> (32 - width)
		case word == "unsigned" && 1 <= width && width < 32:
			o.Min, o.Max = 0, math.MaxInt32>>(31-width)
		default:
			l.note(entry.Value.Errorf("an operand is register, the name of a class, label, symbol, memory, near N, signed N up to 32, or unsigned N up to 31"))
		}
		types = append(types, o)
	}
	return types
}

// declare adds an instruction that has only its syntax so far.
func (l *loader) declare(syntax spec.Text, types []OperandType) *Instruction {
	in := l.readSyntax(syntax, types)
	if len(in.tokens) == 0 || in.tokens[0].isHole() || len(l.Instructions) == math.MaxUint16 {
		l.note(syntax.Errorf("an instruction's syntax starts with its mnemonic"))
		return in
	}
	l.byMnemonic[in.Mnemonic()] = append(l.byMnemonic[in.Mnemonic()], Opcode(len(l.Instructions)))
	l.Instructions = append(l.Instructions, in)
	return in
}

// readSyntax finds the operands of an instruction or a mode.
func (l *loader) readSyntax(syntax spec.Text, types []OperandType) *Instruction {
	in := &Instruction{Syntax: syntax.Value, Size: 1, Destination: -1, tokens: Tokens(syntax.Value)}
	var holes [HoleColumn + 1]string
	for i := range in.tokens {
		token := in.tokens[i].withoutPrefix()
		in.tokens[i] = token
		if !token.isHole() {
			continue
		}
		i := slices.IndexFunc(types, func(o OperandType) bool { return o.Name == token.inside() })
		if i < 0 || len(in.Operands) == MaxOperands || slices.Contains(holes[:], token.inside()) {
			l.note(token.errorIn(syntax, "an instruction has up to %d different operands, each declared under the key operands", MaxOperands))
			return in
		}
		if types[i].Kind.isAddress() && in.Destination < 0 {
			in.Destination = len(in.Operands)
		}
		holes[len(in.Operands)] = types[i].Name
		in.Operands = append(in.Operands, types[i])
	}
	in.Listing = l.template(syntax, holes[:])
	in.Assembly = in.Listing
	return in
}

func (l *loader) loadInstructions() {
	types := l.loadOperandTypes()
	l.loadModes(types)
	first := len(l.Instructions)
	_, hasDelays := l.File.Sequences.Get(sequenceNames[Delay])
	for _, entry := range l.File.Instructions {
		in := l.declare(entry.Key, types)
		l.loadMeaning(in, entry.Value.Means, effectField)
		l.loadClobbers(in, entry.Value.Clobbers)
		in.Delayed = hasDelays && in.Flow != Continues
		l.describe(in, entry.Key, &entry.Value)
		if entry.Value.Short.Given() {
			in.Short = l.findIntegerType(types, entry.Value.Short)
		}
	}
	if l.err != nil {
		return // some instruction may be missing
	}
	for i, entry := range l.File.Instructions {
		in := l.Instructions[first+i]
		if entry.Value.Opposite.Given() {
			in.Opposite = l.findBranch(in, entry.Value.Opposite)
		}
		if entry.Value.Likely.Given() {
			in.Likely = l.findBranch(in, entry.Value.Likely)
			l.Instructions[in.Likely].Annuls = true
		}
		if in.MemoryOperand() >= 0 {
			l.loadVariants(in, entry, types)
		}
	}
}

// checkOperands wants a use for each operand.
func (l *loader) checkOperands(in *Instruction, syntax, means spec.Text) {
	for i, operand := range in.Operands {
		if operand.Kind == Register && !slices.Contains(in.Reads, i) && !slices.Contains(in.Writes, i) {
			l.note(means.Errorf("this neither reads nor sets the register %s", operand.Name))
		}
		isSecondAddress := operand.Kind.isAddress() && i != in.Destination
		isUnusedLabel := operand.Kind == Label && !in.Flow.HasLabel()
		if isSecondAddress || isUnusedLabel {
			l.note(syntax.Errorf("an instruction has at most one label or symbol, and a label only to go to"))
		}
	}
}

// describe sets what emit needs to know.
func (l *loader) describe(in *Instruction, syntax spec.Text, written *InstructionSpec) {
	l.checkOperands(in, syntax, written.Means)
	holes := []string{HoleHere: "here", HoleHandler: "handler", HoleLine: "line", HoleColumn: "column"}
	for i, operand := range in.Operands {
		holes[i] = operand.Name
	}
	if written.Assembly.Given() {
		holes = l.derive(in, written.Assembly, holes)
		in.Assembly = l.template(written.Assembly, holes)
	}
	if written.Far.Given() {
		in.Far = l.template(written.Far, holes)
	}
	if written.Size != nil {
		in.Size = *written.Size
	}
	if written.Delayed != nil {
		in.Delayed = in.Delayed && *written.Delayed
	}
	in.Reach = written.Reach
	canInvert := in.Flow == Branches && written.Opposite.Given()
	hasFarForm := in.Flow == Jumps && in.Far != nil
	if in.Reach != 0 && !canInvert && !hasFarForm {
		l.note(syntax.Errorf("only a branch with the key opposite, or a jump with the key far, can have a reach"))
	}
}

func (l *loader) findBranch(in *Instruction, mnemonic spec.Text) Opcode {
	for _, op := range l.byMnemonic[mnemonic.Value] {
		other := l.Instructions[op]
		if other.Flow == Branches && slices.Equal(other.Operands, in.Operands) {
			return op
		}
	}
	l.note(mnemonic.Errorf("there is no branch %s with the operands of %s", mnemonic.Value, in.Syntax))
	return NoBranch
}

func (l *loader) findIntegerType(types []OperandType, name spec.Text) *OperandType {
	for i := range types {
		if types[i].Name == name.Value && types[i].Kind == Integer {
			return &types[i]
		}
	}
	l.note(name.Errorf("the key operands has no integer named %s", name.Value))
	return nil
}
