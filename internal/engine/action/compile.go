// Package action gives meaning to a grammar's actions, such as (if $2 $4 $6) and
// [$1... $3]. It checks them against a dialect, and builds the tree of a derivation.
package action

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/ir"
)

// Actions is the checked actions of a grammar.
type Actions struct {
	g         *grammar.Grammar
	templates []*template // by written rule; nil where no rule uses the result
	// postponed has what is wrong with a rule that has an optional token. That matters only to a program that uses it.
	postponed map[int]error
}

// template is an action, or a part of one.
type template struct {
	kind     templateKind
	splice   bool
	from, to int // the symbols that it covers; an operand or a token is the one at from
	op       ir.Op
	atom     ir.Node
	parts    []*template
}

type templateKind uint8

const (
	operand templateKind = iota // what a nonterminal built
	token                       // the atom of a token
	literal
	form
	list
)

// Compile checks that the actions build only trees of a dialect, whatever the input.
// atoms gives the kind of atom that each terminal becomes; if it is nil, any kind will do.
//
// The check goes from the top down. The start symbol must give the dialect's root,
// and wherever $n stands for a nonterminal, all its rules must give what is wanted there.
func Compile(g *grammar.Grammar, dialect *treedialect.Dialect, atoms []ir.Op) (*Actions, error) {
	g = g.AsWritten()
	c := compiler{Actions{g, make([]*template, len(g.Rules)), map[int]error{}}, dialect, atoms, make(map[demand]bool), nil}
	c.demand(demand{g.Start, treedialect.Type{Name: dialect.Root}}, nil)
	for alternatives := g.Alternatives(); len(c.uses) > 0; c.uses = c.uses[1:] {
		for _, r := range alternatives[c.uses[0].nonterminal] {
			err := c.rule(r, c.uses[0])
			if err != nil && atoms != nil && slices.ContainsFunc(g.Rules[r].Right, g.IsOptional) {
				c.postponed[r] = err
			} else if err != nil {
				return nil, err
			}
		}
	}
	return &c.Actions, nil
}

// Check refuses a derivation that uses a rule whose action could not be compiled.
func (a *Actions) Check(d grammar.Derivation) error {
	for i := 0; i < len(d) && len(a.postponed) > 0; i++ {
		if err := a.postponed[int(d[i])]; err != nil {
			return err
		}
	}
	return nil
}

// demand says what a nonterminal must build.
type demand struct {
	nonterminal grammar.Symbol
	want        treedialect.Type
}

// use is a demand, and the $n that first made it.
type use struct {
	demand
	by *sexpr.Term
}

type compiler struct {
	Actions
	dialect  *treedialect.Dialect
	atoms    []ir.Op
	demanded map[demand]bool
	uses     []use // yet to be checked
}

func (c *compiler) demand(d demand, by *sexpr.Term) {
	if !c.demanded[d] {
		c.demanded[d], c.uses = true, append(c.uses, use{d, by})
	}
}

func spanOf(t *sexpr.Term) diag.Span { return diag.SpanOf(t.Start, t.End) }

func (c *compiler) rule(index int, u use) error {
	r := ruleCompiler{compiler: c, Rule: &c.g.Rules[index], use: u}
	if r.Action == nil {
		return c.g.Errorf(r.Span, "the rule %s has no action", c.g.RuleText(r.Rule))
	}
	t, err := r.compile(r.Action, u.want)
	if err != nil {
		return err
	}
	if t.kind == form || t.kind == list {
		t.from, t.to = 0, len(r.Right)
	}
	c.templates[index] = t
	return nil
}

type ruleCompiler struct {
	*compiler
	*grammar.Rule
	use use
}

func (r *ruleCompiler) errorf(t *sexpr.Term, format string, args ...any) *diag.Error {
	return r.g.Errorf(spanOf(t), format, args...)
}

// mismatch also shows, for a whole action, where its result goes.
func (r *ruleCompiler) mismatch(t *sexpr.Term, want treedialect.Type, found string) error {
	err := r.errorf(t, "dialect %s wants %s here, but this is %s", r.dialect.Name, want, found)
	if t == r.Action && r.use.by != nil {
		err = err.Also(spanOf(r.use.by), "what "+r.g.Names[r.Left]+" builds is used here")
	}
	return r.g.HintAtGroups(err)
}

func (r *ruleCompiler) compile(t *sexpr.Term, want treedialect.Type) (*template, error) {
	switch {
	case t.Splice:
		return nil, r.errorf(t, "... can follow only an item of a list, such as [$1 $2...]")
	case t.Alias != "" || t.Kind == sexpr.Computed:
		return nil, r.errorf(t, "an action has only forms, lists, atoms and $n; compute in a rewrite rule")
	case t.Kind == sexpr.Word:
		return r.operand(t, want)
	case t.Kind == sexpr.Form:
		return r.form(t, want)
	case t.Kind == sexpr.List:
		return r.list(t, want)
	}
	atom, kind := ir.Node{Op: ir.OpName, Int: t.Int, Symbol: ir.Intern(t.Text)}, "a name"
	switch t.Kind {
	case sexpr.Int:
		atom.Op, kind = ir.OpInt, "an int"
	case sexpr.Float:
		atom, kind = *new(ir.Builder).Float(t.Float), "a float"
	case sexpr.Text:
		atom.Op, kind = ir.OpText, "a text"
	default:
	}
	op, isAtom := want.Atom()
	if !isAtom || op != atom.Op {
		return nil, r.mismatch(t, want, kind)
	}
	return &template{kind: literal, atom: atom}, nil
}

func (r *ruleCompiler) operand(t *sexpr.Term, want treedialect.Type) (*template, error) {
	digits, isOperand := strings.CutPrefix(t.Text, "$")
	n, err := strconv.Atoi(digits)
	switch {
	case !isOperand:
		return nil, r.errorf(t, "write $n for a symbol of the rule, (%s) for a form, or :%[1]s for a name", t.Text)
	case err != nil || digits != strconv.Itoa(n) || t.Int != 0 || n < 1 || n > len(r.Right):
		return nil, r.errorf(t, "there is no %s: the rule has %s", t.Text, diag.Count(len(r.Right), "symbol"))
	}
	x := r.Right[n-1]
	if r.g.IsNonterminal(x) {
		r.demand(demand{x, want}, t)
		return &template{kind: operand, from: n - 1, to: n}, nil
	}
	op, isAtom := want.Atom()
	if isAtom && r.atoms != nil && r.atoms[x] != op {
		return nil, r.mismatch(t, want, fmt.Sprintf("the token %s, which gives a value of kind %s; its rule's key value decides that", r.g.Names[x], r.atoms[x]))
	}
	if !isAtom {
		guess := diag.DidYouMean(r.g.Names[x], slices.Values(r.g.Names[r.g.Terminals:]))
		return nil, r.mismatch(t, want, "the token "+r.g.Names[x]+guess)
	}
	return &template{kind: token, from: n - 1, to: n}, nil
}

func (r *ruleCompiler) form(t *sexpr.Term, want treedialect.Type) (*template, error) {
	declared := r.dialect.FormNamed(t.Text)
	switch {
	case declared == nil:
		return nil, r.errorf(t, "dialect %s has no form %s%s", r.dialect.Name, t.Text, diag.DidYouMean(t.Text, r.dialect.FormNames()))
	case want.List || !r.dialect.Sort(want.Name).Has(declared.Op):
		return nil, r.mismatch(t, want, "a form of sort "+declared.Sort)
	case len(t.Items) != len(declared.Fields):
		return nil, r.errorf(t, "this has %s, but the form is %s", diag.Count(len(t.Items), "field"), declared)
	}
	result := &template{kind: form, op: declared.Op}
	for i, item := range t.Items {
		part, err := r.compile(item, declared.Fields[i].Type)
		if err != nil {
			return nil, err
		}
		result.add(part)
	}
	return result, nil
}

func (r *ruleCompiler) list(t *sexpr.Term, want treedialect.Type) (*template, error) {
	if !want.List {
		return nil, r.mismatch(t, want, "a list")
	}
	result := &template{kind: list}
	for _, item := range t.Items {
		part, err := r.item(item, want)
		if err != nil {
			return nil, err
		}
		result.add(part)
	}
	return result, nil
}

func (r *ruleCompiler) item(t *sexpr.Term, in treedialect.Type) (*template, error) {
	if !t.Splice || t.Kind != sexpr.Word {
		return r.compile(t, in.Item())
	}
	part, err := r.operand(t, in)
	if err != nil {
		return nil, err
	}
	r.Action.Walk(func(other *sexpr.Term) {
		if other != t && other.Kind == sexpr.Word && other.Text == t.Text { // splicing relinks the list
			err = r.errorf(t, "%s is spliced, so the action cannot use it again", t.Text)
		}
	})
	part.splice = true
	return part, err
}

// add appends a part, and widens t to cover the part's symbols.
func (t *template) add(part *template) {
	t.parts = append(t.parts, part)
	if t.to == 0 {
		t.from, t.to = part.from, part.to
	} else if part.to > 0 {
		t.from, t.to = min(t.from, part.from), max(t.to, part.to)
	}
}
