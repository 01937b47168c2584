package treedialect

import (
	"cmp"
	"fmt"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// MaxID bounds the number of a name, since passes index slices by it.
const MaxID = 1 << 24

// MaxSpace bounds the bytes of one zeroed datum, well within what every assembler takes.
const MaxSpace = 1 << 29

// Check verifies that a tree has only the dialect's forms, each in a place
// that allows it, and that no two locals of a unit share a number.
func (s *Dialect) Check(c *pass.Context, root *ir.Node) error { return s.CheckAs(c, root, s.Root) }

// CheckAs is Check for a part of a value.
func (s *Dialect) CheckAs(c *pass.Context, root *ir.Node, sort string) error {
	k := &checker{Dialect: s, context: c, unit: s.Sort(s.Unit), locals: map[int32]ir.Symbol{}, sorts: map[string]*Sort{}}
	for _, sort := range s.Sorts {
		k.sorts[sort.Name] = sort
	}
	return k.check(root, Type{Name: sort}, root)
}

type checker struct {
	*Dialect
	context *pass.Context
	sorts   map[string]*Sort
	unit    *Sort
	locals  map[int32]ir.Symbol
}

func (k *checker) check(n *ir.Node, want Type, parent *ir.Node) error {
	if n == nil {
		return k.context.Broken(ir.Span{}, "a node is missing where %s is wanted", describe(want))
	}
	if want.List {
		if n.Op != ir.OpList {
			return k.misplaced(n, want, parent)
		}
		for _, item := range n.Kids {
			if err := k.check(item, want.Item(), parent); err != nil {
				return err
			}
		}
		return nil
	}
	sort := k.sorts[want.Name]
	if sort == nil {
		return k.checkAtom(n, want, parent)
	}
	if !sort.Has(n.Op) {
		return k.misplaced(n, want, parent)
	}
	form := k.Form(n.Op)
	if len(n.Kids) != len(form.Fields) {
		return k.context.Broken(n.Span, "%s has %s, but its form is %s", Excerpt(n), diag.Count(len(n.Kids), "field"), form)
	}
	if k.unit.Has(n.Op) {
		clear(k.locals)
	}
	for i, field := range form.Fields {
		if err := k.check(n.Kids[i], field.Type, n); err != nil {
			return err
		}
	}
	return nil
}

func (k *checker) checkAtom(n *ir.Node, want Type, parent *ir.Node) error {
	kind, _ := want.Atom()
	if n.Op != kind {
		return k.misplaced(n, want, parent)
	}
	if n.Op != ir.OpName && n.Op != ir.OpLocal {
		return nil
	}
	unnumberedLocal := n.Op == ir.OpLocal && n.Int == 0
	if n.Int < 0 || n.Int > MaxID || unnumberedLocal {
		return k.context.Broken(n.Span, "the number of %s must be from 1 to %d", n, MaxID)
	}
	if n.Op == ir.OpLocal {
		other, seen := k.locals[n.Int]
		if seen && other != n.Symbol {
			return k.context.Broken(n.Span, "the locals %s and %s have the same number", ir.Name{Symbol: other, ID: n.Int}, n)
		}
		k.locals[n.Int] = n.Symbol
	}
	return nil
}

func (k *checker) misplaced(n *ir.Node, want Type, parent *ir.Node) error {
	at := n.Span
	if n.Op <= ir.OpList {
		at = cmp.Or(parent.Span, at) // a name may have come from its declaration, far away
	}
	err := k.context.Broken(at, "expected %s, but found %s in %s%s", describe(want), Excerpt(n), Excerpt(parent), k.builder(parent))
	if n.Op > ir.OpList && k.Form(n.Op) == nil {
		advice := diag.DidYouMean(n.Op.String(), k.FormNames())
		if n.Rule != 0 {
			advice = "; some rule must rewrite it away, or none build it" // it is no misspelling, since the rule has loaded
		}
		err = k.context.Broken(at, "dialect %s has no form %s, found in %s%s%s", k.Name, n.Op, Excerpt(parent), k.builder(parent), advice)
	}
	return &pass.Malformed{Cause: err, Form: n, Builder: parent.Rule}
}

// builder names the rule that built a form, if one did.
func (k *checker) builder(n *ir.Node) string {
	if n.Rule == 0 || int(n.Rule) > len(k.context.Rules()) {
		return ""
	}
	return fmt.Sprintf(", which the rule %s built", k.context.Rules()[n.Rule-1])
}

func describe(t Type) string {
	if _, ok := t.Atom(); ok {
		return "an atom of kind " + t.Name
	}
	if t.List {
		return "a list " + t.String()
	}
	return "a form of sort " + t.Name
}

// Excerpt prints the start of a tree, for a message.
func Excerpt(n *ir.Node) (text string) {
	const width = 70
	err := pass.Catch(func() error {
		text = string(n.AppendTo(nil, width))
		return nil
	})
	if err != nil {
		return fmt.Sprintf("(%s …)", n.Op) // it has a missing kid
	}
	runes := []rune(text)
	if len(runes) > width {
		return string(runes[:width]) + " …"
	}
	return text
}
