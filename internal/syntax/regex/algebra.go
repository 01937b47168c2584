package regex

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/nano/nano/internal/syntax/charset"
)

// An Algebra keeps one copy of each expression (hash-consing), in a normal form: unions
// and intersections are flat, sorted and free of repeats, and concatenations are
// pairs nested to the right. Similar expressions are then the same pointer,
// and that is what makes the derivatives of an expression finite in number.
type Algebra struct {
	nodes       map[string]*Node
	derivatives map[derivation]*Node
	joined      map[pair]*Node // the concatenations that had to be nested anew
	shortened   map[pair]*Node // the results of afterOneCopy
	shortcuts   []shortcut     // by id
	byID        []*Node
	key         []byte
	terms       []*Node  // a stack: those of each derivative that is being taken
	marks       []uint64 // a bit for each id, all clear between uses
	work        int

	empty, nothing, everything *Node
}

// A pair is the ids of two nodes.
type pair struct{ first, second uint32 }

// What a node and an entry of a map count for in Work, where a child of a node counts for one or two.
const (
	nodeCost  = 32
	entryCost = 8
)

// NewAlgebra returns an algebra with no expressions in it.
func NewAlgebra() *Algebra {
	a := &Algebra{nodes: map[string]*Node{}, derivatives: map[derivation]*Node{}, joined: map[pair]*Node{}, shortened: map[pair]*Node{}}
	a.empty = a.intern(Empty())
	a.nothing = a.intern(Chars(nil))
	a.everything = a.intern(Not(a.nothing))
	return a
}

// Work returns a measure of the time and memory that the algebra has used.
func (a *Algebra) Work() int { return a.work }

// ID returns a number that is n's alone within the Algebra that made it.
func (n *Node) ID() uint32 { return n.id }

// Normalize returns the algebra's own form of n.
func (a *Algebra) Normalize(n *Node) *Node { return a.normalize(n, map[*Node]*Node{}) }

func (a *Algebra) normalize(n *Node, done map[*Node]*Node) *Node {
	if done[n] != nil {
		return done[n]
	}
	subs := make([]*Node, len(n.Subs))
	for i, sub := range n.Subs {
		subs[i] = a.normalize(sub, done)
	}
	normal := a.empty
	switch n.Op {
	case OpChars:
		normal = a.intern(Chars(n.Set))
	case OpConcat:
		for _, sub := range slices.Backward(subs) {
			normal = a.concat(sub, normal)
		}
	case OpAlt:
		normal = a.alt(subs)
	case OpAnd:
		normal = a.and(subs)
	case OpNot:
		normal = a.not(subs[0])
	case OpRepeat:
		normal = a.repeat(subs[0], n.Min, n.Max)
	}
	done[n] = normal
	return normal
}

// intern returns the one copy of n, whose children are the algebra's already.
func (a *Algebra) intern(n *Node) *Node {
	key := append(a.key[:0], byte(n.Op))
	key = binary.AppendVarint(key, int64(n.Min))
	key = binary.AppendVarint(key, int64(n.Max))
	key = appendSet(key, n.Set)
	for _, sub := range n.Subs {
		key = binary.AppendUvarint(key, uint64(sub.id))
	}
	a.key = key
	a.work += len(key)
	known := a.nodes[string(key)]
	if known != nil {
		return known
	}
	a.work += nodeCost
	n.id = uint32(len(a.nodes))
	a.nodes[string(key)] = n
	a.byID = append(a.byID, n)
	a.shortcuts = append(a.shortcuts, shortcut{})
	return n
}

func appendSet(key []byte, set charset.Set) []byte {
	for _, r := range set {
		key = binary.AppendVarint(key, int64(r.Lo))
		key = binary.AppendVarint(key, int64(r.Hi))
	}
	return key
}

func (a *Algebra) concat(head, tail *Node) *Node {
	switch {
	case head == a.nothing || tail == a.nothing:
		return a.nothing
	case head == a.empty:
		return tail
	case tail == a.empty:
		return head
	case head.Op == OpConcat:
		key := pair{head.id, tail.id}
		if a.joined[key] == nil {
			a.joined[key] = a.concat(head.Subs[0], a.concat(head.Subs[1], tail))
		}
		return a.joined[key]
	}
	return a.intern(Concat(head, tail))
}

func (a *Algebra) alt(subs []*Node) *Node { return a.combineSet(OpAlt, subs, a.nothing, a.everything) }

func (a *Algebra) and(subs []*Node) *Node { return a.combineSet(OpAnd, subs, a.everything, a.nothing) }

// combineSet applies an operator that is associative, commutative and idempotent.
func (a *Algebra) combineSet(op Op, subs []*Node, identity, absorbing *Node) *Node {
	flat := make([]*Node, 0, len(subs))
	for _, sub := range subs {
		switch {
		case sub == absorbing:
			return absorbing
		case sub.Op == op:
			flat = append(flat, sub.Subs...)
		case sub != identity:
			flat = append(flat, sub)
		}
	}
	a.work += len(flat)
	flat = a.sorted(flat)
	switch len(flat) {
	case 0:
		return identity
	case 1:
		return flat[0]
	}
	return a.intern(combine(op, flat))
}

// sorted orders nodes by id, in place, and drops the repeats. A derivative can be
// a union of thousands, and then a bit for each id is much quicker than comparing.
func (a *Algebra) sorted(nodes []*Node) []*Node {
	words := len(a.byID)/64 + 1
	if words > 4*len(nodes) {
		slices.SortFunc(nodes, func(x, y *Node) int { return cmp.Compare(x.id, y.id) })
		return slices.Compact(nodes)
	}
	a.marks = slices.Grow(a.marks[:0], words)[:words]
	for _, n := range nodes {
		a.marks[n.id/64] |= 1 << (n.id % 64)
	}
	nodes = nodes[:0]
	for i, word := range a.marks {
		a.marks[i] = 0
		for ; word != 0; word &= word - 1 { // clears the lowest bit
			nodes = append(nodes, a.byID[64*i+bits.TrailingZeros64(word)])
		}
	}
	return nodes
}

func (a *Algebra) not(sub *Node) *Node {
	if sub.Op == OpNot {
		return sub.Subs[0]
	}
	return a.intern(Not(sub))
}

func (a *Algebra) repeat(sub *Node, lo, hi int) *Node {
	if sub.nullable {
		lo = 0 // the copies that are required can be empty
	}
	isOneCopy := hi == 1 && (lo == 1 || sub.nullable)
	switch {
	case hi == 0 || sub == a.empty:
		return a.empty
	case sub == a.nothing && lo == 0:
		return a.empty
	case isOneCopy || sub == a.nothing || sub.IsStar():
		return sub
	}
	return a.intern(Repeat(sub, lo, hi))
}
