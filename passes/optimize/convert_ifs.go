package optimize

import (
	"cmp"
	"maps"
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/pass"
)

// maxSpeculated is how many operators and choices may take the place of an if.
const maxSpeculated = 9

// convertIfs, from ssa to ssa, is if-conversion: it computes both arms of a short if, and chooses between the results with no branch.
//
//	if x < y then r := a else r := b
//	r := (-(x < y) and (a xor b)) xor b
//
// A target with a conditional move has a tile for that very tree, so this comes after the passes that would rearrange it.
// It pays where the machine would often guess the branch wrongly, so a test of a loop's counter is left alone.
func convertIfs(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	hasCollector := slices.ContainsFunc(p.Funcs, func(f *ssa.Func) bool { return library.IsCollector(p.Names[f.Name]) })
	return eachFunc(c, p, nil, func(e *ssa.Editor) edit {
		return (&ifConverter{Editor: e, program: p, hasCollector: hasCollector}).run
	})
}

type ifConverter struct {
	*ssa.Editor
	program      *ssa.Program
	hasCollector bool
	kinds        []kind.Kind // by value

	// The if in hand goes from the branch at the end of top to join.
	top, join ssa.BlockID
	budget    int
}

func (c *ifConverter) run() {
	f := c.Original
	c.kinds = c.program.Kinds(f, c.kinds)
	isRepeated := repeatedBlocks(f)
	for b := range ssa.BlockID(len(f.Blocks)) {
		if f.ExitValue(b).Op == ssa.Branch && isRepeated(b) && !isPredictable(f, b) {
			c.convert(b)
		}
	}
}

// convert takes the largest if that starts at a block and is short enough. Every join of that is on the path by the first edges.
func (c *ifConverter) convert(top ssa.BlockID) {
	f := c.Original
	c.top = top
	chosen := ssa.BlockID(0)
	at := top
	for range maxSpeculated {
		succs := f.Succs(at)
		if len(succs) == 0 || succs[0] <= at {
			break
		}
		at = succs[0]
		c.join, c.budget = at, maxSpeculated
		if isJoin(&f.Blocks[at]) && c.canLeave(top) {
			chosen = at
		}
	}
	if chosen != 0 {
		c.join = chosen
		c.SetJump(top, chosen, c.speculateExit(top, renaming{})...)
	}
}

// canLeave tells whether all the paths from the end of a block to the join can be speculated, within the budget.
func (c *ifConverter) canLeave(b ssa.BlockID) bool {
	f := c.Original
	succs := f.Succs(b)
	if len(succs) == 2 {
		c.budget--
		return c.canEnter(b, succs[0]) && c.canEnter(b, succs[1])
	}
	return len(succs) == 1 && c.canEnter(b, succs[0])
}

func (c *ifConverter) canEnter(from, b ssa.BlockID) bool {
	f := c.Original
	block := &f.Blocks[b]
	if c.budget < 0 || block.IsHeader() || block.Loop != f.Blocks[c.top].Loop {
		return false
	}
	for _, phi := range f.Phis(b) {
		if !c.canChoose(phi, from) {
			return false
		}
	}
	if b == c.join {
		return true
	}
	// What comes after the join may use the values of a block that dominates it.
	if f.Dominates(b, c.join) {
		return false
	}
	for v := firstNonPhi(f, b); v < f.Exit(b); v++ {
		c.budget--
		if !c.canSpeculate(&f.Values[v]) {
			return false
		}
	}
	return c.canLeave(b)
}

// canChoose tells whether a phi's value from some block can be chosen by masks. If it is not the value
// that the phi has from its first predecessor, that takes one more choice.
func (c *ifConverter) canChoose(phi ssa.ID, from ssa.BlockID) bool {
	f := c.Original
	v := f.Incoming(phi, from)
	first := f.Blocks[f.Values[phi].Block].Preds[0]
	if v != f.Incoming(phi, first) {
		c.budget--
	}
	// The collector follows an address only through sums.
	mayBeReference := c.hasCollector && !isPlainNumber(f, v, maxCompared)
	return c.kinds[phi] == kind.Word && !mayBeReference
}

// isPlainNumber is true of a value that cannot be an address in the heap.
func isPlainNumber(f *ssa.Func, v ssa.ID, depth int) bool {
	value := &f.Values[v]
	if value.Op == ssa.Add || value.Op == ssa.Sub {
		return depth > 0 && isPlainNumber(f, value.Args[0], depth-1) && isPlainNumber(f, value.Args[1], depth-1)
	}
	return value.Op.IsPure() || value.Op == ssa.Const
}

// canSpeculate is true of what is quick, and does no harm on a path that did not ask for it.
func (c *ifConverter) canSpeculate(value *ssa.Value) bool {
	switch value.Op {
	case ssa.Div, ssa.Rem, ssa.Mulh, ssa.Mulhu:
		return false
	case ssa.Load:
		return isStaticOrFrame(c.Original, value.Args[0])
	}
	return value.Op.IsOperator() || value.Op == ssa.Copy
}

// isPredictable is true of a branch in a loop whose operands are made of its counters and invariants alone.
func isPredictable(f *ssa.Func, b ssa.BlockID) bool {
	if f.Blocks[b].Loop == 0 {
		return false
	}
	loop := f.LoopAt(f.Blocks[b].Loop)
	var isRegular func(v ssa.ID, depth int) bool
	isRegular = func(v ssa.ID, depth int) bool {
		value := &f.Values[v]
		_, isCounter := inductionOf(f, loop, v)
		if isCounter || isInvariant(f, loop, v) {
			return true
		}
		isLinear := value.Op == ssa.Add || value.Op == ssa.Sub
		return isLinear && depth > 0 && isRegular(value.Args[0], depth-1) && isRegular(value.Args[1], depth-1)
	}
	branch := f.ExitValue(b)
	return isRegular(branch.Args[0], maxCompared) && isRegular(branch.Args[1], maxCompared)
}

// renaming gives, for a value on the path in hand, the one in the top block that stands for it.
type renaming map[ssa.ID]ssa.ID

func (r renaming) of(values []ssa.ID) []ssa.ID {
	renamed := make([]ssa.ID, len(values))
	for i, v := range values {
		renamed[i] = cmp.Or(r[v], v)
	}
	return renamed
}

// speculateExit computes in the top block all that follows a block's steps, and gives the operands for the join.
func (c *ifConverter) speculateExit(b ssa.BlockID, names renaming) []ssa.ID {
	f := c.Original
	exit, succs := f.ExitValue(b), f.Succs(b)
	operands := names.of(f.Operands(exit))
	if exit.Op == ssa.Jump {
		return c.speculateBlock(succs[0], operands, names)
	}
	yes := c.speculateBlock(succs[0], nil, maps.Clone(names))
	no := c.speculateBlock(succs[1], nil, names)
	for i := range yes {
		yes[i] = c.choose(condition{exit.Test, operands[0], operands[1]}, yes[i], no[i])
	}
	return yes
}

// speculateBlock is speculateExit for a whole block, given the values of its phis.
func (c *ifConverter) speculateBlock(b ssa.BlockID, phis []ssa.ID, names renaming) []ssa.ID {
	f := c.Original
	if b == c.join {
		return phis
	}
	for i, phi := range f.Phis(b) {
		names[phi] = phis[i]
	}
	for v := firstNonPhi(f, b); v < f.Exit(b); v++ {
		value := f.Values[v]
		copy(value.Args[:], names.of(f.Operands(&value)))
		names[v] = c.Insert(f.Exit(c.top), value)
	}
	return c.speculateExit(b, names)
}

// choose gives yes if a condition holds, and else no.
func (c *ifConverter) choose(test condition, yes, no ssa.ID) ssa.ID {
	if yes == no {
		return yes
	}
	at := c.Original.Exit(c.top)
	switch {
	case yes == c.Int(1) && no == c.Int(0):
		return c.Compute(at, test.op, test.left, test.right)
	case yes == c.Int(0) && no == c.Int(1):
		return c.Compute(at, test.op.Negated(), test.left, test.right)
	}
	holds := c.Compute(at, test.op, test.left, test.right)
	mask := c.Compute(at, ssa.Sub, c.Int(0), holds)
	difference := c.Compute(at, ssa.Xor, yes, no)
	change := c.Compute(at, ssa.And, mask, difference)
	return c.Compute(at, ssa.Xor, change, no)
}
