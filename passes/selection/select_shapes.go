package selection

import (
	"slices"

	"github.com/nano/nano/ir"
)

// A target may have dozens of tiles for add, and most of them want a certain form as an operand.
// So select looks at the top two levels of a tree, and tries only the tiles that agree with them.

// A shape is the form at the root of a tree, and then those of its kids.
// The shapes that have been met are a trie, with a level for each.
type shape struct {
	next []*shape // by form
	// The tiles and the modes that may match, in the order of the spec.
	tiles, modes []*tile
	isKnown      bool
}

func (s *shape) followedBy(op ir.Op) *shape {
	if int(op) >= len(s.next) {
		s.next = append(s.next, make([]*shape, int(op)+1-len(s.next))...)
	}
	if s.next[op] == nil {
		s.next[op] = new(shape)
	}
	return s.next[op]
}

// shapeOf finds a tree's shape, and works out its tiles if it is the first to have it.
func (s *selector) shapeOf(n *ir.Node) *shape {
	found := s.shapes.followedBy(n.Op)
	for _, kid := range n.Kids {
		found = found.followedBy(kid.Op)
	}
	if !found.isKnown {
		found.tiles = agreeing(s.byHead.For(n.Op), n)
		found.modes = agreeing(s.modes.For(n.Op), n)
		found.isKnown = true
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
