// Package blame finds the pass that breaks a program, and in it the rule.
//
// The first form of the program that can run says what it means. Every later
// form must pass its dialect's checks and behave the same.
package blame

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// DefaultSteps is how long a program may run, in its first form, before it counts as never ending.
const DefaultSteps = 100_000_000

// A form of a program may take slowdown times the steps of the one before, and spareSteps more.
const slowdown, spareSteps = 40, 1_000_000

// Options say how to run the program.
type Options struct {
	Stdin *Tape
	// MaxSteps is DefaultSteps if it is 0.
	MaxSteps int64
	// Expect, if set, is the output that the program should have. It lets
	// blame see a fault in a pass before which nothing can run.
	Expect *string
	// StopAfter, if set, names the last pass to examine.
	StopAfter string
}

// Report is what blame found.
type Report struct {
	// Agreed is what the program does, and Last its last form that does so.
	Agreed Behaviour
	Last   bridge.Result
	// Verdict is nil if no pass is to blame.
	Verdict *Verdict
}

// Verdict names the first pass that broke the program.
type Verdict struct {
	Stage *bridge.Stage
	// Before is the pass's input. After is its result, unless it gave none.
	Before, After bridge.Result
	// Unseen lists the earlier passes whose results could not run, so that the fault may be theirs.
	Unseen []string
	// Broken is set if the pass crashed or gave an invalid result. Otherwise Got differs from Want.
	Broken    *pass.Error
	Want, Got Behaviour
	// Rule and At are set once FindRule has found the firing. Before and After then differ by it alone.
	Rule *pass.Rule
	At   ir.Span

	proofs  []string   // how typing rules judged the form that is invalid
	checker *pass.Rule // the typing rule of an earlier pass that may have let that form through
	witness string     // where Want was seen
	ahead   bool       // Want and Got are those of the first later form that runs
	search  *search
}

// Endless says that the program's first form did not end, so there is nothing to compare with.
type Endless struct{ Behaviour }

func (e *Endless) Error() string {
	if e.endless() {
		return fmt.Sprintf("the program did not end in %d steps, so it may never end, and no pass is to blame", e.Steps)
	}
	if errors.Is(e.Stopped, pass.ErrStack) {
		return fmt.Sprintf("the program overflows the stack (%v), so its recursion may never end, and no pass is to blame", e.Stopped)
	}
	return fmt.Sprintf("the program came to no end after any pass (%v), so no pass is to blame", e.Stopped)
}

type search struct {
	Options
	Report
	pipeline *bridge.Pipeline
	start    bridge.Result
	witness  string // the latest pass after which the program did as agreed
	steps    int64  // that it took then
	stopped  Behaviour
	unseen   []string // the passes since then that changed the program, and whose results could not run
}

var errFound = errors.New("a pass is to blame")

// Run examines the passes that follow a result. An error is about the program, not about a pass.
func Run(p *bridge.Pipeline, start bridge.Result, options Options) (Report, error) {
	options.MaxSteps = cmp.Or(options.MaxSteps, DefaultSteps)
	s := &search{Options: options, Report: Report{Last: start}, pipeline: p, start: start, stopped: Behaviour{Stopped: pass.ErrCannotRun}}
	var err error
	if start.Stage != nil {
		err = s.examine(start)
	}
	if err == nil {
		_, err = p.Continue(start, bridge.Job{StopAfter: options.StopAfter, Observe: s.examine})
	}
	broken, passBroke := errors.AsType[*pass.Error](err)
	if passBroke && s.Verdict == nil {
		stage, _ := p.Stage(broken.Pass)
		s.Verdict = &Verdict{Stage: stage, Before: s.Last, Broken: broken, search: s}
	}
	if s.Verdict != nil {
		return s.Report, nil
	}
	if err != nil && len(diag.All(err)) == 0 {
		// The first form runs before names and types are checked, and their errors say more.
		_, refused := p.Continue(start, bridge.Job{StopAfter: options.StopAfter})
		if len(diag.All(refused)) > 0 {
			err = refused
		}
	}
	if err == nil && s.witness == "" {
		err = &Endless{s.stopped}
	}
	return s.Report, err
}

func (s *search) examine(r bridge.Result) error {
	verdict := &Verdict{Stage: r.Stage, Before: s.Last, After: r, Want: s.Agreed, witness: "after " + s.witness, search: s}
	if errors.As(r.Verify(), &verdict.Broken) {
		s.Verdict = verdict
		return errFound
	}
	if r.Stage.Fixed {
		return nil
	}
	got := s.observe(r)
	verdict.Got = got
	isFirstToRun := s.witness == ""
	switch {
	case r.Context.Err() != nil:
		return r.Context.Err()
	case errors.Is(got.Stopped, pass.ErrCannotRun) && isFirstToRun && r.Dialect() == s.Last.Dialect():
		s.tryWithout(verdict)
	case errors.Is(got.Stopped, pass.ErrCannotRun):
		s.unseen = append(s.unseen, r.Stage.Name)
	case isFirstToRun && got.endless():
		return &Endless{got}
	case isFirstToRun && errors.Is(got.Stopped, pass.ErrStack):
		// A later form may need less stack, but none less than the last.
		if !errors.Is(s.stopped.Stopped, pass.ErrStack) && !s.endsAtLast(r) {
			return &Endless{got}
		}
		s.stopped = got
	case isFirstToRun && got.Stopped != nil && s.hasTypingRulesAfter(r.Stage):
		// They will refuse the program, or else they give it names of which the interpreter knows nothing.
		s.unseen = append(s.unseen, r.Stage.Name)
	case isFirstToRun && s.Expect != nil && Expected(*s.Expect, got.Stdout) != got.Stdout:
		verdict.Want = Behaviour{Stdout: Expected(*s.Expect, got.Stdout), Status: got.Status}
		verdict.witness = "expected"
		s.Verdict = verdict
	case isFirstToRun && got.Stopped == nil:
		s.Agreed = got
		s.accept(r.Stage, got)
	case isFirstToRun:
		return fmt.Errorf("the program goes wrong as it is given, after pass %s: %w", r.Stage.Name, got.Stopped)
	case got.matches(s.Agreed):
		s.accept(r.Stage, got)
	default:
		s.Verdict = verdict
	}
	if s.Verdict != nil {
		if !verdict.ahead {
			verdict.Unseen = s.unseen
		}
		return errFound
	}
	s.Last = r
	return nil
}

func (s *search) hasTypingRulesAfter(stage *bridge.Stage) bool {
	later := s.pipeline.Stages[slices.Index(s.pipeline.Stages, stage)+1:]
	return slices.ContainsFunc(later, func(stage *bridge.Stage) bool { return stage.Pass.Proves })
}

// accept records that the program still does as agreed after a stage, which clears all those before it.
func (s *search) accept(stage *bridge.Stage, got Behaviour) {
	s.witness = stage.Name
	s.steps = got.Steps
	s.unseen = nil
}

// observe runs a form of the program. One step of a dialect may be any number in the
// next, as when a library call is spelled out, so a new dialect gets the whole budget too.
func (s *search) observe(r bridge.Result) Behaviour {
	budget := s.budget()
	if s.witness == "" {
		budget = s.MaxSteps
	} else if r.Dialect() != s.Last.Dialect() || r.Stage.Pass.AddsWork {
		budget = max(budget, s.MaxSteps)
	}
	return Observe(r, s.Stdin.Rewound(), budget)
}

func (s *search) budget() int64 { return slowdown*s.steps + spareSteps }

// Recurs tells whether the same pass breaks another program, and in the same way: by an
// invalid result, or by a wrong one. That program may not run much longer than this one did.
func (v *Verdict) Recurs(program bridge.Result) bool {
	options := v.search.Options
	options.StopAfter = v.Stage.Name
	options.MaxSteps = min(options.MaxSteps, v.search.budget())
	report, err := Run(v.search.pipeline, program, options)
	if err != nil || report.Verdict == nil {
		return false
	}
	sameWay := (report.Verdict.Broken == nil) == (v.Broken == nil)
	return report.Verdict.Stage == v.Stage && sameWay
}
