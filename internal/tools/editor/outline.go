package editor

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/base/diag"
)

// Item is one declaration of an outline.
type Item struct {
	Name, Type string
	Kind       Kind
	// Span is that of the name, and Whole that of the declaration.
	Span, Whole diag.Span
	Parts       []*Item
}

// maxOutlineDepth is how deep an outline nests. Deeper declarations are listed beside the deepest.
const maxOutlineDepth = 50

// Outline lists the declarations but for parameters, each under the function, class or type that holds it.
func (p *Program) Outline() []*Item {
	ns := p.resolved()
	expressions := map[diag.Span]bool{}
	for _, index := range ns.indexes {
		for _, typing := range index.Typings {
			expressions[typing.At] = true
		}
	}
	var items []*Item
	for _, n := range ns.all {
		if n.declares() && n.means.classify() != Parameter {
			spelling := p.File.Text[n.span.Start:n.span.End]
			items = append(items, &Item{Name: spelling, Type: ns.typeOf(n.means), Kind: n.means.classify(), Span: n.span, Whole: n.extent(expressions)})
		}
	}
	return nest(items)
}

// extent gives the text that a name's declaration covers. That of a variable is just the name.
func (n *name) extent(expressions map[diag.Span]bool) diag.Span {
	holdsOthers := slices.Contains([]Kind{Function, Method, Class, Type}, n.means.classify())
	if !holdsOthers || n.form == nil || n.form.Subject().Span != n.span {
		return n.span
	}
	whole := n.form.Span
	// In an expression such as `let f x = a in b`, the last part is the rest of the program.
	parts := n.form.Kids
	if expressions[whole] && len(parts) > 2 && parts[len(parts)-1].Span.End == whole.End {
		whole.End = parts[len(parts)-2].Span.End
	}
	if !covers(whole, n.span) {
		return n.span
	}
	return whole
}

// nest puts each item under the innermost one that covers it.
func nest(items []*Item) []*Item {
	slices.SortStableFunc(items, func(a, b *Item) int { return cmp.Compare(a.Whole.Start, b.Whole.Start) })
	top := &Item{}
	open := []*Item{top}
	for _, item := range items {
		for len(open) > 1 && !covers(open[len(open)-1].Whole, item.Whole) {
			open = open[:len(open)-1]
		}
		holder := open[len(open)-1]
		holder.Parts = append(holder.Parts, item)
		if len(open) < maxOutlineDepth {
			open = append(open, item)
		}
	}
	return top.Parts
}
