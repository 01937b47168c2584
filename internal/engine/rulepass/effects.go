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
	if e.Op == tree.OpCall || e.Op == tree.OpEseq {
		return false
	}
	for _, kid := range e.Kids {
		if !pure(kid) {
			return false
		}
	}
	return true
}

// maxForms bounds the forms that Commutes reads, which keeps canonicalize linear.
// Giving up costs no more than a temporary.
const maxForms = 100

// Commutes tells whether the expression e is sure to have the same value
// after the effects in the tree s as before them, and none of its own.
func Commutes(s, e *ir.Node) bool {
	r := reads{budget: maxForms}
	if !r.collect(e) {
		return false
	}
	return r.count == 0 || r.unchangedBy(s)
}

// reads is the temporaries and the loads that an expression depends on.
type reads struct {
	forms  [maxForms]*ir.Node
	count  int
	budget int
}

// collect adds what e reads. It fails if e has an effect, or is too large.
func (r *reads) collect(e *ir.Node) bool {
	r.budget--
	if r.budget < 0 || e.Op == tree.OpCall || e.Op == tree.OpEseq {
		return false
	}
	if e.Op == tree.OpTemp || tree.IsLoading(e.Op) {
		r.forms[r.count] = e
		r.count++
	}
	for _, kid := range e.Kids {
		if !kid.Op.IsAtom() && !r.collect(kid) {
			return false
		}
	}
	return true
}

// unchangedBy tells whether nothing in the tree s can change what was read.
func (r *reads) unchangedBy(s *ir.Node) bool {
	r.budget--
	if r.budget < 0 {
		return false
	}
	for _, read := range r.forms[:r.count] {
		if clobbers(s, read) {
			return false
		}
	}
	for _, kid := range s.Kids {
		if !kid.Op.IsAtom() && !r.unchangedBy(kid) {
			return false
		}
	}
	return true
}

// clobbers tells whether the form s itself, its parts aside, may change what a temporary or a load gives.
func clobbers(s, read *ir.Node) bool {
	if read.Op == tree.OpTemp {
		return assigns(s, tree.AsTemp(read).Name())
	}
	if tree.IsStoring(s.Op) {
		return tree.AsStoring(s).Region() == tree.AsLoading(read).Region()
	}
	return tree.IsCalling(s.Op) || s.Op == canon.OpMoveCall
}

func assigns(s *ir.Node, temp ir.Name) bool {
	switch s.Op {
	case tree.OpMove:
		return tree.AsMove(s).Target() == temp
	case canon.OpMoveCall:
		return canon.AsMoveCall(s).Target() == temp
	}
	return false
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
