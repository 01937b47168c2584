package selection

import (
	"slices"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// A target may have dozens of tiles for add, and most of them want a certain form as an operand.
// So select looks at the top two levels of a tree, and tries only the tiles that agree with them.

// shape is the form at the root of a tree, and then those of its kids.
type shape [4]ir.Op

// candidates are the tiles and the modes that may match the trees of one shape, in the order of the spec.
type candidates struct{ tiles, modes []*tile }

var noCandidates candidates

// candidatesFor works them out for the first tree of each shape.
func (s *selector) candidatesFor(n *ir.Node) *candidates {
	if n.Op == tree.OpTemp {
		return &noCandidates
	}
	key := shape{n.Op}
	for i, kid := range n.Kids {
		key[1+i] = kid.Op
	}
	found := s.byShape[key]
	if found == nil {
		found = &candidates{agreeing(s.headedBy(n.Op), n), agreeing(s.modes.headedBy(n.Op), n)}
		s.byShape[key] = found
	}
	return found
}

// agreeing keeps the tiles that allow the forms of n's kids.
func agreeing(tiles []*tile, n *ir.Node) []*tile {
	disagrees := func(t *tile) bool {
		for i, kid := range t.pattern.Kids {
			heads := kid.Heads()
			if len(heads) > 0 && !slices.Contains(heads, n.Kids[i].Op) {
				return true
			}
		}
		return false
	}
	return slices.DeleteFunc(slices.Clone(tiles), disagrees)
}
