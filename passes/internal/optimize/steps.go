package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
)

// reuseSteps, from ssa to ssa, ends the life of an induction variable at its step, so that one register serves both.
//
//	(move i.5 (add (temp i.4) (const 1))) ... (move t.7 (add (temp i.4) (const 8)))
//	(move i.5 (add (temp i.4) (const 1))) ... (move t.7 (add (temp i.5) (const 7)))
//
// It does so where that costs nothing in the loop. simplify would undo it.
func reuseSteps(e *ssa.Editor) edit {
	var users users
	return func() {
		f := e.Original
		users.find(f)
		for loop := range f.Loops() {
			for _, phi := range f.Phis(loop.Header) {
				if i, ok := inductionOf(f, loop, phi); ok && f.Values[i.stride].Op == ssa.Const {
					reuseStep(e, loop, i, users.of(phi))
				}
			}
		}
	}
}

func reuseStep(e *ssa.Editor, loop ssa.Loop, i induction, uses []ssa.ID) {
	f := e.Original
	isLate := func(use ssa.ID) bool { return use > i.next && f.Dominates(f.Values[i.next].Block, f.Values[use].Block) }
	isFree := func(use ssa.ID) bool {
		base, _ := f.Offset(use)
		value := &f.Values[use]
		return base == i.phi || !loop.Has(value.Block) || value.Op.IsAccess() && value.Args[1] != i.phi
	}
	if slices.ContainsFunc(uses, func(use ssa.ID) bool { return isLate(use) && !isFree(use) }) {
		return
	}
	step := f.Values[i.stride].Aux
	for _, use := range uses {
		if !isLate(use) {
			continue
		}
		if base, k := f.Offset(use); base == i.phi {
			offset := e.Int(k - step)
			e.Values[use].Args = [2]ssa.ID{i.next, offset}
			e.Touch()
			continue
		}
		old := e.Compute(use, ssa.Add, i.next, e.Int(-step))
		operands := e.Operands(&e.Values[use])
		for k := range operands {
			if operands[k] == i.phi {
				operands[k] = old
			}
		}
	}
}
