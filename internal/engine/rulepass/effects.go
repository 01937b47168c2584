package rulepass

import (
	"slices"

	"github.com/nano/nano/internal/base/formula"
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
	return r.collect(e) && (r.count == 0 || r.survive(s))
}

// reads is the temporaries and the loads that an expression depends on.
type reads struct {
	forms  [lookAt]*ir.Node
	count  int
	budget int
}

func (r *reads) collect(e *ir.Node) bool {
	if r.budget--; r.budget < 0 || e.Op == tree.OpCall || e.Op == tree.OpEseq {
		return false
	}
	if e.Op == tree.OpTemp || tree.IsLoading(e.Op) {
		r.forms[r.count] = e
		r.count++
	}
	return !slices.ContainsFunc(e.Kids, func(kid *ir.Node) bool { return !kid.Op.IsAtom() && !r.collect(kid) })
}

func (r *reads) survive(s *ir.Node) bool {
	if r.budget--; r.budget < 0 || slices.ContainsFunc(r.forms[:r.count], func(read *ir.Node) bool { return spoils(s, read) }) {
		return false
	}
	return !slices.ContainsFunc(s.Kids, func(kid *ir.Node) bool { return !kid.Op.IsAtom() && !r.survive(kid) })
}

// spoils tells whether the form s itself, its parts aside, may change what a temporary or a load gives.
func spoils(s, read *ir.Node) bool {
	if read.Op == tree.OpTemp {
		name := tree.AsTemp(read).Name()
		return s.Op == tree.OpMove && tree.AsMove(s).Target() == name || s.Op == canon.OpMoveCall && canon.AsMoveCall(s).Target() == name
	}
	return tree.IsCalling(s.Op) || s.Op == canon.OpMoveCall ||
		tree.IsStoring(s.Op) && tree.AsStoring(s).Region() == tree.AsLoading(read).Region()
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
