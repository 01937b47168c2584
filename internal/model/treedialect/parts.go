package treedialect

import (
	"iter"

	"github.com/nano/nano/ir"
)

// Parts gives each part of a form, after the name of the field that holds it. The parts of a list are its items.
// What is no form of the dialect has none.
func (s *Dialect) Parts(n *ir.Node) iter.Seq2[string, *ir.Node] {
	return func(yield func(field string, part *ir.Node) bool) {
		form := s.Form(n.Op)
		if form == nil || len(form.Fields) != len(n.Kids) {
			return
		}
		for i, kid := range n.Kids {
			parts := n.Kids[i : i+1]
			if kid.Op == ir.OpList {
				parts = kid.Kids
			}
			for _, part := range parts {
				if !yield(form.Fields[i].Name, part) {
					return
				}
			}
		}
	}
}
