package ir

import (
	"slices"

	"github.com/nano/nano/internal/base/prefetch"
)

// Builder makes nodes, many to one allocation. The zero Builder is ready; each goroutine needs its own.
type Builder struct {
	// At is the span that new nodes get.
	At Span
	// Rule is the rule that new nodes are credited to.
	Rule RuleID

	nodes []Node
	kids  []*Node
	slab  int
	atoms *[sharedAtoms]*Node
}

// A slab is one short of a power of two. With the header that Go adds, it then just fills one of the allocator's sizes.
const (
	firstSlab   = 31
	lastSlab    = 511
	sharedAtoms = 512
)

func (b *Builder) node(op Op) *Node {
	if len(b.nodes) == 0 {
		b.slab = min(max(2*b.slab+1, firstSlab), lastSlab)
		b.nodes = make([]Node, b.slab)
	}
	n := &b.nodes[0]
	b.nodes = b.nodes[1:]
	n.Op, n.Rule, n.Span = op, b.Rule, b.At
	return n
}

// Blank makes a form or a list with room for its kids, which the caller must fill in.
func (b *Builder) Blank(op Op, size int) *Node {
	n := b.node(op)
	if size > firstSlab {
		n.Kids = make([]*Node, size)
		return n
	}
	if len(b.kids) < size {
		b.kids = make([]*Node, 2*b.slab)
	}
	n.Kids, b.kids = b.kids[:size:size], b.kids[size:]
	return n
}

// Form makes a form from a copy of kids.
func (b *Builder) Form(op Op, kids ...*Node) *Node {
	n := b.Blank(op, len(kids))
	for i, kid := range kids { //nolint:staticcheck // for so few, copy is slower
		n.Kids[i] = kid
	}
	return n
}

// List makes a list from a copy of items.
func (b *Builder) List(items ...*Node) *Node { return b.Form(OpList, items...) }

// Int makes an integer atom.
func (b *Builder) Int(value int32) *Node {
	n := b.node(OpInt)
	n.Int = value
	return n
}

// Text makes a text atom.
func (b *Builder) Text(text Symbol) *Node {
	n := b.node(OpText)
	n.Symbol = text
	return n
}

// Name makes a name atom.
func (b *Builder) Name(name Name) *Node {
	n := b.node(OpName)
	n.Symbol, n.Int = name.Symbol, name.ID
	return n
}

// Local makes an atom for a temporary or a label.
func (b *Builder) Local(name Name) *Node {
	n := b.Name(name)
	n.Op = OpLocal
	return n
}

// Atom gives an atom with no position, most often one that it gave before.
// An integer is the ID of a name with no spelling. The generated constructors
// use it: half of all nodes are atoms, and few are different.
func (b *Builder) Atom(kind Op, name Name) *Node {
	if b.atoms == nil {
		b.atoms = new([sharedAtoms]*Node)
	}
	hash := uint32(name.ID) + 97*uint32(kind)
	spelling := name.Symbol.String()
	if spelling != "" {
		hash += 31*uint32(len(spelling)) + 7*uint32(spelling[0])
	}
	slot := &b.atoms[hash%sharedAtoms]
	n := *slot
	if n == nil || n.Op != kind || n.Name() != name {
		*slot = b.node(kind)
		**slot = Node{Op: kind, Int: name.ID, Symbol: name.Symbol}
	}
	return *slot
}

// From makes new nodes take the position of an old one, and returns b.
func (b *Builder) From(old *Node) *Builder {
	b.At = old.Span
	return b
}

// Map is the one traversal: it gives n with each kid that is not an atom
// replaced by f of it, in order. If no kid changes, it gives n itself.
// It goes through lists, so f sees only forms.
func (b *Builder) Map(n *Node, f func(*Node) *Node) *Node {
	prefetch.After(n, n.Kids)
	result := n
	for i, kid := range n.Kids {
		mapped := kid
		if kid.Op == OpList {
			mapped = b.Map(kid, f)
		} else if !kid.Op.IsAtom() {
			mapped = f(kid)
		}
		if mapped != kid {
			if result == n {
				result = b.Copy(n)
			}
			result.Kids[i] = mapped
		}
	}
	return result
}

// Copy makes a node like n whose kids the caller may replace.
func (b *Builder) Copy(n *Node) *Node {
	copied := b.Form(n.Op, n.Kids...)
	copied.Rule, copied.Int, copied.Span, copied.Symbol = n.Rule, n.Int, n.Span, n.Symbol
	return copied
}

// WithSubject makes a form like n whose Subject is another name.
func (b *Builder) WithSubject(n *Node, name Name) *Node {
	old, copied := n.Subject(), b.Copy(n)
	copied.Kids[slices.Index(n.Kids, old)] = b.From(old).Name(name)
	return copied
}
