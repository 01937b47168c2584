package jvm

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// constant is the operand of an ldc or an ldc2_w: a string's bytes, or a number's bits.
type constant struct {
	descriptor, text string
	bits             uint64
}

func parseConstant(in Instr) (c constant, ok bool) {
	word := in.Operands[0]
	isWide := in.Op.Operand == WideOperand
	switch {
	case isWide && strings.HasSuffix(word, "L"):
		n, err := strconv.ParseInt(word[:len(word)-1], 10, 64)
		return constant{descriptor: "J", bits: uint64(n)}, err == nil && strconv.FormatInt(n, 10)+"L" == word
	case isWide:
		x, ok := parseFloat(word, "Double", 64)
		return constant{descriptor: "D", bits: math.Float64bits(x)}, ok
	case strings.HasPrefix(word, `"`):
		text, ok := unquote(word)
		return constant{descriptor: stringType, text: text}, ok
	case strings.Contains(word, "F"):
		x, ok := parseFloat(strings.TrimSuffix(word, "F"), "Float", 32)
		return constant{descriptor: "F", bits: uint64(math.Float32bits(float32(x)))}, ok
	}
	return constant{descriptor: "I", bits: uint64(uint32(in.number(0)))}, isBetween(word, math.MinInt32, math.MaxInt32)
}

func parseFloat(word, typeName string, bits int) (float64, bool) {
	switch word {
	case "+" + typeName + "Infinity":
		return math.Inf(1), true
	case "-" + typeName + "Infinity":
		return math.Inf(-1), true
	case "+" + typeName + "NaN":
		return math.NaN(), true
	}
	x, err := strconv.ParseFloat(word, bits)
	return x, err == nil && strings.Contains(word, ".") && strings.Trim(word, "0123456789.E-") == ""
}

// FormatFloat spells a float of 32 or 64 bits as Jasmin reads it.
func FormatFloat(x float64, bits int) string {
	typeName, suffix := "Double", ""
	if bits == 32 {
		x, typeName, suffix = float64(float32(x)), "Float", "F"
	}
	switch {
	case math.IsNaN(x):
		return "+" + typeName + "NaN"
	case math.IsInf(x, 1):
		return "+" + typeName + "Infinity"
	case math.IsInf(x, -1):
		return "-" + typeName + "Infinity"
	}
	digits, exponent, hasExponent := strings.Cut(strconv.FormatFloat(x, 'g', -1, bits), "e")
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	if hasExponent {
		digits += "E" + strings.TrimPrefix(exponent, "+")
	}
	return digits + suffix
}

// Quote spells a string of bytes. Each byte becomes the character of that code.
func Quote(text string) string {
	out := []byte{'"'}
	for _, c := range []byte(text) {
		switch {
		case c == '"' || c == '\\':
			out = append(out, '\\', c)
		case c == '\n':
			out = append(out, `\n`...)
		case c == '\t':
			out = append(out, `\t`...)
		case c < ' ' || c > '~':
			out = fmt.Appendf(out, `\u%04x`, c)
		default:
			out = append(out, c)
		}
	}
	return string(append(out, '"'))
}

// unquote takes only what Quote writes.
func unquote(word string) (text string, ok bool) {
	characters, err := strconv.Unquote(word)
	var bytes []byte
	for _, r := range characters {
		bytes = append(bytes, byte(r))
	}
	return string(bytes), err == nil && Quote(string(bytes)) == word
}

// modifiedUTF8 is how a class file holds a string. The codes 0 and from 128 up take two bytes.
func modifiedUTF8(text string) (encoded []byte) {
	for _, c := range []byte(text) {
		if c == 0 || c >= 0x80 {
			encoded = append(encoded, 0xc0|c>>6, 0x80|c&0x3f)
		} else {
			encoded = append(encoded, c)
		}
	}
	return encoded
}

// FitsConstant tells whether one constant can hold a string of bytes.
func FitsConstant(text string) bool { return len(modifiedUTF8(text)) <= MaxStringBytes }
