package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/internal/dump"
	"github.com/nano/nano/internal/pass"
)

// Job says what one run of a pipeline should do. The zero Job compiles.
type Job struct {
	// StopAfter names the last pass to run.
	StopAfter string
	// Verify checks each pass's result against its dialect.
	Verify bool
	// Observe, if set, sees each result in order, even one that then fails verification. An error ends the run.
	Observe func(Result) error
	// Monitor, if set, gives the monitor of a stage's rules, or nil.
	Monitor func(*Stage) pass.Monitor
}

// Result is the value after one stage.
type Result struct {
	// Stage is nil for the source.
	Stage   *Stage
	Value   pass.Value
	Context *pass.Context
	Time    time.Duration
}

// Dialect is the dialect of the value.
func (r Result) Dialect() *pass.Dialect {
	if r.Stage == nil {
		return sourceDialect
	}
	return r.Stage.Out
}

// Dump writes the value down so that Pipeline.Read can take it up again.
func (r Result) Dump(format pass.Format) ([]byte, error) {
	after := ""
	if r.Stage != nil {
		after = r.Stage.Name
	}
	return r.Dialect().Write(r.Context, r.Value, format, after)
}

// Text gives the value's text form, with no header.
func (r Result) Text() string { return r.Dialect().Text(r.Context, r.Value) }

// Run runs the value as a program, and gives its exit status.
func (r Result) Run(p *pass.Process) (int, error) { return r.Dialect().Run(r.Context, r.Value, p) }

// Verify checks the value against its dialect. The error is a *PassError.
func (r Result) Verify() error {
	if err := r.Dialect().Verify(r.Context, r.Value); err != nil {
		return &PassError{r.Stage.Name, "gave a result that is not valid " + r.Dialect().Name(), err}
	}
	return nil
}

// PassError says that a pass broke its contract: the fault is not the program's.
type PassError struct {
	Pass string
	// What completes the sentence that the pass's name begins.
	What  string
	Cause error
}

func (e *PassError) Error() string { return fmt.Sprintf("pass %s %s: %v", e.Pass, e.What, e.Cause) }

// Compile runs a program's text through the pipeline.
func (p *Pipeline) Compile(ctx context.Context, name string, text []byte, job Job) (Result, error) {
	file, err := diag.Decode(name, text)
	if err != nil {
		return Result{}, err
	}
	return p.Continue(p.Start(ctx, file), job)
}

// Start gives the value from which a run of a source file begins.
func (p *Pipeline) Start(ctx context.Context, source *diag.File) Result {
	return Result{Value: &pass.Source{File: source}, Context: &pass.Context{Context: ctx, Settings: p.Settings, Source: source}}
}

// Read takes up a dump that was made after the named pass, and verifies it.
func (p *Pipeline) Read(ctx context.Context, file *diag.File, after string) (Result, error) {
	stage, err := p.Stage(after)
	if err != nil {
		return Result{}, err
	}
	envelope, err := dump.Open(file)
	if err != nil {
		return Result{}, err
	}
	// Positions point into the source that the dump names, or else into the dump itself.
	r := Result{Stage: stage, Context: &pass.Context{Context: ctx, Settings: p.Settings, Source: file}}
	if envelope.Source != "" {
		r.Context.Source = diag.NewFile(envelope.Source, "")
	}
	if r.Value, err = stage.Out.Read(r.Context, file); err != nil {
		return r, err
	}
	if err := stage.Out.Verify(r.Context, r.Value); err != nil {
		at, message := diag.SpanOf(envelope.Start, envelope.Start), err.Error()
		if list := diag.All(err); len(list) > 0 {
			if message = list[0].Message; list[0].File == file {
				at = list[0].Span
			}
		}
		return r, file.Errorf(at, diag.Dump, "this is not valid %s: %s", stage.Out.Name(), message)
	}
	return r, nil
}

// Continue runs the stages that follow a result, and gives the last one's.
func (p *Pipeline) Continue(from Result, job Job) (Result, error) {
	first, end := slices.Index(p.Stages, from.Stage)+1, len(p.Stages)
	if job.StopAfter != "" {
		last, err := p.Stage(job.StopAfter)
		if err != nil {
			return from, err
		}
		if end = slices.Index(p.Stages, last) + 1; end < first {
			return from, &diag.Error{Class: diag.Spec, Message: fmt.Sprintf("pass %s comes before pass %s", last.Name, from.Stage.Name)}
		}
	}
	run := run{Job: job, from: from}
	for _, s := range p.Stages[first:end] {
		if s.Fixed && !job.Verify {
			go func() { _, _ = run.fixed(s) }() // the scanner and the parser are built side by side
		}
	}
	program, result := from, from
	for _, s := range p.Stages[first:end] {
		var err error
		if s.Fixed {
			result, err = run.fixed(s)
		} else {
			result, err = run.stage(s, program)
			program = result
		}
		if err == nil {
			err = run.finish(result)
		}
		if err != nil {
			return result, err
		}
	}
	return result, nil
}

type run struct {
	Job
	from Result
}

// fixed gives the result of a stage that does not depend on the program. It
// is kept for the next run, unless this one resumes among those stages.
func (r run) fixed(s *Stage) (Result, error) {
	if s == r.from.Stage {
		return r.from, nil
	}
	start := Result{Context: &pass.Context{Context: r.from.Context.Context, Settings: s.Settings}}
	if r.from.Stage != nil && r.from.Stage.Fixed {
		return r.stage(s, start)
	}
	s.once.Do(func() { s.result, s.err = r.stage(s, start) })
	return s.result, s.err
}

func (r run) stage(s *Stage, program Result) (Result, error) {
	result := Result{Stage: s, Context: program.Context}
	if err := program.Context.Err(); err != nil && !s.Fixed {
		return result, err
	}
	in := make([]pass.Value, len(s.In))
	for i, source := range s.sources {
		input, err := program, error(nil)
		if source != nil {
			input, err = r.fixed(source)
		} else if program.Stage != nil && program.Stage.Fixed {
			err = s.Entry().Errorf("pass %s needs the program, which a dump made after %s does not hold", s.Name, program.Stage.Name)
		}
		if err != nil {
			return result, err
		}
		in[i] = input.Value
	}
	c := *program.Context
	if r.Monitor != nil {
		c.Monitor = r.Monitor(s)
	}
	began := time.Now()
	err := pass.Catch(func() (err error) {
		result.Value, err = s.step(&c, in)
		return err
	})
	result.Time = time.Since(began)
	if source, ok := result.Value.(*pass.Source); ok && err == nil {
		result.Context = &pass.Context{Context: c.Context, Settings: c.Settings, Source: source.File}
	}
	return result, s.blame(err)
}

func (r run) finish(result Result) error {
	var broken error
	if r.Verify || result.Stage.Pass.Foreign {
		broken = result.Verify()
	}
	if r.Observe == nil {
		return broken
	}
	// Printing a broken value may fail, and then what broke it is the better news.
	return cmp.Or(broken, pass.Catch(func() error { return r.Observe(result) }))
}

// blame lays an error at the stage's door, unless it is about the program or a spec.
func (s *Stage) blame(err error) error {
	if _, ok := errors.AsType[*PassError](err); ok || err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	if _, ok := errors.AsType[*pass.Panic](err); ok {
		return &PassError{s.Name, "crashed", err}
	}
	if list := diag.All(err); len(list) > 0 && list[0].Class != diag.Invariant {
		return err
	}
	return &PassError{s.Name, "failed", err}
}
