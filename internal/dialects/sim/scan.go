package sim

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

type operandKind uint8

const (
	register operandKind = iota // $t0
	constant                    // 4, 'a', or a name given a value with =
	address                     // label, label+4, 4($t0), label($t0)
	quoted                      // "text"
)

// span is a range of bytes in the assembly text.
type span struct{ start, end int }

// operand is an argument of an instruction or directive.
type operand struct {
	span
	kind    operandKind
	reg     uint8 // the register, or the base of an address
	hasBase bool
	value   int32  // the constant, or the offset of an address
	text    string // the label of an address, or the bytes of a string
	repeat  int32  // the N of VALUE:N, or else 1
}

func (a *assembler) peek() byte {
	if a.pos < len(a.source) {
		return a.source[a.pos]
	}
	return '\n'
}

func (a *assembler) skipBlanks() {
	for c := a.peek(); c == ' ' || c == '\t' || c == '\r' || c == '\f'; c = a.peek() {
		a.pos++
	}
}

// accept consumes c if it comes next, blanks aside.
func (a *assembler) accept(c byte) bool {
	a.skipBlanks()
	if a.peek() != c {
		return false
	}
	a.pos++
	return true
}

func (a *assembler) atStatementEnd() bool {
	a.skipBlanks()
	c := a.peek()
	return c == '\n' || c == '#' || c == ';'
}

// skipLine moves to the end of the line.
func (a *assembler) skipLine() {
	for a.peek() != '\n' {
		a.pos++
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isWordByte(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || isDigit(c) || c == '_' || c == '.' || c == '$'
}

// word scans a name, a register or a number, and fails if there is none.
func (a *assembler) word(wanted string) (string, span) {
	a.skipBlanks()
	start := a.pos
	for isWordByte(a.peek()) {
		a.pos++
	}
	if a.pos == start {
		a.unexpected(wanted)
	}
	return a.source[start:a.pos], span{start, a.pos}
}

func (a *assembler) unexpected(wanted string) {
	if a.atStatementEnd() {
		a.fail(span{a.pos, a.pos}, "expected %s before the end of the line", wanted)
		return
	}
	r, size := utf8.DecodeRuneInString(a.source[a.pos:])
	a.fail(span{a.pos, a.pos + size}, "expected %s, found %q", wanted, r)
}

// operands scans the rest of a statement. As in SPIM, the commas are optional.
// The result is valid until the next call.
func (a *assembler) operands() []operand {
	a.scratch = a.scratch[:0]
	for !a.failed && !a.atStatementEnd() {
		a.scratch = append(a.scratch, a.operand())
		a.accept(',')
	}
	return a.scratch
}

func (a *assembler) operand() operand {
	o := operand{span: span{start: a.pos}, kind: constant, repeat: 1}
	if a.peek() == '"' {
		o.kind, o.text = quoted, a.quoted('"')
		o.end = a.pos
		return o
	}
	if a.peek() != '(' {
		a.sum(&o)
	}
	switch {
	case o.kind == register:
	case a.accept('('):
		a.base(&o)
	case a.accept(':'):
		var count operand
		a.term(&count, false)
		o.repeat, o.end = count.value, count.end
	}
	return o
}

// base scans the register of an address, after its opening parenthesis.
func (a *assembler) base(o *operand) {
	name, at := a.word("a register")
	reg, ok := registerNumber(name)
	if !ok {
		a.fail(at, "expected a register, found %s", clip(name))
	}
	if !a.accept(')') {
		a.unexpected("')'")
	}
	o.kind, o.reg, o.hasBase, o.end = address, reg, true, a.pos
}

// sum scans a register, or terms joined by + and -. A sign after a blank and right before a
// digit starts the next operand instead, as in ".word 1 -2".
func (a *assembler) sum(o *operand) {
	a.term(o, false)
	for o.kind != register && !a.failed {
		a.skipBlanks()
		sign := a.peek()
		startsNext := a.pos > o.end && a.pos+1 < len(a.source) && isDigit(a.source[a.pos+1])
		if sign != '+' && (sign != '-' || startsNext) {
			return
		}
		a.pos++
		a.term(o, sign == '-')
	}
}

// term adds a number, a character or a name to o.
func (a *assembler) term(o *operand, negative bool) {
	if a.accept('-') {
		negative = !negative
	}
	var value int32
	if start := a.pos; a.peek() == '\'' {
		if text := a.quoted('\''); len(text) == 1 {
			value = int32(text[0])
		} else {
			a.fail(span{start, a.pos}, "a character constant holds one byte")
		}
	} else if word, at := a.word("an operand"); !a.failed {
		value = a.wordValue(o, word, at, negative)
	}
	if negative {
		value = -value
	}
	o.value += value
	o.end = a.pos
}

// wordValue is the value of a number or named constant. A register or label is noted in o.
func (a *assembler) wordValue(o *operand, word string, at span, negative bool) int32 {
	if isDigit(word[0]) {
		return a.number(word, at)
	}
	if reg, ok := registerNumber(word); ok {
		if at.start != o.start {
			a.fail(at, "a register cannot be part of an expression")
		}
		o.kind, o.reg = register, reg
		return 0
	}
	if value, ok := a.constants[word]; ok {
		return value
	}
	if negative || o.text != "" {
		a.fail(at, "an address is one label, plus or minus a constant")
	}
	o.kind, o.text = address, word
	return 0
}

func (a *assembler) number(word string, at span) int32 {
	digits, base := word, 10
	if len(word) > 2 && word[0] == '0' && word[1]|0x20 == 'x' {
		digits, base = word[2:], 16
	}
	n, err := strconv.ParseUint(digits, base, 32)
	if err != nil {
		a.fail(at, "%s is not a number from 0 to %d", clip(word), uint32(math.MaxUint32))
	}
	return int32(n)
}

// quoted scans a string or character constant.
func (a *assembler) quoted(quote byte) string {
	start := a.pos
	var text strings.Builder
	for a.pos++; a.peek() != quote; {
		switch c := a.peek(); {
		case c == '\n' || a.failed:
			a.fail(span{start, start + 1}, "the quotation is not closed")
			return ""
		case c == '\\':
			text.WriteByte(a.escape())
		default:
			text.WriteByte(c)
			a.pos++
		}
	}
	a.pos++
	return text.String()
}

func (a *assembler) escape() byte {
	const letters, meanings = `ntr0"'\`, "\n\t\r\x00\"'\\"
	start := a.pos
	a.pos++
	if i := strings.IndexByte(letters, a.peek()); i >= 0 {
		a.pos++
		return meanings[i]
	}
	if a.peek()|0x20 == 'x' && a.pos+3 <= len(a.source) {
		if b, err := strconv.ParseUint(a.source[a.pos+1:a.pos+3], 16, 8); err == nil {
			a.pos += 3
			return byte(b)
		}
	}
	a.fail(span{start, a.pos}, `unknown escape; there are \n \t \r \0 \" \' \\ and \X41`)
	return 0
}

// registerNames holds the two-letter name of each register, by number.
const registerNames = "00atv0v1a0a1a2a3t0t1t2t3t4t5t6t7s0s1s2s3s4s5s6s7t8t9k0k1gpspfpra"

func registerNumber(word string) (uint8, bool) {
	name, ok := strings.CutPrefix(word, "$")
	switch {
	case !ok || name == "":
		return 0, false
	case name == "zero":
		return regZero, true
	case name == "s8":
		name = "fp"
	case isDigit(name[0]):
		n, err := strconv.ParseUint(name, 10, 5)
		return uint8(n), err == nil
	}
	for i := 0; len(name) == 2 && i < len(registerNames); i += 2 {
		if registerNames[i] == name[0] && registerNames[i+1] == name[1] {
			return uint8(i / 2), true
		}
	}
	return 0, false
}

// clip shortens a word that a message quotes.
func clip(word string) string {
	const longest = 60
	if len(word) > longest {
		return word[:longest] + "..."
	}
	return word
}
