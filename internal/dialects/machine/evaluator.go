package machine

import (
	"github.com/nano/nano/internal/dialects/interpret"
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
// and afterwards takes out those that the instruction writes.
type Evaluator struct {
	Registers [target.MaxRegisters]int32
	Operands  target.Args
	Memory    Memory

	// Leaves is set if control goes elsewhere, and Address too if it returns.
	Leaves  bool
	Address int32
	// DividedByZero is set if it did.
	DividedByZero bool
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
		c.Memory.Store(c.value(m.Kids[0]), c.value(m.Kids[1]))
	case target.StoreByte:
		c.Memory.StoreByte(c.value(m.Kids[0]), c.value(m.Kids[1]))
	case target.If:
		if c.value(m.Kids[0]) != 0 {
			c.Do(m.Kids[1])
		}
	case target.Seq:
		for _, step := range m.Kids {
			c.Do(step)
		}
	case target.ReturnTo:
		c.Leaves = true
		c.Address = c.value(m.Kids[0])
	default:
		c.Leaves = true
	}
}

func (c *Evaluator) value(m *target.Meaning) int32 {
	switch m.Form {
	case target.Constant:
		return m.Value
	case target.Operand:
		return c.Operands[m.Value]
	case target.Fixed:
		return c.Registers[m.Value]
	case target.Load:
		return c.Memory.Load(c.value(m.Kids[0]))
	case target.LoadByte:
		return c.Memory.LoadByte(c.value(m.Kids[0]))
	default:
		result, ok := interpret.Operate(m.Op, c.value(m.Kids[0]), c.value(m.Kids[1]))
		c.DividedByZero = c.DividedByZero || !ok
		return result
	}
}
