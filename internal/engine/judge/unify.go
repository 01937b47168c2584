package judge

import "github.com/nano/nano/ir"

// A hole is a unification variable: a tree that is not known yet.

func (r *run) newHole() *ir.Node {
	hole := r.b.Blank(opHole, 0)
	hole.Int = int32(len(r.holes))
	r.holes = append(r.holes, nil)
	return hole
}

// resolve gives what a hole stands for, as far as that is known. Anything else stands for itself.
func (r *run) resolve(n *ir.Node) *ir.Node {
	if n.Op != opHole {
		return n
	}
	meaning := n
	for meaning.Op == opHole && r.holes[meaning.Int] != nil {
		meaning = r.holes[meaning.Int]
	}
	// Path compression, but not while a filling may yet be undone.
	for n != meaning && r.trials == 0 {
		next := r.holes[n.Int]
		r.holes[n.Int] = meaning
		n = next
	}
	return meaning
}

// undo empties the holes that were filled since the trail had a length.
func (r *run) undo(length int) {
	for _, hole := range r.trail[length:] {
		r.holes[hole] = nil
	}
	r.trail = r.trail[:length]
}

// compare tells whether two trees are equal. If it may fill holes to make them so, it is unification. It fills none if it fails.
func (r *run) compare(a, b *ir.Node, mayFill bool) bool {
	if isPlainlyEqual(a, b) {
		return true
	}
	r.trials++
	trail := len(r.trail)
	agree := r.agree(a, b, mayFill)
	if !agree {
		r.undo(trail)
	}
	r.trials--
	return agree
}

// isPlainlyEqual knows the usual cases: a tree and itself, or (int-type) and (int-type).
func isPlainlyEqual(a, b *ir.Node) bool {
	return a.Op < opError && (a == b || a.Op == b.Op && a.Op > ir.OpList && len(a.Kids)+len(b.Kids) == 0)
}

func (r *run) agree(a, b *ir.Node, mayFill bool) bool {
	r.spend(1)
	a, b = r.force(r.resolve(a)), r.force(r.resolve(b))
	switch {
	case a == b && a != errorValue:
		return true
	case a.Op == opHole && mayFill:
		return r.fill(a, b)
	case b.Op == opHole && mayFill:
		return r.fill(b, a)
	case a == errorValue || b == errorValue:
		r.errorsMet++
		return true
	case a.Op != b.Op || a.Int != b.Int || a.Symbol != b.Symbol || len(a.Kids) != len(b.Kids):
		return false
	case r.index != nil && a.Op == ir.OpName:
		r.indexMatch(a, b)
	}
	for i, kid := range a.Kids {
		if !r.agree(kid, b.Kids[i], mayFill) {
			return false
		}
	}
	return true
}

// fill makes an empty hole stand for a tree, unless the tree holds the hole: that is the occurs check.
func (r *run) fill(hole, meaning *ir.Node) bool {
	if r.occurs(hole, meaning) {
		return false
	}
	r.holes[hole.Int] = meaning
	r.trail = append(r.trail, hole.Int)
	return true
}

// occurs tells whether a tree holds a certain empty hole, or the error value.
func (r *run) occurs(sought, n *ir.Node) bool {
	r.spend(1)
	n = r.resolve(n)
	if n.Op == sought.Op && n.Int == sought.Int {
		return true
	}
	for _, kid := range n.Kids {
		if r.occurs(sought, kid) {
			return true
		}
	}
	return false
}
