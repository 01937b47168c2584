package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
)

// tidyBlocks, from ssa to ssa, simplifies the control-flow graph. It removes a join that only
// forwards its phis to another join, and a branch whose arms are empty and lead to the same place.
//
//	(block a [...] (jump inner)) (block inner [(phi x.4 ...)] (jump outer))
//	(block a [...] (jump outer))
func tidyBlocks(e *ssa.Editor) edit {
	var users users
	return func() {
		usersAreKnown := false // few functions need them
		// From the last block up, so that each jump is redirected once.
		for b := ssa.BlockID(len(e.Blocks) - 1); b >= 0; b-- {
			switch {
			case e.ExitValue(b).Op == ssa.Branch:
				mergeArms(e, b)
			case isEmptyJoin(e.Original, b):
				if !usersAreKnown {
					users.find(e.Original)
					usersAreKnown = true
				}
				if onlyForwardsPhis(e.Original, &users, b) {
					bypass(e, b)
				}
			}
		}
	}
}

// isEmptyJoin is true of a join that has only phis and a jump, which is not to a header.
func isEmptyJoin(f *ssa.Func, b ssa.BlockID) bool {
	block, exit := &f.Blocks[b], f.Exit(b)
	if !isJoin(block) {
		return false
	}
	onlyJumps := firstNonPhi(f, b) == exit && f.Values[exit].Op == ssa.Jump
	return onlyJumps && !f.Blocks[block.Succs[0]].IsHeader()
}

func onlyForwardsPhis(f *ssa.Func, users *users, b ssa.BlockID) bool {
	exit := f.Exit(b)
	return !slices.ContainsFunc(f.Phis(b), func(phi ssa.ID) bool {
		return slices.ContainsFunc(users.of(phi), func(user ssa.ID) bool { return user != exit })
	})
}

// bypass makes a join's predecessors jump straight to its successor.
func bypass(e *ssa.Editor, b ssa.BlockID) {
	var operands []ssa.ID
	for _, pred := range e.Blocks[b].Preds {
		operands = append(operands[:0], e.Operands(e.ExitValue(b))...)
		for i, v := range operands {
			if e.Values[v].Block == b {
				operands[i] = e.Incoming(v, pred)
			}
		}
		e.SetJump(pred, e.Blocks[b].Succs[0], operands...)
	}
}

func mergeArms(e *ssa.Editor, b ssa.BlockID) {
	yes, no := &e.Blocks[e.Blocks[b].Succs[0]], &e.Blocks[e.Blocks[b].Succs[1]]
	first, second := &e.Values[yes.Code[0]], &e.Values[no.Code[0]]
	bothEmpty := first.Op == ssa.Jump && second.Op == ssa.Jump
	if bothEmpty && yes.Succs[0] == no.Succs[0] && slices.Equal(e.Operands(first), e.Operands(second)) {
		e.SetJump(b, yes.Succs[0], e.Operands(first)...)
	}
}
