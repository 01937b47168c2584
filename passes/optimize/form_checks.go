package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// formChecks, from ssa to ssa, makes a check of a branch to a fault. The library has to spell its
// checks so, as their positions are parameters until it is inlined.
//
//	(branch (ugt (temp n.1) (const 255)) bad good) (block bad [(do-call rt.bad_chr [(const 3) (const 9)])] (unreachable))
//	(check (ule (temp n.1) (const 255)) (fault rt.bad_chr 3 9)) (jump good)
func formChecks(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	type site struct {
		block ssa.BlockID
		arm   int
		fault int32
	}
	extended, g, sites := *p, newCallGraph(p), map[*ssa.Func][]site{}
	extended.Faults = slices.Clip(p.Faults)
	for _, f := range p.Funcs {
		for b := range ssa.BlockID(len(f.Blocks)) {
			for arm, s := range f.Succs(b) {
				if fault, ok := faultAt(f, s); ok && len(f.Succs(b)) == 2 && g.index[fault.Handler] >= 0 && !g.returns[g.index[fault.Handler]] {
					sites[f], extended.Faults = append(sites[f], site{b, arm, int32(len(extended.Faults))}), append(extended.Faults, fault)
					break
				}
			}
		}
	}
	return local(func(f *ssa.Func) bool { return sites[f] != nil }, func(e *ssa.Editor) {
		for _, s := range sites[e.Original] {
			check := e.Values[e.Exit(s.block)]
			if check.Op, check.Aux = ssa.Check, s.fault; s.arm == 0 {
				check.Test = check.Test.Negated()
			}
			e.Insert(e.Exit(s.block), check)
			e.Decide(s.block, s.arm == 1)
		}
	})(c, &extended)
}

// faultAt recognises a block that only makes a last call with two constants, or that jumps to one.
func faultAt(f *ssa.Func, b ssa.BlockID) (fault ssa.Fault, ok bool) {
	if f.Values[f.Blocks[b].Code[0]].Op == ssa.Jump {
		b = f.Blocks[b].Succs[0]
	}
	code := f.Blocks[b].Code
	call := &f.Values[code[0]]
	if call.Op != ssa.Call || f.Values[code[1]].Op != ssa.Unreachable || len(f.Operands(call)) != 2 {
		return fault, false
	}
	line, hasLine := f.Constant(f.Operands(call)[0])
	column, hasColumn := f.Constant(f.Operands(call)[1])
	return ssa.Fault{Handler: ssa.Symbol(call.Aux), Line: line, Column: column}, hasLine && hasColumn
}
