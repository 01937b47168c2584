package optimize

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
)

// This is the part of from-ssa that does once, in a dominator, a move that many edges would each have to do.
//
//	if a then (x := 1; y := 0) else if b then (x := 0; y := 1) else if c then (x := 0; y := 0) ...
//	x := 0; y := 0; if a then x := 1 else if b then y := 1 else if c then ...
//
// The second line is how the program was written. In SSA form its first assignments are gone, and the
// constant is an operand on each edge. Coalescing cannot help, and the moves would grow as variables times edges.

// minHoistedMoves is the fewest moves that are replaced by one. The one also runs on paths that do not need it.
const minHoistedMoves = 4

// phiMove is a move that coalescing has left: of a phi's operand, at the end of a predecessor.
type phiMove struct {
	class, source ssa.ID
	phi           ssa.ID
	pred          ssa.BlockID
}

// phiEdge names one operand of a phi.
type phiEdge struct {
	phi  ssa.ID
	pred ssa.BlockID
}

type moveHoister struct {
	*coalescer
	// hoisted has the moves to do before each block's exit, and done the phi operands that they stand for.
	hoisted map[ssa.BlockID][]phiMove
	done    map[phiEdge]bool
	moves   []phiMove
}

func (h *moveHoister) hoistMoves(c *coalescer) {
	h.coalescer = c
	h.hoisted, h.done = nil, nil
	h.findMoves()
	slices.SortFunc(h.moves, func(a, b phiMove) int {
		inPreorder := cmp.Compare(h.Blocks[a.pred].First, h.Blocks[b.pred].First)
		return cmp.Or(cmp.Compare(a.class, b.class), cmp.Compare(a.source, b.source), inPreorder)
	})
	rest := h.moves
	for len(rest) > 0 {
		count := 1
		for count < len(rest) && rest[count].class == rest[0].class && rest[count].source == rest[0].source {
			count++
		}
		h.hoistAll(rest[:count])
		rest = rest[count:]
	}
}

func (h *moveHoister) findMoves() {
	h.moves = h.moves[:0]
	for b := range ssa.BlockID(len(h.Blocks)) {
		for _, phi := range h.Phis(b) {
			class := h.classOf(phi)
			for _, pred := range h.Blocks[b].Preds {
				source := h.Incoming(phi, pred)
				if h.classOf(source) != class {
					h.moves = append(h.moves, phiMove{class, source, phi, pred})
				}
			}
		}
	}
}

// hoistAll replaces equal moves, in preorder, with one. Failing that it tries each half of them.
func (h *moveHoister) hoistAll(moves []phiMove) {
	if len(moves) < minHoistedMoves {
		return
	}
	hoisted := h.tryHoist(moves)
	if !hoisted {
		half := len(moves) / 2
		h.hoistAll(moves[:half])
		h.hoistAll(moves[half:])
	}
}

// tryHoist puts the move in a dominator, unless the temporary holds something else on the way from there.
func (h *moveHoister) tryHoist(moves []phiMove) bool {
	home := h.chooseHome(moves)
	jumps := make([]ssa.ID, len(moves))
	for i, m := range moves {
		jumps[i] = h.Exit(m.pred)
	}
	needed := h.rangeOf(home, readPoint(h.Exit(home)), jumps)
	taken := h.classRange(moves[0].class)
	if taken.overlaps(&needed) {
		return false
	}
	taken.add(&needed)
	if h.hoisted == nil {
		h.hoisted = map[ssa.BlockID][]phiMove{}
		h.done = map[phiEdge]bool{}
	}
	h.hoisted[home] = append(h.hoisted[home], moves[0])
	for _, m := range moves {
		h.done[phiEdge{m.phi, m.pred}] = true
	}
	return true
}

// chooseHome gives the nearest block that dominates all the moves.
// If they are all outside its loop, and the source is computed before that, it gives the preheader.
func (h *moveHoister) chooseHome(moves []phiMove) ssa.BlockID {
	home := moves[0].pred
	for !h.Dominates(home, moves[len(moves)-1].pred) {
		home = h.Blocks[home].Dom
	}
	for h.Blocks[home].Loop != 0 {
		loop := h.LoopAt(h.Blocks[home].Loop)
		someMoveIsInside := slices.ContainsFunc(moves, func(m phiMove) bool { return loop.Has(m.pred) })
		if someMoveIsInside || !isInvariant(h.Func, loop, moves[0].source) {
			break
		}
		home = loop.Preheader
	}
	return home
}
