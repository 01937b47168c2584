package driver

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
)

// run is one job in progress.
type run struct {
	bridge.Job
	from bridge.Result
}

// Continue runs the stages that follow a result, and gives the last one's.
func (p *pipeline) Continue(from bridge.Result, job bridge.Job) (bridge.Result, error) {
	stages, err := p.stagesBetween(from.Stage, job.StopAfter)
	if err != nil {
		return from, err
	}
	r := run{Job: job, from: from}
	for _, s := range stages {
		if s.Fixed && !job.Verify {
			go func() { _, _ = r.fixed(s) }() // the scanner and the parser are built side by side
		}
	}
	program, result := from, from
	checkpoint := from // a result from which the stages can run again, with no foreign pass among them
	for i, s := range stages {
		if s.Fixed {
			result, err = r.fixed(s)
		} else {
			result, err = r.stage(s, program)
			program = result
		}
		if err == nil {
			err = r.verifyAndObserve(s, result, i == len(stages)-1)
		} else if s.Pass.Proves {
			err = r.moreErrors(stages[i+1:], result, err)
		}
		if err != nil && !job.Verify {
			err = p.firstFault(checkpoint, s, err)
		}
		if err != nil {
			return result, err
		}
		if s.Pass.Foreign && !s.Fixed {
			checkpoint = result
		}
	}
	return result, nil
}

// moreErrors runs the passes of typing rules that follow one that has found errors in the program,
// so that those of scope and those of type are reported together.
func (r run) moreErrors(next []*stage, program bridge.Result, first error) error {
	if isPassError(first) {
		return first
	}
	all := diag.All(first)
	for _, s := range next {
		if !s.Pass.Proves || !s.Diagnoses || program.Value == nil {
			break
		}
		var err error
		program, err = r.stage(s, program)
		if !isPassError(err) {
			all = append(all, diag.All(err)...)
		}
	}
	return cmp.Or(all.Err(), first)
}

// stagesBetween gives the stages after one, or from the first if it is nil, up to the one named, or to the last.
func (p *pipeline) stagesBetween(after *bridge.Stage, stopAfter string) ([]*stage, error) {
	first := slices.Index(p.Stages, after) + 1
	if stopAfter == "" {
		return p.stages[first:], nil
	}
	last, err := p.Stage(stopAfter)
	if err != nil {
		return nil, err
	}
	end := slices.Index(p.Stages, last) + 1
	if end < first {
		return nil, &diag.Error{Class: diag.Spec, Message: fmt.Sprintf("pass %s comes before pass %s", last.Name, after.Name)}
	}
	return p.stages[first:end], nil
}

// fixed gives the result of a stage that does not depend on the program. It
// is kept for the next run, unless this one resumes among those stages.
func (r run) fixed(s *stage) (bridge.Result, error) {
	if s.Stage == r.from.Stage {
		return r.from, nil
	}
	noProgram := bridge.Result{Context: &pass.Context{Context: r.from.Context.Context, Settings: s.Settings}}
	if isFixed(r.from) {
		return r.stage(s, noProgram)
	}
	s.once.Do(func() { s.result, s.err = r.stage(s, noProgram) })
	return s.result, s.err
}

func isFixed(result bridge.Result) bool { return result.Stage != nil && result.Stage.Fixed }

// stage runs one pass.
func (r run) stage(s *stage, program bridge.Result) (bridge.Result, error) {
	result := bridge.Result{Stage: s.Stage, Context: program.Context}
	interrupted := program.Context.Err()
	if interrupted != nil && !s.Fixed {
		return result, interrupted
	}
	in, err := r.inputs(s, program)
	if err != nil {
		return result, err
	}
	c := *program.Context
	if r.Monitor != nil {
		c.Monitor = r.Monitor(s.Stage)
	}
	began := time.Now()
	err = pass.Catch(func() (err error) {
		result.Value, err = s.step(&c, in)
		return err
	})
	result.Time = time.Since(began)
	if err != nil {
		return result, s.attribute(err)
	}
	if analyzed, ok := result.Value.(pass.Analyzed); ok {
		result.Value, result.Facts = analyzed.Value, analyzed.Facts
	}
	// After a pass that gives source text, such as a preprocessor, positions point into that text.
	if source, ok := result.Value.(*pass.Source); ok {
		result.Context = &pass.Context{Context: c.Context, Settings: c.Settings, Source: source.File}
	}
	return result, nil
}

// inputs gives a value for each dialect that a stage takes: the program, or what a fixed stage gave.
func (r run) inputs(s *stage, program bridge.Result) ([]pass.Value, error) {
	in := make([]pass.Value, len(s.In))
	for i, source := range s.sources {
		switch {
		case source != nil:
			given, err := r.fixed(source)
			if err != nil {
				return nil, err
			}
			in[i] = given.Value
		case isFixed(program):
			return nil, s.Entry().Errorf("pass %s needs the program, which a dump made after %s does not hold", s.Name, program.Stage.Name)
		default:
			in[i] = program.Value
		}
	}
	return in, nil
}

func (r run) verifyAndObserve(s *stage, result bridge.Result, isLast bool) error {
	var invalid error
	if r.Verify || s.Pass.Foreign {
		invalid = result.Verify()
	} else if !isLast {
		invalid = s.verifyForNext(result)
	}
	if r.Observe == nil {
		return invalid
	}
	observed := pass.Catch(func() error { return r.Observe(result) })
	// Printing an invalid value may fail, and then the verifier's finding says more.
	return cmp.Or(invalid, observed)
}
