package treedialect

import (
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// reader builds a tree from the terms of a dump, text or JSON. Its spans point
// into the dump at first, so that verification can say where the dump is wrong.
type reader struct {
	*Dialect
	builder   ir.Builder
	positions map[*ir.Node]diag.Position
}

// Build makes a tree of one type from a term. Its spans are the term's offsets.
func (s *Dialect) Build(t *sexpr.Term, want Type) (*ir.Node, *sexpr.Error) {
	return (&reader{Dialect: s}).build(t, want)
}

func (r *reader) build(t *sexpr.Term, want Type) (*ir.Node, *sexpr.Error) {
	r.builder.At = diag.SpanOf(t.Start, t.End)
	if t.Splice || t.Alias != "" || t.Kind == sexpr.Computed {
		return nil, t.Errorf("..., @ and { } belong in rules, not in trees")
	}
	name := ir.Name{Symbol: ir.Intern(t.Text), ID: t.Int}
	kind, _ := want.Atom()
	switch {
	case t.Kind == sexpr.Form:
		return r.form(t)
	case t.Kind == sexpr.List:
		return r.fill(r.builder.Blank(ir.OpList, len(t.Items)), t, func(int) Type { return want.Item() })
	case t.Kind == sexpr.Float:
		return r.builder.Float(t.Float), nil
	case t.Kind == sexpr.Int && kind == ir.OpFloat && !want.isSort:
		return r.builder.Float(float64(t.Int)), nil
	case t.Kind == sexpr.Int:
		return r.builder.Int(t.Int), nil
	case t.Kind == sexpr.Text:
		return r.builder.Text(name.Symbol), nil
	case kind == ir.OpLocal:
		return r.builder.Local(name), nil
	default:
		return r.builder.Name(name), nil
	}
}

func (r *reader) form(t *sexpr.Term) (*ir.Node, *sexpr.Error) {
	form := r.FormNamed(t.Text)
	if form == nil {
		return nil, t.Errorf("dialect %s has no form %s%s", r.Name, t.Text, diag.DidYouMean(t.Text, r.FormNames()))
	}
	if len(t.Items) != len(form.Fields) {
		return nil, t.Errorf("this has %s, but its form is %s", diag.Count(len(t.Items), "field"), form)
	}
	n, err := r.fill(r.builder.Blank(form.Op, len(t.Items)), t, func(i int) Type { return form.Fields[i].Type })
	if err != nil {
		return nil, err
	}
	if r.positions != nil && t.At != (diag.Position{}) {
		r.positions[n] = t.At
	}
	if form.Sort == r.Unit {
		numberLocals(n)
	}
	return n, nil
}

func (r *reader) fill(n *ir.Node, t *sexpr.Term, typeOf func(int) Type) (*ir.Node, *sexpr.Error) {
	for i, item := range t.Items {
		kid, err := r.build(item, typeOf(i))
		if err != nil {
			return nil, err
		}
		n.Kids[i] = kid
	}
	return n, nil
}

// numberLocals numbers the locals that were written without a number.
func numberLocals(unit *ir.Node) {
	last := unit.MaxID(ir.OpLocal)
	numbers := map[ir.Symbol]int32{}
	unit.Walk(func(n *ir.Node) bool {
		for _, kid := range n.Kids {
			if kid.Op == ir.OpLocal && kid.Int == 0 {
				if numbers[kid.Symbol] == 0 {
					last++
					numbers[kid.Symbol] = last
				}
				kid.Int = numbers[kid.Symbol]
			}
		}
		return true
	})
}

// read builds and verifies a dump's tree, then points its spans at the source.
func (s *Dialect) read(c *pass.Context, d *pass.Dump, t *sexpr.Term, verify func(*pass.Context, *pass.Tree) error) (*pass.Tree, error) {
	r := &reader{Dialect: s, positions: map[*ir.Node]diag.Position{}}
	root, problem := r.build(t, Type{Name: s.Root})
	if problem != nil {
		return nil, d.Errorf(problem.Start, problem.End, "%s", problem.Message)
	}
	inDump := *c
	inDump.Source = d.File
	tree := &pass.Tree{Root: root}
	if err := verify(&inDump, tree); err != nil {
		for _, e := range diag.All(err) {
			e.Class = diag.Dump
		}
		return nil, err
	}
	if c.Source != d.File {
		r.place(root, ir.Span{}, c.Source)
	}
	return tree, nil
}

func (r *reader) place(n *ir.Node, span ir.Span, source *diag.File) {
	position, hasPosition := r.positions[n]
	if hasPosition && source != nil {
		span = source.SpanAt(position)
		span.End = max(span.End, 1) // an empty span at 1:1 would mean that the form has no place
	}
	n.Span = span
	for _, kid := range n.Kids {
		r.place(kid, span, source)
	}
}
