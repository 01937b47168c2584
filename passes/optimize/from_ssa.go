package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// fromSSA, from ssa to cfg, turns phis into moves at the ends of their predecessors, and values back into trees.
//
//	(phi i.3 [(from entry.1 (const 0)) (from latch.2 (temp i.4))]) ... (move i.4 (add (temp i.3) (const 1)))
//	(move i.3 (const 0)) ... (move i.3 (add (temp i.3) (const 1)))
//
// Blocks that seldom run go last, where traces leaves them.
func fromSSA(c *pass.Context, p *ssa.Program) (*pass.Tree, error) {
	g := newCallGraph(p)
	functions, workers := make([]*ir.Node, len(p.Funcs)), make([]leaver, c.Workers())
	err := c.Each(len(functions), func(worker, i int) error {
		functions[i] = workers[worker].function(g, p.Funcs[i])
		return nil
	})
	return &pass.Tree{Root: tree.NewProgram(new(ir.Builder), functions, usedData(p))}, err
}

type leaver struct {
	ssa.Trees
	users users
	webs  coalescer
	// inTree marks the values that are computed where they are used.
	inTree        []bool
	steps, blocks []*ir.Node
	moves         []move
}

func (l *leaver) function(g *callGraph, f *ssa.Func) *ir.Node {
	l.Start(g.Program, f)
	l.users.find(f)
	l.growTrees()
	leaders := l.webs.coalesce(f, &l.users, l.inTree)
	for v := f.Blocks[0].Code[0]; int(v) < len(f.Values); v++ {
		switch {
		case l.inTree[v] || len(l.users.of(v)) == 0:
		case leaders[v] != v:
			l.Temps[v] = l.Temps[leaders[v]]
		default:
			l.Temps[v] = l.NewTemp(f.Values[v].Name)
		}
	}
	l.blocks = l.blocks[:0]
	for _, b := range layOut(g, f) {
		l.blocks = append(l.blocks, l.block(b))
	}
	return l.Function(l.blocks)
}

// growTrees finds the values that need no temporary: a constant offset that serves only as an
// address, and what is used once by the next step. No value is thus computed later than it was.
func (l *leaver) growTrees() {
	f := l.Func
	l.inTree = ssa.Zeroed(l.inTree, len(f.Values))
	for v := range ssa.ID(len(f.Values)) {
		if base, _ := f.Offset(v); base != v && f.Values[v].Op == ssa.Add {
			l.inTree[v] = isOffset(f, &l.users, v)
		}
	}
	for v := ssa.ID(len(f.Values) - 1); v >= f.Blocks[0].Code[0]; {
		if l.inTree[v] || f.Values[v].Op == ssa.Jump {
			v--
		} else {
			v = l.absorb(v, v-1, 0)
		}
	}
}

// isOffset tells whether a sum serves only as an address.
func isOffset(f *ssa.Func, users *users, sum ssa.ID) bool {
	return !slices.ContainsFunc(users.of(sum), func(user ssa.ID) bool {
		access := &f.Values[user]
		return !access.Op.IsAccess() || access.Args[1] == sum
	})
}

// maxTreeDepth cuts a long chain of values into statements, since later passes walk trees by recursion.
const maxTreeDepth = 200

// absorb takes into v's tree the operands that stand just before it, from next down. It gives the first value left.
func (l *leaver) absorb(v, next ssa.ID, depth int) ssa.ID {
	if depth == maxTreeDepth {
		return next
	}
	f := l.Func
	for _, operand := range slices.Backward(f.Operands(&f.Values[v])) {
		for next > operand && l.inTree[next] {
			next--
		}
		if op := f.Values[operand].Op; operand == next && len(l.users.of(operand)) == 1 && (op.IsOperator() || op.IsLoad()) {
			l.inTree[operand] = true
			next = l.absorb(operand, next-1, depth+1)
		}
	}
	return next
}

func (l *leaver) block(b ssa.BlockID) *ir.Node {
	f, exit := l.Func, l.Func.Exit(b)
	l.steps = l.steps[:0]
	for v := firstStep(f, b); v < exit; v++ {
		if !l.inTree[v] {
			l.steps = append(l.steps, l.Statement(v))
		}
	}
	if jump := &f.Values[exit]; jump.Op == ssa.Jump {
		l.setPhis(jump, f.Phis(f.Blocks[b].Succs[0]))
	}
	return cfg.NewBlock(&l.Builder, l.Label(b), l.steps, l.Statement(exit))
}

// setPhis moves a jump's operands to the phis as if all at once: a temporary is set only
// when no other move needs it, and a cycle goes through a new one.
func (l *leaver) setPhis(jump *ssa.Value, phis []ssa.ID) {
	operands, b := l.Func.Operands(jump), l.For(jump)
	moves := l.moves[:0]
	for i, v := range operands {
		if m := (move{to: l.Temps[phis[i]], from: l.Temps[v]}); m.from.ID != 0 && m.from != m.to {
			moves = append(moves, m)
		}
	}
	l.moves = moves
	orderMoves(moves, func() ir.Name { return l.NewTemp(0) }, func(to, from ir.Name) {
		l.steps = append(l.steps, tree.NewMove(b, to, tree.NewTemp(b, from)))
	})
	for i, v := range operands {
		if l.Temps[v].ID == 0 {
			l.steps = append(l.steps, tree.NewMove(b, l.Temps[phis[i]], l.Operand(jump, v)))
		}
	}
}

// layOut orders the blocks, with the cold ones last. One is cold if it follows a branch and
// makes a cold call, or if a cold one dominates it.
func layOut(g *callGraph, f *ssa.Func) []ssa.BlockID {
	order, cold := make([]ssa.BlockID, 0, len(f.Blocks)), make([]bool, len(f.Blocks))
	var last []ssa.BlockID
	for b := range ssa.BlockID(len(f.Blocks)) {
		block := &f.Blocks[b]
		cold[b] = cold[block.Dom] || len(block.Preds) == 1 && block.Depth == f.Blocks[block.Dom].Depth && g.isColdBlock(f, b)
		if cold[b] {
			last = append(last, b)
		} else {
			order = append(order, b)
		}
	}
	return append(order, last...)
}
