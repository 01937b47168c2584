package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// hoistInvariants, from ssa to ssa, computes before a loop what is the same in each turn.
//
//	(block loop [(phi i.4 ...) (move n.5 (load length (temp a.1))) (check (ult (temp i.4) (temp n.5)) ...) ...
//	(move n.5 (load length (temp a.1))) (jump loop) (block loop [(phi i.4 ...) (check ...) ...
//
// What can fault moves only from the start of the header, where it was sure to
// come first. So a fault comes at the same point in the output, and only if it would have.
func hoistInvariants(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	x := findEffects(p)
	return eachFunc(c, p, hasLoops, func(e *ssa.Editor) edit { return (&hoister{Editor: e, effects: x}).run })
}

type hoister struct {
	*ssa.Editor
	*effects
	weights weights
	loops   []loopEffect
	uses    []int32
}

func (h *hoister) run() {
	f := h.Original
	h.weights.weigh(h.callGraph, f)
	h.loops, h.uses = h.ofLoops(f, h.loops), f.Uses()
	for b := range ssa.BlockID(len(f.Blocks)) {
		if f.Blocks[b].Loop == 0 {
			continue
		}
		first := f.Blocks[b].End != 0
		for v, end := firstStep(f, b), f.Exit(b); v < end; v++ {
			h.regroup(v)
			if value := &f.Values[v]; !h.hoist(v, first) && value.Op.HasEffect() {
				first = first && value.Op.IsStore() && !h.atFault.Has(value.Aux)
			}
		}
	}
}

// hoist moves a value out of as many loops as it pays to. first says that nothing visible can come before it in its loop.
func (h *hoister) hoist(v ssa.ID, first bool) (moved bool) {
	f, value := h.Original, h.Refresh(v)
	to, header := ssa.BlockID(-1), f.Blocks[value.Block].Loop
	for range maxLoopDepth {
		if header == 0 || !h.canLeave(value, f.LoopAt(header), first) {
			break
		}
		preheader := f.Blocks[header].Preds[0]
		if h.weights[value.Block] > h.weights[preheader]*h.loops[header].keepingCost() && (to < 0 || h.weights[preheader] < h.weights[to]) {
			to = preheader
		}
		header, first = outerLoop(f, header), false
	}
	if to >= 0 {
		h.Move(v, f.Exit(to))
	}
	return to >= 0
}

func (h *hoister) canLeave(value *ssa.Value, loop ssa.Loop, first bool) bool {
	for _, operand := range h.Operands(value) {
		if !isInvariant(&h.Func, loop, operand) {
			return false
		}
	}
	switch op := value.Op; {
	case op == ssa.Div || op == ssa.Rem:
		divisor, ok := h.Constant(value.Args[1])
		return first || ok && divisor != 0
	case op == ssa.Load && value.Aux == h.length && isOpaque(h.Values[value.Args[0]].Op):
		return true // an array is never nil, and has its length before anything can name it
	case op.IsLoad():
		return !h.loops[loop.Header].writes.Has(value.Aux) && (first || isSlot(&h.Func, value.Args[0]))
	}
	return value.Op.IsOperator() || value.Op == ssa.Check && first
}

// isOpaque is true of what comes from elsewhere, as an array does, and is not an address worked out here.
func isOpaque(op ssa.Op) bool {
	return op == ssa.Param || op == ssa.Phi || op == ssa.Load || op == ssa.Call
}

// regroup turns (i + a) + b into i + (a + b), and likewise for differences, where a and b are invariant.
func (h *hoister) regroup(v ssa.ID) {
	outer := *h.Refresh(v)
	loop := h.LoopAt(h.Blocks[outer.Block].Loop)
	split := func(sum ssa.Value) (varying, fixed ssa.ID, ok bool) {
		if varying, fixed = sum.Args[0], sum.Args[1]; sum.Op == ssa.Add && isInvariant(&h.Func, loop, varying) {
			varying, fixed = fixed, varying
		}
		return varying, fixed, (sum.Op == ssa.Add || sum.Op == ssa.Sub) && !isInvariant(&h.Func, loop, varying) && isInvariant(&h.Func, loop, fixed)
	}
	sum, b, ok := split(outer)
	if !ok || int(sum) >= len(h.uses) || h.uses[sum] != 1 || h.weights[outer.Block] <= h.weights[loop.Preheader]*h.loops[loop.Header].keepingCost() {
		return
	}
	inner := h.Values[sum]
	i, a, ok := split(inner)
	// A constant on top of an address is a free offset.
	if !ok || h.Values[b].Op == ssa.Const && h.Values[i].Op == ssa.Shl {
		return
	}
	op := ssa.Add
	if inner.Op != outer.Op {
		op = ssa.Sub
	}
	fixed := h.Compute(h.Exit(loop.Preheader), op, a, b)
	h.Values[v].Op, h.Values[v].Args = inner.Op, [2]ssa.ID{i, fixed}
}
