// Package dataflow lets the spec of a dataflow analysis be a pass.
package dataflow

import (
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/engine/analysis"
	"github.com/nano/nano/internal/pass"
)

func init() { pass.Phases["dataflow"] = pass.Phase{Passes: []pass.Pass{dataflowPass}} }

// dataflowPass is `use: dataflow`. It gives the program as it is, with the facts of each function for dumps to show.
//
//	(block done.8 [] (return (temp s.3)))
//	; done.8: in {s.3} out {}
var dataflowPass = pass.Pass{
	Name: "dataflow", Summary: "Solve a dataflow analysis, and show its facts",
	Prepare: prepare, Lint: lint, AnyForms: true,
}

type options struct {
	Show spec.OneOrMore[spec.Text] `spec:"show" doc:"For use: dataflow, what dumps show beside the facts around each block: steps, rounds, or both."`
}

func prepare(s *pass.Setup) (pass.Step, error) {
	a, err := load(s)
	if err != nil {
		return nil, err
	}
	show, err := readShow(s)
	return pass.Unary(func(c *pass.Context, program pass.Value) (pass.Value, error) {
		functions := analysis.FunctionsOf(program)
		report := &analysis.Report{Solutions: make([]*analysis.Solution, len(functions)), Show: show}
		err := c.Each(len(functions), func(_, i int) (err error) {
			report.Solutions[i], err = a.Solve(c, functions[i])
			return err
		})
		return pass.Analyzed{Value: program, Facts: report}, pass.Failed(err)
	}), err
}

func readShow(s *pass.Setup) (show analysis.Show, err error) {
	var written options
	if err := s.Options(&written); err != nil {
		return show, err
	}
	for _, word := range written.Show {
		switch word.Value {
		case "steps":
			show.Steps = true
		case "rounds":
			show.Rounds = true
		default:
			return show, word.Errorf("expected steps or rounds, not %s", word.Value)
		}
	}
	return show, nil
}

func lint(s *pass.Setup) error {
	a, err := load(s)
	if err != nil {
		return err
	}
	return a.Lint()
}

func load(s *pass.Setup) (*analysis.Analysis, error) {
	if len(s.In) != 1 || s.In[0] != s.Out {
		return nil, s.Entry().Errorf("an analysis leaves the program as it is, so in and out name one dialect")
	}
	if !analysis.CanAnalyze(s.Out) {
		return nil, s.Entry().Errorf("an analysis works on cfg, ssa, machine, live, graph or allocated, and not on %s", s.Out.Name())
	}
	reference, err := s.Spec()
	if err != nil {
		return nil, err
	}
	return analysis.Load(s.Settings, reference, s.Out)
}
