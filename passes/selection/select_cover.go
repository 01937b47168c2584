package selection

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// anywhere lets cover choose the register of a value.
const anywhere = target.NoRegister

// cover emits the instructions of a choice. It gives the register that holds the value, which is dst unless that is anywhere.
func (s *selector) cover(index int32, dst machine.Reg) machine.Reg {
	c := &s.choices[index]
	t := c.tile
	switch {
	case c.node.Op == tree.OpTemp:
		return s.copy(dst, s.temp(tree.AsTemp(c.node).Name()), c.node.Span)
	case t == nil:
		s.values.Note(s.File.Errorf("no tile covers %s", treedialect.Excerpt(s.smallestUncovered(c).node)))
		return machine.FirstVirtual
	case s.context.Monitor != nil && !s.context.Monitor.Fire(t.Rule, c.node.Span):
		return s.copy(dst, s.standIn(t.pattern, index), c.node.Span)
	case s.context.Monitor != nil:
		s.record(c, t, c.cost)
	}
	if c.tile.is != target.NoRegister {
		return s.copy(dst, c.tile.is, c.node.Span)
	}
	isConstant := c.node.Op == tree.OpConst || tree.IsFloatConst(c.node.Op)
	if isConstant && dst == anywhere && s.shareConstants {
		return s.shareConstant(c)
	}
	return s.emitTile(c, dst)
}

// constant is one that is in a register.
type constant struct {
	form     ir.Op
	bits     uint64
	register machine.Reg
}

// maxShared is how many constants are remembered, each of which holds a register for longer.
const maxShared = 4

// shareConstant uses a register again that was given the constant lately, in this block and with no call since.
func (s *selector) shareConstant(c *choice) machine.Reg {
	form := c.node.Op
	bits, _ := operator.ConstantBits(c.node)
	i := slices.IndexFunc(s.constants, func(known constant) bool { return known.form == form && known.bits == bits })
	if i >= 0 {
		cover := s.function.Cover
		if cover != nil {
			cover[len(cover)-1].Reused = true
			cover[len(cover)-1].Cost = 0
		}
		return s.constants[i].register
	}
	if len(s.constants) == maxShared {
		s.constants = slices.Delete(s.constants, 0, 1)
	}
	register := s.emitTile(c, anywhere)
	s.constants = append(s.constants, constant{form, bits, register})
	return register
}

// emitTile emits the subtrees under a tile, and then the tile.
func (s *selector) emitTile(c *choice, dst machine.Reg) machine.Reg {
	t := c.tile
	leaves := s.coverLeaves(c, t)
	var address target.Address
	if t.memory != nil {
		address = s.coverMemory(c, t)
	}
	if t.commutes && s.isBetterSwapped(c, leaves, dst) {
		leaves[0], leaves[1] = leaves[1], leaves[0]
	}
	slots := s.bind(c, t, leaves)
	slots[t.dst] = dst
	overwritesOperand := t.writesEarly && (t.stillReads(slots, dst) || t.memory != nil && slices.Contains(address.Args[:], dst))
	if isValue(c.node.Op) && (dst == anywhere || overwritesOperand) {
		slots[t.dst] = s.fresh(s.Operators.KindOfForm(c.node.Op))
	}
	for i, k := range t.fresh {
		slots[t.dst+1+i] = s.fresh(k)
	}
	for i := range t.lines {
		args, _ := s.values.Fill(&t.lines[i])
		op, args := s.WithAddress(t.lines[i].Op, args, address)
		if op != target.Copy || args[0] != args[1] {
			s.Add(machine.Instr{Op: op, Rule: t.ID, Args: args, Span: c.node.Span})
		}
	}
	return s.copy(dst, slots[t.dst], c.node.Span)
}

// coverLeaves emits the subtrees that a tile takes in registers.
func (s *selector) coverLeaves(c *choice, t *tile) (leaves [maxLeaves]machine.Reg) {
	for i := range t.leaves {
		leaves[i] = s.cover(s.leaf(c, &t.leaves[i]), anywhere)
	}
	return leaves
}

// bind gives the variables of a tile their operands. Nothing may be covered between this and their use.
func (s *selector) bind(c *choice, t *tile, leaves [maxLeaves]machine.Reg) (slots []int32) {
	slots = s.values.Slots
	for i := range t.leaves {
		slots[t.leaves[i].slot] = leaves[i]
	}
	for i := range t.atoms {
		slots[t.atoms[i].slot] = s.atom(c.node, &t.atoms[i])
	}
	for i := range t.floats {
		s.values.Floats[t.floats[i].slot] = t.floats[i].in(c.node).Float()
	}
	return slots
}

// atom gives the operand for a variable that stands for no expression.
func (s *selector) atom(n *ir.Node, p *part) int32 {
	if p.kind == target.Label {
		return s.destinations[p.path[0]-1] // they follow the test
	}
	n = p.in(n)
	switch p.kind {
	case target.Integer:
		return n.Int
	case target.Symbol:
		return s.symbol(n.Name())
	default:
		return s.temp(n.Name())
	}
}

func (s *selector) smallestUncovered(c *choice) *choice {
	for i, kid := range c.node.Kids {
		if !kid.Op.IsAtom() && kid.Op != tree.OpFault && s.choices[c.kids[i]].cost >= uncovered {
			return s.smallestUncovered(&s.choices[c.kids[i]])
		}
	}
	return c
}

// standIn covers what a pattern matched with instructions that each do just what one form does.
// With no pattern, it covers the whole tree so.
func (s *selector) standIn(p *rewrite.Pattern, index int32) machine.Reg {
	c := &s.choices[index]
	n := c.node
	if p != nil && len(p.Heads()) == 0 || n.Op == tree.OpTemp {
		return s.cover(index, anywhere)
	}
	var operands []int32
	for i, kid := range n.Kids {
		switch {
		case kid.Op.IsAtom() || kid.Op == tree.OpFault:
		case p == nil:
			operands = append(operands, s.standIn(nil, c.kids[i]))
		default:
			operands = append(operands, s.standIn(p.Kids[i], c.kids[i]))
		}
	}
	do := func(op ir.Op, operands ...int32) machine.Reg {
		result := anywhere
		if isValue(op) {
			result = s.fresh(s.Operators.KindOfForm(op))
			operands = slices.Insert(operands, 0, result)
		}
		s.emit(s.StandIn(op.String()), n.Span, operands...)
		return result
	}
	switch n.Op {
	case tree.OpFrame:
		return s.Stack
	case tree.OpConst, tree.OpConstF32:
		bits, _ := operator.ConstantBits(n)
		return do(n.Op, int32(bits))
	case tree.OpConstF64:
		bits, _ := operator.ConstantBits(n)
		return do(n.Op, int32(bits>>32), int32(bits))
	case tree.OpAddress:
		return do(n.Op, s.symbol(tree.AsAddress(n).Label()))
	case tree.OpCheck:
		return do(tree.OpBranch, do(tree.OpEq, operands[0], do(tree.OpConst, 0)), s.destinations[0])
	case tree.OpBranch:
		return do(n.Op, operands[0], s.destinations[0])
	default:
		return do(n.Op, operands...)
	}
}

// record notes a tile in the function's cover.
func (s *selector) record(c *choice, t *tile, cost int) {
	placed := machine.Tile{Rule: t.ID, Cost: cost}
	for i := range t.leaves {
		placed.Cost -= s.choices[s.leaf(c, &t.leaves[i])].cost
	}
	if t.memory != nil {
		placed.Cost -= s.memoryOf(c, t).modeCost
	}
	var collect func(*rewrite.Pattern, *ir.Node)
	collect = func(p *rewrite.Pattern, n *ir.Node) {
		if len(p.Heads()) > 0 && !slices.ContainsFunc(t.leaves, func(leaf part) bool { return leaf.slot == p.Alias }) {
			placed.Nodes = append(placed.Nodes, n)
			for i, kid := range p.Kids {
				collect(kid, n.Kids[i])
			}
		}
	}
	collect(t.pattern, c.node)
	s.function.Cover = append(s.function.Cover, placed)
}
