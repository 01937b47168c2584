package action

import (
	"github.com/nano/nano/internal/grammar"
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
// If the tree would be deeper than ir.MaxDepth, Build returns nil and the token where it gets so.
func (a *Actions) Build(d grammar.Derivation, tokens Tokens) (root *ir.Node, tooDeepAt int) {
	b := builder{tokens: tokens}
	var stack []value
	read := int32(0)
	for _, step := range d {
		if step == grammar.Token {
			stack = append(stack, value{from: read, to: read + 1})
			read++
			continue
		}
		base := len(stack) - len(a.g.Rules[step].Right)
		b.operands, b.from, b.to = stack[base:], read, read
		if base < len(stack) {
			b.from = stack[base].from
		}
		var result value
		if t := a.templates[step]; t != nil {
			result = b.build(t)
		}
		if result.depth > ir.MaxDepth {
			return nil, int(max(read-1, 0))
		}
		result.from, result.to = b.from, b.to
		stack = append(stack[:base], result)
	}
	return stack[0].node, 0
}

// value is what one symbol has built: a node, or else a list.
type value struct {
	node     *ir.Node
	items    chain
	from, to int32 // its tokens
	depth    int32
}

// chain is a list under construction. It is linked, so that to add at either
// end takes constant time, and it becomes a node only as a field of a form.
type chain struct{ first, last, length int32 }

type link struct {
	node *ir.Node
	next int32
}

type builder struct {
	ir.Builder
	tokens Tokens
	links  []link

	operands []value // of the rule at hand
	from, to int32   // its tokens
}

func (b *builder) build(t *template) value {
	if t.kind == operand {
		return b.operands[t.from]
	}
	v := value{from: b.from, to: b.to}
	if t.to > 0 {
		v.from, v.to = b.operands[t.from].from, b.operands[t.to-1].to
	}
	b.At = b.tokens.Span(int(v.from), int(v.to))
	switch t.kind {
	case token:
		v.node = b.tokens.Atom(&b.Builder, int(v.from))
	case literal:
		v.node = b.Copy(&t.atom)
		v.node.Span = b.At
	case form:
		v.node = b.Blank(t.op, len(t.parts))
		for i, part := range t.parts {
			field := b.build(part)
			v.node.Kids[i], v.depth = b.nodeOf(field), max(v.depth, field.depth+1)
		}
	default:
		for _, part := range t.parts {
			item := b.build(part)
			if !part.splice {
				item.items, item.depth = b.single(item.node), item.depth+1
			}
			v.items, v.depth = b.join(v.items, item.items), max(v.depth, item.depth)
		}
	}
	return v
}

func (b *builder) single(node *ir.Node) chain {
	b.links = append(b.links, link{node: node})
	at := int32(len(b.links) - 1)
	return chain{at, at, 1}
}

func (b *builder) join(front, back chain) chain {
	if front.length == 0 {
		return back
	}
	if back.length == 0 {
		return front
	}
	b.links[front.last].next = back.first
	return chain{front.first, back.last, front.length + back.length}
}

func (b *builder) nodeOf(v value) *ir.Node {
	if v.node != nil {
		return v.node
	}
	b.At = b.tokens.Span(int(v.from), int(v.to))
	node, at := b.Blank(ir.OpList, int(v.items.length)), v.items.first
	for i := range node.Kids {
		node.Kids[i], at = b.links[at].node, b.links[at].next
	}
	return node
}
