package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
)

// reuseSteps, from ssa to ssa, ends an induction variable's live range at its increment,
// so that one register serves both it and its next value.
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
				next := incrementOf(f, &users, phi)
				if next != ssa.None {
					reuseStep(e, loop, induction{phi: phi, next: next, stride: f.Values[next].Args[1]}, &users)
				} else {
					delayIncrement(e, loop, phi, &users)
				}
			}
		}
	}
}

// incrementOf gives the first sum of a phi and a constant that a jump in its loop passes on, or None.
func incrementOf(f *ssa.Func, users *users, phi ssa.ID) ssa.ID {
	header := f.Values[phi].Block
	isJumpInLoop := func(v ssa.ID) bool { return f.Values[v].Op == ssa.Jump && f.Blocks[f.Values[v].Block].Loop == header }
	for _, use := range users.of(phi) {
		base, _ := f.Offset(use)
		if base == phi && slices.ContainsFunc(users.of(use), isJumpInLoop) {
			return use
		}
	}
	return ssa.None
}

// reuseStep rewrites the late uses of a variable, those after its increment, in terms of its next value.
func reuseStep(e *ssa.Editor, loop ssa.Loop, i induction, users *users) {
	f := e.Original
	isLate := func(use ssa.ID) bool { return use > i.next && f.Dominates(f.Values[i.next].Block, f.Values[use].Block) }
	// A use is free to rewrite if it adds a constant anyway, or is outside the loop.
	isFree := func(use ssa.ID) bool {
		base, _ := f.Offset(use)
		value := &f.Values[use]
		isAddress := value.Op.IsAccess() && value.Args[1] != i.phi
		return base == i.phi || isAddress || !loop.Has(value.Block)
	}
	if slices.ContainsFunc(users.of(i.phi), func(use ssa.ID) bool { return isLate(use) && !isFree(use) }) {
		repeatIncrement(e, loop, i, users.of(i.phi))
		return
	}
	// fromNext computes the variable plus k, just before a use.
	fromNext := func(use ssa.ID, k int32) ssa.ID {
		step := f.Values[i.stride].Aux
		return e.Compute(use, ssa.Add, i.next, e.Int(k-step))
	}
	for _, use := range users.of(i.phi) {
		base, k := f.Offset(use)
		addsConstant := base == i.phi
		switch {
		case isLate(use) && addsConstant:
			e.Replace(use, fromNext(use, k))
		case isLate(use):
			redirectUse(e, use, i.phi, fromNext(use, 0))
		case addsConstant && use != i.next && isOnlyAnAddress(f, users, use):
			// Each access will add the offset itself, and that may be late.
			for _, access := range users.of(use) {
				if isLate(access) {
					redirectUse(e, access, use, fromNext(access, k))
				}
			}
		}
	}
}

// repeatIncrement repeats an increment at the bottom test, after the variable's last use. That is cheaper than a move and a jump.
func repeatIncrement(e *ssa.Editor, loop ssa.Loop, i induction, uses []ssa.ID) {
	f := e.Original
	t, ok := findBottomTest(f, loop)
	if !ok || f.Incoming(i.phi, loop.Latch) != i.next || uses[len(uses)-1] >= f.Exit(t.block) {
		return
	}
	next := e.Compute(f.Exit(t.block), ssa.Add, i.phi, i.stride)
	redirectUse(e, f.Exit(t.block), i.next, next)
	redirectUse(e, f.Exit(loop.Latch), i.next, next)
}

// delayIncrement computes a phi's next value last, if the phi is still in use after it and nothing else needs it.
func delayIncrement(e *ssa.Editor, loop ssa.Loop, phi ssa.ID, users *users) {
	f := e.Original
	next, uses := f.Incoming(phi, loop.Latch), users.of(phi)
	t, ok := findBottomTest(f, loop)
	if !ok {
		return
	}
	canMove := e.Values[next].Op.IsPure() && f.Values[next].Block == t.block && len(users.of(next)) == 1
	if !canMove {
		return
	}
	lastUse := uses[len(uses)-1]
	if next < lastUse && lastUse < f.Exit(t.block) {
		e.Move(next, f.Exit(t.block))
	}
}

// redirectUse replaces from with to in the operands of use.
func redirectUse(e *ssa.Editor, use, from, to ssa.ID) {
	operands := e.Operands(&e.Values[use])
	for n := range operands {
		if operands[n] == from {
			operands[n] = to
		}
	}
}
