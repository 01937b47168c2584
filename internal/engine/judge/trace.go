package judge

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
)

// announce tells the monitor that a rule fires. It cannot refuse: a proof has no way round a rule.
func (r *run) announce(rule *rule) {
	r.monitor.Fire(rule.Rule, r.b.At)
	if r.derivation != nil {
		r.derivation.Rule, r.derivation.At = rule.Rule, r.b.At
	}
}

func (r *run) missInput(rule *rule, input int, f frame) {
	if r.monitor == nil || !r.monitor.Watches(rule.Rule) {
		return
	}
	pattern := rule.inputs[input]
	why := fmt.Sprintf("%s does not match %s", treedialect.Excerpt(r.resolve(f[input])), pattern.written)
	if pattern.kind == bound {
		why += ", which is " + treedialect.Excerpt(r.resolve(f[pattern.slot]))
	}
	r.monitor.Miss(rule.Rule, r.b.At, why)
}

func (r *run) missGuard(rule *rule, guard *premise) {
	if r.monitor != nil && r.monitor.Watches(rule.Rule) {
		r.monitor.Miss(rule.Rule, r.b.At, "its guard fails: "+strings.Join(strings.Fields(guard.written.Value), " "))
	}
}

// proveAndRecord proves a judgment of either kind, for a monitor that wants derivations.
func (r *run) proveAndRecord(j *judgment, f frame) (holds bool) {
	outer := r.derivation
	step := &pass.Derivation{At: r.b.At, HasSubject: j.subject != none}
	r.derivation = step
	if j.primitive != nil {
		holds = r.provePrimitive(j, f)
	} else {
		holds = r.prove(j, f)
	}
	r.derivation = outer
	if !holds {
		return false
	}
	if j.descends && step.Rule == nil {
		outer.Premises = append(outer.Premises, step.Premises...) // no rule was used, so there is nothing to show
		return true
	}
	// The holes may be filled much later, so the conclusion is worded on demand.
	values := slices.Clone(f[:j.inputs+j.outputs])
	for i, value := range values {
		values[i] = r.resolve(value)
	}
	step.Inputs, step.Outputs = values[:j.inputs], values[j.inputs:]
	step.Conclusion = func() (text string) {
		r.limits.steps = fixedSteps
		if r.catch(func() { text = r.statement(j, values) }) != nil {
			return j.written.Value
		}
		return text
	}
	outer.Premises = append(outer.Premises, step)
	return true
}

func (r *run) proofsSoFar() int {
	if r.derivation == nil {
		return 0
	}
	return len(r.derivation.Premises)
}

// forgetProofs drops the proofs of a guard that went on to fail.
func (r *run) forgetProofs(count int) {
	if r.derivation != nil {
		r.derivation.Premises = r.derivation.Premises[:count]
	}
}
