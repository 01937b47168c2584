package judge

import (
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
)

// build makes the tree that a term stands for.
func (r *run) build(t *term, f frame) *ir.Node {
	switch {
	case t.kind == bound:
		return r.resolve(f[t.slot])
	case t.atom != nil:
		return t.atom
	case t.kind == predefined:
		return r.predefined[t.slot]
	case t.kind == list:
		return r.buildList(t, f)
	case t.kind == computed:
		return r.compute(t, f)
	case t.kind == interpolated:
		// Most texts are for messages that are never given, so wording them waits.
		text := r.buildKids(opLazy, t.text.values, f)
		text.Int = t.text.index
		return text
	case t.opIn(f) == opError:
		return errorValue
	case t.subject != none:
		return r.rebuild(t, f)
	}
	return r.buildKids(t.opIn(f), t.kids, f)
}

// opIn is the Op of a form, of a list, or of the form that a family matched.
func (t *term) opIn(f frame) ir.Op {
	switch t.kind {
	case sameOfFamily:
		return f[t.slot].Op
	case list:
		return ir.OpList
	}
	return t.op
}

func (r *run) buildKids(op ir.Op, kids []*term, f frame) *ir.Node {
	n := r.b.Blank(op, len(kids))
	for i, kid := range kids {
		n.Kids[i] = r.embed(r.build(kid, f))
	}
	return n
}

// embed notes that a value is becoming a part of a tree. If no hole or unworded text ever does, the output needs no finishing.
func (r *run) embed(n *ir.Node) *ir.Node {
	if n.Op >= opHole {
		r.needsFinish = true
	}
	return n
}

// few is the size of a scratch list that stays on Go's stack.
const few = 6

// rebuild builds a form with the head of the rule's subject. If that is the subject over again,
// it gives the subject, so that what a pass leaves alone is shared.
func (r *run) rebuild(t *term, f frame) *ir.Node {
	op, subject := t.opIn(f), f[t.subject]
	if r.shares && t.isFlat && op == subject.Op && t.hasKids(subject.Kids, f) {
		return subject
	}
	n := r.buildKids(op, t.kids, f)
	for i, kid := range n.Kids {
		if kid.Op == ir.OpName {
			n.Kids[i] = r.inPlaceOf(subject, kid)
		}
	}
	return n
}

// hasKids tells whether the variables of a flat form hold certain trees.
func (t *term) hasKids(kids []*ir.Node, f frame) bool {
	if len(kids) != len(t.kids) {
		return false
	}
	for i, kid := range t.kids {
		if f[kid.slot] != kids[i] {
			return false
		}
	}
	return true
}

// inPlaceOf moves a name from its declaration to its use, if it takes the place of the subject's name.
func (r *run) inPlaceOf(subject, name *ir.Node) *ir.Node {
	written := subject.Subject()
	switch {
	case name.Symbol != written.Symbol || name.Span == written.Span:
		return name
	case written.Span == subject.Span || written.Span == (ir.Span{}):
		return r.b.Atom(ir.OpName, name.Name()) // with no place of its own, it stands where its form does
	}
	return r.nameAt(name.Name(), written.Span)
}

func (r *run) nameAt(name ir.Name, span ir.Span) *ir.Node {
	n := r.b.Name(name)
	n.Span = span
	return n
}

func (r *run) buildList(t *term, f frame) *ir.Node {
	if t.dotted == 0 {
		return r.buildKids(ir.OpList, t.kids, f)
	}
	if len(t.kids) == 1 {
		return r.buildRepeated(t.kids[0], f)
	}
	parts := make([]*ir.Node, 0, few)
	for _, kid := range t.kids {
		if kid.hasDots {
			parts = append(parts, r.buildRepeated(kid, f))
		} else {
			parts = append(parts, r.b.List(r.embed(r.build(kid, f))))
		}
	}
	return r.concatenate(parts)
}

// buildRepeated gives the list of what a term with dots stands for.
func (r *run) buildRepeated(t *term, f frame) *ir.Node {
	if t.repeat == nil {
		items := r.build(t, f)
		if items.Op != ir.OpList && items != errorValue {
			r.faultf(t.source, "this must be a list, but is %s", treedialect.Excerpt(items))
		}
		return items
	}
	count, agree := r.iterations(t.repeat, f, t.source)
	if !agree && !r.hasReported {
		r.faultf(t.source, "this repeats over lists of different lengths")
	}
	if count == unknownCount {
		return errorValue
	}
	items := r.b.Blank(ir.OpList, count)
	at := r.b.At
	for i := range count {
		r.spread(t.repeat, f, i, count)
		r.b.At = t.repeat.placeOfIteration(f, at)
		items.Kids[i] = r.embed(r.build(t, f))
	}
	r.b.At = at
	return items
}

// concatenate joins lists, any of which may be an error.
func (r *run) concatenate(lists []*ir.Node) *ir.Node {
	size := 0
	for _, items := range lists {
		if items == errorValue {
			r.errorsMet++
			return errorValue
		}
		size += len(items.Kids)
	}
	r.spend(size / 8) // copying is quick
	joined := r.b.Blank(ir.OpList, size)
	filled := 0
	for _, items := range lists {
		filled += copy(joined.Kids[filled:], items.Kids)
	}
	return joined
}
