package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// maxCallsBack is how many earlier calls are searched for an equal one.
const maxCallsBack = 16

// numberCalls, from ssa to ssa, is value numbering for the calls of pure functions, whose results depend on their arguments alone.
//
//	a[digit(x)] := a[digit(x)] + 1
//	d := digit(x); a[d] := a[d] + 1
//
// It comes before inline, as number-values cannot tell that two loops do the same.
// A pure function may still fault or never end, but then it does so at the first call.
func numberCalls(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	isPure := findPureFunctions(p)
	callsTwice := func(f *ssa.Func) bool {
		count := 0
		for _, callee := range f.Links.Callees {
			if isPure[callee] {
				count++
			}
		}
		return count >= 2
	}
	return perFunction(callsTwice, func(e *ssa.Editor) {
		var calls []ssa.ID
		for v := range ssa.ID(len(e.Values)) {
			call := &e.Values[v]
			if call.Op != ssa.Call || !isPure[call.Aux] {
				continue
			}
			recent := calls[max(len(calls)-maxCallsBack, 0):]
			i := slices.IndexFunc(recent, func(earlier ssa.ID) bool { return repeats(e.Original, call, &e.Values[earlier]) })
			if i >= 0 {
				e.Replace(v, recent[i])
			} else {
				calls = append(calls, v)
			}
		}
	})(c, p)
}

// repeats tells whether a call is the same as one that dominates it.
func repeats(f *ssa.Func, call, earlier *ssa.Value) bool {
	isSame := func(a, b ssa.ID) bool { return isSameExpression(f, a, b, maxCompared) }
	return call.Aux == earlier.Aux && f.Dominates(earlier.Block, call.Block) && slices.EqualFunc(f.Operands(call), f.Operands(earlier), isSame)
}

// findPureFunctions marks, by Symbol, those that touch no memory and call only one another.
func findPureFunctions(p *ssa.Program) []bool {
	isPure := make([]bool, len(p.Names))
	callers := make([][]ssa.Symbol, len(p.Names))
	var spoiled []ssa.Symbol
	for _, f := range p.Funcs {
		isPure[f.Name] = f.Frame == 0 && !slices.ContainsFunc(f.Values, func(v ssa.Value) bool { return v.Op.IsAccess() })
		if isPure[f.Name] {
			for _, callee := range f.Links.Callees {
				callers[callee] = append(callers[callee], f.Name)
			}
		}
	}
	for symbol := range isPure {
		if !isPure[symbol] {
			spoiled = append(spoiled, callers[symbol]...)
		}
	}
	for i := 0; i < len(spoiled); i++ {
		if isPure[spoiled[i]] {
			isPure[spoiled[i]] = false
			spoiled = append(spoiled, callers[spoiled[i]]...)
		}
	}
	return isPure
}
