package scan

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// integer returns the value of an integer token.
func (s *scanner) integer(r *rule, span diag.Span) int32 {
	if r.Base == 0 || r.Base == 10 {
		value, err := strconv.Atoi(s.spelling(span))
		if err == nil && value == int(int32(value)) {
			return int32(value)
		}
	}
	text := strings.ReplaceAll(s.spelling(span), "_", "")
	negative, digits, base := splitInteger(text, r.Base)
	magnitude, overflows, ok := readDigits(digits, base)
	value := int64(magnitude)
	if negative {
		value = -value
	}
	outOfRange := overflows || value != int64(int32(value))
	switch {
	case !ok && r.Base != 0:
		s.errorf(span, "%s is not an integer in base %d", quote(text), base)
	case !ok:
		s.errorf(span, "%s is not an integer", quote(text))
	case !outOfRange || r.Wrap:
	case negative:
		s.errorf(span, "this integer is too small; the smallest is %d", math.MinInt32)
	default:
		s.errorf(span, "this integer is too large; the largest is %d", math.MaxInt32)
	}
	return int32(value)
}

// splitInteger takes off an integer's sign and prefix. If the rule gives no base, the
// prefix does; a leading zero alone is none. If it gives one, a mark such as $ may be the prefix.
func splitInteger(text string, ruleBase int) (negative bool, digits string, base int) {
	digits, negative = strings.CutPrefix(text, "-")
	if !negative {
		digits = strings.TrimPrefix(digits, "+")
	}
	prefixBase := baseOfPrefix(digits)
	switch {
	case prefixBase != 0 && (ruleBase == 0 || ruleBase == prefixBase):
		return negative, digits[len("0x"):], prefixBase
	case ruleBase == 0:
		return negative, digits, 10
	default:
		return negative, strings.TrimLeft(digits, "$#%&@"), ruleBase
	}
}

func baseOfPrefix(digits string) int {
	prefix := digits[:min(len(digits), len("0x"))]
	switch strings.ToLower(prefix) {
	case "0x":
		return 16
	case "0o":
		return 8
	case "0b":
		return 2
	}
	return 0
}

// readDigits returns the low 32 bits of a number, and whether it has more.
func readDigits(digits string, base int) (low uint32, overflows, ok bool) {
	for i := range len(digits) {
		digit, err := strconv.ParseUint(digits[i:i+1], base, 8)
		if err != nil {
			return 0, false, false
		}
		next := uint64(low)*uint64(base) + digit
		overflows = overflows || next > math.MaxUint32
		low = uint32(next)
	}
	return low, overflows, digits != ""
}

// float returns the value of a float token. As in C, it may end in a letter that says its width.
func (s *scanner) float(r *rule, span diag.Span) float64 {
	width, largest := 64, "1.8e308"
	if r.Value == tokenspec.ValueF32 {
		width, largest = 32, "3.4e38"
	}
	text := strings.ReplaceAll(s.spelling(span), "_", "")
	value, err := sexpr.ParseFloat(strings.TrimRight(text, "fFdDlL"), width)
	isTooLarge := errors.Is(err, strconv.ErrRange)
	switch {
	case isTooLarge && r.Wrap:
		return value // an infinity
	case isTooLarge:
		s.errorf(span, "this float is too large; the largest is about %s", largest)
	case err != nil:
		s.errorf(span, "%s is not a float", quote(text))
	default:
		return value
	}
	return 0
}

// characterCode returns the code of the text that was built, which must be one byte or one character.
func (s *scanner) characterCode(literal diag.Span) int32 {
	if len(s.text) == 1 {
		return int32(s.text[0])
	}
	if utf8.RuneCount(s.text) == 1 {
		code, _ := utf8.DecodeRune(s.text)
		return code
	}
	if !s.hasErrorIn(literal) {
		s.errorf(literal, "a character literal holds one character, and this has %d", utf8.RuneCount(s.text))
	}
	return 0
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
