package regex

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/syntax/charset"
)

// ParseSet reads a set of characters: one class in brackets, such as [a-z],
// or else just the characters themselves. Any error is an *Error.
func ParseSet(text string) (charset.Set, error) {
	if text == "" {
		return nil, &Error{Message: "expected some characters, or a class of them such as [a-z]"}
	}
	isClass := strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]")
	if !isClass {
		return charset.Of([]rune(text)...), nil
	}
	return ParseLabel(text)
}

// ParseLabel reads the label of an edge: a regex that is a single character or
// class. A lone character stands for itself, even if it is an operator.
func ParseLabel(text string) (charset.Set, error) {
	if utf8.RuneCountInString(text) == 1 {
		return charset.Of([]rune(text)...), nil
	}
	node, err := Parse(text, Options{})
	if err != nil {
		return nil, err
	}
	if node.Op != OpChars || node.IsNothing() {
		return nil, &Error{Len: len(text), Message: "expected one character, or a class of them such as [a-z]"}
	}
	return node.Set, nil
}

// class reads what follows the '[' at start.
func (p *parser) class(start int) charset.Set {
	negated := p.accept("^")
	var ranges []charset.Range
	for !p.accept("]") {
		if p.done() {
			p.failAt(start, "this '[' is never closed")
			return nil
		}
		ranges = append(ranges, p.classRange()...)
	}
	if negated {
		return p.negate(charset.FromRanges(ranges))
	}
	return charset.FromRanges(ranges)
}

// classRange reads an item, or two joined by a dash. A dash at either end of
// the class is an ordinary character.
func (p *parser) classRange() charset.Set {
	start := p.pos
	if p.sees("[:") {
		name, _, closed := strings.Cut(p.text[start+2:], ":]")
		if closed && isWord(name) {
			p.pos += len(name) + len("[::]")
			p.fail(start, `POSIX classes are not supported; use a range, \d, \s, \w or \p{...}`)
			return nil
		}
	}
	first := p.item()
	if p.sees("-]") || !p.sees("-") {
		return first
	}
	p.accept("-")
	if p.done() {
		return first
	}
	lo, loIsChar := first.Single()
	hi, hiIsChar := p.item().Single()
	switch {
	case !loIsChar || !hiIsChar:
		p.fail(start, "a range needs a single character at each end")
	case lo > hi:
		p.fail(start, "the range is backwards: %q comes after %q", lo, hi)
	default:
		return charset.Set{{Lo: lo, Hi: hi}}
	}
	return nil
}

func isWord(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
}

// item reads a character or an escape.
func (p *parser) item() charset.Set {
	start := p.pos
	if !p.accept(`\`) {
		return charset.Of(p.next())
	}
	if p.done() {
		p.fail(start, `the regex ends in a backslash; write \\ for the character`)
		return nil
	}
	r := p.next()
	i := strings.IndexRune("ntrfv", r)
	if i >= 0 {
		return charset.Of(rune("\n\t\r\f\v"[i]))
	}
	switch r {
	case 'x':
		return p.codePoint(start)
	case 'd', 's', 'w', 'p':
		return p.namedClass(r, start)
	case 'D', 'S', 'W', 'P':
		return p.negate(p.namedClass(unicode.ToLower(r), start))
	}
	if unicode.IsLetter(r) || unicode.IsDigit(r) {
		p.fail(start, `unknown escape \%c`, r)
	}
	return charset.Of(r)
}

// codePoint reads what follows \x.
func (p *parser) codePoint(start int) charset.Set {
	digits := ""
	if p.accept("{") {
		digits = p.braced()
	}
	code, err := strconv.ParseUint(digits, 16, 31)
	if err != nil || !utf8.ValidRune(rune(code)) {
		p.fail(start, `expected \x{HEX} with the code of a Unicode character`)
		return nil
	}
	return charset.Of(rune(code))
}

// namedClass returns the class \d, \s or \w, or reads the name that follows \p.
func (p *parser) namedClass(letter rune, start int) charset.Set {
	switch letter {
	case 'd':
		return charset.Set{{Lo: '0', Hi: '9'}}
	case 's':
		return charset.Of('\t', '\n', '\f', '\r', ' ')
	case 'w':
		return charset.Set{{Lo: '0', Hi: '9'}, {Lo: 'A', Hi: 'Z'}, {Lo: '_', Hi: '_'}, {Lo: 'a', Hi: 'z'}}
	}
	name := ""
	if p.accept("{") {
		name = p.braced()
	}
	table := cmp.Or(unicode.Categories[name], unicode.Scripts[name])
	if table == nil {
		p.fail(start, `expected a Unicode category or script, as in \p{Lu} or \p{Greek}`)
		return nil
	}
	return charset.FromTable(table)
}

func (p *parser) negate(set charset.Set) charset.Set {
	if p.Alphabet == nil {
		return set.Complement()
	}
	return p.Alphabet.Minus(set)
}
