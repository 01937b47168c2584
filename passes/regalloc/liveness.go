package regalloc

import (
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/engine/analysis"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// prepareLiveness makes the pass from machine to live, which solves the dataflow problem of its spec.
//
//	loop: addu %a, %a, %b
//	loop: live-in: %a %b
//
// Only virtual registers are facts. The target's own never hold a value from one block to the next.
func prepareLiveness(s *pass.Setup) (pass.Step, error) {
	hosted, err := analysis.LoadHosted(s, machine.FlowHost)
	return pass.Unary(func(c *pass.Context, p *machine.Program) (*machine.Program, error) {
		return machine.Transform(c, p, machine.Live, func(solver *dataflow.Solver, f *machine.Function) error {
			if hosted.Problem == nil {
				return solveByPatterns(c, hosted.Analysis, p, f)
			}
			f.Live = solver.Solve(hosted.Problem, &machine.Flow{Program: p, Function: f})
			return nil
		})
	}), err
}

// solveByPatterns is for a spec that is no Problem. It sees instructions as statements.
func solveByPatterns(c *pass.Context, a *analysis.Analysis, p *machine.Program, f *machine.Function) error {
	solution, err := a.Solve(c, analysis.OfMachine(p, f))
	if err != nil {
		return pass.Failed(err)
	}
	numbers := map[ir.Name]int32{}
	for _, r := range p.Virtuals(f) {
		numbers[ir.NameOf(p.RegisterName(f, r))] = r - machine.FirstVirtual
	}
	f.Live = solution.Around(func(fact *ir.Node) (int32, bool) {
		number, isVirtual := numbers[fact.Name()]
		return number, isVirtual
	})
	return nil
}

func lintLiveness(s *pass.Setup) error {
	return analysis.LintHosted(s, machine.FlowHost, "rules/liveness.yaml", "liveness")
}
