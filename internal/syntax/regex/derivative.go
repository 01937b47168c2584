package regex

// A derivation names the derivative of a node by a character.
type derivation struct {
	node uint32
	by   rune
}

// Derive returns the Brzozowski derivative of n by r: the expression for what
// may follow r in a string that n matches. n must be the algebra's own.
//
// It writes ∂(s|t)u as ∂(s)u|∂(t)u, as Antimirov does. With every union at the
// top, repeated terms are seen and dropped, and a derivative stays as small as an NFA.
func (a *Algebra) Derive(n *Node, r rune) *Node {
	key := derivation{n.id, r}
	if a.derivatives[key] == nil {
		d := deriver{Algebra: a, by: r}
		first := len(a.terms)
		d.add(n, a.empty)
		a.derivatives[key] = a.alt(a.terms[first:])
		a.terms = a.terms[:first]
		a.work += entryCost + len(d.visited)
	}
	return a.derivatives[key]
}

// A deriver collects the terms of one derivative.
type deriver struct {
	*Algebra
	by      rune
	visited map[pair]bool
}

// add adds the terms of ∂(n), each followed by tail.
func (d *deriver) add(n, tail *Node) {
	switch n.Op {
	case OpChars:
		if n.Set.Has(d.by) {
			d.terms = append(d.terms, tail)
		}
	case OpAlt:
		for _, sub := range n.Subs {
			known := d.shortcuts[sub.id]
			switch {
			case known.on == nil || tail != d.empty:
				d.noteShortcut(sub)
				d.add(sub, tail)
			case known.on.Set.Has(d.by):
				d.terms = append(d.terms, known.to)
			}
		}
	case OpConcat: // ∂(st) = ∂(s)t, and also ∂(t) if s can be empty
		head, rest := n.Subs[0], n.Subs[1]
		if head.Op != OpChars || head.Set.Has(d.by) {
			d.add(head, d.concat(rest, tail))
		}
		if head.nullable {
			d.addOnce(rest, tail)
		}
	case OpRepeat: // ∂(s{n,m}) = ∂(s)s{n-1,m-1}: the character starts the first copy that is not empty
		d.addOnce(n.Subs[0], d.afterOneCopy(n, tail))
	case OpAnd:
		derived := make([]*Node, len(n.Subs))
		for i, sub := range n.Subs {
			derived[i] = d.Derive(sub, d.by)
		}
		d.terms = append(d.terms, d.concat(d.and(derived), tail))
	case OpNot:
		derived := d.Derive(n.Subs[0], d.by)
		d.terms = append(d.terms, d.concat(d.not(derived), tail))
	}
}

// A shortcut caches the derivatives of a term that must start with one class: the derivative
// is to for a character in on, and ∅ for any other. Most terms of a long union have one.
type shortcut struct{ on, to *Node }

// noteShortcut remembers the shortcut of n, if it has one.
func (a *Algebra) noteShortcut(n *Node) {
	head, rest := n, a.empty
	if n.Op == OpConcat {
		head, rest = n.Subs[0], n.Subs[1]
	}
	repeatsClass := head.Op == OpRepeat && head.Subs[0].Op == OpChars
	if repeatsClass && !head.nullable {
		rest = a.afterOneCopy(head, rest)
		head = head.Subs[0]
	}
	if head.Op == OpChars {
		a.shortcuts[n.id] = shortcut{head, rest}
	}
}

// addOnce is add for a part that many terms may lead to.
func (d *deriver) addOnce(n, tail *Node) {
	if n.Op == OpChars { // quicker to do again than to remember
		d.add(n, tail)
		return
	}
	if d.visited == nil {
		d.visited = map[pair]bool{}
	}
	key := pair{n.id, tail.id}
	if !d.visited[key] {
		d.visited[key] = true
		d.add(n, tail)
	}
}

// afterOneCopy returns what is left of a repeat once it has matched one copy, followed by tail.
func (a *Algebra) afterOneCopy(n, tail *Node) *Node {
	key := pair{n.id, tail.id}
	rest := a.shortened[key]
	if rest == nil {
		hi := n.Max
		if hi != Unbounded {
			hi--
		}
		rest = a.concat(a.repeat(n.Subs[0], max(n.Min-1, 0), hi), tail)
		a.shortened[key] = rest
	}
	return rest
}

// forgetAfter is the work after which Match starts a new algebra, so that a
// long text does not keep every derivative that it has passed through.
const forgetAfter = 1 << 21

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
		n = a.Derive(n, r)
		if observe != nil {
			observe(n)
		}
	}
	return n.nullable
}
