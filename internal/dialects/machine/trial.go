package machine

import (
	"maps"

	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
)

// Trial runs a few instructions with no program around them, which is how lint tests tiles and peephole rules.
// Registers and memory start out with arbitrary values, the same in every trial.
type Trial struct {
	Target *target.Target
	// Registers holds those that have been given a value.
	Registers map[Reg]uint64
	// Left says that control left the straight line, and To is the label or the symbol that it went to.
	Left          bool
	To            int32
	DividedByZero bool

	stored map[int32]byte
}

// arbitrary scatters its argument's bits.
func arbitrary(n int32) int32 { return (n + 1) * -0x61c88647 }

// Get gives the bits in a register.
func (t *Trial) Get(r Reg) uint64 {
	if r == t.Target.Zero {
		return 0
	}
	if value, ok := t.Registers[r]; ok {
		return value
	}
	return pair(arbitrary(-r), arbitrary(r))
}

// Run runs code up to its end, or to the first instruction that leaves it. Only COPY and JUMP may be generic.
func (t *Trial) Run(code []Instr) {
	evaluator := Evaluator{Memory: t}
	for i := 0; i < len(code) && !t.Left; i++ {
		in := &code[i]
		desc := t.Target.Instructions[code[i].Op]
		evaluator.setOperands(&in.Args)
		for _, operand := range desc.Reads {
			evaluator.Operands[operand] = t.Get(in.Args[operand])
		}
		for r := range desc.FixedReads.All() {
			evaluator.Registers[r] = t.Get(r)
		}
		d := desc.Destination
		if d >= 0 {
			evaluator.Operands[d] = kind.WordBits(arbitrary(in.Args[d]) &^ (target.WordSize - 1))
		}
		switch {
		case desc.Meaning != nil:
			evaluator.Do(desc.Meaning)
		case in.Op == target.Copy:
			evaluator.Operands[0] = evaluator.Operands[1]
		default:
			evaluator.Leaves = true
		}
		for _, operand := range desc.Writes {
			t.Registers[in.Args[operand]] = evaluator.Operands[operand]
		}
		for r := range desc.FixedWrites.All() {
			t.Registers[r] = evaluator.Registers[r]
		}
		t.Left = evaluator.Leaves
		t.To = evaluator.Address
		t.DividedByZero = evaluator.DividedByZero
		if t.Left && desc.Destination >= 0 {
			t.To = in.Args[desc.Destination]
		}
	}
}

// SameMemory tells whether two trials have left the same in memory.
func (t *Trial) SameMemory(other *Trial) bool { return maps.Equal(t.stored, other.stored) }

// LoadByte implements Memory.
func (t *Trial) LoadByte(address int32) int32 {
	if b, ok := t.stored[address]; ok {
		return int32(b)
	}
	return int32(uint32(arbitrary(address)) >> 24)
}

// StoreByte implements Memory.
func (t *Trial) StoreByte(address, value int32) {
	delete(t.stored, address)
	if t.LoadByte(address) == int32(byte(value)) {
		return
	}
	if t.stored == nil {
		t.stored = map[int32]byte{}
	}
	t.stored[address] = byte(value)
}

// Load implements Memory.
func (t *Trial) Load(address int32) (word int32) {
	for i := range int32(target.WordSize) {
		word |= t.LoadByte(address+i) << (8 * i)
	}
	return word
}

// Store implements Memory.
func (t *Trial) Store(address, value int32) {
	for i := range int32(target.WordSize) {
		t.StoreByte(address+i, value>>(8*i))
	}
}
