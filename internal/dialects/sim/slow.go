package sim

import (
	"encoding/binary"
	"math"
	"slices"
)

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
		return m.prepareAccess(in, address, 4)
	case opLh, opLhu, opSh:
		return m.prepareAccess(in, address, 2)
	case opLb, opLbu, opSb:
		return m.prepareAccess(in, address, 1)
	case opLwl, opLwr, opSwl, opSwr:
		return m.advance(m.accessPartOfWord(in, address))
	case opLoadD, opStoreD:
		return m.advance(m.accessDouble(in, address))
	case opSToWord, opDToWord:
		return m.advance(m.toWord(in, m.regs.source(&in)))
	case opCompareS, opCompareD:
		return m.advance(m.compareUnordered(in))
	case opCfc1, opCtc1:
		return m.advance(m.accessFloatStatus(in))
	case opSyscall:
		return m.advance(m.syscall())
	case opDiv, opDivu:
		m.divideAtTheEdge(in)
	case opMfc0:
		m.regs[in.d] = m.coprocessor0[in.s]
	case opMtc0:
		m.coprocessor0[in.s] = m.regs[in.t]
	case opEret:
		return m.returnFromException()
	case opAdd, opAddi, opSub:
		return m.raise(causeOverflow)
	case opRaise:
		return m.raise(cause(in.imm))
	case opJalr:
		return m.badJump(address)
	case opWord:
		if in.imm != 0 { // 0 is the encoding of nop
			return m.fault(Unsupported, "execution reached data; the simulator does not decode words as instructions")
		}
	default:
		return m.runOffTheEnd()
	}
	return m.advance(nil)
}

// advance moves on from an instruction, unless it failed.
func (m *machine) advance(err error) error {
	if err == nil {
		m.pc++
		m.fuel--
	}
	return err
}

// runOffTheEnd ends a program as both simulators do. From a compiler it is a mistake.
func (m *machine) runOffTheEnd() error {
	if m.rules == StrictSPIM {
		return m.fault(BadAddress, "execution ran past the last instruction")
	}
	m.exited = true
	return nil
}

func (m *machine) badJump(address uint32) error {
	const message = "jump to 0x%08x, where there is no instruction"
	switch {
	case address != 0 || m.callsMain:
		return m.fault(BadAddress, message, address)
	case m.rules == MARS:
		return m.fault(BadAddress, message+"; with --mars nothing calls main, so it cannot return", address)
	default:
		return m.fault(BadAddress, message+"; the program has no main, so it started at the top and cannot return", address)
	}
}

// divideAtTheEdge divides by zero, which leaves hi and lo alone, or 0x80000000 by 0xffffffff,
// which in SPIM does too.
func (m *machine) divideAtTheEdge(in instruction) {
	if m.regs[in.t] == 0 || !m.mars {
		return
	}
	if in.op == opDiv {
		m.lo, m.hi = math.MinInt32, 0
	} else {
		m.lo, m.hi = 0, math.MinInt32
	}
}

// prepareAccess makes the page of a load or store, which runFast then tries again.
func (m *machine) prepareAccess(in instruction, address, size uint32) error {
	if address%size != 0 {
		return m.misaligned(address, size)
	}
	index := m.indexOf(int32(address &^ 3))
	if index != none {
		return m.advance(m.accessText(in, index, address, size))
	}
	_, err := m.bytesAt(address)
	return err
}

// accessText loads or stores a word of data that stands among the instructions.
func (m *machine) accessText(in instruction, index int, address, size uint32) error {
	if m.code[index].op != opWord {
		return m.fault(BadAddress, "bad address 0x%08x: an instruction cannot be loaded or stored", address)
	}
	var word [4]byte
	fill(word[:], 4, m.code[index].imm)
	part := word[address&3:]
	switch in.op {
	case opLw:
		m.regs[in.d] = m.code[index].imm
	case opLh:
		m.regs[in.d] = int32(int16(binary.LittleEndian.Uint16(part)))
	case opLhu:
		m.regs[in.d] = int32(binary.LittleEndian.Uint16(part))
	case opLb:
		m.regs[in.d] = int32(int8(part[0]))
	case opLbu:
		m.regs[in.d] = int32(part[0])
	default:
		if !m.ownsCode {
			m.code = slices.Clone(m.code) // other runs share the original
			m.ownsCode = true
		}
		fill(part[:size], int(size), m.regs[in.t])
		m.code[index].imm = int32(binary.LittleEndian.Uint32(word[:]))
	}
	return nil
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
