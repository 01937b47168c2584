package action

import (
	"cmp"

	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/ir"
)

// Tokens is what building needs to know of the input.
type Tokens interface {
	// Atom makes the atom that a token stands for.
	Atom(b *ir.Builder, index int) *ir.Node
	// Span covers the tokens from one index up to another. If there are none it is where they would be.
	Span(from, to int) ir.Span
}

// Build runs the actions over a derivation. A form gets the span of its rule's
// text; one inside another gets that of the $n in it, if it has any.
// If the tree would be deeper than pass.MaxDepth, Build returns nil and the token where it gets so.
func (a *Actions) Build(d grammar.Derivation, tokens Tokens) (root *ir.Node, tooDeepAt int) {
	b := builder{tokens: tokens, links: make([]link, 1)}
	var stack []value
	for _, step := range d {
		if step == grammar.Token {
			stack = append(stack, value{from: b.read})
			b.read++
			continue
		}
		base := len(stack) - len(a.g.Rules[step].Right)
		b.operands = stack[base:]
		var result value
		t := a.templates[step]
		if t != nil {
			result = b.build(t)
		}
		if result.depth > pass.MaxDepth {
			return nil, int(max(b.read-1, 0))
		}
		result.from = b.start(0)
		stack = append(stack[:base], result)
	}
	return stack[0].node, 0
}

// value is what one symbol has built: a node, or else a list. It is kept small enough for registers.
type value struct {
	node  *ir.Node
	list  ring
	from  int32 // its first token
	depth int32
}

// ring is a list under construction, known by its last link, which leads round to
// its first. So two are joined in constant time, and a rule may add at either end.
// It becomes a node only as a field of a form. The zero ring is empty.
type ring int32

type link struct {
	node *ir.Node
	next ring
}

type builder struct {
	ir.Builder
	tokens   Tokens
	read     int32   // how many of them
	operands []value // of the rule at hand
	links    []link
	items    []*ir.Node
}

// start returns the first token of an operand, or the one after the last operand.
func (b *builder) start(operand int) int32 {
	if operand == len(b.operands) {
		return b.read
	}
	return b.operands[operand].from
}

// place makes new nodes cover the text of a template's symbols, or of the rule if it has none.
func (b *builder) place(t *template) {
	to := b.read
	if t.to > 0 {
		to = b.start(t.to)
	}
	b.At = b.tokens.Span(int(b.start(t.from)), int(to))
}

func (b *builder) build(t *template) value {
	switch t.kind {
	case operand:
		return b.operands[t.from]
	case token:
		b.place(t)
		return value{node: b.tokens.Atom(&b.Builder, int(b.start(t.from)))}
	case literal:
		b.place(t)
		atom := b.Copy(&t.atom)
		atom.Span = b.At
		return value{node: atom}
	case form:
		return b.form(t)
	default:
		return b.list(t)
	}
}

func (b *builder) form(t *template) (v value) {
	b.place(t)
	v.node = b.Blank(t.op, len(t.parts))
	for i, part := range t.parts {
		field := b.build(part)
		if field.node == nil {
			b.place(part)
			field.node = b.listNode(field.list)
		}
		v.node.Kids[i], v.depth = field.node, max(v.depth, field.depth+1)
	}
	return v
}

func (b *builder) list(t *template) (v value) {
	for _, part := range t.parts {
		item := b.build(part)
		if !part.splice {
			item.list, item.depth = ring(len(b.links)), item.depth+1
			b.links = append(b.links, link{item.node, item.list})
		}
		v.list, v.depth = b.join(v.list, item.list), max(v.depth, item.depth)
	}
	return v
}

func (b *builder) join(front, back ring) ring {
	if front != 0 && back != 0 {
		b.links[front].next, b.links[back].next = b.links[back].next, b.links[front].next
	}
	return cmp.Or(back, front)
}

func (b *builder) listNode(last ring) *ir.Node {
	b.items = b.items[:0]
	for at := last; at != 0; {
		at = b.links[at].next
		b.items = append(b.items, b.links[at].node)
		if at == last {
			break
		}
	}
	return b.List(b.items...)
}
