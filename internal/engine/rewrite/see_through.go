package rewrite

import (
	"slices"

	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// In SSA form a step computes one operator, so no nested pattern would ever fit. But a temporary is set once,
// and so means the same wherever it is read. A pattern therefore sees through it, to what it was set to.
//
//	(move t.2 (add (temp x.1) (const 1)))
//	(move t.3 (add (temp t.2) (const 2)))     fits (add (add x (const j)) (const k))
//
// The blocks are in an order in which a temporary is set before it is read, but by a phi. So one sweep is enough.

// normalizeSSA is normalize, and also keeps track of what each temporary is set to.
func (w *rewriter) normalizeSSA(old *ir.Node) *ir.Node {
	n := w.builder.Map(old, w.normalizeSSA)
	if n.Op == tree.OpTemp {
		n = w.forward(n)
	}
	if n.Op == tree.OpBranch || n.Op == tree.OpCheck {
		n = w.keepTest(n)
	}
	n = w.rewriteRoot(n)
	if n.Op == tree.OpMove && !readsMemory(tree.AsMove(n).Value()) {
		move := tree.AsMove(n)
		w.values[move.Target()] = definition{move.Value(), n != old}
	}
	return n
}

// definition is what a temporary was set to.
type definition struct {
	value       *ir.Node
	isRewritten bool
}

// forward gives the constant or the other temporary that rules have made of a temporary, if they have.
// Any other move of a constant stays, since a pass put it there to keep the constant in a register.
func (w *rewriter) forward(temp *ir.Node) *ir.Node {
	set := w.values[tree.AsTemp(temp).Name()]
	if !set.isRewritten {
		return temp
	}
	_, isConstant := operator.ConstantBits(set.value)
	if isConstant || set.value.Op == tree.OpTemp {
		return set.value
	}
	return temp
}

// keepTest mends a branch or a check whose comparison rules have turned into some other value, such as a constant.
func (w *rewriter) keepTest(n *ir.Node) *ir.Node {
	test := n.Kids[0]
	if tree.IsComparison(test.Op) {
		return n
	}
	b := w.builder.From(n)
	kids := slices.Clone(n.Kids)
	kids[0] = tree.NewComparison(b, tree.OpNe, test, tree.NewConst(b, 0))
	return b.Form(n.Op, kids...)
}

// readsMemory is true of an expression that may give another value if it is computed again later.
func readsMemory(e *ir.Node) bool {
	return tree.IsLoading(e.Op) || slices.ContainsFunc(e.Kids, readsMemory)
}

// unfold replaces each temporary by its value, where the pattern asks for a form other than temp.
func (w *rewriter) unfold(p *Pattern, n *ir.Node) *ir.Node {
	heads := p.Heads()
	if n.Op == tree.OpTemp && len(heads) > 0 && !slices.Contains(heads, tree.OpTemp) {
		set, ok := w.values[tree.AsTemp(n).Name()]
		if ok {
			n = set.value
		}
	}
	if p.Kind != List && !slices.Contains(heads, n.Op) {
		return n
	}
	result := n
	for i, kid := range p.Kids {
		at := placeOf(i, p.Kids, len(n.Kids))
		if at < 0 || at >= len(n.Kids) {
			continue
		}
		unfolded := w.unfold(kid, n.Kids[at])
		if unfolded == n.Kids[at] {
			continue
		}
		if result == n {
			result = w.builder.Copy(n)
		}
		result.Kids[at] = unfolded
	}
	return result
}

// placeOf gives which of so many items the pattern i must fit. It is -1 between two splices, where that is open.
func placeOf(i int, patterns []*Pattern, items int) int {
	isSplice := func(p *Pattern) bool { return p.Splice }
	switch {
	case !slices.ContainsFunc(patterns[:i+1], isSplice):
		return i
	case !slices.ContainsFunc(patterns[i:], isSplice):
		return items - (len(patterns) - i)
	}
	return -1
}
