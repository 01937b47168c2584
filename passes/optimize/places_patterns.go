package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/engine/analysis"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// solveByPatterns is solve for a spec that is no Problem. It sees the function as it is dumped.
// The fact for a place is a load of it.
func (p *places) solveByPatterns(do func(access ssa.ID, place int, holds bool)) error {
	f := p.Original
	function := analysis.FunctionsOf(p.program.With([]*ssa.Func{f}))[0]
	var code []ssa.ID // by step
	for b := range f.Blocks {
		code = append(code, f.Blocks[b].Code...)
	}
	placeAt := func(step int) int {
		if !p.isInListedRegion(code[step]) {
			return -1
		}
		return slices.Index(p.list, placeOf(f, &f.Values[code[step]]))
	}
	facts := make([]*ir.Node, len(p.list))
	for step := range code {
		i := placeAt(step)
		if i >= 0 && facts[i] == nil {
			facts[i] = loadLike(function.Steps[step].Form, p.list[i])
		}
	}

	function.Properties = map[string]func(int) []*ir.Node{}
	for property, name := range placeHost.Properties {
		function.Properties[name] = func(step int) (found []*ir.Node) {
			for i, at := range p.list {
				if (placeFlow{p}).has(code[step], property, at) {
					found = append(found, facts[i])
				}
			}
			return found
		}
	}
	solution, err := p.Analysis.Solve(p.context, function)
	if err != nil {
		return err
	}
	for step := range code {
		i := placeAt(step)
		if i >= 0 {
			holds, _ := solution.Has(step, facts[i]) // any tree may be asked about
			do(code[step], i, holds)
		}
	}
	return nil
}

// loadLike gives the load in a step that loads a place, or the load that would read what a step stores there.
func loadLike(step *ir.Node, at place) *ir.Node {
	if step.Op == tree.OpMove {
		return tree.AsMove(step).Value()
	}
	store := tree.AsStoring(step)
	return tree.NewLoading(new(ir.Builder), operator.FormsOf(at.kind).Load, store.Region(), store.Address())
}
