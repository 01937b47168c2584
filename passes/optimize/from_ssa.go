package optimize

import (
	"slices"

	"github.com/nano/nano/internal/base/slice"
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
// It coalesces a phi with its operands when their live ranges do not overlap, and those then need no move.
// Blocks that seldom run go last, where traces leaves them.
func fromSSA(c *pass.Context, p *ssa.Program) (*pass.Tree, error) {
	g := newCallGraph(p)
	functions := make([]*ir.Node, len(p.Funcs))
	workers := make([]destructor, c.Workers())
	for i := range workers {
		workers[i].indexesAreFree = c.TargetHas(pass.IndexedAddressing)
	}
	err := c.Each(len(functions), func(worker, i int) error {
		functions[i] = workers[worker].function(g, p.Funcs[i])
		return nil
	})
	return &pass.Tree{Root: tree.NewProgram(new(ir.Builder), functions, usedData(p))}, err
}

// destructor takes one function at a time out of SSA form.
type destructor struct {
	ssa.Trees
	indexesAreFree bool
	users          users
	classes        coalescer
	hoister        moveHoister
	// inTree marks the values that are computed where they are used.
	inTree        []bool
	steps, blocks []*ir.Node
	moves         []move
}

func (d *destructor) function(g *callGraph, f *ssa.Func) *ir.Node {
	d.Start(g.Program, f)
	d.users.find(f)
	d.growTrees()
	d.classes.coalesce(g, f, &d.users, d.inTree)
	d.hoister.hoistMoves(&d.classes)
	for v := f.FirstNonLeaf(); int(v) < len(f.Values); v++ {
		first := d.classes.classOf(v)
		switch {
		case d.inTree[v] || len(d.users.of(v)) == 0:
		case first != v:
			d.Temps[v] = d.Temps[first]
		default:
			d.Temps[v] = d.NewTemp(v)
		}
	}
	d.blocks = d.blocks[:0]
	for _, b := range layOut(g, f) {
		d.blocks = append(d.blocks, d.block(b))
	}
	return d.Function(d.blocks)
}

// growTrees finds the values that need no temporary: a constant offset that serves only as an
// address, and what is used once by the next step. No value is thus computed later than it was.
func (d *destructor) growTrees() {
	f := d.Func
	d.inTree = slice.Zeroed(d.inTree, len(f.Values))
	for v := range ssa.ID(len(f.Values)) {
		base, _ := f.Offset(v)
		if base != v && f.Values[v].Op == ssa.Add {
			d.inTree[v] = isOnlyAnAddress(f, &d.users, v)
		}
	}
	if d.indexesAreFree {
		d.foldIndexes()
	}
	for v := ssa.ID(len(f.Values) - 1); v >= f.FirstNonLeaf(); {
		if d.inTree[v] || f.Values[v].Op == ssa.Jump {
			v--
		} else {
			v = d.absorb(v, v-1, 0)
		}
	}
}

// foldIndexes leaves a + 4 * i to each access that uses it, whose addressing mode computes it for free.
// What was hoisted out of a loop stays there, as it takes one register and not two.
func (d *destructor) foldIndexes() {
	f := d.Func
	for v := ssa.ID(len(f.Values) - 1); v >= f.FirstNonLeaf(); v-- {
		value := &f.Values[v]
		isIndexed := value.Op == ssa.Add && (isScaledIndex(f, value.Args[1]) || f.Values[value.Args[0]].Op == ssa.Address)
		if !isIndexed && !isScaledIndex(f, v) {
			continue
		}
		d.inTree[v] = d.inTree[v] || !slices.ContainsFunc(d.users.of(v), func(id ssa.ID) bool {
			user := &f.Values[id]
			base, _ := f.Offset(id)
			fitsMode := d.inTree[id] && user.Args[1] == v && user.Args[0] != v
			if isIndexed {
				fitsMode = d.inTree[id] && base == v || user.Op.IsAccess() && user.Args[1] != v
			}
			return !fitsMode || f.Blocks[user.Block].Loop != f.Blocks[value.Block].Loop
		})
	}
}

// isScaledIndex is true of a value times the size of a word or of a double.
func isScaledIndex(f *ssa.Func, v ssa.ID) bool {
	if f.Values[v].Op != ssa.Shl {
		return false
	}
	count, isConstant := f.Constant(f.Values[v].Args[1])
	return isConstant && (count == 2 || count == 3)
}

// isOnlyAnAddress tells whether a sum serves only as an address.
func isOnlyAnAddress(f *ssa.Func, users *users, sum ssa.ID) bool {
	return !slices.ContainsFunc(users.of(sum), func(user ssa.ID) bool {
		access := &f.Values[user]
		return !access.Op.IsAccess() || access.Args[1] == sum
	})
}

// maxTreeDepth cuts a long chain of values into statements, since later passes walk trees by recursion.
const maxTreeDepth = 200

// absorb takes into v's tree the operands that stand just before it, from next down. It gives the first value left.
func (d *destructor) absorb(v, next ssa.ID, depth int) ssa.ID {
	if depth == maxTreeDepth {
		return next
	}
	f := d.Func
	for _, operand := range slices.Backward(f.Operands(&f.Values[v])) {
		for next > operand && d.inTree[next] {
			next--
		}
		op := f.Values[operand].Op
		isExpression := op.IsPure() || op.IsLoad()
		if operand == next && isExpression && len(d.users.of(operand)) == 1 {
			d.inTree[operand] = true
			next = d.absorb(operand, next-1, depth+1)
		}
	}
	return next
}

func (d *destructor) block(b ssa.BlockID) *ir.Node {
	f, exit := d.Func, d.Func.Exit(b)
	d.steps = d.steps[:0]
	for v := firstNonPhi(f, b); v < exit; v++ {
		if !d.inTree[v] {
			d.steps = append(d.steps, d.Statement(v))
		}
	}
	for _, m := range d.hoister.hoisted[b] {
		d.setPhi(&f.Values[exit], m.phi, m.source)
	}
	if f.Values[exit].Op == ssa.Jump {
		d.setPhis(&f.Values[exit], f.Phis(f.Blocks[b].Succs[0]))
	}
	return cfg.NewBlock(&d.Builder, d.Label(b), d.steps, d.Statement(exit))
}

// setPhis moves a jump's operands to the phis, as a parallel copy. Constants go last, as they read no temporary.
func (d *destructor) setPhis(jump *ssa.Value, phis []ssa.ID) {
	operands := d.Func.Operands(jump)
	b := d.For(jump)
	isDone := func(phi ssa.ID) bool { return d.hoister.done[phiEdge{phi, jump.Block}] }
	moves := d.moves[:0]
	for i, v := range operands {
		m := move{to: d.Temps[phis[i]], from: d.Temps[v]}
		if m.from.ID != 0 && m.from != m.to && !isDone(phis[i]) {
			moves = append(moves, m)
		}
	}
	d.moves = moves
	orderMoves(moves, d.NewTempLike, func(to, from ir.Name) {
		d.steps = append(d.steps, tree.NewMove(b, to, tree.NewTemp(b, from)))
	})
	for i, v := range operands {
		if d.Temps[v].ID == 0 && !isDone(phis[i]) {
			d.setPhi(jump, phis[i], v)
		}
	}
}

// setPhi moves a value to a phi's temporary, just before an exit.
func (d *destructor) setPhi(exit *ssa.Value, phi, v ssa.ID) {
	source := d.Operand(exit, v)
	d.steps = append(d.steps, tree.NewMove(d.For(exit), d.Temps[phi], source))
}

// layOut orders the blocks, with the cold ones last. One is cold if it follows a branch and
// makes a cold call, or if a cold one dominates it.
func layOut(g *callGraph, f *ssa.Func) []ssa.BlockID {
	order := make([]ssa.BlockID, 0, len(f.Blocks))
	cold := make([]bool, len(f.Blocks))
	var last []ssa.BlockID
	for b := range ssa.BlockID(len(f.Blocks)) {
		block := &f.Blocks[b]
		isArm := len(block.Preds) == 1 && block.Depth == f.Blocks[block.Dom].Depth
		cold[b] = cold[block.Dom] || isArm && g.isColdBlock(f, b)
		if cold[b] {
			last = append(last, b)
		} else {
			order = append(order, b)
		}
	}
	return append(order, last...)
}
