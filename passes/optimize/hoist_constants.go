package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// maxKept is how many constants may be kept in registers through one loop.
const maxKept = 12

// hoistConstants, from ssa to ssa, loads before a loop the constants and addresses that do not fit in an immediate.
//
//	(block loop [... (move t.6 (mul (temp h.5) (const 1103515245))) ...
//	(move t.4 (const 1103515245)) (jump loop) (block loop [... (move t.6 (mul (temp h.5) (temp t.4))) ...
//
// It also loads only once a constant that is soon needed again. A constant in a register is hidden from the
// passes that simplify, so this one comes last.
func hoistConstants(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	x := findEffects(p)
	return eachFunc(c, p, nil, func(e *ssa.Editor) edit { return (&constantHoister{Editor: e, effects: x}).run })
}

type constantHoister struct {
	*ssa.Editor
	*effects
	frequency frequency
	loops     []loopEffect
	// By leaf: how often the loop at hand would load it, and its copy.
	loads  []float32
	copies []ssa.ID
	leaves []ssa.ID
}

func (k *constantHoister) run() {
	f := k.Original
	k.frequency.estimate(k.callGraph, f)
	k.loops = k.ofLoops(f, k.loops)
	leafCount := int(f.FirstNonLeaf())
	k.loads = ssa.Zeroed(k.loads, leafCount)
	k.copies = ssa.Zeroed(k.copies, leafCount)
	for loop := range f.Loops() {
		k.hoist(loop)
	}
	k.share()
}

// maxSharedOver is over how many values a constant is kept for its next use.
const maxSharedOver = 32

// share loads a leaf once for uses that are close together, with no call or edge of a loop between.
func (k *constantHoister) share() {
	f := k.Original
	lastUse := ssa.Zeroed(k.leaves, len(k.copies)) // by leaf
	barrier := ssa.None                            // the latest call, or jump to a header
	for v := f.FirstNonLeaf(); int(v) < len(f.Values); v++ {
		value := &f.Values[v]
		for i, leaf := range value.Args {
			wasHoisted := k.Values[v].Args[i] != leaf
			if !takesLeaves(value.Op) || wasHoisted || !needsRegister(f, value, i, &f.Values[leaf]) {
				continue
			}
			previous := lastUse[leaf]
			lastUse[leaf] = v
			isNear := previous > barrier && v-previous <= maxSharedOver
			if !isNear || !f.Dominates(f.Values[previous].Block, value.Block) {
				k.copies[leaf] = ssa.None
				continue
			}
			if k.copies[leaf] == ssa.None {
				k.loadBefore(previous, leaf)
				redirectUse(k.Editor, previous, leaf, k.copies[leaf])
			}
			k.Values[v].Args[i] = k.copies[leaf]
		}
		jumpsToHeader := value.Op == ssa.Jump && f.Blocks[f.Blocks[value.Block].Succs[0]].IsHeader()
		if value.Op == ssa.Call || jumpsToHeader {
			barrier = v
		}
	}
	k.leaves = lastUse
}

// loadBefore puts a leaf in a register just before some value.
func (k *constantHoister) loadBefore(v, leaf ssa.ID) {
	k.copies[leaf] = k.Insert(v, ssa.Value{Op: ssa.Copy, Args: [2]ssa.ID{leaf}, Span: k.Values[v].Span})
}

// takesLeaves is true of what is better off with a leaf in a register. A call or a jump would have to move it.
func takesLeaves(op ssa.Op) bool {
	return op.IsOperator() || op.IsStore() || op == ssa.Check || op == ssa.Branch
}

// hoist loads in the preheader the leaves that the loop would spend more on loading.
func (k *constantHoister) hoist(loop ssa.Loop) {
	k.leaves = k.leaves[:0]
	k.eachLoad(loop, func(value *ssa.Value, operand *ssa.ID) {
		k.leaves = append(k.leaves, *operand)
		k.loads[*operand] += k.frequency[value.Block] * loadCost(&k.Values[*operand])
	})
	kept := 0
	for _, leaf := range k.leaves {
		costPerEntry := k.loops[loop.Header].registerCost() + loadCost(&k.Values[leaf]) - 1
		isProfitable := k.loads[leaf] > k.frequency[loop.Preheader]*costPerEntry
		if isProfitable && k.copies[leaf] == ssa.None && kept < maxKept {
			k.loadBefore(k.Exit(loop.Preheader), leaf)
			kept++
		}
	}
	k.eachLoad(loop, func(_ *ssa.Value, operand *ssa.ID) {
		if k.copies[*operand] != ssa.None {
			*operand = k.copies[*operand]
		}
	})
	for _, leaf := range k.leaves {
		k.loads[leaf] = 0
		k.copies[leaf] = ssa.None
	}
}

// eachLoad gives the operands in a loop's own blocks that are leaves, and have to be loaded into registers.
func (k *constantHoister) eachLoad(loop ssa.Loop, do func(value *ssa.Value, operand *ssa.ID)) {
	for v, original := range valuesDirectlyIn(k.Original, loop) {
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
