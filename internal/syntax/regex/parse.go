package regex

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/nano/nano/internal/syntax/charset"
)

// Limits on one expression.
const (
	MaxDepth = 10_000  // groups inside groups
	MaxSize  = 200_000 // nodes, once counted repeats and definitions are written out
)

// An Error is a mistake in the Len bytes at Offset of an expression's text.
type Error struct {
	Offset, Len int
	Message     string
}

func (e *Error) Error() string { return e.Message }

// Options are the surroundings in which an expression is read.
type Options struct {
	// Alphabet is what the dot, negated classes and ~ range over: all of Unicode if nil.
	Alphabet charset.Set
	// Lookup finds the definition that {name} stands for, or says why it cannot.
	Lookup func(name string) (*Node, error)
}

// Parse reads an expression. Any error is an *Error.
//
//	alt    = and { "|" and }
//	and    = concat { "&" concat }
//	concat = { repeat }
//	repeat = atom { "*" | "+" | "?" | "{" count "}" }
//	atom   = "(" alt ")" | "~" atom | "{" name "}" | class | "." | escape | character
func Parse(text string, options Options) (*Node, error) {
	p := &parser{Options: options, text: text}
	node := p.alt()
	if p.accept(")") {
		p.fail(p.pos-1, `this ')' closes no group; write \) for the character`)
	}
	p.checkSize(node, 0)
	if p.err != nil {
		return nil, p.err
	}
	return node, nil
}

type parser struct {
	Options
	text  string
	pos   int
	depth int
	err   *Error
}

// fail records a mistake that reaches from start to the current position, and
// skips the rest of the text so that every loop ends. The first mistake stands.
func (p *parser) fail(start int, format string, args ...any) {
	if p.err == nil {
		p.err = &Error{Offset: start, Len: p.pos - start, Message: fmt.Sprintf(format, args...)}
	}
	p.pos = len(p.text)
}

// failAt records a mistake in the single byte at offset.
func (p *parser) failAt(offset int, message string) {
	p.pos = offset + 1
	p.fail(offset, "%s", message)
}

func (p *parser) failTooDeep(offset int) {
	p.failAt(offset, fmt.Sprintf("the regex nests deeper than the limit of %d", MaxDepth))
}

func (p *parser) checkSize(node *Node, start int) {
	if node.size > MaxSize {
		p.fail(start, "the regex is too large: written out, it passes the limit of %d symbols", MaxSize)
	}
}

func (p *parser) done() bool { return p.pos == len(p.text) }

func (p *parser) sees(prefix string) bool { return strings.HasPrefix(p.text[p.pos:], prefix) }

func (p *parser) accept(prefix string) bool {
	if !p.sees(prefix) {
		return false
	}
	p.pos += len(prefix)
	return true
}

func (p *parser) next() rune {
	r, width := utf8.DecodeRuneInString(p.text[p.pos:])
	p.pos += width
	if r == utf8.RuneError && width == 1 {
		p.fail(p.pos-1, "the regex is not valid UTF-8")
	}
	return r
}

// braced reads up to the brace that closes the one just read.
func (p *parser) braced() string {
	inside, _, closed := strings.Cut(p.text[p.pos:], "}")
	if !closed {
		p.failAt(p.pos-1, `this '{' is never closed; write \{ for the character`)
		return ""
	}
	p.pos += len(inside) + 1
	return inside
}

func (p *parser) alt() *Node {
	subs := []*Node{p.and()}
	for p.accept("|") {
		subs = append(subs, p.and())
	}
	return Alt(subs...)
}

func (p *parser) and() *Node {
	start := p.pos
	subs := []*Node{p.concat()}
	for p.accept("&") {
		hasLeftOperand := p.pos-1 > start
		if !hasLeftOperand || p.atOperandEnd() {
			p.fail(p.pos-1, `'&' needs a regex on each side; write \& for the character`)
		}
		subs = append(subs, p.concat())
	}
	return And(subs...)
}

func (p *parser) atOperandEnd() bool { return p.done() || p.sees("|") || p.sees("&") || p.sees(")") }

func (p *parser) concat() *Node {
	var subs []*Node
	for !p.atOperandEnd() {
		subs = append(subs, p.repeat())
	}
	return Concat(subs...)
}

func (p *parser) repeat() *Node {
	start := p.pos
	node := p.atom()
	for {
		switch {
		case p.accept("*"):
			node = Star(node)
		case p.accept("+"):
			node = Repeat(node, 1, Unbounded)
		case p.accept("?"):
			node = Repeat(node, 0, 1)
		case p.seesCount():
			lo, hi := p.count()
			node = Repeat(node, lo, hi)
		default:
			return node
		}
		p.checkSize(node, start)
	}
}

// seesCount tells a count from a name in braces by its first character.
func (p *parser) seesCount() bool {
	inside, isBraced := strings.CutPrefix(p.text[p.pos:], "{")
	return isBraced && inside != "" && strings.ContainsAny(inside[:1], "0123456789,")
}

func (p *parser) count() (lo, hi int) {
	start := p.pos
	p.pos++
	inside := p.braced()
	low, high, isRange := strings.Cut(inside, ",")
	if !isRange {
		high = low
	}
	if inside == "," || strings.Trim(low+high, "0123456789") != "" {
		p.fail(start, "a count is written {n}, {n,}, {,m} or {n,m}")
		return 0, 0
	}
	lo, hi = bound(low, 0), bound(high, Unbounded)
	if hi != Unbounded && lo > hi {
		p.fail(start, "the count is backwards: %s is more than %s", low, high)
	}
	return lo, hi
}

// bound reads one end of a count. A huge one is left for the size check to refuse.
func bound(digits string, absent int) int {
	if digits == "" {
		return absent
	}
	n, err := strconv.Atoi(digits)
	if err != nil {
		return MaxSize
	}
	return min(n, MaxSize)
}

func (p *parser) atom() *Node {
	start := p.pos
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.depth > MaxDepth:
		p.failTooDeep(start)
	case p.accept("("):
		return p.group(start)
	case p.accept("~"):
		return p.complement(start)
	case p.seesCount() || p.sees("*") || p.sees("+") || p.sees("?"):
		p.failAt(start, fmt.Sprintf(`'%c' has nothing to repeat; write \%[1]c for the character`, p.text[start]))
	case p.accept("{"):
		return p.reference(start)
	case p.accept("]"):
		p.fail(start, `this ']' closes no class; write \] for the character`)
	case p.accept("["):
		return Chars(p.class(start))
	case p.accept("."):
		return Chars(p.negate(charset.Of('\n')))
	default:
		return Chars(p.item())
	}
	return Empty()
}

func (p *parser) group(start int) *Node {
	node := p.alt()
	if !p.accept(")") {
		p.failAt(start, "this '(' is never closed")
	}
	return node
}

func (p *parser) complement(start int) *Node {
	if p.atOperandEnd() {
		p.fail(start, `'~' needs a regex after it; write \~ for the character`)
		return Empty()
	}
	return p.withinAlphabet(Not(p.atom()))
}

// withinAlphabet applies the alphabet to a complement, so that no later pass needs to know it.
func (p *parser) withinAlphabet(node *Node) *Node {
	if p.Alphabet == nil {
		return node
	}
	return And(node, Star(Chars(p.Alphabet)))
}

func (p *parser) reference(start int) *Node {
	name := p.braced()
	if p.Lookup == nil {
		p.fail(start, `%q is neither a count nor the name of a definition; write \{ for the character`, name)
	}
	if p.err != nil {
		return Empty()
	}
	node, err := p.Lookup(name)
	if err != nil {
		p.fail(start, "%v", err)
		return Empty()
	}
	return node
}
