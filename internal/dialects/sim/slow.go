package sim

import "encoding/binary"

// stepSlowly deals with the instruction at which runFast stopped: it executes it, or makes
// the page that it lacks, or says why it cannot run.
func (m *machine) stepSlowly() error {
	if m.fuel == 0 {
		return m.fault(StepLimit, "step limit reached")
	}
	in := m.code[m.pc]
	address := uint32(m.regs[in.s] + in.imm)
	switch in.op {
	case opLw, opSw:
		return m.prepareAccess(address, 4)
	case opLh, opLhu, opSh:
		return m.prepareAccess(address, 2)
	case opLb, opLbu, opSb:
		return m.prepareAccess(address, 1)
	case opLwl, opLwr, opSwl, opSwr:
		return m.advance(m.accessPartOfWord(in, address))
	case opSyscall:
		return m.advance(m.syscall())
	case opAdd, opAddi, opSub:
		return m.raise(causeOverflow)
	case opRaise:
		return m.raise(cause(in.imm))
	case opJalr:
		return m.fault(BadAddress, "jump to 0x%08x, where there is no instruction", address)
	default:
		return m.fault(BadAddress, "execution ran past the last instruction")
	}
}

// advance moves on from an instruction, unless it failed.
func (m *machine) advance(err error) error {
	if err == nil {
		m.pc++
		m.fuel--
	}
	return err
}

func (m *machine) raise(why cause) error {
	switch why {
	case causeOverflow:
		return m.fault(Overflow, "arithmetic overflow")
	case causeZeroDivisor:
		return m.fault(Trap, "division by zero")
	default:
		return m.fault(Trap, "trap")
	}
}

// prepareAccess makes the page of a load or store, which runFast then tries again.
func (m *machine) prepareAccess(address, size uint32) error {
	if address%size != 0 {
		return m.fault(BadAddress, "address 0x%08x is not a multiple of %d", address, size)
	}
	_, err := m.bytesAt(address)
	return err
}

// accessPartOfWord executes lwl, lwr, swl or swr. The left forms pair the bytes of the word
// up to the address with the register's high bytes, the right forms the bytes from the
// address on with its low bytes.
func (m *machine) accessPartOfWord(in instruction, address uint32) error {
	word, err := m.bytesAt(address &^ 3)
	if err != nil {
		return err
	}
	var register [4]byte
	binary.LittleEndian.PutUint32(register[:], uint32(m.regs[in.t]))
	at := address & 3
	switch in.op {
	case opLwl:
		copy(register[3-at:], word)
	case opLwr:
		copy(register[:], word[at:4])
	case opSwl:
		copy(word, register[3-at:])
	default:
		copy(word[at:4], register[:])
	}
	m.regs[in.d] = int32(binary.LittleEndian.Uint32(register[:]))
	return nil
}
