package regex

// A derivation names the derivative of a node by a character.
type derivation struct {
	node uint32
	by   rune
}

// Derive returns the Brzozowski derivative of n by r: the expression for what
// may follow r in a string that n matches. n must be the algebra's own.
func (a *Algebra) Derive(n *Node, r rune) *Node {
	switch {
	case n.Op == OpChars && n.Set.Has(r):
		return a.empty
	case n.Op == OpChars || n.Op == OpEmpty:
		return a.nothing
	case n.Op == OpConcat && n.Subs[0].Op == OpChars: // too common and too cheap to remember
		return a.concat(a.Derive(n.Subs[0], r), n.Subs[1])
	}
	key := derivation{n.id, r}
	d := a.derivatives[key]
	if d == nil {
		d = a.derive(n, r)
		a.derivatives[key] = d
		const entryCost = 8
		a.work += entryCost
	}
	return d
}

func (a *Algebra) derive(n *Node, r rune) *Node {
	switch n.Op {
	case OpConcat:
		// ∂(st) = ∂(s)t, and also ∂(t) if s can be empty.
		var choices []*Node
		for ; n.Op == OpConcat; n = n.Subs[1] {
			choices = append(choices, a.followedBy(a.Derive(n.Subs[0], r), n.Subs[1]))
			if !n.Subs[0].nullable {
				return a.alt(choices)
			}
		}
		return a.alt(append(choices, a.Derive(n, r)))
	case OpAlt:
		return a.alt(a.deriveAll(n.Subs, r))
	case OpAnd:
		return a.and(a.deriveAll(n.Subs, r))
	case OpNot:
		return a.not(a.Derive(n.Subs[0], r))
	}
	// ∂(s{n,m}) = ∂(s)s{n-1,m-1}: r starts the first copy that is not empty.
	hi := n.Max
	if hi != Unbounded {
		hi--
	}
	return a.followedBy(a.Derive(n.Subs[0], r), a.repeat(n.Subs[0], max(n.Min-1, 0), hi))
}

func (a *Algebra) deriveAll(nodes []*Node, r rune) []*Node {
	derived := make([]*Node, len(nodes))
	for i, n := range nodes {
		derived[i] = a.Derive(n, r)
	}
	return derived
}

// followedBy concatenates, but writes (s|t)u as su|tu. With every union at the
// top, repeats are seen and dropped, and derivatives stay as small as an NFA.
func (a *Algebra) followedBy(head, tail *Node) *Node {
	if head.Op != OpAlt {
		return a.concat(head, tail)
	}
	choices := make([]*Node, len(head.Subs))
	for i, sub := range head.Subs {
		choices[i] = a.concat(sub, tail)
	}
	return a.alt(choices)
}

// forgetAfter is the work after which Match starts a new algebra, so that a
// long text does not keep every derivative that it has passed through.
const forgetAfter = 1 << 23

// Match reports whether n matches all of text: whether its derivative by each
// character in turn is nullable. If observe is not nil, it sees each derivative.
func Match(n *Node, text string, observe func(derivative *Node)) bool {
	var a *Algebra
	budget := 0
	for _, r := range text {
		if a == nil || a.work > budget {
			a = NewAlgebra()
			n = a.Normalize(n)
			budget = 2*a.work + forgetAfter
		}
		if n = a.Derive(n, r); observe != nil {
			observe(n)
		}
	}
	return n.nullable
}
