package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// hoistInvariants, from ssa to ssa, is loop-invariant code motion (LICM):
// it computes before a loop what is the same in each iteration.
//
//	(block loop [(phi i.4 ...) (move n.5 (load length (temp a.1))) (check (ult (temp i.4) (temp n.5)) ...) ...
//	(move n.5 (load length (temp a.1))) (jump loop) (block loop [(phi i.4 ...) (check ...) ...
//
// A value that can fault moves only from the start of the header, where nothing visible comes before it.
// So the program faults at the same point in its output, and only if it would have anyway.
func hoistInvariants(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	x := findEffects(p)
	return eachFunc(c, p, hasLoops, func(e *ssa.Editor) edit { return (&hoister{Editor: e, effects: x}).run })
}

type hoister struct {
	*ssa.Editor
	*effects
	frequency frequency
	loops     []loopEffect
	uses      []int32
}

func (h *hoister) run() {
	f := h.Original
	h.frequency.estimate(h.callGraph, f)
	h.loops = h.ofLoops(f, h.loops)
	h.uses = f.Uses()
	for b := range ssa.BlockID(len(f.Blocks)) {
		if f.Blocks[b].Loop == 0 {
			continue
		}
		first := f.Blocks[b].IsHeader()
		for v, end := firstNonPhi(f, b), f.Exit(b); v < end; v++ {
			h.reassociate(v)
			moved := h.hoist(v, first)
			if !moved && h.isVisible(&f.Values[v]) {
				first = false
			}
		}
	}
}

// isVisible tells whether it matters that a fault comes after a value and not before it.
func (h *hoister) isVisible(value *ssa.Value) bool {
	if value.Op.IsStore() {
		return h.readAtFault.Has(value.Aux)
	}
	return value.Op.HasEffect()
}

// isProfitable tells whether a block runs often enough for one of its values to deserve a register throughout a loop.
func (h *hoister) isProfitable(b ssa.BlockID, loop ssa.Loop) bool {
	return h.frequency[b] > h.frequency[loop.Preheader]*h.loops[loop.Header].registerCost()
}

// hoist moves a value out of as many loops as it pays to. first says that nothing visible can come before it in its loop.
func (h *hoister) hoist(v ssa.ID, first bool) (moved bool) {
	f := h.Original
	value := h.Refresh(v)
	best := value.Block
	header := f.Blocks[value.Block].Loop
	for range hotLevels {
		if header == 0 || !h.canLeave(value, f.LoopAt(header), first) {
			break
		}
		loop := f.LoopAt(header)
		if h.isProfitable(value.Block, loop) && h.frequency[loop.Preheader] < h.frequency[best] {
			best = loop.Preheader
		}
		header = outerLoop(f, header)
		first = false
	}
	if best == value.Block {
		return false
	}
	h.Move(v, f.Exit(best))
	return true
}

func (h *hoister) canLeave(value *ssa.Value, loop ssa.Loop, first bool) bool {
	for _, operand := range h.Operands(value) {
		if !isInvariant(&h.Func, loop, operand) {
			return false
		}
	}
	op := value.Op
	switch {
	case op == ssa.Div || op == ssa.Rem:
		divisor, ok := h.Constant(value.Args[1])
		cannotFault := ok && divisor != 0
		return first || cannotFault
	case op == ssa.Load && value.Aux == h.length && !h.arraysMayBeNil && mayBeArray(h.Values[value.Args[0]].Op):
		return true // an array has its length before anything can name it
	case op.IsLoad():
		mayChange := h.loops[loop.Header].writes.Has(value.Aux)
		cannotFault := isStaticOrFrame(&h.Func, value.Args[0])
		return !mayChange && (first || cannotFault)
	case op.IsApply():
		return first || !h.Operators.Get(value.Form()).MayFault
	case op == ssa.Check:
		return first
	}
	return op.IsOperator()
}

// mayBeArray is true of what comes from elsewhere, as an array does, and is not an address worked out here.
func mayBeArray(op ssa.Op) bool {
	return op == ssa.Param || op == ssa.Phi || op == ssa.Load || op == ssa.Call
}

// reassociate turns (i + a) + b into i + (a + b), and likewise for differences, where a and b are invariant.
func (h *hoister) reassociate(v ssa.ID) {
	outer := *h.Refresh(v)
	loop := h.LoopAt(h.Blocks[outer.Block].Loop)
	sum, b, ok := h.splitSum(loop, outer)
	if !ok {
		return
	}
	hasOneUse := int(sum) < len(h.uses) && h.uses[sum] == 1
	if !hasOneUse || !h.isProfitable(outer.Block, loop) {
		return
	}
	inner := h.Values[sum]
	i, a, ok := h.splitSum(loop, inner)
	if !ok {
		return
	}
	isFreeOffset := h.Values[b].Op == ssa.Const && h.Values[i].Op == ssa.Shl // of an element's address
	if isFreeOffset {
		return
	}
	op := ssa.Add
	if inner.Op != outer.Op {
		op = ssa.Sub
	}
	invariant := h.Compute(h.Exit(loop.Preheader), op, a, b)
	h.Values[v].Op = inner.Op
	h.Values[v].Args = [2]ssa.ID{i, invariant}
}

// splitSum recognises varying + invariant, in either order, and varying - invariant.
func (h *hoister) splitSum(loop ssa.Loop, sum ssa.Value) (varying, invariant ssa.ID, ok bool) {
	if sum.Op != ssa.Add && sum.Op != ssa.Sub {
		return ssa.None, ssa.None, false
	}
	varying, invariant = sum.Args[0], sum.Args[1]
	if sum.Op == ssa.Add && isInvariant(&h.Func, loop, varying) {
		varying, invariant = invariant, varying
	}
	ok = !isInvariant(&h.Func, loop, varying) && isInvariant(&h.Func, loop, invariant)
	return varying, invariant, ok
}
