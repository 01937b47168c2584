package regalloc

import "slices"

// maxBriggs bounds the neighbours that Briggs's test looks at, which keeps huge functions linear.
const maxBriggs = 2000

// coalesce merges the two sides of a move if that is safe, and otherwise gives the move up or lets it wait.
func (c *coalescer) coalesce(m int32) {
	// v is to go into u, which is precoloured or else has the longer list of neighbours.
	u, v := c.find(c.moves[m].ends[0]), c.find(c.moves[m].ends[1])
	if !isVirtual(v) || isVirtual(u) && c.listed(v) > c.listed(u) {
		u, v = v, u
	}
	switch {
	case u == v || !isVirtual(v) || c.interfere(u, v) || !isVirtual(u) && !c.allocatable.Has(u) || c.wouldSaveEarly(u, v):
		c.close(m)
		c.file(u)
		c.file(v)
	case c.george(u, v) || isVirtual(u) && c.briggs(u, v):
		c.close(m)
		c.merge(u, v)
		c.file(u)
	default:
		c.moves[m].state = waiting
		c.blocked++
	}
}

// wouldSaveEarly tells whether merging would take the last free register from an early node.
func (c *coalescer) wouldSaveEarly(u, v reg) bool {
	a, b := &c.nodes[u], &c.nodes[v]
	spoils := func(n *node) bool { return n.early && c.free&^n.forbidden != 0 }
	return isVirtual(u) && c.free&^a.forbidden&^b.forbidden == 0 && (spoils(a) || spoils(b))
}

func (c *coalescer) listed(r reg) int { return len(c.graph.Neighbours(r)) + len(c.nodes[r].gained) }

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

// george says that merging is safe if whatever hinders v is insignificant, or hinders u already.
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

// briggs says that merging is safe if the result has fewer than k significant neighbours.
func (c *coalescer) briggs(u, v reg) bool {
	if c.listed(u) > maxBriggs {
		return false
	}
	count := int32((c.nodes[u].forbidden | c.nodes[v].forbidden).Count())
	c.stamp++
	for _, r := range [...]reg{u, v} {
		for _, neighbours := range c.neighbours(r) {
			for _, other := range neighbours {
				if n := &c.nodes[other]; n.state == significant && n.stamp != c.stamp {
					n.stamp = c.stamp
					count++
				}
			}
		}
	}
	return count < c.k
}

// merge makes u stand for v too.
func (c *coalescer) merge(u, v reg) {
	c.wake(v)
	into, from := &c.nodes[u], &c.nodes[v]
	from.state, from.alias = merged, u
	if isVirtual(u) {
		into.degree += int32((from.forbidden &^ into.forbidden).Count())
		into.forbidden |= from.forbidden
		into.moves, into.open = append(into.moves, from.moves...), into.open+from.open
		into.early = into.early || from.early
		into.cost = mergedCost(into.cost, from.cost)
	}
	for _, neighbours := range c.neighbours(v) {
		for _, other := range neighbours {
			switch n := &c.nodes[other]; {
			case !n.inGraph():
			case c.interfere(u, other):
				c.lower(other)
			case isVirtual(u):
				n.gained, into.gained = append(n.gained, u), append(into.gained, other)
				into.degree++
			default:
				n.forbidden |= 1 << u
			}
		}
	}
}

// mergedCost adds two costs. A part that it is useless to spill does not make the whole so.
func mergedCost(a, b float32) float32 {
	if max(a, b) >= useless {
		return min(a, b)
	}
	return a + b
}
