package flex

import (
	"cmp"
	"maps"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// flags are what (?i:…), (?s:…) and (?x:…) turn on.
type flags struct{ ignoreCase, dotMatchesNewline, ignoreBlanks bool }

// A definition is read where it is used, since the flags there apply to it.
type definition struct {
	text   cursor
	isOpen bool // it is being read, so a use of it is a cycle
	read   map[flags]expansion
}

type expansion struct {
	node    *regex.Node
	refusal *diag.Error
}

// A patternParser reads a pattern, which ends at the first blank outside quotes and brackets.
//
//	alt    = concat { "|" concat }
//	concat = repeat { repeat }
//	repeat = atom { "*" | "+" | "?" | "{" count "}" }
//	atom   = "(" [ "?" flags ":" ] alt ")" | "{" name "}" | string | class | "." | escape | character
type patternParser struct {
	cursor
	flags
	definitions map[string]*definition
	depth       int
	// err is a mistake, after which the pattern's end is unknown. refusal is for good flex that no regex can say.
	err, refusal *diag.Error
}

func (r *reader) readPattern() (*Rule, *diag.Error) {
	start := r.pos
	p := &patternParser{cursor: r.cursor, flags: flags{ignoreCase: r.ignoreCase}, definitions: r.definitions}
	node := p.whole()
	if p.err != nil {
		return nil, p.err
	}
	r.cursor = p.cursor
	rule := &Rule{Text: r.since(start), Span: diag.SpanOf(start, r.pos), Refusal: p.refusal}
	if p.refusal == nil {
		rule.Pattern = node
	}
	return rule, nil
}

// fail records the first mistake, and skips the rest of the text so that every loop ends.
func (p *patternParser) fail(start int, format string, args ...any) {
	if p.err == nil {
		p.err = p.errorf(start, format, args...)
	}
	p.pos = p.end
}

func (p *patternParser) refuse(start int, what, why string) {
	if p.refusal == nil {
		p.refusal = p.errorf(start, "nano cannot read flex's %s: %s", what, why)
	}
}

// whole reads the pattern of a rule or a definition.
func (p *patternParser) whole() *regex.Node {
	start := p.pos
	if p.accept("^") {
		p.refuse(start, "anchor ^", "a token cannot depend on where its line starts")
	}
	node := p.alt()
	if p.accept(")") {
		p.fail(p.pos-1, `this ')' closes no group; write ")" for the character`)
	}
	p.checkSize(node, start)
	return node
}

func (p *patternParser) checkSize(node *regex.Node, start int) {
	if node.Size() > regex.MaxSize {
		p.fail(start, "the pattern is too large: written out, it passes the limit of %d symbols", regex.MaxSize)
	}
}

func (p *patternParser) atPatternEnd() bool { return p.atLineEnd() || p.seesOneOf(blanks) }

func (p *patternParser) skipComments() {
	for {
		start := p.pos
		closer := ")"
		switch {
		case p.ignoreBlanks && p.take(blanks+"\n") != "":
			continue
		case p.ignoreBlanks && p.accept("/*"):
			closer = "*/"
		case !p.accept("(?#"):
			return
		}
		if p.skipPast(closer, start) != nil {
			p.fail(start, "this comment is never closed")
		}
	}
}

func (p *patternParser) alt() *regex.Node {
	subs := []*regex.Node{p.concat()}
	for p.accept("|") {
		subs = append(subs, p.concat())
	}
	return regex.Alt(subs...)
}

func (p *patternParser) concat() *regex.Node {
	var subs []*regex.Node
	p.skipComments()
	for !p.atPatternEnd() && !p.seesOneOf("|)") {
		subs = append(subs, p.repeat())
	}
	if len(subs) == 0 {
		p.fail(p.pos, "a pattern is missing here; in flex, a blank outside quotes and brackets ends the pattern")
	}
	return regex.Concat(subs...)
}

func (p *patternParser) repeat() *regex.Node {
	start := p.pos
	node := p.atom()
	for {
		p.skipComments()
		switch {
		case p.accept("*"):
			node = regex.Star(node)
		case p.accept("+"):
			node = regex.Repeat(node, 1, regex.Unbounded)
		case p.accept("?"):
			node = regex.Repeat(node, 0, 1)
		case p.seesCount():
			lo, hi := p.count()
			node = regex.Repeat(node, lo, hi)
		default:
			return node
		}
		p.checkSize(node, start)
	}
}

func (p *patternParser) seesCount() bool {
	ahead := p.cursor
	return ahead.accept("{") && ahead.seesOneOf(digits)
}

func (p *patternParser) count() (lo, hi int) {
	start := p.pos
	p.accept("{")
	lo = p.number()
	hi = lo
	if p.accept(",") {
		hi = p.number()
	}
	isBackwards := hi != regex.Unbounded && hi < lo
	if !p.accept("}") || isBackwards {
		p.fail(start, "a count is written {n}, {n,} or {n,m}, with n at most m")
	}
	return lo, hi
}

// number reads one end of a count. A huge one is left for the size check to refuse.
func (p *patternParser) number() int {
	text := p.take(digits)
	if text == "" {
		return regex.Unbounded
	}
	n, _ := strconv.Atoi(text) // the largest int, if it is out of range
	return min(n, regex.MaxSize)
}

func (p *patternParser) atom() *regex.Node {
	start := p.pos
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.depth > MaxNesting:
		p.fail(start, "the pattern nests deeper than the limit of %d", MaxNesting)
	case p.seesOneOf("*+?"):
		p.fail(start, `'%c' has nothing to repeat; write "%[1]c" for the character`, p.next())
	case p.accept("("):
		return p.group(start)
	case p.accept("{"):
		return p.reference(start)
	case p.accept(`"`):
		return p.quoted(start)
	case p.sees("["):
		return regex.Chars(p.classes())
	case p.accept("."):
		if p.dotMatchesNewline {
			return regex.Chars(charset.All())
		}
		return regex.Chars(charset.Of('\n').Complement())
	case p.accept("/"):
		p.refuse(start, "trailing context r/s", "a token cannot depend on what follows it")
	case p.accept("$"):
		if p.atPatternEnd() {
			p.refuse(start, "anchor $", "a token cannot depend on what follows it")
		}
		return regex.Literal("$")
	default:
		return p.literal()
	}
	return regex.Empty()
}

func (p *patternParser) group(start int) *regex.Node {
	outer := p.flags
	if p.accept("?") {
		on, off, _ := strings.Cut(p.take("isx-"), "-")
		for letter, flag := range map[rune]*bool{'i': &p.ignoreCase, 's': &p.dotMatchesNewline, 'x': &p.ignoreBlanks} {
			*flag = (*flag || strings.ContainsRune(on, letter)) && !strings.ContainsRune(off, letter)
		}
		if !p.accept(":") {
			p.fail(start, "after (? come the flags i, s and x, and then a colon")
		}
	}
	node := p.alt()
	if !p.accept(")") {
		p.fail(start, "this '(' is never closed; in flex, a blank outside quotes and brackets ends the pattern")
	}
	p.flags = outer
	return node
}

func (p *patternParser) quoted(start int) *regex.Node {
	var chars []*regex.Node
	for !p.accept(`"`) {
		if p.atLineEnd() {
			p.fail(start, "this string is never closed")
			break
		}
		chars = append(chars, p.literal())
	}
	return regex.Concat(chars...)
}

func (p *patternParser) reference(start int) *regex.Node {
	name := p.take(nameChars)
	isClosed := p.accept("}")
	d := p.definitions[name]
	switch {
	case name == "" || !isClosed:
		p.fail(start, `expected {NAME}; write "{" for the character`)
	case d == nil:
		p.fail(start, "there is no definition of %s%s", name, diag.DidYouMean(name, maps.Keys(p.definitions)))
	case d.isOpen:
		p.fail(start, "%s is defined in terms of itself", name)
	case d.read[p.flags].node != nil:
		p.refusal = cmp.Or(p.refusal, d.read[p.flags].refusal)
		return d.read[p.flags].node
	default:
		return p.expand(d)
	}
	return regex.Empty()
}

func (p *patternParser) expand(d *definition) *regex.Node {
	use, earlier := p.cursor, p.refusal
	p.cursor, p.refusal = d.text, nil
	d.isOpen = true
	node := p.whole()
	d.isOpen = false
	if !p.done() {
		p.fail(p.pos, "a blank outside quotes and brackets ends the pattern, and flex takes a definition's whole line, comment and all")
	}
	p.cursor = use
	if p.err != nil {
		p.pos = p.end
	}
	if d.read == nil {
		d.read = map[flags]expansion{}
	}
	d.read[p.flags] = expansion{node, p.refusal}
	p.refusal = cmp.Or(earlier, p.refusal)
	return node
}
