package selection

import (
	"math"
	"slices"

	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// choice is the cheapest way to cover one subtree. Choices refer to each other by index.
type choice struct {
	node  *ir.Node
	index int32 // its own
	tile  *tile // nil for a temporary, and where no tile fits
	cost  int
	kids  [3]int32
	// opposite is the choice for the negation of a test.
	opposite int32
	// mode is the tile that covers it most cheaply as a memory operand, for modeCost. It is nil if none fits.
	mode     *tile
	modeCost int
}

const uncovered = math.MaxInt32

// choose finds the cheapest cover of a tree, from the leaves up.
func (s *selector) choose(n *ir.Node) int32 {
	c := choice{node: n}
	for i, kid := range n.Kids {
		if !kid.Op.IsAtom() {
			c.kids[i] = s.choose(kid)
		}
	}
	return s.add(c)
}

// chooseTest covers a test and its negation, which share their operands' choices.
func (s *selector) chooseTest(n *ir.Node) (test, opposite int32) {
	test = s.choose(n)
	operands := tree.AsComparison(n)
	negation := tree.NewComparison(s.builder.From(n), operator.Opposite(n.Op), operands.Left(), operands.Right())
	opposite = s.add(choice{node: negation, kids: s.choices[test].kids, opposite: test})
	s.choices[test].opposite = opposite
	return test, opposite
}

// chooseCheck takes a tile for the check itself, or if that is cheaper a branch to the fault on the opposite test.
func (s *selector) chooseCheck(n *ir.Node) int32 {
	test, opposite := s.chooseTest(tree.AsCheck(n).Test())
	check := s.add(choice{node: n, kids: [3]int32{test}})
	asBranch := tree.NewBranch(s.builder.From(n), s.choices[opposite].node, ir.Name{}, ir.Name{})
	branch := s.add(choice{node: asBranch, kids: [3]int32{opposite}})
	if s.choices[branch].cost < s.choices[check].cost {
		return branch
	}
	return check
}

func (s *selector) chooseBranch(n *ir.Node) int32 {
	test, _ := s.chooseTest(tree.AsBranch(n).Test())
	return s.add(choice{node: n, kids: [3]int32{test}})
}

// add tries each tile at the root of a tree whose kids have been chosen.
func (s *selector) add(c choice) int32 {
	c.index = int32(len(s.choices))
	if c.node.Op != tree.OpTemp {
		c.cost = uncovered
	}
	candidates := s.shapeOf(c.node)
	if s.plainMode != nil {
		s.chooseMode(&c, candidates.modes)
	}
	for _, t := range candidates.tiles {
		cost := s.costWith(t, &c, c.cost)
		if cost < c.cost {
			c.tile, c.cost = t, cost
		}
	}
	if s.plainMode != nil && c.cost+s.plainMode.cost < c.modeCost {
		c.mode, c.modeCost = s.plainMode, c.cost+s.plainMode.cost
	}
	if s.context.Monitor != nil {
		s.reportMisses(&c)
	}
	s.choices = append(s.choices, c)
	return c.index
}

// costWith gives the cost of a cover with a tile at its root. It runs formulas only for a tile that could beat the best so far.
func (s *selector) costWith(t *tile, c *choice, best int) int {
	if !t.pattern.Match(c.node, s.bindings) {
		return uncovered
	}
	cost := t.cost
	for i := range t.leaves {
		cost += s.choices[s.leaf(c, &t.leaves[i])].cost
	}
	if t.memory != nil {
		cost += s.memoryOf(c, t).modeCost
	}
	if cost >= best || !s.guardHolds(t) || !s.fits(t) {
		return uncovered
	}
	if t.costFormula != nil {
		own, err := t.costFormula.Eval(&s.values.Machine, &s.bindings)
		s.values.Note(err)
		cost += own
	}
	return cost
}

// leaf finds the choice for a subtree that a tile takes in a register.
func (s *selector) leaf(c *choice, p *part) (index int32) {
	for _, kid := range p.path {
		index = c.kids[kid]
		c = &s.choices[index]
	}
	if p.negated {
		return c.opposite
	}
	return index
}

func (s *selector) guardHolds(t *tile) bool {
	if t.guard == nil {
		return true
	}
	holds, err := t.guard.Eval(&s.values.Machine, &s.bindings)
	s.values.Note(err)
	return holds
}

// fits tells whether the integers and symbols of the tile that has just matched fit its instructions.
func (s *selector) fits(t *tile) bool {
	for _, near := range t.near {
		if s.ends[s.symbol(s.bindings[near.slot].Name())] > near.within {
			return false
		}
	}
	if !t.mayNotFit {
		return true
	}
	for i := range t.atoms {
		s.values.Slots[t.atoms[i].slot] = s.bindings[t.atoms[i].slot].Int
	}
	for i := range t.floats {
		s.values.Floats[t.floats[i].slot] = s.bindings[t.floats[i].slot].Float()
	}
	return s.values.Fit(t.lines)
}

func (s *selector) reportMisses(c *choice) {
	for _, t := range slices.Concat(s.byHead.For(c.node.Op), s.modes.For(c.node.Op)) {
		winner := c.tile
		if t.isMode() {
			winner = c.mode
		}
		if t == winner || !s.context.Monitor.Watches(t.Rule) {
			continue
		}
		why := "a subtree has no cover"
		switch {
		case !t.pattern.Match(c.node, s.bindings):
			why = t.pattern.Mismatch(c.node, s.bindings)
		case !s.guardHolds(t):
			why = rewrite.Refusal(t.guard, t.variables, s.bindings)
		case !s.fits(t):
			why = "an integer or a symbol does not fit its operand"
		case winner != nil:
			why = "the cover with " + winner.Name + " costs no more"
		}
		s.context.Monitor.Miss(t.Rule, c.node.Span, why)
	}
}
