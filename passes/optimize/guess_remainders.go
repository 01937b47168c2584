package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// A modulus is guessed at from minModulus, below which the terms of a sum are often larger than it, to where twice it wraps.
const (
	minModulus = 1000
	maxModulus = 1 << 30
)

// maxTerms is how many values are searched for an earlier remainder.
const maxTerms = 16

// guessRemainders, from ssa to ssa, speculates that the terms of a sum are each less than the modulus, as they are in modular arithmetic.
//
//	(a + b) % 1009
//	s := a + b; if 0 <= s < 2018 then (if s >= 1009 then s - 1009 else s) else s % 1009
//
// The outer branch mostly goes one way, and convert-ifs makes a conditional move of the inner one.
// The result is then ready in two cycles, where dividing by multiplication takes ten.
// A wrong guess costs twenty, so one term must be a remainder already. That leaves out the first step of a hash, whose key may be anything.
func guessRemainders(e *ssa.Editor) {
	f := e.Original
	isRepeated := repeatedBlocks(f)
	reduced := regionsOfRemainders(f)
	for b := range ssa.BlockID(len(f.Blocks)) {
		rest := b // the block that holds what is left of b's code
		for _, v := range f.Blocks[b].Code {
			if isModularSum(f, &f.Values[v]) && isRepeated(b) && hasReducedTerm(f, v, reduced) {
				rest = guessRemainder(e, rest, v)
			}
		}
	}
}

// isModularSum recognises the remainder, by a fit constant, of a sum with no product in it.
func isModularSum(f *ssa.Func, value *ssa.Value) bool {
	if value.Op != ssa.Rem {
		return false
	}
	modulus, isConstant := f.Constant(value.Args[1])
	if !isConstant || modulus < minModulus || modulus > maxModulus || isPowerOfTwo(modulus) {
		return false
	}
	sum := &f.Values[value.Args[0]]
	return (sum.Op == ssa.Add || isDoubling(f, sum)) && !hasProduct(f, sum.Args[0]) && !hasProduct(f, sum.Args[1])
}

func isDoubling(f *ssa.Func, value *ssa.Value) bool {
	if value.Op != ssa.Shl {
		return false
	}
	count, isConstant := f.Constant(value.Args[1])
	return isConstant && count == 1
}

// hasReducedTerm tells whether a remainder's sum has a term that may be an earlier remainder: one that
// comes through phis, from a recursive call, or from a region in which the function stores remainders.
func hasReducedTerm(f *ssa.Func, remainder ssa.ID, regions map[int32]bool) bool {
	terms := []ssa.ID{f.Values[remainder].Args[0]}
	for i := 0; i < min(len(terms), maxTerms); i++ {
		value := &f.Values[terms[i]]
		switch {
		case value.Op == ssa.Rem && value.Args[1] == f.Values[remainder].Args[1]:
			return true
		case value.Op == ssa.Call && ssa.Symbol(value.Aux) == f.Name:
			return true
		case value.Op == ssa.Load && regions[value.Aux]:
			return true
		case value.Op == ssa.Add || value.Op == ssa.Sub || isDoubling(f, value):
			terms = appendIfAbsent(appendIfAbsent(terms, value.Args[0]), value.Args[1])
		case value.Op == ssa.Phi:
			for _, pred := range f.Blocks[value.Block].Preds {
				terms = appendIfAbsent(terms, f.Incoming(terms[i], pred))
			}
		}
	}
	return false
}

// regionsOfRemainders marks the regions in which a function stores a remainder.
func regionsOfRemainders(f *ssa.Func) map[int32]bool {
	regions := map[int32]bool{}
	for v := range f.Values {
		store := &f.Values[v]
		if store.Op == ssa.Store && f.Values[store.Args[1]].Op == ssa.Rem {
			regions[store.Aux] = true
		}
	}
	return regions
}

// hasProduct is true of a product, and of a sum or a difference that has one for a term.
func hasProduct(f *ssa.Func, v ssa.ID) bool {
	isProduct := func(v ssa.ID) bool { return f.Values[v].Op == ssa.Mul || f.Values[v].Op == ssa.Shl }
	value := &f.Values[v]
	if value.Op == ssa.Add || value.Op == ssa.Sub {
		return isProduct(value.Args[0]) || isProduct(value.Args[1])
	}
	return isProduct(v)
}

// guessRemainder ends a block at the remainder v, and gives the join, in which v is a phi.
func guessRemainder(e *ssa.Editor, b ssa.BlockID, v ssa.ID) (join ssa.BlockID) {
	remainder := e.Original.Values[v]
	sum, span := remainder.Args[0], remainder.Span
	modulus, _ := e.Constant(remainder.Args[1])
	small, large, above, below := e.NewBlock(0), e.NewBlock(0), e.NewBlock(0), e.NewBlock(0)
	join = splitAtPhi(e, b, v)

	endWithBranch(e, b, condition{ssa.Ult, sum, e.Int(2 * modulus)}, span, small, large)
	endWithBranch(e, small, condition{ssa.Ge, sum, e.Int(modulus)}, span, above, below)
	difference := ssa.Value{Op: ssa.Add, Args: [2]ssa.ID{sum, e.Int(-modulus)}, Span: span}
	endWithJump(e, above, join, e.Append(above, difference), span)
	endWithJump(e, below, join, sum, span)
	endWithJump(e, large, join, e.Append(large, remainder), span)
	return join
}

// isWrongGuess recognises the arm in which a sum was too large, and is divided after all.
func isWrongGuess(f *ssa.Func, b ssa.BlockID) bool {
	top := f.Blocks[b].Dom
	test, first := f.ExitValue(top), &f.Values[f.Blocks[b].Code[0]]
	isDivision := first.Op == ssa.Rem || first.Op == ssa.Mulh
	return isDivision && test.Test == ssa.Ult && f.Blocks[top].Succs[1] == b && first.Args[0] == test.Args[0]
}
