package editor

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Hover says what the name at an offset is. For any other token it gives the type of the form that the token belongs to.
// The text is empty if there is nothing to say.
func (p *Program) Hover(offset int) (text string, about diag.Span) {
	ns := p.resolved()
	n := ns.touching(offset)
	if n != nil && n.means != nil && offset < int(n.span.End) {
		text = string(n.means.classify()) + " " + p.File.Text[n.span.Start:n.span.End]
		t := ns.typeOf(n.means)
		if t != "" {
			text += ": " + t
		}
		return text, n.span
	}
	all := ns.stream().Tokens
	i, _ := slices.BinarySearchFunc(all, offset+1, func(t tokens.Token, offset int) int { return int(t.Span.End) - offset })
	if ns.tree == nil || i == len(all) || int(all[i].Span.Start) > offset {
		return "", diag.Span{}
	}
	form := innermost(ns.tree, all[i].Span)
	return ns.typeAt(form.Span), form.Span
}

// innermost gives the smallest form that covers a token.
func innermost(root *ir.Node, token diag.Span) *ir.Node {
	best := root
	root.Walk(func(n *ir.Node) bool {
		isSmaller := n.Span.End-n.Span.Start <= best.Span.End-best.Span.Start
		if n.Op != ir.OpList && covers(n.Span, token) && isSmaller {
			best = n
		}
		return true
	})
	return best
}

func covers(outer, inner diag.Span) bool { return outer.Start <= inner.Start && inner.End <= outer.End }

// typeAt words the type of the form at a place. What it was lowered to has the same place, and the whole of that is proved last.
func (ns *names) typeAt(span diag.Span) string {
	for _, index := range ns.indexes {
		for _, typing := range slices.Backward(index.Typings) {
			if typing.At == span {
				return index.Show(typing.Type)
			}
		}
	}
	return ""
}

// typeOf words the type of a symbol. Best is one that the rules have words for.
func (ns *names) typeOf(s *symbol) string {
	if s.classify() == Class {
		return ""
	}
	declarations := s.declarations
	if s.name == nil {
		declarations = append(slices.Clip(declarations), ns.referredTo(declarations[0])...)
	}
	plain := ""
	for _, d := range declarations {
		text, hasWords := d.describe()
		if hasWords {
			return text
		}
		if plain == "" {
			plain = text
		}
	}
	if len(declarations) > 0 {
		plain = cmp.Or(ns.showBare(declarations[0].Meaning), plain)
	}
	if plain == "" && len(declarations) == 0 {
		return ns.typeBeside(s.name)
	}
	return plain
}

// showBare words a form with no parts, such as (int-type), as any pass does. The one that resolves names may have no words for types.
func (ns *names) showBare(t *ir.Node) string {
	for _, index := range ns.indexes {
		if index.IsForm(t) && len(t.Kids) == 0 && index.HasWords(t) {
			return index.Show(t)
		}
	}
	return ""
}

// typeBeside words the type in a form such as (member x type), for a field that no scope holds.
func (ns *names) typeBeside(n *name) string {
	if n.form == nil || len(ns.indexes) == 0 {
		return ""
	}
	d := declaration{index: ns.indexes[len(ns.indexes)-1]}
	for _, index := range slices.Backward(ns.indexes) {
		t := d.typeIn(n.form)
		if t != nil && index.HasWords(t) {
			return index.Show(t)
		}
	}
	return ""
}

// referredTo follows a built-in meaning that only names another, as the library's (operation print-int) does.
func (ns *names) referredTo(from declaration) (found []declaration) {
	meaning := from.index.Resolve(from.Meaning)
	if !from.index.IsForm(meaning) || len(meaning.Kids) != 1 || meaning.Kids[0].Op != ir.OpName {
		return nil
	}
	for _, index := range ns.indexes {
		for i := range index.Declarations {
			d := &index.Declarations[i]
			if d.Space == meaning.Op.String() && d.Name != nil && d.Name.Equal(meaning.Kids[0]) {
				found = append(found, declaration{d, index})
			}
		}
	}
	return found
}

// isWrapper is true of a meaning that is no type, but holds the name and perhaps a type, as (a-local x type) does.
func (d declaration) isWrapper(meaning *ir.Node) bool {
	if !d.index.IsForm(meaning) || len(meaning.Kids) == 0 || meaning.Kids[0].Op != ir.OpName {
		return false
	}
	if len(meaning.Kids) == 1 {
		return !d.index.HasWords(meaning)
	}
	return meaning.Kids[0].Symbol == d.Name.Symbol
}

// typeIn gives the first part of a form that is no atom, or nil.
func (d declaration) typeIn(form *ir.Node) *ir.Node {
	for _, kid := range form.Kids {
		if !kid.Op.IsAtom() {
			return d.index.Resolve(kid)
		}
	}
	return nil
}

// describe words the type in a meaning, and tells whether the words are the rules' own.
func (d declaration) describe() (text string, hasWords bool) {
	t := d.index.Resolve(d.Meaning)
	if d.isWrapper(t) && !d.isSignature(t) {
		t = d.typeIn(t)
	}
	if t == nil || t.Op <= ir.OpList {
		return "", false
	}
	hasWords = !d.isWrapper(t) && d.index.HasWords(t)
	if hasWords || !d.isSignature(t) {
		return d.index.Show(t), hasWords
	}
	params, result := t.Kids[len(t.Kids)-2], t.Kids[len(t.Kids)-1]
	return "(" + showAll(d.index, d.index.Resolve(params).Kids) + ") → " + showAll(d.index, []*ir.Node{result}), d.index.HasWords(result)
}

// isSignature is true of a form that ends in a list and one more part, as (signature params result) does.
func (d declaration) isSignature(form *ir.Node) bool {
	n := len(form.Kids)
	return n >= 2 && d.index.Resolve(form.Kids[n-2]).Op == ir.OpList && form.Kids[n-1].Op > ir.OpList
}

// showAll words types, with a question mark for one that has an error.
func showAll(index *pass.Index, types []*ir.Node) string {
	words := make([]string, len(types))
	for i, t := range types {
		words[i] = cmp.Or(index.Show(t), "?")
	}
	return strings.Join(words, ", ")
}
