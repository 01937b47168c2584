package flex

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

const (
	firstHighByte = 0x80
	lastByte      = 0xFF
)

// posixClass gives the ends of the ranges in [:name:], two characters to a range.
func posixClass(name string) string {
	return map[string]string{
		"alnum": "09AZaz", "alpha": "AZaz", "blank": "\t\t  ", "cntrl": "\x00\x1f\x7f\x7f", "digit": "09", "graph": "!~",
		"lower": "az", "print": " ~", "punct": "!/:@[`{~", "space": "\t\r  ", "upper": "AZ", "xdigit": "09AFaf",
	}[name]
}

// literal reads a character or an escape.
func (p *patternParser) literal() *regex.Node {
	start := p.pos
	r, isByte := p.character()
	if isByte {
		p.refuseByte(start)
	}
	return regex.Chars(p.folded(charset.Of(r)))
}

func (p *patternParser) refuseByte(start int) {
	p.refuse(start, "byte "+p.since(start), `nano matches characters, so above 127 it knows only the whole range \x80-\xff`)
}

// character reads a character or an escape. isByte marks an escape for a byte that is no character in UTF-8.
func (p *patternParser) character() (r rune, isByte bool) {
	start := p.pos
	if !p.accept(`\`) {
		return p.next(), false
	}
	if p.atLineEnd() {
		p.fail(start, `the line ends in a backslash; write \\ for the character`)
		return 0, false
	}
	octal := p.takeUpTo(3, "01234567")
	if octal != "" {
		return byteOf(octal, 8)
	}
	r = p.next()
	if r == 'x' {
		hex := p.takeUpTo(2, digits+"abcdefABCDEF")
		if hex != "" {
			return byteOf(hex, 16)
		}
	}
	i := strings.IndexRune("abfnrtv", r)
	if i >= 0 {
		return rune("\a\b\f\n\r\t\v"[i]), false
	}
	return r, false
}

func byteOf(text string, base int) (r rune, isByte bool) {
	code, _ := strconv.ParseUint(text, base, 16) // at most three digits of that base
	return rune(code), code >= firstHighByte
}

// folded adds the other case of each ASCII letter, if case is ignored.
func (p *patternParser) folded(set charset.Set) charset.Set {
	if !p.ignoreCase {
		return set
	}
	var others []rune
	for _, r := range letters {
		if set.Has(r) {
			others = append(others, unicode.ToLower(r), unicode.ToUpper(r))
		}
	}
	return set.Union(charset.Of(others...))
}

// classes reads a class, and those that {-} takes from it or {+} adds to it.
func (p *patternParser) classes() charset.Set {
	set := p.class()
	for {
		switch {
		case p.accept("{-}"):
			set = set.Minus(p.class())
		case p.accept("{+}"):
			set = set.Union(p.class())
		default:
			return set
		}
	}
}

func (p *patternParser) class() charset.Set {
	start := p.pos
	if !p.accept("[") {
		p.fail(start, "expected a class in brackets")
	}
	isNegated := p.accept("^")
	var ranges []charset.Range
	// The first item may be a ']'.
	for isFirst := true; isFirst || !p.accept("]"); isFirst = false {
		if p.atLineEnd() {
			p.fail(start, "this '[' is never closed")
			return nil
		}
		ranges = append(ranges, p.classItem()...)
	}
	set := p.folded(charset.FromRanges(ranges))
	if isNegated {
		return set.Complement()
	}
	return set
}

// classItem reads a character, a range, or a class such as [:alpha:].
func (p *patternParser) classItem() charset.Set {
	set := p.posixItem()
	if set != nil {
		return set
	}
	start := p.pos
	lo, loIsByte := p.character()
	hi, hiIsByte := lo, loIsByte
	if !p.sees("-]") && !p.sees("-\n") && p.accept("-") {
		hi, hiIsByte = p.character()
	}
	switch {
	case lo > hi:
		p.fail(start, "the range is backwards: %q comes after %q", lo, hi)
		return nil
	case hiIsByte && lo <= firstHighByte && hi == lastByte:
		hi = unicode.MaxRune // every character outside ASCII is made of these bytes
	case loIsByte || hiIsByte:
		p.refuseByte(start)
	}
	return charset.Set{{Lo: lo, Hi: hi}}
}

func (p *patternParser) posixItem() charset.Set {
	start, ahead := p.pos, p.cursor
	if !ahead.accept("[:") {
		return nil
	}
	isNegated := ahead.accept("^")
	name := ahead.take(letters)
	if name == "" || !ahead.accept(":]") {
		return nil
	}
	p.cursor = ahead
	ends := posixClass(strings.ToLower(name))
	if ends == "" {
		p.fail(start, "there is no class [:%s:]", name)
	}
	set := charset.Set{}
	for i := 0; i < len(ends); i += 2 {
		set = append(set, charset.Range{Lo: rune(ends[i]), Hi: rune(ends[i+1])})
	}
	if isNegated {
		return set.Complement()
	}
	return set
}
