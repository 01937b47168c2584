package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// formChecks, from ssa to ssa, turns a branch to a fault into a check.
//
//	(branch (ugt (temp n.1) (const 255)) bad good) (block bad [(do-call rt.bad_chr [(const 3) (const 9)])] (unreachable))
//	(check (ule (temp n.1) (const 255)) (fault rt.bad_chr 3 9)) (jump good)
//
// The library has to write its checks as branches, because their source positions are parameters until it is inlined.
func formChecks(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	g := newCallGraph(p)
	extended := *p
	extended.Faults = slices.Clip(p.Faults)
	sites := map[*ssa.Func][]faultSite{}
	for _, f := range p.Funcs {
		for b := range ssa.BlockID(len(f.Blocks)) {
			if arm, fault, ok := faultingArm(g, f, b); ok {
				sites[f] = append(sites[f], faultSite{b, arm, int32(len(extended.Faults))})
				extended.Faults = append(extended.Faults, fault)
			}
		}
	}
	hasSites := func(f *ssa.Func) bool { return sites[f] != nil }
	return perFunction(hasSites, func(e *ssa.Editor) {
		for _, site := range sites[e.Original] {
			formCheck(e, site)
		}
	})(c, &extended)
}

// faultSite is a block whose branch has an arm that faults.
type faultSite struct {
	block ssa.BlockID
	arm   int
	fault int32
}

func formCheck(e *ssa.Editor, site faultSite) {
	check := *e.ExitValue(site.block)
	check.Op = ssa.Check
	check.Aux = site.fault
	faultsIfTrue := site.arm == 0
	if faultsIfTrue {
		check.Test = check.Test.Negated()
	}
	e.Insert(e.Exit(site.block), check)
	e.FoldBranch(site.block, !faultsIfTrue)
}

// faultingArm finds the arm of a block's branch that only calls a function that never returns.
func faultingArm(g *callGraph, f *ssa.Func, b ssa.BlockID) (arm int, fault ssa.Fault, ok bool) {
	if f.ExitValue(b).Op != ssa.Branch {
		return 0, ssa.Fault{}, false
	}
	for arm, s := range f.Succs(b) {
		fault, ok := faultAt(f, s)
		handler := g.index[fault.Handler]
		if ok && handler >= 0 && !g.returns[handler] {
			return arm, fault, true
		}
	}
	return 0, ssa.Fault{}, false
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
