package regex

import (
	"fmt"
	"strings"

	"github.com/nano/nano/internal/syntax/charset"
)

// ParseJFLAP reads an expression as JFLAP does: its only operators are +, * and parentheses, !
// is the empty string, and all else is a character, even a blank. So are | and [, which earns a warning.
// λ, ε and ø are what JFLAP writes when it makes a regex of an automaton. Any error is an *Error.
func ParseJFLAP(text string) (node *Node, warnings []*Error, err error) {
	p := jflapParser{parser{text: text}}
	node = p.union()
	if p.accept(")") {
		p.fail(p.pos-1, "this ')' closes no group")
	}
	p.checkSize(node, 0)
	if p.err != nil {
		return nil, nil, p.err
	}
	for _, r := range " |∪[?^{,.Σ" {
		at := strings.IndexRune(text, r)
		if at >= 0 {
			message := fmt.Sprintf("in a JFLAP regex %q is a character to match; the only operators are + for union, * and parentheses", r)
			warnings = append(warnings, &Error{at, len(string(r)), message})
		}
	}
	return node, warnings, nil
}

type jflapParser struct{ parser }

func (p *jflapParser) union() *Node {
	subs := []*Node{p.concat()}
	for p.accept("+") {
		subs = append(subs, p.concat())
	}
	return Alt(subs...)
}

func (p *jflapParser) concat() *Node {
	var subs []*Node
	for !p.done() && !p.sees("+") && !p.sees(")") {
		node := p.atom()
		for p.accept("*") {
			if !node.IsStar() {
				node = Star(node)
			}
		}
		subs = append(subs, node)
	}
	if len(subs) == 0 {
		p.fail(p.pos, "a regex is missing here; in JFLAP + is union, and the empty string is written !")
	}
	return Concat(subs...)
}

func (p *jflapParser) atom() *Node {
	start := p.pos
	p.depth++
	defer func() { p.depth-- }()
	r := p.next()
	switch {
	case p.depth > MaxDepth:
		p.failTooDeep(start)
	case r == '*':
		p.failAt(start, "'*' has nothing to repeat")
	case r == '(':
		node := p.union()
		if !p.accept(")") {
			p.failAt(start, "this '(' is never closed")
		}
		return node
	case r == 'ø' || r == '∅':
		return Chars(nil)
	case r != '!' && r != 'λ' && r != 'ε':
		return Chars(charset.Of(r))
	}
	return Empty()
}
