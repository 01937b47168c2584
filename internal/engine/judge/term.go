package judge

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/ir"
)

// kind says what a term matches, or builds.
type kind uint8

const (
	wildcard     kind = iota // _
	bind                     // a variable, where it first stands
	bound                    // a variable that has its value already
	constant                 // 3, "text" or :name
	form                     // (add a b)
	anyOfFamily              // (arithmetic a b), where it first stands: any form of the family
	sameOfFamily             // the form of the family that was matched
	list                     // [a rest...]
	computed                 // {a + b}
	interpolated             // "argument {nth}"
	predefined               // top, library, and in a message found and wanted
)

// term is a compiled pattern, or a tree to build.
type term struct {
	kind kind
	op   ir.Op   // of a form
	ops  []ir.Op // of a family
	// slot is the variable's or the family's, and alias that of the x of x@(...), or none.
	slot, alias int
	kids        []*term
	fields      matchPlan // of a form that is a pattern
	// hasDots marks an item of a list that stands for any number. One that is more than a variable has a repetition too.
	hasDots bool
	repeat  *repetition
	// dotted counts a list's items that have dots.
	dotted int
	// isPrefix marks a list like [a b _...], and isFlat a form to build whose fields are all variables.
	isPrefix, isFlat bool
	// subject is the slot of the rule's subject, if this form has the same head, and otherwise none.
	subject int

	atom    *ir.Node
	formula *formula.Dynamic
	uses    []*term // the formula's variables
	text    *template
	written *sexpr.Term
	source  spec.Text
}

// The predefined variables, by the slot of their terms.
const (
	topScope = iota
	libraryScope
	foundValue
	wantedValue
)

var predefinedNames = []string{"top", "library", "found", "wanted"}

// heads lists the forms that a pattern can match, or gives nil if it is no form.
func (t *term) heads() []ir.Op {
	if t.kind == form {
		return []ir.Op{t.op}
	}
	return t.ops
}

// isOpen is true of a pattern that leaves some part of its tree free.
func (t *term) isOpen() bool {
	isFree := t.kind == wildcard || t.kind == bind || t.kind == anyOfFamily
	return isFree || slices.ContainsFunc(t.kids, (*term).isOpen)
}

// shareIfConstant builds a form with no fields once, and with no place. It is for types, which are built
// so often, and which end up far from where they were built.
func (t *term) shareIfConstant() {
	if t.kind == form && len(t.kids) == 0 {
		t.atom = &ir.Node{Op: t.op}
	}
}

// pattern compiles a term to match, and declares its new variables.
func (c *compiler) pattern(t *sexpr.Term) (*term, error) { return c.whole(t, true) }

// result compiles a term to build.
func (c *compiler) result(t *sexpr.Term) (*term, error) { return c.whole(t, false) }

func (c *compiler) whole(t *sexpr.Term, isPattern bool) (*term, error) {
	if t.Splice {
		return nil, c.errorf(t, "only an item of a list takes ..., as in [first rest...]")
	}
	return c.term(t, isPattern, 0)
}

func (c *compiler) term(t *sexpr.Term, isPattern bool, nesting int) (compiled *term, err error) {
	compiled = &term{slot: none, alias: none, subject: none, written: t, source: c.text.Slice(t.Start, t.End)}
	switch {
	case nesting > maxNesting:
		err = c.errorf(t, "this nests deeper than the limit of %d", maxNesting)
	case t.Kind == sexpr.Form:
		err = c.form(compiled, isPattern, nesting)
	case t.Kind == sexpr.List:
		err = c.list(compiled, isPattern, nesting)
	case t.Kind == sexpr.Word:
		err = c.variable(compiled, isPattern)
	case t.Kind == sexpr.Computed:
		err = c.computed(compiled, c.text.Slice(t.Start+1, t.End-1))
	case t.Kind == sexpr.Text:
		err = c.quoted(compiled)
	default:
		compiled.kind, compiled.atom = constant, atomOf(t)
	}
	if err != nil || t.Alias == "" {
		return compiled, err
	}
	if !isPattern || c.find(t.Alias) != nil {
		return nil, c.errorf(t, "%s@ gives a new name to a part of a pattern, so it cannot stand here", t.Alias)
	}
	compiled.alias = c.declareAs(t.Alias, t).slot
	return compiled, nil
}

func atomOf(t *sexpr.Term) *ir.Node {
	switch t.Kind {
	case sexpr.Name:
		return &ir.Node{Op: ir.OpName, Symbol: ir.Intern(t.Text), Int: t.Int}
	case sexpr.Float:
		return new(ir.Builder).Float(t.Float)
	}
	return &ir.Node{Op: ir.OpInt, Int: t.Int}
}

func (c *compiler) form(compiled *term, isPattern bool, nesting int) error {
	t := compiled.written
	var err error
	members := c.family(t.Text)
	if members != nil {
		err = c.familyOf(compiled, members, isPattern)
	} else {
		compiled.kind = form
		compiled.op, err = c.opOf(t.Text, t)
	}
	if err != nil {
		return err
	}
	for _, op := range compiled.heads() {
		c.matched[op] = c.matched[op] || isPattern
	}
	isLikeSubject := func(op ir.Op) bool { return slices.Contains(c.subjectHeads, op) }
	if !isPattern && slices.ContainsFunc(compiled.heads(), isLikeSubject) {
		compiled.subject = c.subjectSlot
	}
	compiled.kids = make([]*term, len(t.Items))
	for i, item := range t.Items {
		if item.Splice {
			return c.errorf(item, "only an item of a list takes ..., as in [first rest...]")
		}
		compiled.kids[i], err = c.term(item, isPattern, nesting+1)
		if err != nil {
			return err
		}
	}
	if isPattern {
		compiled.fields = planMatching(compiled.kids, 0)
	} else {
		compiled.isFlat = all(compiled.kids, func(kid *term) bool { return kid.kind == bound })
	}
	return nil
}

func (c *compiler) familyOf(compiled *term, members []string, isPattern bool) error {
	t := compiled.written
	for _, member := range members {
		op, err := c.opOf(member, t)
		if err != nil {
			return err
		}
		compiled.ops = append(compiled.ops, op)
	}
	name := "(" + t.Text + ")" // which no variable can have
	matched := c.find(name)
	switch {
	case matched != nil:
		compiled.kind, compiled.slot = sameOfFamily, c.use(matched, 0)
	case isPattern:
		v := c.declareAs(name, t)
		v.isFamily = true
		compiled.kind, compiled.slot = anyOfFamily, v.slot
	default:
		return c.errorf(t, "the family %s must stand in a pattern first; a result then builds the form that it matched", t.Text)
	}
	return nil
}

// opOf finds a form by its name and its number of fields.
func (c *compiler) opOf(name string, t *sexpr.Term) (ir.Op, error) {
	if op, ok := c.formNamed(name, len(t.Items)); ok {
		return op, nil
	}
	var layouts []string
	for _, form := range c.layouts(name) {
		layouts = append(layouts, form.written)
	}
	if layouts != nil {
		return 0, c.errorf(t, "this has %s, but its form is %s", diag.Count(len(t.Items), "field"), diag.Join(layouts, "or"))
	}
	known := slices.AppendSeq(slices.Collect(c.in.FormNames()), c.out.FormNames())
	for own := range c.ownForms {
		known = append(known, own)
	}
	head := &sexpr.Term{Start: t.Start + 1, End: t.Start + 1 + len(t.Text)}
	dialects := slices.Compact([]string{c.in.Name, c.out.Name})
	return 0, c.errorf(head, "there is no form %s in dialect %s, nor under forms%s",
		name, diag.Join(dialects, "or"), diag.DidYouMean(name, slices.Values(known)))
}

func (c *compiler) variable(compiled *term, isPattern bool) error {
	t := compiled.written
	dots := 0
	if t.Splice {
		dots = 1
	}
	switch {
	case !isVariable(t.Text) || t.Int != 0:
		return c.errorf(t, "expected a term, but found %s", t)
	case strings.Contains(t.Text, ",") || strings.Contains(t.Text, "…"):
		return c.errorf(t, "%s is no variable: only spaces go between items, and three full stops repeat one", t.Text)
	case strings.ContainsFunc(t.Text, isUnseen):
		return c.errorf(t, "%+q has a character in it that cannot be seen; use a plain space", t.Text)
	case t.Text == "_" && isPattern:
		compiled.kind = wildcard
	case c.refer(compiled, t.Text, dots):
		if isPattern {
			return c.refuseLateTest(t)
		}
	case isPattern:
		v := c.declare(t)
		v.depth = dots
		compiled.kind, compiled.slot = bind, v.slot
	default:
		guess := diag.DidYouMean(t.Text, slices.Values(c.names()))
		if guess == "" && t.Text != "_" {
			guess = "; the name itself is written :" + t.Text
		}
		return c.errorf(t, "the variable %s has no value here: neither the conclusion's inputs nor a premise above binds it%s", t.Text, guess)
	}
	return nil
}

// refer makes a term stand for a variable that has a value, if there is one of that name.
func (c *compiler) refer(compiled *term, name string, dots int) bool {
	v := c.find(name)
	if v != nil {
		compiled.kind, compiled.slot = bound, c.use(v, dots)
		return true
	}
	if name == "nth" && len(c.open) > 0 {
		innermost := c.open[len(c.open)-1]
		if innermost.nth == none {
			innermost.nth = c.newSlot()
		}
		compiled.kind, compiled.slot = bound, innermost.nth
		return true
	}
	which := slices.Index(predefinedNames, name)
	if which < 0 || which >= foundValue && !c.hasMismatch {
		return false
	}
	c.UsesLibrary = c.UsesLibrary || which == libraryScope
	compiled.kind, compiled.slot = predefined, which
	return true
}
