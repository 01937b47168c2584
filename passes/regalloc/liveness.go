package regalloc

import (
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/pass"
)

// prepareLiveness makes the pass from machine to live, which solves the dataflow problem of its spec.
//
//	loop: addu %a, %a, %b
//	loop: live-in: %a %b
//
// Only virtual registers are facts. The target's own never hold a value from one block to the next.
func prepareLiveness(s *pass.Setup) (pass.Step, error) {
	reference, err := s.Spec()
	if err != nil {
		return nil, err
	}
	problem, err := dataflow.Load(reference, machine.Properties...)
	return pass.Unary(func(c *pass.Context, p *machine.Program) (*machine.Program, error) {
		return machine.Transform(c, p, machine.Live, func(solver *dataflow.Solver, f *machine.Function) error {
			f.Live = solver.Solve(problem, &machine.Flow{Program: p, Function: f})
			return nil
		})
	}), err
}

func lintLiveness(s *pass.Setup) error {
	reference, err := s.Spec()
	if err != nil {
		return err
	}
	return dataflow.Lint(reference, "rules/liveness.yaml", "liveness")
}
