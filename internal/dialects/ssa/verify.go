package ssa

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/pass"
)

// verify checks that each block is phis, steps and one exit; that edges and phis agree; that every
// use is dominated by its definition; that every call has a callee; and that kinds agree.
// It takes nothing from the Editor on trust: the dominators that it relies on are checked against the edges.
func verify(c *pass.Context, p *Program) error {
	if p.misfit != nil {
		return p.misfit.why
	}
	index := p.Index()
	return c.Each(len(p.Funcs), func(_, i int) error {
		f := p.Funcs[i]
		for b := range BlockID(len(f.Blocks)) {
			problem := f.checkBlock(b)
			if problem != "" {
				return c.Broken(f.Span, "in function %s, block %d %s", p.Names[f.Name], b+1, problem)
			}
		}
		for _, block := range f.Blocks {
			for _, v := range block.Code {
				problem := p.checkValue(f, v, index)
				if problem != "" {
					return c.Broken(f.Values[v].Span, "in function %s, %s", p.Names[f.Name], problem)
				}
			}
		}
		wrong := p.checkKinds(f, index)
		if wrong != nil {
			return c.Broken(wrong.Span, "in function %s, this is given a value of the wrong kind", p.Names[f.Name])
		}
		return nil
	})
}

func (f *Func) checkBlock(b BlockID) (problem string) {
	block := &f.Blocks[b]
	if len(block.Code) == 0 || !f.ExitValue(b).Op.IsExit() {
		return "has no exit"
	}
	phis := len(f.Phis(b))
	for i, v := range block.Code {
		value := &f.Values[v]
		canBeInBlock := value.Op != Removed && value.Op != Set && !value.Op.IsLeaf()
		switch {
		case value.Block != b || !canBeInBlock:
			return "holds a value that is not its own"
		case value.Op.IsExit() && i < len(block.Code)-1:
			return "has an exit in its middle"
		case value.Op == Phi && (i >= phis || int(value.Aux) != i):
			return "has a phi out of place"
		}
	}
	for _, s := range f.Succs(b) {
		if !slices.Contains(f.Blocks[s].Preds, b) {
			return "is missing from its successor's predecessors"
		}
	}
	return f.checkPreds(b, phis)
}

func (f *Func) checkPreds(b BlockID, phis int) (problem string) {
	block := &f.Blocks[b]
	if (b == 0) != (len(block.Preds) == 0) {
		return "cannot be reached, or is the entry and can"
	}
	for i, pred := range block.Preds {
		exit := f.ExitValue(pred)
		isLatch := i == 1 && pred == block.End-1 && f.Dominates(b, pred)
		switch {
		case !slices.Contains(f.Succs(pred), b):
			return "has a predecessor that does not lead to it"
		case exit.Op == Branch && len(block.Preds)+phis > 1:
			return "follows a branch, and is a join too"
		case exit.Op == Jump && len(f.Operands(exit)) != phis:
			return fmt.Sprintf("has %d phis, and a jump brings it %d values", phis, len(f.Operands(exit)))
		case !f.Dominates(block.Dom, pred):
			return "can be reached around its dominator"
		case pred >= b && !isLatch:
			return "is reached from below, but not by the latch of its loop"
		}
	}
	return ""
}

func (p *Program) checkValue(f *Func, v ID, index []int) (problem string) {
	value := &f.Values[v]
	for _, operand := range f.Operands(value) {
		used := &f.Values[operand]
		switch {
		case !used.Op.HasResult() || used.Op == Variable:
			return "this uses what has no value"
		case operand >= v || !f.Dominates(used.Block, value.Block):
			return "this uses a value that is not set on every path to it"
		}
	}
	callee, count := Symbol(value.Aux), len(f.Operands(value))
	if value.Op == Check {
		callee = p.Faults[value.Aux].Handler
	} else if !value.Op.IsCall() {
		return ""
	}
	var exists bool
	if index[callee] >= 0 {
		exists = p.Funcs[index[callee]].Params == count
	} else {
		exists = p.IsSystemCall(callee)
	}
	if !exists {
		return fmt.Sprintf("there is no function %s with %d parameters", p.Names[callee], count)
	}
	return ""
}
