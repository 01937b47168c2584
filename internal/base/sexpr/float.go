package sexpr

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// The floats that have no digits are spelled as in Scheme, so that inf and nan stay free for names.
const (
	positiveInfinity = "+inf.0"
	negativeInfinity = "-inf.0"
	notANumber       = "+nan.0"
)

// FormatFloat gives the shortest text that reads back as the same double, and not as an integer.
func FormatFloat(value float64) string {
	switch {
	case math.IsNaN(value):
		return notANumber
	case math.IsInf(value, 1):
		return positiveInfinity
	case math.IsInf(value, -1):
		return negativeInfinity
	}
	format := byte('f')
	size := math.Abs(value)
	if size != 0 && (size < 1e-5 || size >= 1e21) {
		format = 'e'
	}
	text := strconv.FormatFloat(value, format, -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	return text
}

// NonFinite reads the spelling of an infinity or of NaN.
func NonFinite(text string) (value float64, ok bool) {
	switch text {
	case positiveInfinity:
		return math.Inf(1), true
	case negativeInfinity:
		return math.Inf(-1), true
	case notANumber:
		return math.NaN(), true
	}
	return 0, false
}

// floatSyntax is C's, with no suffix. It is narrower than what strconv takes, such as 1_0 and infinity.
var floatSyntax = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|0[xX]([[:xdigit:]]+\.?[[:xdigit:]]*|\.[[:xdigit:]]+)[pP][-+]?\d+)$`)
})

// ParseFloat reads a decimal or hexadecimal float, and rounds it once, to a width of 32 or 64 bits.
// Its error wraps strconv.ErrSyntax, or strconv.ErrRange if the float is too large.
func ParseFloat(text string, width int) (float64, error) {
	if !floatSyntax().MatchString(text) {
		return 0, strconv.ErrSyntax
	}
	return strconv.ParseFloat(text, width)
}
