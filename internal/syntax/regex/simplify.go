package regex

import "slices"

// The Simplified functions are smart constructors, which build expressions for people to read.
// Each applies the identities that shorten its result, given operands that are simplified already.

// Equal reports whether two expressions are written alike.
func Equal(x, y *Node) bool {
	if x == y {
		return true
	}
	sameRoot := x.Op == y.Op && x.Min == y.Min && x.Max == y.Max && x.Set.Equal(y.Set)
	return sameRoot && x.size == y.size && slices.EqualFunc(x.Subs, y.Subs, Equal)
}

// SimplifiedStar returns n*, without the repeats inside n that the star makes redundant: (a+|b?)* is [ab]*.
func SimplifiedStar(n *Node) *Node {
	n = underStar(n)
	if n.IsNothing() {
		return Empty()
	}
	return Star(n)
}

// underStar returns the simplest expression whose star is that of n.
func underStar(n *Node) *Node {
	switch {
	case n.Op == OpEmpty:
		return Chars(nil)
	case n.Op == OpRepeat && n.Min <= 1 && n.Max != 0:
		return underStar(n.Subs[0])
	case n.Op == OpAlt, n.Op == OpConcat && n.nullable:
		union := Chars(nil)
		for _, sub := range n.Subs {
			union = SimplifiedAlt(union, underStar(sub))
		}
		return union
	}
	return n
}

// SimplifiedConcat returns the concatenation of nodes, with neighbours merged: aa* is a+.
func SimplifiedConcat(nodes ...*Node) *Node {
	var list []*Node
	for _, n := range nodes {
		if n.IsNothing() {
			return n
		}
		for _, factor := range factors(n) {
			list = rotateStar(appendFactor(list, factor))
		}
	}
	return Concat(list...)
}

// factors returns the expressions that n is a concatenation of.
func factors(n *Node) []*Node {
	switch n.Op {
	case OpEmpty:
		return nil
	case OpConcat:
		return n.Subs
	}
	return []*Node{n}
}

// asRepeat sees any expression as a repeat.
func asRepeat(n *Node) (sub *Node, lo, hi int) {
	if n.Op == OpRepeat {
		return n.Subs[0], n.Min, n.Max
	}
	return n, 1, 1
}

// longRun is the number of equal factors from which a count is easier to read.
const longRun = 4

func appendFactor(list []*Node, next *Node) []*Node {
	sub, lo, hi := asRepeat(next)
	body := factors(sub)
	if hi == Unbounded && len(body) > 1 && endsWith(list, body) { // ab(ab)* is (ab)+
		return appendFactor(list[:len(list)-len(body)], Repeat(sub, lo+1, hi))
	}
	if len(list) == 0 {
		return append(list, next)
	}
	last := list[len(list)-1]
	lastSub, lastLo, lastHi := asRepeat(last)
	eitherRepeats := last != lastSub || next != sub
	if eitherRepeats && Equal(lastSub, sub) { // aa* is a+
		hi += lastHi
		if hi < lastHi || lastHi == Unbounded {
			hi = Unbounded
		}
		return appendFactor(list[:len(list)-1], Repeat(sub, lastLo+lo, hi))
	}
	run := slices.Repeat([]*Node{next}, longRun-1)
	if endsWith(list, run) { // aaaa is a{4}
		return append(list[:len(list)-len(run)], Repeat(next, longRun, longRun))
	}
	return append(list, next)
}

// longestRotation bounds how far back rotateStar looks for a star.
const longestRotation = 8

// rotateStar writes a list that ends in x(yx)*y as one that ends in (xy)+.
func rotateStar(list []*Node) []*Node {
	for i := len(list) - 2; i >= max(1, len(list)-longestRotation); i-- {
		if !list[i].IsStar() {
			continue
		}
		body, y := factors(list[i].Subs[0]), list[i+1:]
		if len(body) <= len(y) || !endsWith(body[:len(y)], y) {
			continue
		}
		x := body[len(y):]
		if endsWith(list[:i], x) {
			return appendFactor(list[:i-len(x)], Repeat(Concat(slices.Concat(x, y)...), 1, Unbounded))
		}
	}
	return list
}

func endsWith(list, suffix []*Node) bool {
	return len(list) >= len(suffix) && slices.EqualFunc(list[len(list)-len(suffix):], suffix, Equal)
}

// SimplifiedAlt returns x|y, with what its choices share factored out: ab|ac is a[bc].
func SimplifiedAlt(x, y *Node) *Node {
	list, xEmpty := choices(x)
	more, yEmpty := choices(y)
	list = slices.Clone(list)
	for _, choice := range more {
		list = appendChoice(list, choice)
	}
	orEmpty := xEmpty || yEmpty
	switch {
	case len(list) == 0 && orEmpty:
		return Empty()
	case len(list) == 0:
		return Chars(nil)
	case orEmpty:
		return optional(list)
	}
	return Alt(list...)
}

// choices returns the expressions that n is a union of, and whether the empty string is a further one.
func choices(n *Node) (list []*Node, orEmpty bool) {
	switch {
	case n.IsNothing() || n.Op == OpEmpty:
		return nil, n.nullable
	case n.Op == OpAlt:
		return n.Subs, false
	case n.Op == OpRepeat && n.Min == 0 && n.Max == 1:
		list, _ = choices(n.Subs[0])
		return list, true
	}
	return []*Node{n}, false
}

// optional returns the union of list and the empty string.
func optional(list []*Node) *Node {
	union := Alt(list...)
	if union.nullable {
		return union
	}
	for i, choice := range list {
		if choice.Op == OpRepeat && choice.Min == 1 {
			list[i] = Repeat(choice.Subs[0], 0, choice.Max)
			return Alt(list...)
		}
	}
	return Repeat(Alt(list...), 0, 1)
}

func appendChoice(list []*Node, next *Node) []*Node {
	for i, choice := range list {
		merged := mergeChoices(choice, next)
		if merged != nil {
			list[i] = merged
			return list
		}
	}
	return append(list, next)
}

// mergeChoices returns x|y as a single choice, or nil if they have nothing in common.
func mergeChoices(x, y *Node) *Node {
	if x.Op == OpChars && y.Op == OpChars {
		return Chars(x.Set.Union(y.Set))
	}
	xSub, xLo, xHi := asRepeat(x)
	ySub, yLo, yHi := asRepeat(y)
	if Equal(x, y) {
		return x
	}
	if Equal(xSub, ySub) && reaches(xHi, yLo) && reaches(yHi, xLo) { // a|a{2,}
		if xHi == Unbounded || yHi == Unbounded {
			return Repeat(xSub, min(xLo, yLo), Unbounded)
		}
		return Repeat(xSub, min(xLo, yLo), max(xHi, yHi))
	}
	return factorOut(factors(x), factors(y))
}

// reaches reports whether counts up to hi leave no gap below counts from lo.
func reaches(hi, lo int) bool { return hi == Unbounded || hi+1 >= lo }

// factorOut writes pxs|pys as p(x|y)s, or returns nil if p and s are both empty.
func factorOut(x, y []*Node) *Node {
	shorter := min(len(x), len(y))
	prefix, suffix := 0, 0
	for prefix < shorter && Equal(x[prefix], y[prefix]) {
		prefix++
	}
	for prefix+suffix < shorter && Equal(x[len(x)-1-suffix], y[len(y)-1-suffix]) {
		suffix++
	}
	if prefix+suffix == 0 {
		return nil
	}
	middle := SimplifiedAlt(Concat(x[prefix:len(x)-suffix]...), Concat(y[prefix:len(y)-suffix]...))
	return SimplifiedConcat(Concat(x[:prefix]...), middle, Concat(x[len(x)-suffix:]...))
}
