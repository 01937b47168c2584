package rules

import (
	"slices"

	"github.com/nano/nano/internal/formula"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/canon"
	"github.com/nano/nano/ir/dialects/tree"
)

// treeFunctions are what rules over tree, canon and cfg may ask.
var treeFunctions = []formula.Function{
	formula.Func1("pure", pure),
	formula.Func2("commutes", Commutes),
	formula.Func1("nested", nested),
	formula.Func1("flatten", flatten),
}

// pure tells whether evaluating an expression has no effect. A load has none, as its checks stand before it.
func pure(e *ir.Node) bool {
	return e.Op != tree.OpCall && e.Op != tree.OpEseq && !slices.ContainsFunc(e.Kids, func(kid *ir.Node) bool { return !pure(kid) })
}

// lookAt bounds the forms that Commutes reads, which keeps canonicalize linear.
// Giving up costs no more than a temporary.
const lookAt = 100

// Commutes tells whether the expression e is sure to have the same value
// after the effects in the tree s as before them, and none of its own.
func Commutes(s, e *ir.Node) bool {
	r := reads{budget: lookAt}
	r.temps, r.regions = r.room[:0:8], r.room[8:8]
	return r.collect(e) && (len(r.temps)+len(r.regions) == 0 || r.survive(s))
}

// reads is what an expression depends on.
type reads struct {
	temps, regions []ir.Name
	budget         int
	room           [16]ir.Name
}

func (r *reads) collect(e *ir.Node) bool {
	switch {
	case e.Op == tree.OpTemp:
		r.temps = append(r.temps, tree.AsTemp(e).Name())
	case tree.IsLoading(e.Op):
		r.regions = append(r.regions, tree.AsLoading(e).Region())
	case e.Op == tree.OpCall || e.Op == tree.OpEseq:
		return false
	}
	return r.all(e, (*reads).collect)
}

func (r *reads) survive(s *ir.Node) bool {
	switch {
	case s.Op == tree.OpMove && slices.Contains(r.temps, tree.AsMove(s).Target()),
		s.Op == canon.OpMoveCall && (len(r.regions) > 0 || slices.Contains(r.temps, canon.AsMoveCall(s).Target())),
		tree.IsStoring(s.Op) && slices.Contains(r.regions, tree.AsStoring(s).Region()),
		tree.IsCalling(s.Op) && len(r.regions) > 0:
		return false
	}
	return r.all(s, (*reads).survive)
}

func (r *reads) all(n *ir.Node, holds func(*reads, *ir.Node) bool) bool {
	r.budget--
	for _, kid := range n.Kids {
		if !kid.Op.IsAtom() && (r.budget < 0 || !holds(r, kid)) {
			return false
		}
	}
	return true
}

// nested tells whether a list of statements holds a seq.
func nested(statements *ir.Node) bool {
	return slices.ContainsFunc(statements.Kids, func(s *ir.Node) bool { return s.Op == tree.OpSeq })
}

// flatten opens every seq in a list of statements, however deep.
func flatten(statements *ir.Node) *ir.Node {
	flat := &ir.Node{Op: ir.OpList, Span: statements.Span}
	var add func([]*ir.Node)
	add = func(steps []*ir.Node) {
		for _, s := range steps {
			if s.Op == tree.OpSeq {
				add(tree.AsSeq(s).Steps())
			} else {
				flat.Kids = append(flat.Kids, s)
			}
		}
	}
	add(statements.Kids)
	return flat
}
