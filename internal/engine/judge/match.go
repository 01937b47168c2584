package judge

import (
	"slices"

	"github.com/nano/nano/ir"
)

// match tells whether a tree fits a pattern, and binds the pattern's variables.
// A premise's outputs may fill holes to make it fit. A conclusion's inputs may not, or trying a rule would decide a type.
func (r *run) match(t *term, n *ir.Node, f frame, mayFill bool) bool {
	switch t.kind {
	case wildcard:
		return true
	case bind:
		f[t.slot] = n
		return true
	case form:
		if n.Op != t.op || len(n.Kids) != len(t.kids) {
			return r.matchSpecial(t, n, f, mayFill)
		}
	case anyOfFamily:
		if len(n.Kids) != len(t.kids) || !slices.Contains(t.ops, n.Op) {
			return r.matchSpecial(t, n, f, mayFill)
		}
		f[t.slot] = n
	case sameOfFamily:
		if len(n.Kids) != len(t.kids) || n.Op != f[t.slot].Op {
			return r.matchSpecial(t, n, f, mayFill)
		}
	case list:
		if n.Op != ir.OpList {
			return r.matchSpecial(t, n, f, mayFill)
		}
		if t.alias != none {
			f[t.alias] = n
		}
		if !t.isPrefix {
			return r.matchList(t, n, f, mayFill)
		}
		if len(n.Kids) < len(t.kids)-1 {
			return false
		}
	default:
		return r.compare(r.build(t, f), n, mayFill)
	}
	t.fields.copy(n.Kids, f)
	if t.fields.others != nil && r.matchOthers(&t.fields, n.Kids, f, mayFill) != none {
		return false
	}
	if t.alias != none {
		f[t.alias] = n
	}
	return true
}

// matchSpecial matches a form or a list against something else, which only an error or a hole can fit.
func (r *run) matchSpecial(t *term, n *ir.Node, f frame, mayFill bool) bool {
	if n == errorValue {
		r.errorsMet++
		r.spoil(t, f)
		return true
	}
	if n.Op != opHole {
		return false
	}
	meaning := r.resolve(n)
	if meaning.Op != opHole {
		return r.match(t, meaning, f, mayFill)
	}
	return mayFill && t.hasOneShape() && r.compare(meaning, r.instantiate(t, f), true)
}

// hasOneShape is true of a pattern whose trees differ only where it has variables.
func (t *term) hasOneShape() bool {
	return t.kind != anyOfFamily && t.dotted == 0 && all(t.kids, (*term).hasOneShape)
}

// instantiate builds a pattern, with a new hole for each new variable.
func (r *run) instantiate(t *term, f frame) (n *ir.Node) {
	switch t.kind {
	case wildcard:
		return r.newHole()
	case bind:
		f[t.slot] = r.newHole()
		return f[t.slot]
	case form, sameOfFamily, list:
		n = r.b.Blank(t.opIn(f), len(t.kids))
	default:
		return r.build(t, f)
	}
	for i, kid := range t.kids {
		n.Kids[i] = r.embed(r.instantiate(kid, f))
	}
	if t.alias != none {
		f[t.alias] = n
	}
	return n
}

// spoil gives the error value to each variable that a pattern would have bound.
func (r *run) spoil(t *term, f frame) {
	if t.repeat != nil {
		r.startGathering(t.repeat, f, unknownCount)
	}
	if t.kind == bind || t.kind == anyOfFamily {
		f[t.slot] = errorValue
	}
	if t.alias != none {
		f[t.alias] = errorValue
	}
	for _, kid := range t.kids {
		r.spoil(kid, f)
	}
}

func (r *run) matchList(t *term, n *ir.Node, f frame, mayFill bool) bool {
	single := len(t.kids) - t.dotted
	switch {
	case len(n.Kids) < single:
		return false
	case len(t.kids) == 1 && t.dotted == 1 && t.kids[0].repeat == nil:
		return r.match(t.kids[0], n, f, mayFill) // [items...] is the list itself
	}
	return r.matchItems(t.kids, t.dotted, n.Kids, f, mayFill)
}

// matchItems lets each pattern with dots take as many items as it can, from the left.
func (r *run) matchItems(patterns []*term, dotted int, items []*ir.Node, f frame, mayFill bool) bool {
	for len(patterns) > 0 && !patterns[0].hasDots {
		if len(items) == 0 || !r.match(patterns[0], items[0], f, mayFill) {
			return false
		}
		patterns, items = patterns[1:], items[1:]
	}
	if len(patterns) == 0 {
		return len(items) == 0
	}
	most := len(items) - (len(patterns) - dotted)
	least := 0
	if dotted == 1 {
		least = max(most, 0)
	} else {
		most = r.longestRun(patterns[0], items, most)
	}
	for taken := most; taken >= least; taken-- {
		r.spend(1)
		if r.matchRepeated(patterns[0], items[:taken], f, mayFill) && r.matchItems(patterns[1:], dotted-1, items[taken:], f, mayFill) {
			return true
		}
	}
	return false
}

// longestRun bounds the items that a pattern with dots can take, by their heads alone.
// Without it, to split a long list into short runs would take quadratic time.
func (r *run) longestRun(t *term, items []*ir.Node, most int) int {
	heads := t.heads()
	if heads == nil {
		return most
	}
	for i := range most {
		op := r.resolve(items[i]).Op
		if op != opError && op != opHole && !slices.Contains(heads, op) {
			return i
		}
	}
	return most
}

// matchRepeated matches a pattern with dots against some items.
func (r *run) matchRepeated(t *term, items []*ir.Node, f frame, mayFill bool) bool {
	if t.kind == wildcard {
		return true
	}
	if t.repeat == nil {
		part := r.b.Blank(ir.OpList, 0)
		part.Kids = items
		if len(items) > 0 && items[0].Span != (ir.Span{}) && items[0].Span.End <= items[len(items)-1].Span.End {
			// So a judgment of the rest of a block points there, and not at the block's start.
			part.Span = ir.Span{Start: items[0].Span.Start, End: items[len(items)-1].Span.End}
		}
		return r.match(t, part, f, mayFill)
	}
	r.spend(len(items))
	r.startGathering(t.repeat, f, len(items))
	for i, item := range items {
		r.spread(t.repeat, f, i, len(items))
		if !r.match(t, item, f, mayFill) {
			return false
		}
		r.gatherItems(t.repeat, f, i)
	}
	return true
}
