// Package regex parses, prints and differentiates regular expressions over
// Unicode, with intersection and complement.
package regex

import "github.com/nano/nano/internal/syntax/charset"

// An Op is the operator at the root of an expression.
type Op uint8

// The operators.
const (
	OpEmpty  Op = iota // the empty string
	OpChars            // one character of Set; nothing at all if Set is empty
	OpConcat           // each of Subs in turn
	OpAlt              // any of Subs
	OpAnd              // all of Subs at once
	OpNot              // any string that Subs[0] does not match
	OpRepeat           // Subs[0], from Min to Max times
)

// Unbounded is the Max of a repeat that has no upper bound.
const Unbounded = -1

// A Node is a regular expression. Nodes are made by this package's functions,
// are never changed, and may be shared.
type Node struct {
	Op       Op
	Set      charset.Set
	Subs     []*Node
	Min, Max int

	nullable bool
	size     int    // nodes once repeats and sharing are written out, up to MaxSize+1
	id       uint32 // within the Algebra that made the node, if one did
}

// Nullable reports whether n matches the empty string.
func (n *Node) Nullable() bool { return n.nullable }

// IsNothing reports whether n is the empty class, which matches no string.
func (n *Node) IsNothing() bool { return n.Op == OpChars && len(n.Set) == 0 }

// IsStar reports whether n is a repeat with no bound at either end.
func (n *Node) IsStar() bool { return n.Op == OpRepeat && n.Min == 0 && n.Max == Unbounded }

// Copies returns how many copies of its operand a repeat has when it is written
// out. With no upper bound, the last copy is the one that loops.
func (n *Node) Copies() int {
	if n.Max == Unbounded {
		return max(n.Min, 1)
	}
	return n.Max
}

// Empty returns the expression that matches only the empty string.
func Empty() *Node { return &Node{Op: OpEmpty, nullable: true, size: 1} }

// Chars returns the expression that matches any one character of set.
func Chars(set charset.Set) *Node { return &Node{Op: OpChars, Set: set, size: 1} }

// Literal returns the expression that matches only text.
func Literal(text string) *Node {
	var chars []*Node
	for _, r := range text {
		chars = append(chars, Chars(charset.Of(r)))
	}
	return Concat(chars...)
}

// Concat returns the concatenation of subs.
func Concat(subs ...*Node) *Node {
	if len(subs) == 0 {
		return Empty()
	}
	return combine(OpConcat, subs)
}

// Alt returns the union of one or more expressions.
func Alt(subs ...*Node) *Node { return combine(OpAlt, subs) }

// And returns the intersection of one or more expressions.
func And(subs ...*Node) *Node { return combine(OpAnd, subs) }

func combine(op Op, subs []*Node) *Node {
	if len(subs) == 1 {
		return subs[0]
	}
	size, nullables := 1, 0
	for _, sub := range subs {
		size = min(size+sub.size, MaxSize+1)
		if sub.nullable {
			nullables++
		}
	}
	nullable := nullables == len(subs)
	if op == OpAlt {
		nullable = nullable || nullables > 0
	}
	return &Node{Op: op, Subs: subs, nullable: nullable, size: size}
}

// Not returns the complement of sub among all Unicode strings.
func Not(sub *Node) *Node {
	return &Node{Op: OpNot, Subs: []*Node{sub}, nullable: !sub.nullable, size: min(sub.size, MaxSize) + 1}
}

// Repeat returns sub repeated from lo to hi times; hi may be Unbounded.
func Repeat(sub *Node, lo, hi int) *Node {
	size := min(int64(sub.size)*int64(max(lo, hi, 1)), MaxSize) + 1
	return &Node{Op: OpRepeat, Subs: []*Node{sub}, Min: lo, Max: hi, nullable: lo == 0 || sub.nullable, size: int(size)}
}

// Star returns sub repeated any number of times.
func Star(sub *Node) *Node { return Repeat(sub, 0, Unbounded) }

// Walk calls visit on n and on every node below it, parents first.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, sub := range n.Subs {
		sub.Walk(visit)
	}
}

// Size returns the number of nodes that n has once its repeats are written
// out, or MaxSize+1 if that is less.
func (n *Node) Size() int { return n.size }
