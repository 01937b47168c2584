package sim

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strconv"
)

// SPIM's system calls, by the number in $v0.
const (
	sysPrintInt    = 1
	sysPrintString = 4
	sysReadInt     = 5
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

const (
	outputBufferSize = 16 << 10
	// intLineLimit is how much of a line SPIM reads to find an integer.
	intLineLimit = 255
)

func (m *machine) syscall() (err error) {
	result := &m.regs[regV0]
	a0, a1, a2 := m.regs[regA0], m.regs[regA1], m.regs[regA2]
	switch *result {
	case sysPrintInt:
		_, err = m.stdout.Write(strconv.AppendInt(m.stdout.AvailableBuffer(), int64(a0), 10))
	case sysPrintChar:
		err = m.stdout.WriteByte(byte(a0))
	case sysPrintString:
		err = m.printString(uint32(a0))
	case sysReadInt:
		*result, err = m.readInt()
	case sysReadChar:
		*result, err = m.readChar()
	case sysReadString:
		err = m.readString(uint32(a0), int(a1))
	case sysRead:
		*result, err = m.read(a0, uint32(a1), int(a2))
	case sysWrite:
		*result, err = m.write(a0, uint32(a1), int(a2))
	case sysOpen, sysClose:
		*result = -1 // there are no files
	case sysSbrk:
		*result = m.sbrk(a0)
	case sysExit:
		m.exited = true
	case sysExitWith:
		m.exited, m.status = true, int(uint8(a0))
	default:
		err = m.fault(BadSyscall, "unsupported system call %d", *result)
	}
	return err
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

// inputReady waits for input, and reports whether there is any. A prompt is shown first.
func (m *machine) inputReady() (bool, error) {
	if m.stdin.Buffered() > 0 {
		return true, nil
	}
	if err := m.stdout.Flush(); err != nil {
		return false, err
	}
	_, err := m.stdin.Peek(1)
	if errors.Is(err, io.EOF) {
		return false, nil
	}
	return err == nil, err
}

// read waits once, as read(2) does, and takes what has come.
func (m *machine) read(fd int32, address uint32, size int) (int32, error) {
	if size < 0 || fd != 0 {
		return -1, nil
	}
	if ready, err := m.inputReady(); !ready {
		return 0, err
	}
	size = min(size, m.stdin.Buffered())
	return int32(size), m.eachChunk(address, size, func(chunk []byte) (bool, error) {
		_, err := m.stdin.Read(chunk)
		return true, err
	})
}

// readLine reads through the next newline, but at most limit bytes.
func (m *machine) readLine(limit int) ([]byte, error) {
	var line []byte
	for len(line) < limit && !bytes.HasSuffix(line, []byte{'\n'}) {
		if ready, err := m.inputReady(); !ready {
			return line, err
		}
		b, err := m.stdin.ReadByte()
		if err != nil {
			return line, err
		}
		line = append(line, b)
	}
	return line, nil
}

func (m *machine) readString(address uint32, size int) error {
	line, err := m.readLine(size - 1)
	if err != nil || size <= 0 {
		return err
	}
	line = append(line, 0)
	return m.eachChunk(address, len(line), func(chunk []byte) (bool, error) {
		line = line[copy(chunk, line):]
		return true, nil
	})
}

// readChar answers a newline for NUL and at the end of input, as SPIM does.
func (m *machine) readChar() (int32, error) {
	line, err := m.readLine(1)
	if len(line) == 0 || line[0] == 0 {
		return '\n', err
	}
	return int32(int8(line[0])), err
}

// readInt consumes a line and answers the integer that it starts with, or 0.
func (m *machine) readInt() (int32, error) {
	line, err := m.readLine(intLineLimit)
	line = bytes.TrimSpace(line)
	digits, negative := bytes.CutPrefix(line, []byte{'-'})
	if !negative {
		digits = bytes.TrimPrefix(line, []byte{'+'})
	}
	var n int32
	for ; len(digits) > 0 && isDigit(digits[0]); digits = digits[1:] {
		n = 10*n + int32(digits[0]-'0')
	}
	if negative {
		n = -n
	}
	return n, err
}
