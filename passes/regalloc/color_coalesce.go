package regalloc

import "slices"

// maxBriggs bounds the neighbours that Briggs's test looks at, which keeps huge functions linear.
const maxBriggs = 2000

// coalesce merges the two sides of a move if that is safe, and otherwise gives the move up or lets it wait.
func (c *coalescer) coalesce(m int32) {
	// v is to go into u, which is precoloured or else has the longer list of neighbours.
	u := c.find(c.moves[m].ends[0])
	v := c.find(c.moves[m].ends[1])
	if !isVirtual(v) || isVirtual(u) && c.adjacencySize(v) > c.adjacencySize(u) {
		u, v = v, u
	}
	switch {
	case u == v || c.isConstrained(u, v) || c.wouldNeedEarlyFrame(u, v):
		c.finishMove(m)
		c.classify(u)
		c.classify(v)
	case c.george(u, v) || isVirtual(u) && c.briggs(u, v):
		c.finishMove(m)
		c.merge(u, v)
		c.classify(u)
	default:
		c.moves[m].state = waiting
		c.blocked++
	}
}

// isConstrained tells whether two nodes can never have one colour.
func (c *coalescer) isConstrained(u, v reg) bool {
	bothPrecoloured := !isVirtual(v)
	isReserved := !isVirtual(u) && !c.palettes[c.nodes[u].class].Has(u)
	return bothPrecoloured || isReserved || c.interfere(u, v)
}

// wouldNeedEarlyFrame tells whether merging would force a callee-saved register on a node that is set before the frame is made.
func (c *coalescer) wouldNeedEarlyFrame(u, v reg) bool {
	a, b := &c.nodes[u], &c.nodes[v]
	free := c.free & c.palettes[a.class]
	leavesNoneFree := free&^a.forbidden&^b.forbidden == 0
	wouldLose := func(n *node) bool { return n.beforeFrame && free&^n.forbidden != 0 }
	return isVirtual(u) && leavesNoneFree && (wouldLose(a) || wouldLose(b))
}

func (c *coalescer) adjacencySize(r reg) int {
	return len(c.graph.Neighbours(r)) + len(c.nodes[r].gained)
}

// interfere tells whether a virtual register v is joined to any node u.
func (c *coalescer) interfere(u, v reg) bool {
	if !isVirtual(u) {
		return c.nodes[v].forbidden.Has(u)
	}
	if len(c.nodes[u].gained) < len(c.nodes[v].gained) {
		u, v = v, u
	}
	return c.graph.Interfere(u, v) || slices.Contains(c.nodes[v].gained, u)
}

// george is George's test: merging is safe if each neighbour of v is insignificant, or interferes with u already.
func (c *coalescer) george(u, v reg) bool {
	if isVirtual(u) && c.nodes[v].forbidden&^c.nodes[u].forbidden != 0 {
		return false
	}
	for _, neighbours := range c.neighbours(v) {
		for _, other := range neighbours {
			if c.nodes[other].state == significant && !c.interfere(u, other) {
				return false
			}
		}
	}
	return true
}

// briggs is Briggs's test: merging is safe if the result has fewer than k significant neighbours.
func (c *coalescer) briggs(u, v reg) bool {
	if c.adjacencySize(u) > maxBriggs {
		return false
	}
	count := int32((c.nodes[u].forbidden | c.nodes[v].forbidden).Count())
	c.stamp++
	for _, r := range [...]reg{u, v} {
		for _, neighbours := range c.neighbours(r) {
			for _, other := range neighbours {
				n := &c.nodes[other]
				if n.state == significant && n.stamp != c.stamp {
					n.stamp = c.stamp
					count++
				}
			}
		}
	}
	return count < c.k[c.nodes[u].class]
}

// merge, which Appel calls Combine, makes u stand for v too.
func (c *coalescer) merge(u, v reg) {
	c.enableMoves(v)
	into, from := &c.nodes[u], &c.nodes[v]
	from.state, from.alias = merged, u
	if isVirtual(u) {
		into.degree += int32((from.forbidden &^ into.forbidden).Count())
		into.forbidden |= from.forbidden
		into.moves = append(into.moves, from.moves...)
		into.openMoves += from.openMoves
		into.beforeFrame = into.beforeFrame || from.beforeFrame
		into.cost = mergedCost(into.cost, from.cost)
	}
	for _, neighbours := range c.neighbours(v) {
		for _, other := range neighbours {
			n := &c.nodes[other]
			switch {
			case !n.inGraph():
			case c.interfere(u, other):
				c.decrementDegree(other)
			case isVirtual(u):
				n.gained = append(n.gained, u)
				into.gained = append(into.gained, other)
				into.degree++
			default:
				n.forbidden |= 1 << u
			}
		}
	}
}

// mergedCost adds two costs. A part that it is useless to spill does not make the whole so.
func mergedCost(a, b float32) float32 {
	if max(a, b) >= uselessSpill {
		return min(a, b)
	}
	return a + b
}
