package optimize

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
)

// Limits that keep coalescing linear. Past one, a move is left for the register allocator to try.
const (
	coalesceRounds = 4
	maxUsesSeen    = 48
	maxBlocksSeen  = 200
)

// coalescer finds the values that can share a temporary with their phis (Budimlić and others, 2002).
// It takes each web of values that phis connect in the order of the dominator tree, and
// throws out any at whose definition the one above is live. Those then try again among themselves.
type coalescer struct {
	*ssa.Func
	users  *users
	inTree []bool

	leaders, members, stack []ssa.ID
	waiting                 []bool
	seen                    []int32 // by block, the last search to pass it
	searches                int32
	blocks                  []ssa.BlockID
}

// coalesce gives, for each value, the first one that shares its temporary.
func (c *coalescer) coalesce(f *ssa.Func, users *users, inTree []bool) []ssa.ID {
	c.Func, c.users, c.inTree = f, users, inTree
	n := len(f.Values)
	c.leaders = ssa.Zeroed(c.leaders, n)
	c.waiting = ssa.Zeroed(c.waiting, n)
	c.seen = ssa.Zeroed(c.seen, len(f.Blocks))
	c.members = c.members[:0]
	for v := range ssa.ID(n) {
		c.leaders[v] = v
	}
	c.eachPair(func(phi, operand ssa.ID) {
		for _, v := range [...]ssa.ID{phi, operand} {
			if !c.waiting[v] {
				c.waiting[v], c.members = true, append(c.members, v)
			}
		}
	})
	for round := 0; round < coalesceRounds && len(c.members) > 1; round++ {
		c.formWebs()
		c.splitWebs()
	}
	return c.leaders
}

// eachPair gives each phi with each of its values that has a temporary.
func (c *coalescer) eachPair(do func(phi, operand ssa.ID)) {
	for b := range ssa.BlockID(len(c.Blocks)) {
		jump := c.ExitValue(b)
		if jump.Op == ssa.Jump {
			for i, v := range c.Operands(jump) {
				op := c.Values[v].Op
				if !op.IsLeaf() || op == ssa.Param {
					do(c.Blocks[c.Blocks[b].Succs[0]].Code[i], v)
				}
			}
		}
	}
}

func (c *coalescer) find(v ssa.ID) ssa.ID {
	for c.leaders[v] != v {
		c.leaders[v] = c.leaders[c.leaders[v]]
		v = c.leaders[v]
	}
	return v
}

// formWebs joins the waiting values, and sorts them by web and then by the dominator tree.
func (c *coalescer) formWebs() {
	c.eachPair(func(phi, operand ssa.ID) {
		if c.waiting[phi] && c.waiting[operand] {
			a, b := c.find(phi), c.find(operand)
			c.leaders[max(a, b)] = min(a, b)
		}
	})
	for _, v := range c.members {
		c.leaders[v] = c.find(v)
	}
	slices.SortFunc(c.members, func(a, b ssa.ID) int {
		return int(cmp.Or(int32(c.leaders[a]-c.leaders[b]), c.Blocks[c.Values[a].Block].First-c.Blocks[c.Values[b].Block].First, int32(a-b)))
	})
}

// splitWebs keeps what does not interfere, and leaves the rest waiting.
func (c *coalescer) splitWebs() {
	evicted, stack, web := c.members[:0], c.stack[:0], ssa.None
	for _, v := range c.members {
		if c.leaders[v] != web {
			stack, web = stack[:0], c.leaders[v]
		}
		for len(stack) > 0 && !c.Dominates(c.Values[stack[len(stack)-1]].Block, c.Values[v].Block) {
			stack = stack[:len(stack)-1]
		}
		if len(stack) > 0 && c.isLive(stack[len(stack)-1], v) {
			evicted, c.leaders[v] = append(evicted, v), v
		} else {
			stack, c.waiting[v] = append(stack, v), false
		}
	}
	c.members, c.stack = evicted, stack
}

// isLive tells whether a value may still be needed after one that it dominates is computed.
func (c *coalescer) isLive(v, at ssa.ID) bool {
	// A loop that does not compute v comes back to all its uses.
	from, home := c.Values[at].Block, c.Values[v].Block
	for header := c.Blocks[from].Loop; header > home; header = outerLoop(c.Func, header) {
		from, at = header, c.Blocks[header].Code[0]-1
	}
	c.searches++
	last, count := from, 0
	isAhead := func(use ssa.ID) bool {
		b := c.Values[use].Block
		count++
		if use > at {
			c.seen[b], last = -c.searches, max(last, b)
		}
		return use > at && c.Dominates(from, b) || count > maxUsesSeen
	}
	for _, use := range slices.Backward(c.users.of(v)) {
		if isAhead(use) || c.inTree[use] && slices.ContainsFunc(c.users.of(use), isAhead) {
			return true
		}
	}
	return c.reachesUse(from, last)
}

// reachesUse searches forward for a block that isLive has marked, none of which comes after last.
func (c *coalescer) reachesUse(from, last ssa.BlockID) bool {
	c.blocks = append(c.blocks[:0], from)
	for i := 0; i < len(c.blocks); i++ {
		for _, s := range c.Succs(c.blocks[i]) {
			switch {
			case s <= c.blocks[i] || s > last || c.seen[s] == c.searches:
			case c.seen[s] == -c.searches || i > maxBlocksSeen:
				return true
			default:
				c.seen[s], c.blocks = c.searches, append(c.blocks, s)
			}
		}
	}
	return false
}
