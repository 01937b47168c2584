package sim

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
)

// place is a span of the program's file, or of one that it includes.
type place struct {
	file *diag.File
	span diag.Span
}

// through extends p to the end of last. A macro can bring together tokens from far apart,
// and then p stays as it is.
func (p place) through(last place) place {
	if last.file == p.file && last.span.End > p.span.End {
		p.span.End = last.span.End
	}
	return p
}

type tokenKind uint8

const (
	endToken       tokenKind = iota // stands after the last token of a statement
	nameToken                       // add, .word, loop, or the macro parameter %n
	registerToken                   // $t0
	numberToken                     // any word that starts with a digit, or .5
	stringToken                     // "text"
	characterToken                  // 'a'
	unclosedToken                   // a quotation that reaches the end of the line
	symbolToken                     // << or >>, or any other single character
)

// token is a word, a quotation or a symbol. Both simulators take a comma for a blank, so it
// makes no token. It is noted, since "1, -2" is two operands and "1 - 2" is one.
type token struct {
	place
	text       string
	kind       tokenKind
	reg        uint8 // the number of a register
	afterBlank bool  // whether a blank or a comma comes just before
	afterComma bool
}

// is reports whether t is the given symbol.
func (t token) is(symbol string) bool { return t.kind == symbolToken && t.text == symbol }

// isDirective reports whether t is the given directive, in capitals or not.
func (t token) isDirective(name string) bool {
	return len(t.text) == len(name) && strings.EqualFold(t.text, name)
}

// scanLine appends the tokens of the line that starts at an offset, and returns the offset of
// the next line. It refuses nothing: a macro that is never used may hold anything.
func scanLine(tokens []token, file *diag.File, offset int) ([]token, int) {
	line, _, _ := strings.Cut(file.Text[offset:], "\n")
	afterBlank, afterComma := true, false
	for i := 0; i < len(line) && line[i] != '#'; {
		switch line[i] {
		case ',':
			afterBlank, afterComma = true, true
			i++
		case ' ', '\t', '\r', '\f', '\v':
			afterBlank = true
			i++
		default:
			t := scanToken(line[i:])
			t.place = place{file, diag.SpanOf(offset+i, offset+i+len(t.text))}
			t.afterBlank, t.afterComma = afterBlank, afterComma
			tokens = append(tokens, t)
			afterBlank, afterComma = false, false
			i += len(t.text)
		}
	}
	return tokens, offset + len(line) + 1
}

// scanToken finds the kind and the text of the token that text starts with.
func scanToken(text string) token {
	word := text[:wordLength(text)]
	if reg, ok := registerNumber(word); ok {
		return token{kind: registerToken, text: word, reg: reg}
	}
	switch {
	case isDigit(text[0]), text[0] == '.' && isReal(withSignedExponent(text, word)):
		return token{kind: numberToken, text: withSignedExponent(text, word)}
	case word != "":
		return token{kind: nameToken, text: word}
	case text[0] == '%' && wordLength(text[1:]) > 0:
		return token{kind: nameToken, text: text[:1+wordLength(text[1:])]}
	case text[0] == '"':
		return scanQuotation(text, stringToken)
	case text[0] == '\'':
		return scanQuotation(text, characterToken)
	case strings.HasPrefix(text, "<<"), strings.HasPrefix(text, ">>"):
		return token{kind: symbolToken, text: text[:2]}
	}
	_, size := utf8.DecodeRuneInString(text)
	return token{kind: symbolToken, text: text[:size]}
}

func scanQuotation(text string, kind tokenKind) token {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case text[0]:
			return token{kind: kind, text: text[:i+1]}
		case '\\':
			i++
		}
	}
	return token{kind: unclosedToken, text: text}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// wordLength measures the name, register or number that text starts with.
func wordLength(text string) int {
	for i, r := range text {
		isWordPart := unicode.IsLetter(r) || '0' <= r && r <= '9' || r == '_' || r == '.' || r == '$'
		if !isWordPart {
			return i
		}
	}
	return len(text)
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
	case name == "kt0", name == "kt1":
		name = "k" + name[2:]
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

// floatRegisterNumber knows $f0 to $f31, and gives their places in the registerFile.
func floatRegisterNumber(word string) (uint8, bool) {
	digits, ok := strings.CutPrefix(word, "$f")
	if !ok {
		return 0, false
	}
	n, err := strconv.ParseUint(digits, 10, 5)
	return firstFloat + uint8(n), err == nil
}

// lacksDollar reports whether a name would be a register's with a $ before it.
func lacksDollar(name string) bool {
	_, isInteger := registerNumber("$" + name)
	_, isFloat := floatRegisterNumber("$" + name)
	return isInteger || isFloat
}

// clip shortens a word that a message quotes.
func clip(word string) string {
	const longest = 60
	if len(word) > longest {
		return strings.ToValidUTF8(word[:longest], "") + "..."
	}
	return word
}
