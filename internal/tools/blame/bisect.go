package blame

import (
	"math"
	"sort"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// fuel is a monitor that lets only the first few rules fire, a method known as optimisation fuel.
type fuel struct {
	pass.Bystander
	allowed, fired int
	last           *pass.Rule
	at             ir.Span
}

func (r *fuel) Fire(rule *pass.Rule, at ir.Span) bool {
	if r.fired == r.allowed {
		return false
	}
	r.fired++
	r.last, r.at = rule, at
	return true
}

// FindRule bisects the firings of the guilty pass for one before which the program is right and
// after which it is wrong. It finds none if the pass has no rules, or is wrong even without them.
func (v *Verdict) FindRule() {
	canJudge := v.search.witness != "" || v.Broken != nil || v.ahead
	if v.Stage.Pass.Foreign || v.Stage.Fixed || !canJudge {
		return
	}
	if v.Broken != nil {
		v.examineProofs()
	}
	if v.Stage.Pass.Proves {
		return
	}
	_, all, _ := v.attempt(math.MaxInt)
	if all.fired == 0 {
		return
	}
	guilty := sort.Search(all.fired+1, func(allowed int) bool {
		result, _, err := v.attempt(allowed)
		return err != nil || !v.acceptable(result)
	})
	if guilty == 0 || guilty > all.fired {
		return
	}
	before, _, _ := v.attempt(guilty - 1)
	after, firing, err := v.attempt(guilty)
	if err == nil {
		v.Before, v.After = before, after
		v.Rule, v.At = firing.last, firing.at
	}
}

// attempt runs the guilty pass with only some firings.
func (v *Verdict) attempt(allowed int) (bridge.Result, *fuel, error) {
	monitor := &fuel{allowed: allowed}
	job := bridge.Job{StopAfter: v.Stage.Name, Monitor: func(*bridge.Stage) pass.Monitor { return monitor }}
	result, err := v.search.pipeline.Continue(v.search.Last, job)
	return result, monitor, err
}

// acceptable judges a partial result by what was wrong with the whole one.
func (v *Verdict) acceptable(result bridge.Result) bool {
	if v.Broken != nil {
		return result.Verify() == nil
	}
	if v.ahead {
		return v.search.runAhead(result).matches(v.Want)
	}
	got := Observe(result, v.search.Stdin.Rewound(), v.search.budget())
	return got.matches(v.Want)
}
