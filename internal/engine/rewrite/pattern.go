// Package rewrite is the rule language: patterns, guards and results over
// declared dialects, and the engine that rewrites a tree until no rule fits.
// Tiles use its patterns and guards too.
package rewrite

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
)

// Kind says what a Pattern matches, or builds.
type Kind uint8

// The kinds of pattern.
const (
	Wildcard Kind = iota // _
	Bind                 // a variable, where it first stands
	Bound                // a variable that has its value already
	Atom                 // 3, 1.5, "text" or :name
	Form                 // (add a b)
	Family               // (arithmetic a b): any form of the family, which it binds
	List                 // [a rest...]
	Computed             // {a + b}, only in a result
)

// NoSlot is the Slot of a pattern that binds nothing itself.
const NoSlot = -1

// Pattern is a compiled pattern or result.
type Pattern struct {
	Kind Kind
	Op   ir.Op   // of a Form
	Ops  []ir.Op // of a Family
	// Slot is the variable of a Bind, a Bound or a Family, and Alias the x of x@(...).
	Slot, Alias int
	Splice      bool
	Kids        []*Pattern
	Atom        *ir.Node
	// Type is what its place calls for. It is zero at the root.
	Type treedialect.Type
	Term *sexpr.Term

	// A Computed pattern has one of these, by its Type.
	Int   *formula.Formula[int]
	Float *formula.Formula[float64]
	Text  *formula.Formula[string]
	Tree  *formula.Formula[*ir.Node]
}

// Bindings holds the node of each variable, by slot.
type Bindings []*ir.Node

// Int implements formula.Bindings.
func (b *Bindings) Int(slot int) int { return int((*b)[slot].Int) }

// Value implements formula.Bindings. A formula sees a name or a text as a string.
func (b *Bindings) Value(slot int) any {
	n := (*b)[slot]
	switch n.Op {
	case ir.OpFloat:
		return n.Float()
	case ir.OpText:
		return n.Symbol.String()
	case ir.OpName, ir.OpLocal:
		return n.String()
	default:
		return n
	}
}

// Heads lists the forms that the pattern can match at its root.
func (p *Pattern) Heads() []ir.Op {
	if p.Kind == Form {
		return []ir.Op{p.Op}
	}
	return p.Ops
}

// Match tells whether n fits the pattern, and binds its variables if so.
func (p *Pattern) Match(n *ir.Node, b Bindings) bool {
	switch p.Kind {
	case Bind:
		b[p.Slot] = n
		return true
	case Bound:
		return b[p.Slot].Equal(n)
	case Atom:
		return p.Atom.Equal(n)
	case Form:
		if n.Op != p.Op || !matchAll(p.Kids, n.Kids, b) {
			return false
		}
	case Family:
		if !slices.Contains(p.Ops, n.Op) || !matchAll(p.Kids, n.Kids, b) {
			return false
		}
		b[p.Slot] = n
	case List:
		if n.Op != ir.OpList || !matchItems(p.Kids, n.Kids, b) {
			return false
		}
	}
	if p.Alias != NoSlot {
		b[p.Alias] = n
	}
	return true
}

func matchAll(patterns []*Pattern, nodes []*ir.Node, b Bindings) bool {
	if len(patterns) != len(nodes) {
		return false
	}
	for i, p := range patterns {
		if p.Kind == Bind {
			b[p.Slot] = nodes[i]
		} else if !p.Match(nodes[i], b) {
			return false
		}
	}
	return true
}

// matchItems lets each splice take as many items as it can, from the left.
func matchItems(patterns []*Pattern, items []*ir.Node, b Bindings) bool {
	for len(patterns) > 0 && !patterns[0].Splice {
		if len(items) == 0 || !patterns[0].Match(items[0], b) {
			return false
		}
		patterns, items = patterns[1:], items[1:]
	}
	if len(patterns) == 0 {
		return len(items) == 0
	}
	for taken := len(items); taken >= 0; taken-- {
		if matchItems(patterns[1:], items[taken:], b) {
			if patterns[0].Kind == Bind {
				b[patterns[0].Slot] = &ir.Node{Op: ir.OpList, Kids: items[:taken]}
			}
			return true
		}
	}
	return false
}

// Mismatch says why n does not fit the pattern, at the first place where it does not.
func (p *Pattern) Mismatch(n *ir.Node, b Bindings) string {
	headMatches := slices.Contains(p.Heads(), n.Op) && len(p.Kids) == len(n.Kids)
	if headMatches {
		for i, kid := range p.Kids {
			if !kid.Match(n.Kids[i], b) {
				return kid.Mismatch(n.Kids[i], b)
			}
		}
	}
	if p.Kind == Bound {
		return fmt.Sprintf("%s is both %s and %s", p.Term, treedialect.Excerpt(b[p.Slot]), treedialect.Excerpt(n))
	}
	return fmt.Sprintf("%s does not match %s", treedialect.Excerpt(n), p.Term)
}
