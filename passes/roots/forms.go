package roots

import (
	"iter"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/canon"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// Small helpers for reading and building the forms of cfg.

// stepsOf yields a function's statements and exits.
func stepsOf(function *ir.Node) iter.Seq[*ir.Node] {
	return func(yield func(*ir.Node) bool) {
		for _, n := range cfg.AsFunction(function).Blocks() {
			block := cfg.AsBlock(n)
			for _, step := range block.Steps() {
				if !yield(step) {
					return
				}
			}
			if !yield(block.Exit()) {
				return
			}
		}
	}
}

// asCall takes any form of call apart.
func asCall(step *ir.Node) (callee ir.Name, args []*ir.Node, ok bool) {
	switch step.Op {
	case tree.OpDoCall:
		return tree.AsDoCall(step).Callee(), tree.AsDoCall(step).Args(), true
	case canon.OpMoveCall:
		return canon.AsMoveCall(step).Callee(), canon.AsMoveCall(step).Args(), true
	case cfg.OpTailCall:
		return cfg.AsTailCall(step).Callee(), cfg.AsTailCall(step).Args(), true
	}
	return ir.Name{}, nil, false
}

// targetOf gives the temporary that a step sets.
func targetOf(step *ir.Node) (temp ir.Name, ok bool) {
	switch step.Op {
	case tree.OpMove:
		return tree.AsMove(step).Target(), true
	case canon.OpMoveCall:
		return canon.AsMoveCall(step).Target(), true
	}
	return ir.Name{}, false
}

// addressOperands gives those operands of an expression from which it may derive an address.
func addressOperands(n *ir.Node) []*ir.Node {
	switch n.Op {
	case tree.OpAdd:
		return n.Kids
	case tree.OpSub:
		return n.Kids[:1]
	}
	return nil
}

func store(b *ir.Builder, address, value *ir.Node) *ir.Node {
	return tree.NewStoring(b, tree.OpStore, rootsRegion, address, value)
}

func offset(b *ir.Builder, base *ir.Node, bytes int32) *ir.Node {
	if bytes == 0 {
		return base
	}
	return tree.NewArithmetic(b, tree.OpAdd, base, tree.NewConst(b, bytes))
}
