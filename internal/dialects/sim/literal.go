package sim

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"
)

// number is the value of a number token.
func (a *assembler) number(t token) int32 {
	digits, base := t.text, 10
	if strings.HasPrefix(digits, "0x") || strings.HasPrefix(digits, "0X") {
		digits, base = digits[2:], 16
	}
	n, err := strconv.ParseUint(digits, base, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		a.fail(t.place, "%s does not fit in 32 bits", clip(t.text))
	case err != nil && isReal(t.text):
		a.fail(t.place, "%s is not an integer; a float goes in .float, .double, li.s or li.d", clip(t.text))
	case err != nil:
		a.fail(t.place, "%s is not a number", clip(t.text))
	case n>>32 != 0:
		a.tolerate(t.place, "%s does not fit in 32 bits", "SPIM keeps the low 32", clip(t.text))
	case base == 10 && digits[0] == '0':
		return a.numberWithLeadingZero(t, int32(n))
	}
	return int32(n)
}

// numberWithLeadingZero is decimal to SPIM, and to MARS octal if it can be.
func (a *assembler) numberWithLeadingZero(t token, decimal int32) int32 {
	octal, err := strconv.ParseInt(t.text, 8, 32)
	if err != nil || int32(octal) == decimal {
		return decimal
	}
	if a.mars {
		a.warn(t.place, "%s is octal, and so %d, as in MARS", clip(t.text), octal)
		return int32(octal)
	}
	a.warn(t.place, "%s is %d, as in SPIM; with --mars it is octal, and so %d", clip(t.text), decimal, octal)
	return decimal
}

// character is the value of a character token.
func (a *assembler) character(t token) int32 {
	text := unquoted(t)
	value, size := utf8.DecodeRuneInString(text)
	if value == '\\' {
		value, size = escape(text)
	}
	if size == 0 || size != len(text) {
		a.fail(t.place, "a character constant holds one character")
	}
	return value
}

func unquoted(t token) string { return t.text[1 : len(t.text)-1] }

// stringValue gives the bytes of a string token.
func (a *assembler) stringValue(t token) string {
	var value strings.Builder
	for text := unquoted(t); text != ""; {
		b, size := rune(text[0]), 1
		if b == '\\' && a.mars {
			b, size = marsEscape(text)
		} else if b == '\\' {
			b, size = a.spimEscape(t, text)
		}
		value.WriteByte(byte(b))
		text = text[size:]
	}
	return value.String()
}

// The letters that may follow a backslash, and what each then stands for.
const (
	escapeLetters  = `ntrbf0"'\`
	escapeMeanings = "\n\t\r\b\f\x00\"'\\"
)

// escape decodes the escape that text starts with, as C would. The size is 0 if there is none.
func escape(text string) (value rune, size int) {
	if len(text) >= 4 {
		digits, base := text[1:4], 8
		if text[1] == 'x' || text[1] == 'X' {
			digits, base = text[2:4], 16
		}
		if n, err := strconv.ParseUint(digits, base, 8); err == nil {
			return rune(n), 4
		}
	}
	if len(text) < 2 || strings.IndexByte(escapeLetters, text[1]) < 0 {
		return 0, 0
	}
	return marsEscape(text)
}

// marsEscape decodes an escape in a string. MARS has no numeric ones, and drops a backslash
// that it has no use for.
func marsEscape(text string) (value rune, size int) {
	i := strings.IndexByte(escapeLetters, text[1])
	if i < 0 {
		return rune(text[1]), 2
	}
	return rune(escapeMeanings[i]), 2
}

// spimEscape decodes an escape in a string. SPIM keeps a backslash that it has no use for,
// even one before another backslash.
func (a *assembler) spimEscape(t token, text string) (value rune, size int) {
	value, size = escape(text)
	if size > 0 && strings.IndexByte(`rbf'\`, text[1]) < 0 {
		return value, size
	}
	a.warn(t.place, "a backslash in this string stays a backslash, as in SPIM; with --mars it starts an escape")
	return '\\', 1
}
