package editor

import (
	"context"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// names ties the names in a text to the declarations that the rules made of them.
type names struct {
	*outcome
	all []*name // in the order of the text
	// at has, for each offset at which a name starts, its index in all plus one.
	at []int32
}

// name is a token that is a name in the tree.
type name struct {
	span     diag.Span
	spelling ir.Symbol
	// form is the one that holds it, in its field. That form stands in the field within of another.
	form          *ir.Node
	field, within string
	// means is what it declares, or else what the rules found for it. It is nil if they never looked.
	means *symbol
	// overrides is the inherited method of one that declares a method.
	overrides *symbol
	// sameAs leads, by union-find, to one name for all those that must be spelled alike.
	sameAs *name
}

// symbol is something that has a name. Each pass may declare it anew, and in several name spaces.
type symbol struct {
	spelling ir.Symbol
	// name is where it is declared, or nil if the language has it built in.
	name         *name
	declarations []declaration
	firstUse     *name
	kind         Kind
}

// declaration is one entry of a scope, with the index that can word it.
type declaration struct {
	*pass.Declaration
	index *pass.Index
}

// Resolve works out what the names mean, which the other questions do if it has not been done.
// It runs the checks again, on a mended text if need be. The only error is that of the context.
func (p *Program) Resolve(ctx context.Context) error {
	if p.names != nil {
		return nil
	}
	o := p.mended(ctx)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	p.names = p.namesIn(o)
	return nil
}

func (p *Program) namesIn(o *outcome) *names {
	ns := &names{outcome: o, at: make([]int32, len(p.File.Text)+1)}
	ns.findNames()
	for _, index := range o.indexes {
		ns.read(index)
	}
	ns.join()
	return ns
}

func (p *Program) resolved() *names {
	_ = p.Resolve(context.Background()) // which never ends
	return p.names
}

// findNames lists the tokens that carry names, and gives each its place in the tree.
func (ns *names) findNames() {
	stream := ns.stream()
	for _, token := range stream.Tokens {
		isMadeUp := token.Span.Start == token.Span.End
		if stream.Kinds[token.Kind].Carries == tokens.Name && !isMadeUp {
			n := &name{span: token.Span, spelling: stream.Symbols[token.Value]}
			n.sameAs = n
			ns.all = append(ns.all, n)
			ns.at[n.span.Start] = int32(len(ns.all))
		}
	}
	if ns.tree != nil {
		ns.place(ns.tree, "")
	}
}

func (ns *names) place(form *ir.Node, within string) {
	for field, item := range ns.dialect.Parts(form) {
		n := ns.of(item)
		if n != nil {
			n.form, n.field, n.within = form, field, within
		} else if !item.Op.IsAtom() {
			ns.place(item, field)
		}
	}
}

// of gives the name in the text that a value of the rules stands for, or nil. A numbered name keeps the place of its spelling.
func (ns *names) of(value *ir.Node) *name {
	if value == nil || value.Op != ir.OpName || int(value.Span.Start) >= len(ns.at) || ns.at[value.Span.Start] == 0 {
		return nil
	}
	n := ns.all[ns.at[value.Span.Start]-1]
	if n.span != value.Span || n.spelling != value.Symbol {
		return nil
	}
	return n
}

// touching gives the name at an offset, or just before it, or nil.
func (ns *names) touching(offset int) *name {
	i, _ := slices.BinarySearchFunc(ns.all, offset, func(n *name, offset int) int { return int(n.span.End) - offset })
	if i < len(ns.all) && int(ns.all[i].span.Start) <= offset {
		return ns.all[i]
	}
	return nil
}

// read takes in what one pass has found. What an earlier pass said of a name stands.
func (ns *names) read(index *pass.Index) {
	symbols := make([]*symbol, len(index.Declarations))
	for i := range index.Declarations {
		symbols[i] = ns.declare(declaration{&index.Declarations[i], index})
	}
	for i := range index.Duplicates {
		ns.declare(declaration{&index.Duplicates[i], index})
	}
	// Backwards, since rules may try one name space in a guard before they settle on another.
	for _, lookup := range slices.Backward(index.Lookups) {
		n := ns.of(lookup.Name)
		if n == nil || lookup.Found == pass.Nowhere {
			continue
		}
		found := symbols[lookup.Found]
		switch {
		case n.means == nil:
			n.means = found
		case n.declares() && n.means != found && n.overrides == nil && n.means.classify() == Method:
			n.overrides = found
		}
	}
}

// declare gives the symbol of a declaration, or nil if that has no name.
func (ns *names) declare(d declaration) *symbol {
	if d.Name == nil || d.Name.Op != ir.OpName {
		return nil
	}
	n := ns.of(d.Name)
	switch {
	case n == nil:
		return &symbol{spelling: d.Name.Symbol, declarations: []declaration{d}}
	case n.means == nil:
		n.means = &symbol{spelling: n.spelling, name: n}
	case !n.declares():
		return n.means // a later pass keeps some note under a name that it has met
	}
	n.means.declarations = append(n.means.declarations, d)
	return n.means
}

func (n *name) declares() bool { return n.means != nil && n.means.name == n }

// join puts together the names that must be spelled alike.
func (ns *names) join() {
	for _, n := range ns.all {
		n.joinSymbol(n.means)
		n.joinSymbol(n.overrides)
	}
	for _, index := range ns.indexes {
		for _, pair := range index.Matches {
			a, b := ns.of(pair[0]), ns.of(pair[1])
			if a != nil && b != nil {
				matched(a, b)
			}
		}
	}
	// A field that nothing uses is never searched for. With errors, though, a use may look the same.
	for _, n := range ns.all {
		if n.means == nil && n.isListedAsField() && ns.checked != nil {
			n.means = &symbol{spelling: n.spelling, name: n, kind: Field}
		}
	}
}

func (n *name) isListedAsField() bool {
	return n.form != nil && kindIn(n.within) == Field && n.form.Subject().Span == n.span
}

func (n *name) joinSymbol(s *symbol) {
	if s == nil {
		return
	}
	if s.firstUse == nil {
		s.firstUse = n
	}
	n.join(s.firstUse)
}

// matched joins two names that the rules found equal. If no scope knows either, the rules have searched
// a list of their own, as they may for a field. The name that comes first then counts as the declaration.
func matched(a, b *name) {
	a.join(b)
	if b.span.Start < a.span.Start {
		a, b = b, a
	}
	if a.means == nil && b.means == nil {
		a.means = &symbol{spelling: a.spelling, name: a, kind: Field}
	}
	if a.means == nil {
		a.means = b.means
	}
	if b.means == nil {
		b.means = a.means
	}
}

// join makes the earliest name stand for both groups.
func (n *name) join(other *name) {
	a, b := n.first(), other.first()
	if b.span.Start < a.span.Start {
		a, b = b, a
	}
	b.sameAs = a
}

// first gives the earliest name of those that are joined with this one.
func (n *name) first() *name {
	for n.sameAs != n {
		n.sameAs = n.sameAs.sameAs
		n = n.sameAs
	}
	return n
}

// Definition gives the place at which the name at an offset is declared. That of an override is the method that it overrides.
func (p *Program) Definition(offset int) (diag.Span, bool) {
	n := p.resolved().touching(offset)
	switch {
	case n == nil || n.means == nil || n.means.name == nil:
		return diag.Span{}, false
	case n.overrides != nil && n.overrides.name != nil:
		return n.overrides.name.span, true
	}
	return n.means.name.span, true
}

// Reference is one place at which a name stands.
type Reference struct {
	Span     diag.Span
	Declares bool
}

// References lists every place of the name at an offset, in order. A method's include those of its overrides.
func (p *Program) References(offset int) (all []Reference) {
	ns := p.resolved()
	sought := ns.touching(offset)
	if sought == nil || sought.means == nil {
		return nil
	}
	for _, n := range ns.all {
		if n.first() == sought.first() {
			all = append(all, Reference{n.span, n.declares()})
		}
	}
	return all
}
