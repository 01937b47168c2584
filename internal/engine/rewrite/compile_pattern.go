package rewrite

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
)

// This file turns the text of a pattern into a Pattern, and checks it against the dialect.

func (s *Scope) compile(text spec.Text, result bool, want treedialect.Type) (*Pattern, error) {
	t, err := sexpr.ParseSpec(text)
	if err != nil {
		return nil, err
	}
	s.text, s.result = text, result
	return s.term(t, want, false)
}

func (s *Scope) errorf(t *sexpr.Term, format string, args ...any) error {
	return t.Errorf(format, args...).In(s.text)
}

func (s *Scope) term(t *sexpr.Term, want treedialect.Type, inList bool) (p *Pattern, err error) {
	if t.Splice {
		canSplice := t.Kind == sexpr.Word || t.Kind == sexpr.Computed
		if !inList || !canSplice {
			return nil, s.errorf(t, "only a variable in a list takes ..., as in [first rest...]")
		}
		want.List = true
	}
	p = &Pattern{Slot: NoSlot, Alias: NoSlot, Splice: t.Splice, Type: want, Term: t}
	switch t.Kind {
	case sexpr.Form:
		err = s.form(p)
	case sexpr.List:
		err = s.list(p)
	case sexpr.Word:
		err = s.variable(p)
	case sexpr.Computed:
		err = s.computed(p)
	default:
		err = s.atom(p)
	}
	if err == nil && t.Alias != "" {
		if s.result || s.Slot(t.Alias) != NoSlot {
			return nil, s.errorf(t, "%s@ gives a new name to a part of a pattern, so it cannot stand here", t.Alias)
		}
		p.Alias = s.declare(t.Alias, want)
	}
	return p, err
}

func (s *Scope) form(p *Pattern) error {
	t := p.Term
	members := s.family(t.Text)
	isFamily := members != nil
	if !isFamily {
		members = []string{t.Text}
	}
	var form *treedialect.Form
	for _, name := range members {
		member, err := s.lookup(name, t)
		if err != nil {
			return err
		}
		if form != nil && !member.LaidOutLike(form) {
			return s.errorf(t, "the forms of a family have the same fields, but %s has %s and %s", t.Text, form, member)
		}
		form = member
		p.Ops = append(p.Ops, form.Op)
	}
	if !s.fits(treedialect.Type{Name: form.Sort}, p.Type) {
		return s.errorf(t, "%s is wanted here, but %s is of sort %s", p.Type, t.Text, form.Sort)
	}
	slot := s.Slot(t.Text)
	matched := slot != NoSlot
	switch {
	case !isFamily:
		p.Kind, p.Op, p.Ops = Form, form.Op, nil
	case s.result && matched:
		p.Kind, p.Slot = Family, slot
	case !s.result && !matched:
		p.Kind = Family
		p.Slot = s.declare(t.Text, treedialect.Type{Name: form.Sort})
	default:
		return s.errorf(t, "the family %s must stand once in the pattern; a result then builds the form that it matched", t.Text)
	}
	return s.kids(p, func(i int) treedialect.Type { return form.Fields[i].Type })
}

func (s *Scope) family(name string) []string {
	members, _ := s.Families.Get(name)
	if len(members) > 0 {
		return s.formsOf(members)
	}
	return s.dialectFamily(name)
}

// formsOf opens the members of a family that are families of a dialect themselves.
func (s *Scope) formsOf(members []string) (forms []string) {
	for _, member := range members {
		isForm := slices.ContainsFunc(s.Dialects, func(d *treedialect.Dialect) bool { return d.FormNamed(member) != nil })
		inner := s.dialectFamily(member)
		switch {
		case !isForm && inner != nil:
			forms = append(forms, inner...)
		case isForm || !s.text.File.Builtin() || !s.isNewer(member):
			forms = append(forms, member)
		}
	}
	return forms
}

func (s *Scope) dialectFamily(name string) []string {
	for _, dialect := range s.Dialects {
		if len(dialect.Families[name]) > 0 {
			return dialect.Families[name]
		}
	}
	return nil
}

// lookup finds a form by its name and its number of fields. A result prefers the output dialect's.
func (s *Scope) lookup(name string, t *sexpr.Term) (*treedialect.Form, error) {
	var near *treedialect.Form
	for i := range s.Dialects {
		if s.result {
			i = len(s.Dialects) - 1 - i
		}
		form := s.Dialects[i].FormNamed(name)
		if form == nil {
			continue
		}
		if len(form.Fields) == len(t.Items) {
			return form, nil
		}
		near = form
	}
	if near != nil {
		return nil, s.errorf(t, "this has %s, but its form is %s%s", diag.Count(len(t.Items), "field"), near, s.bracesHint(t))
	}
	var dialects, known []string
	for _, dialect := range s.Dialects {
		dialects = append(dialects, dialect.Name)
		known = slices.AppendSeq(known, dialect.FormNames())
	}
	head := &sexpr.Term{Start: t.Start + 1, End: t.Start + 1 + len(t.Text)}
	return nil, s.errorf(head, "there is no form %s in dialect %s%s",
		name, strings.Join(slices.Compact(dialects), " or "), diag.DidYouMean(name, slices.Values(known)))
}

// bracesHint is for a result such as (const log2(k)) or (const k + 1), whose one field reads as several.
func (s *Scope) bracesHint(t *sexpr.Term) string {
	for i, item := range t.Items {
		isCall := i+1 < len(t.Items) && item.End == t.Items[i+1].Start
		isOperator := strings.Trim(item.Text, "+-*/%") == ""
		if s.result && item.Kind == sexpr.Word && (isCall || isOperator) {
			return "; a formula goes in braces, as in {k + 1}"
		}
	}
	return ""
}

func (s *Scope) list(p *Pattern) error {
	p.Kind = List
	if !p.Type.List {
		return s.errorf(p.Term, "a list cannot stand here")
	}
	return s.kids(p, func(int) treedialect.Type { return p.Type.Item() })
}

func (s *Scope) kids(p *Pattern, typeOf func(int) treedialect.Type) error {
	p.Kids = make([]*Pattern, len(p.Term.Items))
	for i, item := range p.Term.Items {
		kid, err := s.term(item, typeOf(i), p.Kind == List)
		if err != nil {
			return err
		}
		p.Kids[i] = kid
	}
	return nil
}

func (s *Scope) variable(p *Pattern) error {
	name := ir.Name{Symbol: ir.Intern(p.Term.Text), ID: p.Term.Int}.String()
	p.Kind, p.Slot = Bound, s.Slot(name)
	switch {
	case name == "_" && !s.result:
		p.Kind = Wildcard
	case p.Slot == NoSlot && !s.result:
		p.Kind = Bind
		p.Slot = s.declare(name, p.Type)
	case p.Slot == NoSlot:
		var known []string
		for _, v := range s.Variables {
			known = append(known, v.Name)
		}
		return s.errorf(p.Term, "the variable %s is not bound by the pattern%s", name, diag.DidYouMean(name, slices.Values(known)))
	case p.Splice && !s.result:
		return s.errorf(p.Term, "%s is bound already, and a pattern cannot repeat a splice", name)
	case s.Variables[p.Slot].Fresh && s.Variables[p.Slot].Type == treedialect.Type{}:
		op, _ := p.Type.Atom()
		if op != ir.OpName && op != ir.OpLocal {
			return s.errorf(p.Term, "%s is a fresh name, but no name is wanted here", name)
		}
		s.Variables[p.Slot].Type = p.Type
	case !s.fits(s.Variables[p.Slot].Type, p.Type):
		return s.errorf(p.Term, "%s is wanted here, but %s stands for %s", p.Type, name, s.Variables[p.Slot].Type)
	}
	return nil
}

func (s *Scope) atom(p *Pattern) error {
	op := map[sexpr.Kind]ir.Op{sexpr.Int: ir.OpInt, sexpr.Float: ir.OpFloat, sexpr.Text: ir.OpText, sexpr.Name: ir.OpName}[p.Term.Kind]
	want, wantsAtom := p.Type.Atom()
	if !wantsAtom || want != op {
		return s.errorf(p.Term, "%s is wanted here, not a bare %s", describe(p.Type), op)
	}
	p.Kind, p.Atom = Atom, &ir.Node{Op: op, Int: p.Term.Int, Symbol: ir.Intern(p.Term.Text)}
	if op == ir.OpFloat {
		p.Atom = new(ir.Builder).Float(p.Term.Float)
	}
	return nil
}

func describe(t treedialect.Type) string {
	if t.Name == "" {
		return "a form"
	}
	return t.String()
}

func (s *Scope) computed(p *Pattern) (err error) {
	if !s.result {
		return s.errorf(p.Term, "a pattern cannot compute; bind a variable here, and test it with when")
	}
	text := s.text.Slice(p.Term.Start+1, p.Term.End-1)
	variables := s.FormulaVariables()
	p.Kind = Computed
	op, isAtom := p.Type.Atom()
	switch {
	case !isAtom:
		p.Tree, err = formula.New[*ir.Node](text, variables, s.Functions...)
	case op == ir.OpInt:
		p.Int, err = formula.New[int](text, variables, s.Functions...)
	case op == ir.OpFloat:
		p.Float, err = formula.New[float64](text, variables, s.Functions...)
	default:
		p.Text, err = formula.New[string](text, variables, s.Functions...)
	}
	return err
}

// fits tells whether something of one type can ever stand where another is
// wanted. It is lenient, since a tree is between two dialects while rules work on it.
func (l *Language) fits(have, want treedialect.Type) bool {
	if have == want || have.Name == "" || want.Name == "" {
		return true
	}
	for _, dialect := range l.Dialects {
		haveSort, wantSort := dialect.Sort(have.Name), dialect.Sort(want.Name)
		for form := range dialect.Forms() {
			if have.List == want.List && haveSort.Has(form.Op) && wantSort.Has(form.Op) {
				return true
			}
		}
	}
	return false
}
