package blame

import (
	"errors"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
)

// tryWithout judges a pass that comes before any form can run, and that keeps its dialect, as one over
// tokens does. The rest of the pipeline can do without it, so the program is run with it and without.
func (s *search) tryWithout(v *Verdict) {
	if v.After.Text() == v.Before.Text() {
		return
	}
	skipped := v.Before
	skipped.Stage = v.Stage
	want := s.runAhead(skipped)
	if want.Stopped != nil { // the program needs the pass
		s.unseen = append(s.unseen, v.Stage.Name)
		return
	}
	got := s.runAhead(v.After)
	if !got.matches(want) {
		v.Want, v.Got = want, got
		v.witness = "without " + v.Stage.Name
		v.ahead = true
		s.Verdict = v
		s.steps = want.Steps
	}
}

var errRan = errors.New("a form has run")

// runAhead compiles on from a result, and runs the first form that can run.
func (s *search) runAhead(from bridge.Result) (b Behaviour) {
	_, err := s.pipeline.Continue(from, bridge.Job{Observe: func(r bridge.Result) error {
		b = Observe(r, s.Stdin.Rewound(), s.MaxSteps)
		if errors.Is(b.Stopped, pass.ErrCannotRun) {
			return nil
		}
		return errRan
	}})
	if err != nil && !errors.Is(err, errRan) {
		b = Behaviour{Stopped: err}
	}
	return b
}

// endsAtLast is false if the pipeline's last form overflows the stack too, or does not end.
func (s *search) endsAtLast(from bridge.Result) bool {
	last, err := s.pipeline.Continue(from, bridge.Job{StopAfter: s.StopAfter})
	if err != nil {
		return true // the search will come to that error
	}
	b := Observe(last, s.Stdin.Rewound(), s.MaxSteps)
	return !b.endless() && !errors.Is(b.Stopped, pass.ErrStack)
}
