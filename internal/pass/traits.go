package pass

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
)

// The traits that a target's spec may list. They say which optimisations pay, and never what is correct.
const (
	// BranchPrediction says that a branch costs almost nothing if its way is guessed, and tens of operators if it is not.
	BranchPrediction = "branch-prediction"
	// ConditionalMove says that a tile chooses between two words with no branch.
	ConditionalMove = "conditional-move"
	// IndexedAddressing says that a load or a store adds a datum or a register, a scaled index and any constant for free.
	IndexedAddressing = "indexed-addressing"
	// BlockMoves says that the target supplies sys.fill and sys.copy, which are faster than a loop over words.
	BlockMoves = "block-moves"
)

var traits = []string{BranchPrediction, ConditionalMove, IndexedAddressing, BlockMoves}

// CheckTrait refuses a name that is not a trait's.
func CheckTrait(name string) error {
	if slices.Contains(traits, name) {
		return nil
	}
	return fmt.Errorf("unknown trait %q; the traits are %s%s", name, diag.Join(traits, "and"), diag.DidYouMean(name, slices.Values(traits)))
}

// TargetHas tells whether the target lists a trait.
func (s *Settings) TargetHas(trait string) bool { return slices.Contains(s.Traits, trait) }
