package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// maxPeeled is the largest loop that is peeled, in values.
const maxPeeled = 100

// peeler, from ssa to ssa, puts a copy of a loop's first iteration before it, if each iteration repeats a check
// or a load that could not be hoisted. The copy dominates the loop, so number-values drops the repeats.
//
//	repeat (check(i); check(k); ...) until done
//	check(i); check(k); ...; while not done do (check(i); ...)
type peeler struct{ *ssa.Editor }

func newPeeler(e *ssa.Editor) peeler { return peeler{e} }

func (peeler) growth(f *ssa.Func, loop ssa.Loop) int {
	size := loopSize(f, loop)
	isRepeated := func(v *ssa.Value) bool { return isInvariantCheckOrLoad(f, loop, v) && runsEveryIteration(f, loop, v) }
	if size > maxPeeled || !loopHas(f, loop, isRepeated) {
		return 0
	}
	return size
}

func isInvariantCheckOrLoad(f *ssa.Func, loop ssa.Loop, v *ssa.Value) bool {
	switch {
	case v.Op == ssa.Check:
		return isInvariant(f, loop, v.Args[0]) && isInvariant(f, loop, v.Args[1])
	case v.Op.IsLoad():
		writesRegion := func(store *ssa.Value) bool { return store.Op.IsStore() && store.Aux == v.Aux }
		return isInvariant(f, loop, v.Args[0]) && !loopHas(f, loop, writesRegion)
	}
	return false
}

func (p peeler) copy(loop ssa.Loop) {
	first, _ := cloneIteration(p.Editor, loop, loop.Header)
	p.Redirect(loop.Preheader, 0, first)
}
