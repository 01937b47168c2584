package sim

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strconv"
	"time"
)

// SPIM's system calls, by the number in $v0.
const (
	sysPrintInt    = 1
	sysPrintFloat  = 2
	sysPrintDouble = 3
	sysPrintString = 4
	sysReadInt     = 5
	sysReadFloat   = 6
	sysReadDouble  = 7
	sysReadString  = 8
	sysSbrk        = 9
	sysExit        = 10
	sysPrintChar   = 11
	sysReadChar    = 12
	sysOpen        = 13
	sysRead        = 14
	sysWrite       = 15
	sysClose       = 16
	sysExitWith    = 17
)

// Those that MARS adds.
const (
	sysTime          = 30
	sysSleep         = 32
	sysPrintHex      = 34
	sysPrintBinary   = 35
	sysPrintUnsigned = 36
	sysSeed          = 40
	sysRandom        = 41
	sysRandomBelow   = 42
	sysRandomFloat   = 43
	sysRandomDouble  = 44
)

const (
	outputBufferSize = 16 << 10
	// stepsPerMillisecond is the price of sleep, so that a step limit bounds a run's time too.
	stepsPerMillisecond = 1000
)

func (m *machine) syscall() (err error) {
	call := m.regs[regV0]
	result := call
	a0, a1, a2 := m.regs[regA0], m.regs[regA1], m.regs[regA2]
	switch call {
	case sysPrintInt:
		digits := strconv.AppendInt(m.stdout.AvailableBuffer(), int64(a0), 10)
		_, err = m.stdout.Write(digits)
	case sysPrintFloat:
		err = m.printReal(float64(m.regs.single(regF12)), 32)
	case sysPrintDouble:
		err = m.printReal(m.regs.double(regF12), 64)
	case sysPrintHex:
		_, err = fmt.Fprintf(m.stdout, "0x%08x", uint32(a0))
	case sysPrintBinary:
		_, err = fmt.Fprintf(m.stdout, "%032b", uint32(a0))
	case sysPrintUnsigned:
		_, err = fmt.Fprint(m.stdout, uint32(a0))
	case sysPrintChar:
		err = m.stdout.WriteByte(byte(a0))
	case sysPrintString:
		err = m.printString(uint32(a0))
	case sysReadInt:
		result, err = m.readInt()
	case sysReadFloat:
		err = m.readReal(32)
	case sysReadDouble:
		err = m.readReal(64)
	case sysReadChar:
		result, err = m.readChar()
	case sysReadString:
		err = m.readString(uint32(a0), int(a1))
	case sysRead:
		result, err = m.read(a0, uint32(a1), int(a2))
	case sysWrite:
		result, err = m.write(a0, uint32(a1), int(a2))
	case sysOpen:
		result = -1
		err = m.warn("system call 13 (open a file) is refused, and answers -1: the simulator reaches no file")
	case sysClose:
		result = -1
	case sysSbrk:
		result = m.sbrk(a0)
	case sysExit:
		m.exited = true
	case sysExitWith:
		m.exited = true
		m.status = int(uint8(a0))
	case sysTime:
		now := time.Now().UnixMilli()
		m.regs[regA0], m.regs[regA1] = int32(now), int32(now>>32)
	case sysSleep:
		err = m.sleep(max(int64(a0), 0))
	case sysSeed:
		err = m.seed(a0, a1)
	case sysRandom:
		m.regs[regA0] = m.generator(a0).next(32)
	case sysRandomBelow:
		err = m.randomBelow(a0, a1)
	case sysRandomFloat:
		m.regs.setSingle(firstFloat, m.generator(a0).single())
	case sysRandomDouble:
		m.regs.setDouble(firstFloat, m.generator(a0).double())
	default:
		err = m.refuse(call)
	}
	if err == nil {
		m.regs[regV0] = result
	}
	return err
}

// refuse names a system call that the simulator lacks.
func (m *machine) refuse(call int32) error {
	var name string
	switch call {
	case 31, 33:
		name = "play a MIDI note"
	case 50, 51, 52, 53, 54, 55, 56, 57, 58, 59:
		name = "show a dialog box"
	default:
		return m.exception(syscallException, BadSyscall, "unknown system call %d", call)
	}
	return m.fault(Unsupported, "system call %d (%s) is refused: the simulator has no devices", call, name)
}

func (m *machine) sleep(milliseconds int64) error {
	steps := milliseconds * stepsPerMillisecond
	if steps >= m.fuel+m.spare {
		return m.fault(StepLimit, "step limit reached")
	}
	if err := m.stdout.Flush(); err != nil {
		return err
	}
	fromSpare := min(steps, m.spare)
	m.spare -= fromSpare
	m.fuel -= steps - fromSpare
	time.Sleep(time.Duration(milliseconds) * time.Millisecond)
	return nil
}

func (m *machine) printString(address uint32) error {
	return m.eachChunk(address, math.MaxInt32, func(chunk []byte) (bool, error) {
		text, _, ended := bytes.Cut(chunk, []byte{0})
		_, err := m.stdout.Write(text)
		return !ended, err
	})
}

func (m *machine) write(fd int32, address uint32, size int) (int32, error) {
	if size < 0 || fd != 1 && fd != 2 {
		return -1, nil
	}
	var stream io.Writer = m.stdout
	if fd == 2 {
		// On a terminal the two streams must appear in the order they were written.
		if err := m.stdout.Flush(); err != nil {
			return 0, err
		}
		stream = m.stderr
	}
	return int32(size), m.eachChunk(address, size, func(chunk []byte) (bool, error) {
		_, err := stream.Write(chunk)
		return true, err
	})
}
