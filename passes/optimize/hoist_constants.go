package optimize

import (
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/target"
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
	costs := target.CostsOf(c.Settings)
	if costs.NewEstimator == nil {
		return p, nil // the target has no tiles, and leaves its instructions to another compiler
	}
	x := findEffects(p)
	return eachFunc(c, p, nil, func(e *ssa.Editor) edit {
		immediates := newImmediates(costs.NewEstimator(), c.TargetHas(pass.IndexedAddressing))
		k := &constantHoister{Editor: e, effects: x, immediates: immediates}
		return k.run
	})
}

type constantHoister struct {
	*ssa.Editor
	*effects
	*immediates
	frequency frequency
	loops     []loopEffect
	// By leaf: what the current loop would spend on loading it, and its copy.
	loads  []float32
	copies []ssa.ID
	leaves []ssa.ID
}

func (k *constantHoister) run() {
	f := k.Original
	k.frequency.estimate(k.callGraph, f)
	k.loops = k.ofLoops(f, k.loops)
	leafCount := int(f.FirstNonLeaf())
	k.loads = slice.Zeroed(k.loads, leafCount)
	k.copies = slice.Zeroed(k.copies, leafCount)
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
	lastUse := slice.Zeroed(k.leaves, len(k.copies)) // by leaf
	barrier := ssa.None                              // the latest call, or jump to a header
	for v := f.FirstNonLeaf(); int(v) < len(f.Values); v++ {
		value := &f.Values[v]
		for i, leaf := range value.Args {
			wasHoisted := k.Values[v].Args[i] != leaf
			if !takesLeaves(value.Op) || wasHoisted || k.operandCost(f, value, i) == 0 {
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
	return op.IsPure() || op.IsStore() || op == ssa.Check || op == ssa.Branch
}

// hoist loads in the preheader the leaves that the loop would spend more on loading.
func (k *constantHoister) hoist(loop ssa.Loop) {
	k.leaves = k.leaves[:0]
	k.eachLoad(loop, func(operand *ssa.ID, cost float32) {
		if k.loads[*operand] == 0 {
			k.leaves = append(k.leaves, *operand)
		}
		k.loads[*operand] += cost
	})
	gain := func(leaf ssa.ID) float32 {
		costPerEntry := k.loops[loop.Header].registerCost() + k.loadCost(&k.Values[leaf]) - 1
		return k.loads[leaf] - k.frequency[loop.Preheader]*costPerEntry
	}
	for _, leaf := range best(k.leaves, maxKept, gain) {
		if gain(leaf) > 0 {
			k.loadBefore(k.Exit(loop.Preheader), leaf)
		}
	}
	k.eachLoad(loop, func(operand *ssa.ID, _ float32) {
		if k.copies[*operand] != ssa.None {
			*operand = k.copies[*operand]
		}
	})
	for _, leaf := range k.leaves {
		k.loads[leaf] = 0
		k.copies[leaf] = ssa.None
	}
}

// eachLoad gives the operands in a loop's own blocks that have to be loaded into registers, and what each costs in all.
func (k *constantHoister) eachLoad(loop ssa.Loop, do func(operand *ssa.ID, cost float32)) {
	for v, value := range valuesDirectlyIn(k.Original, loop) {
		if !takesLeaves(value.Op) {
			continue
		}
		for i := range value.Args {
			cost := k.operandCost(k.Original, value, i) * k.frequency[value.Block]
			if cost > 0 {
				do(&k.Values[v].Args[i], cost)
			}
		}
	}
}
