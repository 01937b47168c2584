// Package ir holds the one node type that all tree-shaped dialects share.
//
// Reach a node's parts through the accessors under ir/dialects.
package ir

//go:generate go run ../internal/model/operator/gen
//go:generate go run ../internal/model/treedialect/gen

import (
	"slices"
	"strconv"
	"unique"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/prefetch"
	"github.com/nano/nano/internal/base/sexpr"
)

// Span is a range of bytes in the source.
type Span = diag.Span

// Node is a form such as (add a b), a list, or an atom. Nodes never change
// once built, so a pass shares the subtrees that it leaves alone.
type Node struct {
	Op Op
	// Rule is the rule that built the node, if one did.
	Rule RuleID
	// Int is an integer's value, or a name's number.
	Int  int32
	Span Span
	// Symbol is a text's bytes, a name's spelling, or the bits of a float.
	Symbol Symbol
	// Kids are a form's fields, or a list's items.
	Kids []*Node
}

// RuleID tells which of a pipeline's rules built a node. 0 is none, and the order means nothing.
type RuleID uint16

// Symbol is an interned string: comparing two is comparing two pointers. The zero Symbol is "".
type Symbol struct{ handle unique.Handle[string] }

// Intern gives the symbol for a string.
func Intern(text string) Symbol {
	if text == "" {
		return Symbol{}
	}
	return Symbol{unique.Make(text)}
}

func (s Symbol) String() string {
	if s == (Symbol{}) {
		return ""
	}
	return s.handle.Value()
}

// Name is a spelling, and a number that tells it from others spelled alike: x, or x.3.
// The locals of one function, temporaries and labels alike, all have different
// small numbers from 1 up, so a slice indexed by ID serves as a map.
type Name struct {
	Symbol Symbol
	ID     int32
}

// NameOf reads a name as it is printed.
func NameOf(text string) Name {
	spelling, id := sexpr.SplitName(text)
	return Name{Intern(spelling), id}
}

func (n Name) String() string { return string(sexpr.AppendName(nil, n.Symbol.String(), n.ID)) }

// Name is the name that an OpName or OpLocal atom holds.
func (n *Node) Name() Name { return Name{n.Symbol, n.Int} }

// Subject is a form's first name atom, such as what it declares or calls, or
// else the form itself. If the parser made it, its span is just that name.
func (n *Node) Subject() *Node {
	for _, kid := range n.Kids {
		if kid.Op == OpName {
			return kid
		}
	}
	return n
}

// Equal tells whether two trees are the same but for their positions.
func (n *Node) Equal(other *Node) bool {
	return n == other || n.Op == other.Op && n.Int == other.Int && n.Symbol == other.Symbol &&
		slices.EqualFunc(n.Kids, other.Kids, (*Node).Equal)
}

// Walk visits n and then, if visit says so, each of its kids in order. It passes over atoms.
func (n *Node) Walk(visit func(*Node) bool) {
	if visit(n) {
		prefetch.After(n, n.Kids)
		for _, kid := range n.Kids {
			if !kid.Op.IsAtom() {
				kid.Walk(visit)
			}
		}
	}
}

// MaxID is the highest number of any atom of one kind under n.
func (n *Node) MaxID(kind Op) int32 {
	var highest int32
	// Kids are built before their parent, so from last to first the walk goes one way through memory, which is faster.
	for i := len(n.Kids) - 1; i >= 0; i-- {
		kid := n.Kids[i]
		if kid.Op == kind {
			highest = max(highest, kid.Int)
		} else if len(kid.Kids) > 0 {
			highest = max(highest, kid.MaxID(kind))
		}
	}
	return highest
}

// String prints the tree on one line.
func (n *Node) String() string { return string(n.AppendTo(nil, -1)) }

// AppendTo prints the tree on one line. It stops early once out is longer than a limit that is not negative.
func (n *Node) AppendTo(out []byte, limit int) []byte {
	switch n.Op {
	case OpInt:
		return strconv.AppendInt(out, int64(n.Int), 10)
	case OpFloat:
		return append(out, sexpr.FormatFloat(n.Float())...)
	case OpText:
		return sexpr.AppendText(out, n.Symbol.String())
	case OpName, OpLocal:
		return sexpr.AppendName(out, n.Symbol.String(), n.Int)
	}
	opener, closer := "[", "]"
	if n.Op != OpList {
		opener, closer = "("+n.Op.String(), ")"
	}
	out = append(out, opener...)
	for i, kid := range n.Kids {
		if limit >= 0 && len(out) > limit {
			return out
		}
		if i > 0 || n.Op != OpList {
			out = append(out, ' ')
		}
		out = kid.AppendTo(out, limit)
	}
	return append(out, closer...)
}
