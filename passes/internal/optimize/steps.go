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
					reuseStep(e, loop, i, &users)
				}
			}
		}
	}
}

func reuseStep(e *ssa.Editor, loop ssa.Loop, i induction, users *users) {
	f := e.Original
	isLate := func(use ssa.ID) bool { return use > i.next && f.Dominates(f.Values[i.next].Block, f.Values[use].Block) }
	isFree := func(use, v ssa.ID) bool {
		base, _ := f.Offset(use)
		value := &f.Values[use]
		return base == i.phi || !loop.Has(value.Block) || value.Op.IsAccess() && value.Args[1] != v
	}
	if slices.ContainsFunc(users.of(i.phi), func(use ssa.ID) bool { return isLate(use) && !isFree(use, i.phi) }) {
		return
	}
	// rebase makes a use of the variable plus k one of its next value.
	rebase := func(use, v ssa.ID, k int32) {
		same := e.Compute(use, ssa.Add, i.next, e.Int(k-f.Values[i.stride].Aux))
		operands := e.Operands(&e.Values[use])
		for n := range operands {
			if operands[n] == v {
				operands[n] = same
			}
		}
	}
	for _, use := range users.of(i.phi) {
		base, k := f.Offset(use)
		if base != i.phi && isLate(use) {
			rebase(use, i.phi, 0)
		} else if base == i.phi && isLate(use) {
			e.Replace(use, e.Compute(use, ssa.Add, i.next, e.Int(k-f.Values[i.stride].Aux)))
		} else if base == i.phi && use != i.next && isOffset(f, users, use) {
			// An offset is added where it is used, which may be late.
			for _, access := range users.of(use) {
				if isLate(access) {
					rebase(access, use, k)
				}
			}
		}
	}
}
