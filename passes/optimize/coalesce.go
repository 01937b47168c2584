package optimize

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/base/digraph"
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
)

// coalescer finds the values that can share a temporary with their phis, and so need no move.
//
// Values that share a temporary form a congruence class (Sreedhar and others, 1999). Each value starts in a class of
// its own. Then each phi's class is merged with that of each operand, the most often executed moves first,
// unless the live ranges of the two classes overlap.
type coalescer struct {
	liveness
	users     *users
	inTree    []bool
	frequency frequency

	parents    []ssa.ID    // by value: a union-find forest, whose roots are the first values of their classes
	ranges     []liveRange // by root; empty until it is needed
	affinities []affinity
	// interfering has the pairs of roots whose ranges were found to overlap.
	interfering map[[2]ssa.ID]bool

	latest  []int32 // by operand, its last affinity, plus 1
	readers []ssa.ID
}

// affinity is a phi and one of its operands, with the cost of the moves between them.
type affinity struct {
	phi, operand ssa.ID
	cost         float32
}

// sizeCost is what a move costs just by being there, in executions. It decides between moves that seldom run.
const sizeCost = 1.0 / 1024

func (c *coalescer) coalesce(g *callGraph, f *ssa.Func, users *users, inTree []bool) {
	c.start(f)
	c.users, c.inTree = users, inTree
	c.frequency.estimate(g, f)
	c.ranges = slice.Zeroed(c.ranges, len(f.Values))
	c.parents = slice.Zeroed(c.parents, len(f.Values))
	for v := range c.parents {
		c.parents[v] = ssa.ID(v)
	}
	if c.interfering == nil {
		c.interfering = map[[2]ssa.ID]bool{}
	}
	clear(c.interfering)

	c.findAffinities()
	slices.SortFunc(c.affinities, func(a, b affinity) int {
		return cmp.Or(cmp.Compare(b.cost, a.cost), cmp.Compare(a.phi, b.phi), cmp.Compare(a.operand, b.operand))
	})
	for _, a := range c.affinities {
		c.tryMerge(c.classOf(a.phi), c.classOf(a.operand))
	}
}

// hasTemporary is true of a phi's operand unless that is a constant or an address.
func (c *coalescer) hasTemporary(v ssa.ID) bool {
	op := c.Values[v].Op
	return op == ssa.Param || !op.IsLeaf()
}

// findAffinities lists each pair of a phi and an operand once, however many edges bring the operand.
func (c *coalescer) findAffinities() {
	c.affinities = c.affinities[:0]
	c.latest = slice.Zeroed(c.latest, len(c.Values))
	for b := range ssa.BlockID(len(c.Blocks)) {
		for _, phi := range c.Phis(b) {
			for _, pred := range c.Blocks[b].Preds {
				c.addAffinity(phi, c.Incoming(phi, pred), c.frequency[pred]+sizeCost)
			}
		}
	}
}

func (c *coalescer) addAffinity(phi, operand ssa.ID, cost float32) {
	if !c.hasTemporary(operand) {
		return
	}
	i := c.latest[operand] - 1
	if i >= 0 && c.affinities[i].phi == phi {
		c.affinities[i].cost += cost
		return
	}
	c.affinities = append(c.affinities, affinity{phi, operand, cost})
	c.latest[operand] = int32(len(c.affinities))
}

// classOf gives the first value that shares v's temporary.
func (c *coalescer) classOf(v ssa.ID) ssa.ID { return digraph.Root(c.parents, v) }

func (c *coalescer) tryMerge(a, b ssa.ID) {
	first, second := min(a, b), max(a, b)
	if first == second || c.interfering[[2]ssa.ID{first, second}] {
		return
	}
	large, small := c.classRange(first), c.classRange(second)
	if large.overlaps(small) {
		c.interfering[[2]ssa.ID{first, second}] = true
		return
	}
	if large.size < small.size {
		large, small = small, large
	}
	large.add(small)
	c.ranges[first] = *large
	c.parents[second] = first
}

// classRange gives the live range of a class, by its root.
func (c *coalescer) classRange(root ssa.ID) *liveRange {
	if c.ranges[root].size == 0 {
		c.readers = c.appendReaders(c.readers[:0], root)
		c.ranges[root] = c.rangeOf(c.Values[root].Block, c.definitionPoint(root), c.readers)
	}
	return &c.ranges[root]
}

// definitionPoint gives where a value is written. A block's phis are all written at once, and so are the parameters.
func (c *coalescer) definitionPoint(v ssa.ID) point {
	value := &c.Values[v]
	if value.Op == ssa.Phi || value.Op == ssa.Param {
		return c.blockStart(value.Block)
	}
	return writePoint(v)
}

// appendReaders lists the statements that read v. A use inside a tree is read by the statement at the tree's root.
func (c *coalescer) appendReaders(readers []ssa.ID, v ssa.ID) []ssa.ID {
	for _, user := range c.users.of(v) {
		if c.inTree[user] {
			readers = c.appendReaders(readers, user)
		} else {
			readers = append(readers, user)
		}
	}
	return readers
}
