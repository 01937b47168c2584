package sim

import (
	"encoding/binary"
	"errors"
	"math"
	"strconv"
	"strings"
)

// Floats as text: in a program, in its input, and in its output.

// isReal reports whether a word is a decimal number, perhaps with a point and an exponent.
func isReal(word string) bool {
	_, err := strconv.ParseFloat(word, 64)
	isDecimal := strings.Trim(word, "0123456789.eE+-") == ""
	return isDecimal && !errors.Is(err, strconv.ErrSyntax)
}

// withSignedExponent extends the word that text starts with, if it is the 1.5e of 1.5e-3.
func withSignedExponent(text, word string) string {
	rest := text[len(word):]
	endsInE := strings.HasSuffix(word, "e") || strings.HasSuffix(word, "E")
	if !endsInE || rest == "" || rest[0] != '+' && rest[0] != '-' {
		return word
	}
	longer := text[:len(word)+1+wordLength(rest[1:])]
	if isReal(longer) {
		return longer
	}
	return word
}

// realOperand reads a decimal number with its sign, if one comes next.
func (p *parser) realOperand() (o operand, found bool) {
	signs := 0
	if p.peek(0).is("-") || p.peek(0).is("+") {
		signs = 1
	}
	digits := p.peek(signs)
	if digits.kind == symbolToken || !isReal(digits.text) {
		return o, false
	}
	o = operand{kind: realNumber, text: digits.text}
	o.real, _ = strconv.ParseFloat(digits.text, 64) // too large a number is infinite, as in SPIM
	if p.peek(0).is("-") {
		o.real = -o.real
	}
	for range signs + 1 {
		p.next()
	}
	return o, true
}

// takesReals reports whether the numbers of an instruction or a directive are floats.
func takesReals(name string) bool {
	return name == ".float" || name == ".double" || name == "li.s" || name == "li.d"
}

// realItem lays out an item of .float or .double.
func (s statement) realItem(item operand, size int) {
	if item.kind == constant {
		item.kind, item.real = realNumber, float64(item.value)
	}
	s.expectClass(item, 'n')
	if s.failed {
		return
	}
	suitsSPIM := strings.Index(item.text, ".") > 0 && !strings.Contains(item.text, "E") && item.repeat == 1
	if !suitsSPIM && !s.onlyInMARS(item.place, "%s takes numbers such as 1.0 and 2.5e-3, with no count", s.name) {
		return
	}
	if s.autoAlign {
		s.align(size)
	}
	bytes := binary.LittleEndian.AppendUint64(nil, realBits(item.real, size))
	room := s.reserve(int64(size)*int64(item.repeat), item.place)
	for ; len(room) > 0; room = room[size:] {
		copy(room, bytes[:size])
	}
}

// printReal prints a float of so many bits.
func (m *machine) printReal(x float64, bits int) error {
	format := formatAsSPIM
	if m.mars {
		format = formatAsMARS
	}
	_, err := m.stdout.WriteString(format(x, bits))
	return err
}

// formatAsSPIM writes what C's printf does, with %.8f for a single and %.18g for a double.
func formatAsSPIM(x float64, bits int) string {
	switch {
	case math.Signbit(x):
		return "-" + formatAsSPIM(math.Abs(x), bits)
	case math.IsNaN(x):
		return "nan"
	case math.IsInf(x, 0):
		return "inf"
	case bits == 32:
		return strconv.FormatFloat(x, 'f', 8, 64)
	}
	return strconv.FormatFloat(x, 'g', 18, 64)
}

// formatAsMARS writes what Java's toString does: the fewest digits that give the number back, and at least two.
func formatAsMARS(x float64, bits int) string {
	switch {
	case math.IsNaN(x):
		return "NaN"
	case math.Signbit(x):
		return "-" + formatAsMARS(-x, bits)
	case math.IsInf(x, 0):
		return "Infinity"
	case x == 0 || 1e-3 <= x && x < 1e7:
		text := strconv.FormatFloat(x, 'f', -1, bits)
		if !strings.Contains(text, ".") {
			text += ".0"
		}
		return text
	}
	text := strconv.FormatFloat(x, 'E', -1, bits)
	if !strings.Contains(text, ".") {
		text = strconv.FormatFloat(x, 'E', 1, bits)
	}
	digits, exponent, _ := strings.Cut(text, "E")
	power, _ := strconv.Atoi(exponent)
	return digits + "E" + strconv.Itoa(power)
}

// readReal consumes a line, and puts a float of so many bits in $f0. SPIM answers the number that the
// line starts with, or 0. MARS wants a number and nothing else.
func (m *machine) readReal(bits int) error {
	read := m.readLine
	if m.mars {
		read = m.readWholeLine
	}
	line, err := read(numberLineLimit)
	if err != nil {
		return err
	}
	text := strings.TrimSpace(string(line))
	x, length := leadingReal(text)
	if m.mars && (length == 0 || length < len(text)) {
		return m.exception(syscallException, BadSyscall, "system call %d needs a number, and read %q", m.regs[regV0], clip(string(line)))
	}
	if bits == 32 {
		m.regs.setSingle(firstFloat, float32(x))
	} else {
		m.regs.setDouble(firstFloat, x)
	}
	return nil
}

// leadingReal finds the longest number that a text starts with, as C's strtod does.
func leadingReal(text string) (x float64, length int) {
	text, _, _ = strings.Cut(text, "_") // which Go would take among digits
	for length = len(text); length > 0; length-- {
		number := text[:length]
		if strings.ContainsAny(number, "xX") && !strings.ContainsAny(number, "pP") {
			number += "p0" // Go wants an exponent in hexadecimal
		}
		x, err := strconv.ParseFloat(number, 64)
		if !errors.Is(err, strconv.ErrSyntax) {
			return x, length
		}
	}
	return 0, 0
}
