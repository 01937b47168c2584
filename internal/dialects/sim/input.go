package sim

import (
	"bytes"
	"errors"
	"io"
	"strconv"
)

// numberLineLimit is how much of a line SPIM reads to find a number.
const numberLineLimit = 255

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
	ready, err := m.inputReady()
	if !ready {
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
	for len(line) < limit && !endsLine(line) {
		ready, err := m.inputReady()
		if !ready {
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

func endsLine(text []byte) bool { return bytes.HasSuffix(text, []byte{'\n'}) }

// readWholeLine is how MARS reads: it consumes a line, and keeps at most limit bytes of it,
// without its end. It is a fault if there is none.
func (m *machine) readWholeLine(limit int) ([]byte, error) {
	line, err := m.readLine(limit + len("\r\n"))
	if err == nil && len(line) == 0 {
		return nil, m.fault(BadSyscall, "system call %d found the end of the input, which is an error in MARS", m.regs[regV0])
	}
	for rest := line; err == nil && len(rest) > 0 && !endsLine(rest); {
		rest, err = m.readLine(numberLineLimit)
	}
	line = bytes.TrimRight(line, "\r\n")
	if err == nil && len(line) > limit {
		return line[:limit], m.warn("the rest of the line of input is dropped, as in MARS")
	}
	return line, err
}

// readString fills a buffer as C's fgets does.
func (m *machine) readString(address uint32, size int) error {
	room := max(size-1, 0)
	read := m.readLine
	if m.mars {
		read = m.readWholeLine
	}
	line, err := read(room)
	if err != nil || size <= 0 {
		return err
	}
	if m.mars && len(line) < room {
		line = append(line, '\n')
	}
	line = append(line, 0)
	return m.eachChunk(address, len(line), func(chunk []byte) (bool, error) {
		copied := copy(chunk, line)
		line = line[copied:]
		return true, nil
	})
}

// readChar answers a newline for NUL and at the end of input, as SPIM does.
func (m *machine) readChar() (int32, error) {
	read := m.readLine
	if m.mars {
		read = m.readWholeLine
	}
	line, err := read(1)
	if len(line) == 0 || line[0] == 0 {
		return '\n', err
	}
	return int32(int8(line[0])), err
}

// readInt consumes a line. SPIM answers the integer that it starts with, or 0.
// MARS wants an integer and nothing else.
func (m *machine) readInt() (int32, error) {
	if !m.mars {
		line, err := m.readLine(numberLineLimit)
		return leadingInteger(bytes.TrimSpace(line)), err
	}
	line, err := m.readWholeLine(numberLineLimit)
	if err != nil {
		return 0, err
	}
	n, err := strconv.ParseInt(string(bytes.TrimSpace(line)), 10, 32)
	if err != nil {
		return 0, m.exception(syscallException, BadSyscall, "system call 5 needs an integer, and read %q", clip(string(line)))
	}
	return int32(n), nil
}

func leadingInteger(text []byte) int32 {
	digits, negative := bytes.CutPrefix(text, []byte{'-'})
	if !negative {
		digits = bytes.TrimPrefix(text, []byte{'+'})
	}
	var n int32
	for ; len(digits) > 0 && isDigit(digits[0]); digits = digits[1:] {
		n = 10*n + int32(digits[0]-'0')
	}
	if negative {
		return -n
	}
	return n
}
