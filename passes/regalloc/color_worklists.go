package regalloc

import (
	"cmp"
	"math"
	"slices"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

// coalescer takes a graph apart, merging the sides of copies where that cannot cause a spill.
// It leaves a stack of nodes in the order for colouring. No edge or move joins two classes, so each is a graph of its own.
//
// Its work lists are lazy: a node or a move has a state, and an entry that no longer agrees with it is skipped.
type coalescer struct {
	graph *machine.Graph
	// palettes holds the colours of each class, and k counts them.
	palettes [target.MaxClasses]target.RegSet
	k        target.Counts
	// free is the registers that can be used without being saved.
	free  target.RegSet
	nodes []node
	moves []move

	simplifiable, freezable []reg
	spillable               candidates
	coalescible             []int32
	blocked                 int // how many moves are waiting
	stack                   []reg
	stamp                   int32
}

type node struct {
	state       nodeState
	class       target.ClassID
	beforeFrame bool // see markBeforeFrame
	// degree counts the neighbours that are still in the graph, and the forbidden colours.
	degree    int32
	forbidden target.RegSet
	cost      float32
	alias     reg // what it was merged into
	colour    reg
	// openMoves counts those of its moves that may yet be coalesced.
	openMoves int32
	stamp     int32
	moves     []int32
	// gained holds the neighbours that it did not have in the graph.
	gained []reg
}

type nodeState uint8

const (
	absent      nodeState = iota // not in the code
	onStack                      // taken out of the graph
	merged                       // into its alias
	precoloured                  // one of the target's registers
	simple                       // of low degree, with no open moves
	moveRelated                  // of low degree, with open moves
	significant                  // of degree k or more
)

func (n *node) inGraph() bool { return n.state >= simple }

type move struct {
	ends   [2]reg
	weight float32
	state  moveState
}

type moveState uint8

const (
	ready   moveState = iota
	waiting           // for some degree to fall
	done              // coalesced, or given up
)

// run empties the graph. The registers from unspillable up are those of spill code.
func (c *coalescer) run(t *target.Target, graph *machine.Graph, costs *costs, unspillable reg) {
	c.start(t, graph, costs, unspillable)
	for {
		switch {
		case len(c.simplifiable) > 0:
			c.simplify(slice.Pop(&c.simplifiable))
		case len(c.coalescible) > 0:
			c.coalesce(slice.Pop(&c.coalescible))
		case len(c.freezable) > 0:
			r := slice.Pop(&c.freezable)
			if c.nodes[r].state == moveRelated {
				c.freeze(r)
			}
		default:
			r, ok := c.spillable.cheapest(c.nodes)
			if !ok {
				return
			}
			c.freeze(r) // a potential spill: optimistic colouring may still find it a colour
		}
	}
}

func (c *coalescer) start(t *target.Target, graph *machine.Graph, costs *costs, unspillable reg) {
	c.graph = graph
	for id, class := range t.Classes {
		c.palettes[id] = t.Allocatable & class.Members
	}
	c.k = t.CountByClass(t.Allocatable)
	c.nodes = slices.Grow(c.nodes[:0], len(costs.temps))[:len(costs.temps)]
	c.stack = c.stack[:0]
	c.blocked = 0
	c.stamp = 0
	for r := range reg(len(c.nodes)) {
		n := &c.nodes[r]
		*n = node{
			class: costs.classes[r], beforeFrame: costs.temps[r].beforeFrame, cost: costs.temps[r].cost,
			colour: target.NoRegister, moves: n.moves[:0], gained: n.gained[:0],
		}
		if !isVirtual(r) {
			n.state, n.colour = precoloured, r
		} else if r >= unspillable {
			n.cost = math.MaxFloat32
		}
	}
	// The heaviest moves go last, so that they are tried first.
	c.moves = costs.moves
	slices.SortStableFunc(c.moves, func(a, b move) int { return cmp.Compare(a.weight, b.weight) })
	for m := range int32(len(c.moves)) {
		c.coalescible = append(c.coalescible, m)
		for _, r := range c.moves[m].ends {
			c.nodes[r].moves = append(c.nodes[r].moves, m)
			c.nodes[r].openMoves++
		}
	}
	for r := firstVirtual; int(r) < len(c.nodes); r++ {
		n := &c.nodes[r]
		if costs.temps[r].reads+costs.temps[r].writes > 0 {
			n.forbidden = graph.Forbidden[r] & c.palettes[n.class]
			n.degree = int32(len(graph.Neighbours(r)) + n.forbidden.Count())
			c.classify(r)
		}
	}
}

// classify puts a node on the work list where it now belongs.
func (c *coalescer) classify(r reg) {
	n := &c.nodes[r]
	switch {
	case n.state == precoloured || n.state == simple || n.state == onStack:
	case n.degree >= c.k[n.class]:
		if n.state != significant {
			n.state = significant
			c.spillable.add(r, n)
		}
	case n.openMoves == 0:
		n.state = simple
		c.simplifiable = append(c.simplifiable, r)
	case n.state != moveRelated:
		n.state = moveRelated
		c.freezable = append(c.freezable, r)
	}
}

// neighbours gives all that a node was ever joined to, in two lists.
func (c *coalescer) neighbours(r reg) [2][]reg {
	return [2][]reg{c.graph.Neighbours(r), c.nodes[r].gained}
}

func (c *coalescer) simplify(r reg) {
	c.nodes[r].state = onStack
	c.stack = append(c.stack, r)
	for _, neighbours := range c.neighbours(r) {
		for _, other := range neighbours {
			if c.nodes[other].inGraph() {
				c.decrementDegree(other)
			}
		}
	}
}

// decrementDegree takes one from a degree. When that makes the node insignificant, moves near it may have become safe.
func (c *coalescer) decrementDegree(r reg) {
	n := &c.nodes[r]
	n.degree--
	if n.degree >= c.k[n.class] || n.state != significant {
		return
	}
	c.classify(r)
	if c.blocked == 0 {
		return
	}
	c.enableMoves(r)
	for _, neighbours := range c.neighbours(r) {
		for _, other := range neighbours {
			if c.nodes[other].inGraph() {
				c.enableMoves(other)
			}
		}
	}
}

func (c *coalescer) enableMoves(r reg) {
	if c.nodes[r].openMoves == 0 {
		return
	}
	for _, m := range c.nodes[r].moves {
		if c.moves[m].state == waiting {
			c.moves[m].state = ready
			c.coalescible = append(c.coalescible, m)
			c.blocked--
		}
	}
}

// freeze gives up a node's moves, so that it can be simplified.
func (c *coalescer) freeze(r reg) {
	c.nodes[r].state = simple
	c.simplifiable = append(c.simplifiable, r)
	for _, m := range c.nodes[r].moves {
		if c.moves[m].state == waiting {
			c.blocked--
			c.finishMove(m)
			c.classify(c.otherEnd(m, r))
		}
	}
}

func (c *coalescer) finishMove(m int32) {
	c.moves[m].state = done
	for _, r := range c.moves[m].ends {
		c.nodes[c.find(r)].openMoves--
	}
}

// find gives the node that stands for a register.
func (c *coalescer) find(r reg) reg {
	for c.nodes[r].state == merged {
		next := &c.nodes[c.nodes[r].alias]
		if next.state == merged {
			c.nodes[r].alias = next.alias
		}
		r = c.nodes[r].alias
	}
	return r
}

func (c *coalescer) otherEnd(m int32, r reg) reg {
	end := c.find(c.moves[m].ends[0])
	if end != r {
		return end
	}
	return c.find(c.moves[m].ends[1])
}
