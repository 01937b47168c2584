package regex

import "slices"

// The Tidy functions build expressions for people to read. Each applies the
// identities that shorten its result, given operands that are tidy already.

// Equal reports whether two expressions are written alike.
func Equal(x, y *Node) bool {
	return x == y || x.Op == y.Op && x.size == y.size && x.Min == y.Min && x.Max == y.Max &&
		x.Set.Equal(y.Set) && slices.EqualFunc(x.Subs, y.Subs, Equal)
}

// TidyStar returns n*, without the repeats inside n that the star makes idle: (a+|b?)* is [ab]*.
func TidyStar(n *Node) *Node {
	if n = underStar(n); n.IsNothing() {
		return Empty()
	}
	return Star(n)
}

func underStar(n *Node) *Node {
	switch {
	case n.Op == OpEmpty:
		return Chars(nil)
	case n.Op == OpRepeat && n.Min <= 1 && n.Max != 0:
		return underStar(n.Subs[0])
	case n.Op == OpAlt || n.Op == OpConcat && n.nullable:
		union := Chars(nil)
		for _, sub := range n.Subs {
			union = TidyAlt(union, underStar(sub))
		}
		return union
	}
	return n
}

// TidyConcat returns the concatenation of nodes, with neighbours merged: aa* is a+.
func TidyConcat(nodes ...*Node) *Node {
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

// counted sees any expression as a repeat.
func counted(n *Node) (sub *Node, lo, hi int) {
	if n.Op == OpRepeat {
		return n.Subs[0], n.Min, n.Max
	}
	return n, 1, 1
}

// longRun is the number of equal factors from which a count is easier to read.
const longRun = 4

func appendFactor(list []*Node, next *Node) []*Node {
	sub, lo, hi := counted(next)
	if body := factors(sub); hi == Unbounded && len(body) > 1 && endsWith(list, body) { // ab(ab)*
		return appendFactor(list[:len(list)-len(body)], Repeat(sub, lo+1, hi))
	}
	if len(list) == 0 {
		return append(list, next)
	}
	last := list[len(list)-1]
	if lastSub, lastLo, lastHi := counted(last); (last != lastSub || next != sub) && Equal(lastSub, sub) {
		if hi += lastHi; hi < lastHi || lastHi == Unbounded {
			hi = Unbounded
		}
		return appendFactor(list[:len(list)-1], Repeat(sub, lastLo+lo, hi))
	}
	if run := slices.Repeat([]*Node{next}, longRun-1); endsWith(list, run) {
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
		if x := body[len(y):]; endsWith(list[:i], x) {
			return appendFactor(list[:i-len(x)], Repeat(Concat(slices.Concat(x, y)...), 1, Unbounded))
		}
	}
	return list
}

func endsWith(list, suffix []*Node) bool {
	return len(list) >= len(suffix) && slices.EqualFunc(list[len(list)-len(suffix):], suffix, Equal)
}

// TidyAlt returns x|y, with what its choices share factored out: ab|ac is a[bc].
func TidyAlt(x, y *Node) *Node {
	list, xEmpty := choices(x)
	more, yEmpty := choices(y)
	list = slices.Clone(list)
	for _, choice := range more {
		list = appendChoice(list, choice)
	}
	switch orEmpty := xEmpty || yEmpty; {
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
	if union := Alt(list...); union.nullable {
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
		if merged := mergeChoices(choice, next); merged != nil {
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
	xSub, xLo, xHi := counted(x)
	ySub, yLo, yHi := counted(y)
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
	middle := TidyAlt(Concat(x[prefix:len(x)-suffix]...), Concat(y[prefix:len(y)-suffix]...))
	return TidyConcat(Concat(x[:prefix]...), middle, Concat(x[len(x)-suffix:]...))
}
