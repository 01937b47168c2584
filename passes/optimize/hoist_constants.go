package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// maxKept is how many constants may be kept in registers through one loop.
const maxKept = 12

// hoistConstants, from ssa to ssa, loads before a loop the constants and addresses that its instructions
// cannot hold, and only once those that are soon needed again. Any pass that simplifies would no longer see them, so this one comes last.
//
//	(block loop [... (move t.6 (mul (temp h.5) (const 1103515245))) ...
//	(move t.4 (const 1103515245)) (jump loop) (block loop [... (move t.6 (mul (temp h.5) (temp t.4))) ...
func hoistConstants(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	x := findEffects(p)
	return eachFunc(c, p, nil, func(e *ssa.Editor) edit { return (&keeper{Editor: e, effects: x}).run })
}

type keeper struct {
	*ssa.Editor
	*effects
	weights weights
	loops   []loopEffect
	// By leaf: how often the loop at hand would load it, and its copy.
	loads  []float32
	copies []ssa.ID
	leaves []ssa.ID
}

func (k *keeper) run() {
	f := k.Original
	k.weights.weigh(k.callGraph, f)
	k.loops = k.ofLoops(f, k.loops)
	k.loads, k.copies = ssa.Zeroed(k.loads, int(f.Blocks[0].Code[0])), ssa.Zeroed(k.copies, int(f.Blocks[0].Code[0]))
	for loop := range f.Loops() {
		k.keep(loop)
	}
	k.share()
}

// maxSharedOver is over how many values a constant is kept for its next use.
const maxSharedOver = 32

// share loads a leaf once for uses that are close together, with no call or edge of a loop between.
func (k *keeper) share() {
	f := k.Original
	latest, start := ssa.Zeroed(k.leaves, len(k.copies)), ssa.None // by leaf, its last use
	for v := f.Blocks[0].Code[0]; int(v) < len(f.Values); v++ {
		for i, operand := range f.Values[v].Args {
			if !takesLeaves(f.Values[v].Op) || k.Values[v].Args[i] != operand || !needsRegister(f, &f.Values[v], i, &f.Values[operand]) {
				continue
			}
			before := latest[operand]
			if latest[operand] = v; before <= start || v-before > maxSharedOver || !f.Dominates(f.Values[before].Block, f.Values[v].Block) {
				k.copies[operand] = ssa.None
				continue
			}
			if k.copies[operand] == ssa.None {
				k.copies[operand] = k.Insert(before, ssa.Value{Op: ssa.Copy, Args: [2]ssa.ID{operand}, Span: f.Values[before].Span})
				redirectUse(k.Editor, before, operand, k.copies[operand])
			}
			k.Values[v].Args[i] = k.copies[operand]
		}
		if value := &f.Values[v]; value.Op == ssa.Call || value.Op == ssa.Jump && f.Blocks[f.Blocks[value.Block].Succs[0]].End != 0 {
			start = v
		}
	}
	k.leaves = latest
}

// takesLeaves is true of what is better off with a leaf in a register. A call or a jump would have to move it.
func takesLeaves(op ssa.Op) bool {
	return op.IsOperator() || op.IsStore() || op == ssa.Check || op == ssa.Branch
}

func (k *keeper) keep(loop ssa.Loop) {
	k.leaves = k.leaves[:0]
	k.eachLoad(loop, func(value *ssa.Value, operand *ssa.ID) {
		k.leaves = append(k.leaves, *operand)
		k.loads[*operand] += k.weights[value.Block] * loadCost(&k.Values[*operand])
	})
	kept, entries := 0, k.weights[loop.Preheader]
	for _, leaf := range k.leaves {
		if k.copies[leaf] == ssa.None && kept < maxKept && k.loads[leaf] > entries*(k.loops[loop.Header].keepingCost()+loadCost(&k.Values[leaf])-1) {
			exit := k.Exit(loop.Preheader)
			k.copies[leaf] = k.Insert(exit, ssa.Value{Op: ssa.Copy, Args: [2]ssa.ID{leaf}, Span: k.Values[exit].Span})
			kept++
		}
	}
	k.eachLoad(loop, func(_ *ssa.Value, operand *ssa.ID) {
		if k.copies[*operand] != ssa.None {
			*operand = k.copies[*operand]
		}
	})
	for _, leaf := range k.leaves {
		k.loads[leaf], k.copies[leaf] = 0, ssa.None
	}
}

// eachLoad gives the operands in a loop's own blocks that are leaves, and have to be loaded into registers.
func (k *keeper) eachLoad(loop ssa.Loop, do func(value *ssa.Value, operand *ssa.ID)) {
	for v, original := range ownValues(k.Original, loop) {
		if !takesLeaves(original.Op) {
			continue
		}
		for i, operand := range original.Args {
			if needsRegister(k.Original, original, i, &k.Original.Values[operand]) {
				do(&k.Values[v], &k.Values[v].Args[i])
			}
		}
	}
}

// fitsImmediate is true of what an instruction of any target can hold.
func fitsImmediate(k int32) bool { return -2048 <= k && k < 2047 }

func loadCost(leaf *ssa.Value) float32 {
	if leaf.Op == ssa.Const && -1<<15 <= leaf.Aux && leaf.Aux < 1<<16 {
		return 1
	}
	return 2
}

// needsRegister guesses, for load-store machines at large, whether the ith operand of a value takes an instruction of its own.
func needsRegister(f *ssa.Func, user *ssa.Value, i int, leaf *ssa.Value) bool {
	if leaf.Op == ssa.Address {
		return i == 1 || !user.Op.IsStore() && f.Values[user.Args[1]].Op != ssa.Const
	}
	if leaf.Op != ssa.Const || leaf.Aux == 0 {
		return false
	}
	switch user.Op {
	case ssa.Mul, ssa.Mulh, ssa.Mulhu, ssa.Div, ssa.Rem, ssa.Store, ssa.StoreByte:
		return true
	case ssa.Branch:
		return user.Test == ssa.Eq || user.Test == ssa.Ne || !fitsImmediate(leaf.Aux)
	case ssa.And:
		return leaf.Aux < 0 || !fitsImmediate(leaf.Aux)
	}
	return i == 0 && user.Op != ssa.Check || !fitsImmediate(leaf.Aux)
}
