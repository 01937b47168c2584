package scaffold

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/suite"
)

// criterion is what the tests look at, beyond behaviour and the verifiers.
type criterion struct {
	isBudgeted, isCompared bool
	// isIdle says that the pass changes none of the programs.
	isIdle bool
}

// chooseCriterion finds the mildest test that a pass which does nothing fails, and which programs that pass gets right.
func (m *handoutMaker) chooseCriterion() error {
	if !slices.ContainsFunc(m.programs, func(p program) bool { return p.isRun }) {
		m.compareDumps()
		return nil
	}
	if m.stage.Fixed && m.in != m.stage.Out {
		return nil // its input cannot pass for its result
	}
	without, err := m.withoutPass()
	if err != nil {
		return nil // the pipeline cannot do without it
	}
	budgets := make([]int64, len(m.programs))
	goesWrong := false
	for i, p := range m.programs {
		result := p.Run(m.ctx, without, suite.Rules{MaxSteps: handoutSteps, Snapshots: []string{}})
		m.programs[i].isFree = result.Verdict == suite.Pass
		goesWrong = goesWrong || result.Verdict != suite.Pass
		if result.Instructions > p.instructions {
			budgets[i] = (result.Instructions + p.instructions) / 2
		}
	}
	switch {
	case goesWrong:
	case slices.Max(budgets) > 0:
		m.isBudgeted = true
		for i, budget := range budgets {
			m.programs[i].budget, m.programs[i].isFree = budget, budget == 0
		}
	case slices.ContainsFunc(m.programs, program.isChanged):
		m.compareDumps()
	default:
		m.isIdle = true
	}
	return m.ctx.Err()
}

// compareDumps judges a solution by its exact result. That of a pass that does not depend on the program is a test of its own.
func (m *handoutMaker) compareDumps() {
	m.isCompared = true
	for i, p := range m.programs {
		if m.stage.Fixed {
			m.programs[i].isFree = m.in == m.stage.Out
		} else {
			m.programs[i].isFree = p.after.Value != nil && !p.isChanged()
		}
	}
}

// isChanged tells whether the pass gives something other than the skeleton does.
func (p program) isChanged() bool {
	if p.after.Value == nil {
		return false
	}
	if p.after.Stage.Fixed {
		return p.after.Text() != p.before.Text()
	}
	unchanged, err := handOn(p.before, p.after.Stage)
	return err != nil || p.after.Text() != unchanged.Text()
}

// withoutPass gives the reference as it is with a solution that does nothing.
func (m *handoutMaker) withoutPass() (*bridge.Pipeline, error) {
	if m.stage.Fixed {
		return m.try("remove: " + m.Pass)
	}
	// An edit would not do here, since a target may name the pass in an edit of its own.
	without := *m.reference
	without.Runner = skipper{m.reference.Runner, m.reference.Stages, m.places}
	return &without, nil
}

// skipper does what the skeleton does in some stages: it gives their input as their result.
type skipper struct {
	bridge.Runner
	all, skipped []*bridge.Stage
}

func (s skipper) Continue(from bridge.Result, job bridge.Job) (result bridge.Result, err error) {
	result = from
	for _, stage := range s.skipped {
		previous := s.previous(stage)
		if previous != result.Stage && previous != nil {
			result, err = s.Runner.Continue(result, bridge.Job{StopAfter: previous.Name})
		}
		if err == nil {
			result, err = handOn(result, stage)
		}
		if err != nil {
			return result, err
		}
	}
	if err := job.Observe(result); err != nil {
		return result, err
	}
	return s.Runner.Continue(result, job)
}

// previous gives the stage from which one takes the program, or nil if it takes the source.
func (s skipper) previous(stage *bridge.Stage) *bridge.Stage {
	for _, earlier := range slices.Backward(s.all[:slices.Index(s.all, stage)]) {
		if !earlier.Fixed {
			return earlier
		}
	}
	return nil
}

// handOn reads a stage's input as its result. That may work though the dialects differ, as from live to machine.
func handOn(input bridge.Result, stage *bridge.Stage) (bridge.Result, error) {
	result := bridge.Result{Stage: stage, Value: input.Value, Context: input.Context}
	if input.Dialect() == stage.Out {
		return result, nil
	}
	dump, err := input.Dump(pass.JSON)
	if err != nil {
		return result, err
	}
	label := func(d *pass.Dialect) string { return fmt.Sprintf(`"dialect":%q`, d.Name()) }
	relabelled := strings.Replace(string(dump), label(input.Dialect()), label(stage.Out), 1)
	result.Value, err = stage.Out.Read(input.Context, diag.NewFile("", relabelled))
	if err != nil {
		return result, &pass.Error{Pass: stage.Name, What: "gave an answer that is not valid", Cause: err}
	}
	return result, result.Verify()
}
