package sim

import (
	"errors"
	"fmt"

	"github.com/nano/nano/internal/base/diag"
)

// FaultKind says why a run could not go on.
type FaultKind uint8

// The kinds of fault.
const (
	StackExhausted FaultKind = iota
	StepLimit
	BadAddress // unmapped or misaligned data, or a jump to no instruction
	Overflow   // of add, addi, sub, neg, abs or mulo
	Trap       // break, a trap instruction, or a zero divisor in three-operand div or rem
	BadSyscall
	Unsupported  // a device, or machine code
	InvalidFloat // a signalling comparison with NaN, or a double in an odd register
)

// Fault is the error of a run that the machine stopped.
type Fault struct {
	Kind    FaultKind
	File    *diag.File // the program's, or one that it includes
	Line    int        // of the instruction
	Message string

	code exceptionCode
}

func (f *Fault) Error() string { return fmt.Sprintf("line %d: %s", f.Line, f.Message) }

// exceptionCode is the architecture's number for a fault that a program may handle.
type exceptionCode int32

const (
	noException       exceptionCode = 0 // the fault ends the run, handler or not
	loadException     exceptionCode = 4
	storeException    exceptionCode = 5
	busException      exceptionCode = 7
	syscallException  exceptionCode = 8
	breakException    exceptionCode = 9
	overflowException exceptionCode = 12
	trapException     exceptionCode = 13
	floatException    exceptionCode = 15
)

// The registers of coprocessor 0, which tell a handler what happened.
const (
	badAddressRegister = 8
	statusRegister     = 12
	causeRegister      = 13
	epcRegister        = 14 // the exception program counter: the address of the instruction
)

// Values of the status register.
const (
	spimStatus     = 0x3000ff10
	marsStatus     = 0x0000ff11
	exceptionLevel = 1 << 1 // the bit that is set while a handler runs
)

// fault reports that the instruction at pc cannot run.
func (m *machine) fault(kind FaultKind, format string, args ...any) error {
	return m.exception(noException, kind, format, args...)
}

// exception is a fault that goes to the program's handler, if it has one.
func (m *machine) exception(code exceptionCode, kind FaultKind, format string, args ...any) error {
	at := m.places[m.pc]
	line := at.file.Position(at.span.Start).Line
	return &Fault{Kind: kind, File: at.file, Line: line, Message: fmt.Sprintf(format, args...), code: code}
}

// cause is why an opRaise stops the program.
type cause int32

const (
	causeTrap cause = iota
	causeBreak
	causeZeroDivisor
	causeOverflow
	causeWideProduct
	causeOddRegister
)

// raise reports a cause. Real assemblers check divisors and products with a break.
func (m *machine) raise(why cause) error {
	switch why {
	case causeOverflow:
		return m.exception(overflowException, Overflow, "arithmetic overflow")
	case causeWideProduct:
		return m.exception(breakException, Overflow, "arithmetic overflow")
	case causeZeroDivisor:
		return m.exception(breakException, Trap, "division by zero")
	case causeOddRegister:
		return m.fault(InvalidFloat, "a double takes an even register and the next, as $f2 and $f3")
	case causeBreak:
		return m.exception(breakException, Trap, "trap")
	default:
		return m.exception(trapException, Trap, "trap")
	}
}

func (m *machine) misaligned(address, size uint32) error {
	m.coprocessor0[badAddressRegister] = int32(address)
	return m.exception(m.accessException(), BadAddress, "address 0x%08x is not a multiple of %d", address, size)
}

// badAddress reports an address without memory, which the format is given.
func (m *machine) badAddress(address uint32, format string) error {
	m.coprocessor0[badAddressRegister] = int32(address)
	if m.mars {
		return m.exception(m.accessException(), BadAddress, format, address)
	}
	return m.exception(busException, BadAddress, format, address)
}

func (m *machine) accessException() exceptionCode {
	switch m.code[m.pc].op {
	case opSw, opSh, opSb, opSwl, opSwr, opStoreD:
		return storeException
	default:
		return loadException
	}
}

// handleException goes to the program's handler. It returns an error that none can handle.
func (m *machine) handleException(err error) error {
	fault, isFault := errors.AsType[*Fault](err)
	if !isFault || fault.code == noException || m.handler == none {
		return err
	}
	m.coprocessor0[causeRegister] = int32(fault.code) << 2
	m.coprocessor0[epcRegister] = codeAddress(m.pc)
	m.coprocessor0[statusRegister] |= exceptionLevel
	m.pc = m.handler
	m.fuel--
	return nil
}

// returnFromException executes eret.
func (m *machine) returnFromException() error {
	address := m.coprocessor0[epcRegister]
	index := m.indexOf(address)
	if index == none {
		return m.badJump(uint32(address))
	}
	m.coprocessor0[statusRegister] &^= exceptionLevel
	m.pc = index
	m.fuel--
	return nil
}
