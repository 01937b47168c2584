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
				if next := stepOf(f, &users, phi); next != ssa.None {
					reuseStep(e, loop, induction{phi: phi, next: next, stride: f.Values[next].Args[1]}, &users)
				} else {
					delayStep(e, loop, phi, &users)
				}
			}
		}
	}
}

// stepOf gives the first sum of a phi and a constant that a jump carries on, or None.
func stepOf(f *ssa.Func, users *users, phi ssa.ID) ssa.ID {
	for _, use := range users.of(phi) {
		if base, _ := f.Offset(use); base == phi && slices.ContainsFunc(users.of(use), func(v ssa.ID) bool {
			return f.Values[v].Op == ssa.Jump && f.Blocks[f.Values[v].Block].Loop == f.Values[phi].Block
		}) {
			return use
		}
	}
	return ssa.None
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
		stepAgain(e, loop, i, users.of(i.phi))
		return
	}
	// rebase makes a use of the variable plus k one of its next value.
	rebase := func(use, v ssa.ID, k int32) {
		redirectUse(e, use, v, e.Compute(use, ssa.Add, i.next, e.Int(k-f.Values[i.stride].Aux)))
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

// stepAgain repeats a step at the bottom test, after the variable's last use. That is cheaper than a move and a jump.
func stepAgain(e *ssa.Editor, loop ssa.Loop, i induction, uses []ssa.ID) {
	f := e.Original
	t, ok := findBottomTest(f, loop)
	if !ok || f.Incoming(i.phi, loop.Latch) != i.next || uses[len(uses)-1] >= f.Exit(t.block) {
		return
	}
	next := e.Compute(f.Exit(t.block), ssa.Add, i.phi, i.stride)
	redirectUse(e, f.Exit(t.block), i.next, next)
	redirectUse(e, f.Exit(loop.Latch), i.next, next)
}

// delayStep computes a phi's next value last, if the phi is still in use after it and nothing else needs it.
func delayStep(e *ssa.Editor, loop ssa.Loop, phi ssa.ID, users *users) {
	f := e.Original
	next, uses := f.Incoming(phi, loop.Latch), users.of(phi)
	t, ok := findBottomTest(f, loop)
	if ok && e.Values[next].Op.IsOperator() && f.Values[next].Block == t.block && len(users.of(next)) == 1 &&
		next < uses[len(uses)-1] && uses[len(uses)-1] < f.Exit(t.block) {
		e.Move(next, f.Exit(t.block))
	}
}

// redirectUse makes one value use another in place of a third.
func redirectUse(e *ssa.Editor, use, from, to ssa.ID) {
	operands := e.Operands(&e.Values[use])
	for n := range operands {
		if operands[n] == from {
			operands[n] = to
		}
	}
}
