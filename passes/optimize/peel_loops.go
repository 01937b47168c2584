package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// maxPeeled is the largest loop that is peeled, in values.
const maxPeeled = 100

// peeler, from ssa to ssa, puts a copy of a loop's first turn before it, if each turn repeats a check
// or a load that could not be hoisted. The copy dominates the loop, so number-values drops the repeats.
//
//	repeat (check(i); check(k); ...) until done
//	check(i); check(k); ...; while not done do (check(i); ...)
type peeler struct{ *ssa.Editor }

func (peeler) growth(f *ssa.Func, loop ssa.Loop) int {
	if loopSize(f, loop) > maxPeeled {
		return 0
	}
	repeats := func(v *ssa.Value) bool {
		if v.Op != ssa.Check && !v.Op.IsLoad() || !runsEachTurn(f, loop, v) || !isInvariant(f, loop, v.Args[0]) {
			return false
		}
		if v.Op == ssa.Check {
			return isInvariant(f, loop, v.Args[1])
		}
		return !loopHas(f, loop, func(store *ssa.Value) bool { return store.Op.IsStore() && store.Aux == v.Aux })
	}
	if !loopHas(f, loop, repeats) {
		return 0
	}
	return loopSize(f, loop)
}

func (p peeler) copy(loop ssa.Loop) {
	first, _ := cloneTurn(p.Editor, loop, loop.Header)
	p.Redirect(loop.Preheader, 0, first)
}
