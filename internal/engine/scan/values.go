package scan

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// integer returns the value of an integer token. It is decimal, leading zeros
// or not, unless it starts with 0x, 0o or 0b; underscores in it mean nothing.
func (s *scanner) integer(span diag.Span) int32 {
	if value, err := strconv.Atoi(s.spelling(span)); err == nil && value == int(int32(value)) {
		return int32(value)
	}
	text, base := strings.ReplaceAll(s.spelling(span), "_", ""), 10
	if digits := strings.TrimLeft(text, "+-"); len(digits) > 2 && digits[1] > '9' {
		base = 0
	}
	value, err := strconv.ParseInt(text, base, 32)
	switch {
	case err == nil:
	case !errors.Is(err, strconv.ErrRange):
		s.errorf(span, "%s is not an integer", quote(text))
	case value < 0:
		s.errorf(span, "this integer is too small; the smallest is %d", math.MinInt32)
	default:
		s.errorf(span, "this integer is too large; the largest is %d", math.MaxInt32)
	}
	return int32(value)
}

// addToText adds what a match stands for to the text that is being built.
func (s *scanner) addToText(r *rule, span diag.Span) {
	match := s.spelling(span)
	last, _ := utf8.DecodeLastRuneInString(match)
	switch r.Append {
	case "":
		s.text = append(s.text, r.Insert...)
	case tokenspec.AppendMatch:
		s.text = append(s.text, match...)
	case tokenspec.AppendLast:
		s.text = utf8.AppendRune(s.text, last)
	case tokenspec.AppendControl:
		const controlBit = 0x40 // which turns @ into NUL, and ? into DEL
		s.text = append(s.text, byte(unicode.ToUpper(last))^controlBit)
	case tokenspec.AppendDecimal:
		s.addByte(span, 10)
	case tokenspec.AppendOctal:
		s.addByte(span, 8)
	case tokenspec.AppendHex:
		s.addByte(span, 16)
	case tokenspec.AppendUnicode:
		code, err := strconv.ParseInt(digitsIn(match, 16), 16, 32)
		if err != nil || !utf8.ValidRune(rune(code)) {
			s.errorf(span, "%s is not the code of a Unicode character", quote(match))
		}
		s.text = utf8.AppendRune(s.text, rune(code))
	}
}

func (s *scanner) addByte(span diag.Span, base int) {
	code, err := strconv.ParseUint(digitsIn(s.spelling(span), base), base, 8)
	if err != nil {
		s.errorf(span, "%s is not the code of a byte, which goes up to %s", quote(s.spelling(span)), strconv.FormatInt(math.MaxUint8, base))
	}
	s.text = append(s.text, byte(code))
}

// digitsIn returns the last run of digits in an escape, such as the 3bb of \u{3bb}.
func digitsIn(escape string, base int) string {
	notDigit := func(r rune) bool { return !strings.ContainsRune("0123456789abcdef"[:base], r) }
	runs := strings.FieldsFunc(strings.ToLower(escape), notDigit)
	if len(runs) == 0 {
		return ""
	}
	return runs[len(runs)-1]
}
