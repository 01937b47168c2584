package regex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The spellings of each thing in textbook notation: in print, as look-alikes, and in LaTeX.
var (
	emptyStringSigns = []string{"ε", "ϵ", "ɛ", "є", "𝜀", "𝜖", "λ", "𝜆", "Λ", `\epsilon`, `\varepsilon`, `\lambda`, `\Lambda`}
	emptySetSigns    = []string{"∅", "Ø", "ø", "⌀", "φ", "ϕ", "Φ", `\emptyset`, `\varnothing`, `\phi`}
	alphabetSigns    = []string{"Σ", "∑", `\Sigma`}
	unionSigns       = []string{"+", "∪", "⋃", "|", "∣", "∨", `\cup`}
	andSigns         = []string{"∩", "&", `\cap`}
	concatSigns      = []string{"·", "⋅", "∘", "◦", "•", `\cdot`, `\circ`}
	notSigns         = []string{"¬", "~"}
	starSigns        = []string{"*", "∗", "⋆", "^*", "^∗", "^{*}"}
	plusSigns        = []string{"⁺", "^+", "^{+}"}
	closingSigns     = []string{")", "]", "}"}

	// These count only as whole words: steps is five characters.
	emptyStringWords = []string{"epsilon", "eps", "lambda"}
	emptySetWords    = []string{"emptyset"}
)

const superscriptDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹"

// A textbookParser reads the notation of courses on automata. Blanks mean nothing in it.
//
//	union  = and { "+" and }
//	and    = concat { "∩" concat }
//	concat = repeat { [ "·" ] repeat }
//	repeat = atom { "*" | "⁺" | "?" | "^" count }
//	atom   = "(" union ")" | "[" union "]" | "{" union { "," union } "}"
//	       | "¬" atom | "ε" | "∅" | "Σ" | class | escape | character
type textbookParser struct {
	parser
	inBraces bool // where a comma parts the members of a set
	warnings []*Error
}

func parseTextbook(text string, options Options) (*Node, []*Error, error) {
	p := &textbookParser{parser: parser{Options: options, text: text}}
	p.skipBlanks()
	if p.done() {
		return Empty(), nil, nil
	}
	node := p.union()
	if !p.done() {
		p.failAt(p.pos, fmt.Sprintf(`this '%c' closes no group; write \%[1]c for the character`, text[p.pos]))
	}
	p.checkSize(node, 0)
	if p.err != nil {
		return nil, nil, p.err
	}
	return node, p.warnings, nil
}

// warn records a doubt about the text from start to the current position.
func (p *textbookParser) warn(start int, message string) {
	if !slices.ContainsFunc(p.warnings, func(w *Error) bool { return w.Message == message }) {
		p.warnings = append(p.warnings, &Error{start, p.pos - start, message})
	}
}

func (p *textbookParser) skipBlanks() {
	p.pos = len(p.text) - len(strings.TrimLeftFunc(p.text[p.pos:], unicode.IsSpace))
}

func (p *textbookParser) seesAny(signs []string) bool {
	p.skipBlanks()
	return slices.ContainsFunc(signs, p.sees)
}

func (p *textbookParser) acceptAny(signs []string) bool {
	p.skipBlanks()
	return slices.ContainsFunc(signs, p.accept)
}

// neighbours returns the characters on each side of the next length bytes.
func (p *textbookParser) neighbours(length int) (before, after rune) {
	before, _ = utf8.DecodeLastRuneInString(p.text[:p.pos])
	after, _ = utf8.DecodeRuneInString(p.text[p.pos+length:])
	return before, after
}

func (p *textbookParser) acceptWord(word string) bool {
	if !p.sees(word) {
		return false
	}
	before, after := p.neighbours(len(word))
	return !unicode.IsLetter(before) && !unicode.IsLetter(after) && p.accept(word)
}

// seesLoneU reports a U between blanks, which is how ∪ is typed on a keyboard.
func (p *textbookParser) seesLoneU() bool {
	if !p.sees("U") {
		return false
	}
	before, after := p.neighbours(1)
	return unicode.IsSpace(before) && unicode.IsSpace(after)
}

func (p *textbookParser) atOperandEnd() bool {
	p.skipBlanks()
	atComma := p.inBraces && p.sees(",")
	return p.done() || atComma || p.seesLoneU() || p.seesAny(unionSigns) || p.seesAny(andSigns) || p.seesAny(closingSigns)
}

func (p *textbookParser) union() *Node {
	subs := []*Node{p.and()}
	for p.acceptAny(unionSigns) || p.seesLoneU() && p.accept("U") {
		end := p.pos
		if p.text[end-1] == '+' && p.atOperandEnd() {
			p.failAt(end-1, "'+' is union in textbook notation, and needs a regex on each side; write ^+ for one or more")
		}
		subs = append(subs, p.and())
	}
	return Alt(subs...)
}

func (p *textbookParser) and() *Node {
	subs := []*Node{p.concat()}
	for p.acceptAny(andSigns) {
		subs = append(subs, p.concat())
	}
	return And(subs...)
}

func (p *textbookParser) concat() *Node {
	subs := []*Node{p.repeat()}
	for !p.atOperandEnd() {
		start := p.pos
		if p.accept(".") {
			p.warn(start, `'.' is read as concatenation; write \. for the character, or Σ for any character`)
		} else {
			p.acceptAny(concatSigns)
		}
		subs = append(subs, p.repeat())
		p.doubtCount(start)
	}
	return Concat(subs...)
}

// doubtCount warns of a{3}, which here is an a and then a set, and not three of them.
func (p *textbookParser) doubtCount(start int) {
	operand := strings.TrimSpace(p.text[start:p.pos])
	isNumeric := strings.HasPrefix(operand, "{") && strings.Trim(operand, "{0123456789,}") == ""
	if isNumeric && strings.ContainsAny(operand, "23456789") {
		p.warn(start, "braces hold a set of strings in textbook notation; a count is written as in a^3")
	}
}

func (p *textbookParser) repeat() *Node {
	p.skipBlanks()
	start := p.pos
	node := p.atom()
	for {
		switch {
		case p.acceptAny(starSigns):
			node = Star(node)
		case p.acceptAny(plusSigns):
			node = Repeat(node, 1, Unbounded)
		case p.accept("?"):
			node = Repeat(node, 0, 1)
		case p.sees("^") || p.seesSuperscript():
			count := p.exponent()
			node = Repeat(node, count, count)
		default:
			return node
		}
		p.checkSize(node, start)
	}
}

func (p *textbookParser) seesSuperscript() bool {
	r, _ := utf8.DecodeRuneInString(p.text[p.pos:])
	return strings.ContainsRune(superscriptDigits, r)
}

// exponent reads ³, ^3 or ^{12}.
func (p *textbookParser) exponent() int {
	start := p.pos
	var digits []byte
	switch {
	case p.accept("^{"):
		digits = []byte(p.braced())
	case p.accept("^"):
		for !p.done() && isDigits(p.text[p.pos:p.pos+1]) {
			digits = append(digits, byte(p.next()))
		}
		if len(digits) > 1 { // 0^21 may be 001, or 21 zeros
			p.fail(start, "put the exponent in braces: ^{%s}, or ^{%s}%s", digits, digits[:1], digits[1:])
		}
	default:
		for p.seesSuperscript() {
			digits = append(digits, '0'+byte(slices.Index([]rune(superscriptDigits), p.next())))
		}
	}
	if !isDigits(string(digits)) {
		p.fail(start, `after '^' comes *, + or a number; write \^ for the character`)
		return 1
	}
	return bound(string(digits), 0)
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func (p *textbookParser) atom() *Node {
	p.skipBlanks()
	start := p.pos
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.atOperandEnd():
		p.fail(start, "a regex is missing here; the empty string is written ε")
	case p.depth > MaxDepth:
		p.failTooDeep(start)
	case p.acceptAny(emptyStringSigns) || slices.ContainsFunc(emptyStringWords, p.acceptWord):
		return Empty()
	case p.acceptAny(emptySetSigns) || slices.ContainsFunc(emptySetWords, p.acceptWord):
		return Chars(nil)
	case p.acceptAny(alphabetSigns):
		if p.Alphabet == nil {
			p.fail(start, "Σ stands for the alphabet, and none is given; add --alphabet, as in --alphabet 01")
		}
		return Chars(p.Alphabet)
	case p.acceptAny(notSigns):
		return p.withinAlphabet(Not(p.atom()))
	case p.accept("("):
		return p.group(start, ")")
	case p.accept("{"):
		return p.group(start, "}")
	case p.accept("["):
		return p.brackets(start)
	case p.acceptAny(starSigns) || p.acceptAny(plusSigns) || p.acceptAny(concatSigns) || p.acceptAny([]string{"?", "^", "."}):
		p.fail(start, `'%s' needs a regex before it; a backslash makes it a character`, p.text[start:p.pos])
	default:
		return p.character()
	}
	return Empty()
}

func (p *textbookParser) character() *Node {
	start := p.pos
	node := Chars(p.item())
	isAmongOthers := start > 0 && !p.done()
	written := p.text[start:p.pos]
	switch {
	case written == "U" && isAmongOthers:
		p.warn(start, "this U is a character; for union, put a blank on each side of it, or write +")
	case written == ",":
		p.warn(start, `this comma is a character; for union write +, and for the character \,`)
	}
	return node
}

// group reads up to the closing sign. () is the empty string, and {} the empty set.
func (p *textbookParser) group(start int, closing string) *Node {
	outer := p.inBraces
	defer func() { p.inBraces = outer }()
	p.inBraces = closing == "}"
	p.skipBlanks()
	if p.accept(closing) {
		if closing == ")" {
			return Empty()
		}
		return Chars(nil)
	}
	members := []*Node{p.union()}
	for p.accept(",") {
		members = append(members, p.union())
	}
	if !p.accept(closing) {
		p.failAt(start, fmt.Sprintf("this '%c' is never closed", p.text[start]))
	}
	return Alt(members...)
}

// brackets reads a class if it starts as [^ or [a- does. Otherwise brackets group, as in [(0+1)0]*.
func (p *textbookParser) brackets(start int) *Node {
	ahead := p.parser
	ahead.item()
	if p.sees("^") || ahead.sees("-") {
		return Chars(p.class(start))
	}
	node := p.group(start, "]")
	isOnlyCharacters := !slices.ContainsFunc(node.Subs, func(sub *Node) bool { return sub.Op != OpChars })
	if node.Op == OpConcat && isOnlyCharacters {
		p.fail(start, "this may be a class or a group; write (a+b) for one of the characters, or (ab) for all in turn")
	}
	return node
}
