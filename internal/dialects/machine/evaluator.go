package machine

import (
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
)

// Memory is what loads and stores reach.
type Memory interface {
	Load(address int32) int32
	Store(address, value int32)
	LoadByte(address int32) int32
	StoreByte(address, value int32)
}

// Evaluator does what one instruction means. Its user puts the operands' values in beforehand,
// and afterwards takes out those that the instruction writes. A value is bits, with a word or a single in the low half.
type Evaluator struct {
	Registers [target.MaxRegisters]uint64
	Operands  [target.MaxOperands]uint64
	Memory    Memory

	// Leaves is set if control goes elsewhere, and Address too if it returns.
	Leaves  bool
	Address int32
	// DividedByZero is set if it did.
	DividedByZero bool
}

// setOperands starts on an instruction. That gives each integer operand its value.
func (c *Evaluator) setOperands(args *target.Args) {
	for i, arg := range args {
		c.Operands[i] = kind.WordBits(arg)
	}
	c.Leaves = false
}

// Do carries out an effect.
func (c *Evaluator) Do(m *target.Meaning) {
	switch m.Form {
	case target.Set:
		place := m.Kids[0]
		if place.Form == target.Fixed {
			c.Registers[place.Value] = c.value(m.Kids[1])
		} else {
			c.Operands[place.Value] = c.value(m.Kids[1])
		}
	case target.Store:
		c.Memory.Store(c.word(m.Kids[0]), c.word(m.Kids[1]))
	case target.StoreByte:
		c.Memory.StoreByte(c.word(m.Kids[0]), c.word(m.Kids[1]))
	case target.StorePair:
		address, bits := c.word(m.Kids[0]), c.value(m.Kids[1])
		c.Memory.Store(address, int32(bits))
		c.Memory.Store(address+target.WordSize, int32(bits>>32))
	case target.If:
		if c.word(m.Kids[0]) != 0 {
			c.Do(m.Kids[1])
		}
	case target.Seq:
		for _, step := range m.Kids {
			c.Do(step)
		}
	case target.ReturnTo:
		c.Leaves = true
		c.Address = c.word(m.Kids[0])
	default:
		c.Leaves = true
	}
}

func (c *Evaluator) word(m *target.Meaning) int32 { return int32(c.value(m)) }

func (c *Evaluator) value(m *target.Meaning) uint64 {
	switch m.Form {
	case target.Constant:
		return kind.WordBits(m.Value)
	case target.Operand:
		return c.Operands[m.Value]
	case target.Fixed:
		return c.Registers[m.Value]
	case target.Load:
		return kind.WordBits(c.Memory.Load(c.word(m.Kids[0])))
	case target.LoadByte:
		return kind.WordBits(c.Memory.LoadByte(c.word(m.Kids[0])))
	case target.LoadPair:
		address := c.word(m.Kids[0])
		low := c.Memory.Load(address)
		return pair(c.Memory.Load(address+target.WordSize), low)
	case target.Pair:
		return pair(c.word(m.Kids[0]), c.word(m.Kids[1]))
	}
	var operands [2]uint64
	for i, kid := range m.Kids {
		operands[i] = c.value(kid)
	}
	result, ok := m.Operator.Apply(operands[0], operands[1])
	c.DividedByZero = c.DividedByZero || !ok
	return result
}

func pair(high, low int32) uint64 { return kind.WordBits(high)<<32 | kind.WordBits(low) }
