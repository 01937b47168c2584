package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
)

// mergeArmsIntoJoins, from ssa to ssa, is tail merging: what every arm of an if in a loop ends with, the join does once.
//
//	if c then (a[i] := x; i := i + 1) else (a[i] := y; i := i + 1)
//	a[i] := (if c then x else y); i := i + 1
//
// Then i is an induction variable, as it was not before, and convert-ifs can take the branch away.
func mergeArmsIntoJoins(e *ssa.Editor) {
	f := e.Original
	for b := range ssa.BlockID(len(f.Blocks)) {
		if isJoin(&f.Blocks[b]) && f.Blocks[b].Depth > 0 {
			m := merger{e, b, f.Blocks[b].Preds}
			m.mergeStores()
			for _, phi := range f.Phis(b) {
				m.mergeValues(phi)
			}
		}
	}
}

type merger struct {
	*ssa.Editor
	join ssa.BlockID
	arms []ssa.BlockID
}

// mergeValues replaces a phi whose operands are all the same expression.
func (m merger) mergeValues(phi ssa.ID) {
	f := m.Original
	first := f.Incoming(phi, m.arms[0])
	differs := func(arm ssa.BlockID) bool { return !isSameExpression(f, first, f.Incoming(phi, arm), maxCompared) }
	if !slices.ContainsFunc(m.arms, differs) {
		m.Replace(phi, m.recompute(first))
	}
}

// mergeStores replaces the arms' last stores, if they are all to one place.
func (m merger) mergeStores() {
	f := m.Original
	first := f.Values[lastStore(f, m.arms[0])]
	differs := func(arm ssa.BlockID) bool {
		store := &f.Values[lastStore(f, arm)]
		return store.Op != first.Op || store.Aux != first.Aux || !isSameExpression(f, first.Args[0], store.Args[0], maxCompared)
	}
	if !first.Op.IsStore() || slices.ContainsFunc(m.arms, differs) {
		return
	}
	stored := m.AddPhi(m.join, 0, func(_ ssa.ID, arm ssa.BlockID) ssa.ID {
		store := lastStore(f, arm)
		m.Remove(store)
		return f.Values[store].Args[1]
	})
	first.Args = [2]ssa.ID{m.recompute(first.Args[0]), stored}
	m.Insert(firstNonPhi(f, m.join), first)
}

// lastStore gives the store after which an arm has only operators, or None.
func lastStore(f *ssa.Func, arm ssa.BlockID) ssa.ID {
	code := f.Blocks[arm].Code
	for _, v := range slices.Backward(code[:len(code)-1]) {
		if f.Values[v].Op.IsStore() {
			return v
		}
		if !f.Values[v].Op.IsPure() {
			break
		}
	}
	return ssa.None
}

// maxCompared is how many operators deep two expressions are compared.
const maxCompared = 6

func isSameExpression(f *ssa.Func, a, b ssa.ID, depth int) bool {
	x, y := &f.Values[a], &f.Values[b]
	if a == b || depth == 0 || x.Op != y.Op || !x.Op.IsOperator() {
		return a == b
	}
	return isSameExpression(f, x.Args[0], y.Args[0], depth-1) && isSameExpression(f, x.Args[1], y.Args[1], depth-1)
}

// recompute gives in the join the value of an expression that all the arms have.
func (m merger) recompute(v ssa.ID) ssa.ID {
	f := m.Original
	value := f.Values[v]
	if f.Dominates(value.Block, m.join) {
		return v
	}
	value.Args = [2]ssa.ID{m.recompute(value.Args[0]), m.recompute(value.Args[1])}
	return m.Insert(firstNonPhi(f, m.join), value)
}
