package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// toSSA, from cfg to ssa, gives each assignment a temporary of its own, with a phi where two of them meet.
//
//	(move x.1 (const 1)) ... (move x.1 (const 2)) ... (return (temp x.1))
//	... (phi x.5 [(from then.2 (const 1)) (from else.3 (const 2))]) (return (temp x.5))
//
// The algorithm is in the dialect's rename.go, since every pass that copies code needs it too.
func toSSA(c *pass.Context, t *pass.Tree) (*ssa.Program, error) { return ssa.FromCFG(c, t.Root) }
