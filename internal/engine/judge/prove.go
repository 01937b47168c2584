package judge

import (
	"github.com/nano/nano/internal/base/prefetch"
	"github.com/nano/nano/ir"
)

// prove looks for a proof of a judgment whose inputs are in a frame, and leaves the outputs there.
func (r *run) prove(j *judgment, f frame) (holds bool) {
	if r.limits.depth >= r.limits.nextCheck {
		return r.proveDeep(j, f)
	}
	r.spend(1)
	r.limits.depth++
	at, credited, hasReported := r.b.At, r.b.Rule, r.hasReported
	r.hasReported = false
	if j.subject != none {
		subject := r.resolve(f[j.subject])
		prefetch.After(subject, subject.Kids)
		f[j.subject] = subject
		if subject.Span.Start != 0 || subject.Span.End != 0 {
			r.b.At = subject.Span
		}
	}
	candidates := j.anyForm
	if j.byForm != nil {
		f[j.key] = r.resolve(f[j.key])
		candidates = j.candidates(f[j.key].Op)
	}
	switch {
	case len(candidates) == 0 && j.descends:
		holds = r.descend(j, f)
	case len(candidates) > 0 && candidates[0].isChosenBy(f[j.key]):
		candidates[0].onlyTest.fields.copy(f[j.key].Kids, f)
		holds = r.fire(candidates[0], f)
	default:
		holds = r.firstRule(j, candidates, f)
	}
	if r.index != nil && holds {
		r.indexTyping(j, f)
	}
	r.b.At, r.b.Rule, r.hasReported = at, credited, hasReported
	r.limits.depth--
	return holds
}

// isChosenBy is true if the index, which has looked at a form's head, leaves nothing to test of a rule.
func (r *rule) isChosenBy(key *ir.Node) bool {
	return r.onlyTest != nil && len(key.Kids) == len(r.onlyTest.kids) && key.Op != opError
}

// firstRule commits to the first rule that fits.
func (r *run) firstRule(j *judgment, candidates []*rule, f frame) bool {
nextRule:
	for _, rule := range candidates {
		errorsMet := r.errorsMet
		for _, input := range rule.tested {
			if !input.isBare(f[input.at]) && !r.match(input.term, f[input.at], f, false) {
				r.missInput(rule, input.at, f)
				continue nextRule
			}
		}
		// If the choice of a rule depends on something that has an error, nothing is known of the outputs.
		if r.errorsMet != errorsMet {
			return j.giveErrors(f)
		}
		if len(rule.guards) > 0 && !r.guardsHold(rule, f) {
			continue
		}
		if r.errorsMet != errorsMet {
			return r.fireOnGuess(j, rule, f)
		}
		return r.fire(rule, f)
	}
	if j.descends {
		return r.descend(j, f)
	}
	return false
}

func (j *judgment) giveErrors(f frame) bool {
	for i := range j.outputs {
		f[j.inputs+i] = errorValue
	}
	return true
}

func (r *run) guardsHold(rule *rule, f frame) bool {
	r.trials++
	trail, proofs := len(r.trail), r.proofsSoFar()
	holds := true
	for _, guard := range rule.guards {
		holds = guard.prove(r, guard, f)
		if !holds {
			r.undo(trail)
			r.forgetProofs(proofs)
			r.missGuard(rule, guard)
			break
		}
	}
	r.trials--
	return holds
}

// fire proves a rule's premises, and builds its outputs.
func (r *run) fire(rule *rule, f frame) bool {
	r.current, r.b.Rule = rule, rule.ID
	if r.monitor != nil {
		r.announce(rule)
	}
	for _, p := range rule.premises {
		if !p.prove(r, p, f) {
			return false
		}
	}
	rule.giving.copy(f, f)
	if rule.giving.others != nil {
		r.buildOthers(&rule.giving, f, f)
	}
	return true
}

// descend judges each part of the subject, with the same other inputs, and puts the subject together again.
func (r *run) descend(j *judgment, f frame) bool {
	subject := f[j.subject]
	result := subject
	for i, kid := range subject.Kids {
		if kid.Op.IsAtom() {
			continue
		}
		f[j.subject] = kid // no rule changes its inputs, so one frame serves for all the parts
		var holds bool
		if r.derivation == nil {
			holds = r.prove(j, f)
		} else {
			holds = r.proveAndRecord(j, f)
		}
		judged := f[j.inputs]
		f[j.subject] = subject
		if !holds {
			return false
		}
		if judged != kid {
			if result == subject {
				result = r.b.Copy(subject)
			}
			result.Kids[i] = r.embed(judged)
		}
	}
	f[j.inputs] = result
	return true
}

// provePrimitive spares each primitive from looking through the holes among its inputs.
func (r *run) provePrimitive(j *judgment, f frame) bool {
	for i := range j.inputs {
		f[i] = r.resolve(f[i])
	}
	return j.primitive.prove(r, f)
}

// judge proves a premise that states a judgment, and matches the outputs.
func (r *run) judge(p *premise, f frame) bool {
	j := p.judgment
	inner := r.push(j.frameSize)
	p.giving.copy(f, inner)
	if p.giving.others != nil {
		r.buildOthers(&p.giving, f, inner)
	}
	if j.primitive != nil {
		r.advice.premise = p
	}
	r.messages += p.messages
	var holds bool
	switch {
	case r.derivation != nil:
		holds = r.proveAndRecord(j, inner)
	case j.primitive != nil:
		holds = r.provePrimitive(j, inner)
	default:
		holds = r.prove(j, inner)
	}
	r.messages -= p.messages
	misfit := none
	if holds {
		p.taking.copy(inner[:], f)
		if p.taking.others != nil {
			misfit = r.matchOthers(&p.taking, inner[:], f, true)
			holds = misfit == none
		}
	}
	if !holds && r.trials == 0 {
		holds = r.recover(p, f, &attempt{inner, misfit})
	}
	r.pop(j.frameSize)
	return holds
}

// test proves a premise that is a formula. One that is only a message always fails.
func (r *run) test(p *premise, f frame) bool {
	return p.test != nil && r.holds(p.test, f) || r.recover(p, f, nil)
}

func (r *run) negation(p *premise, f frame) bool { return r.refute(p, f) || r.recover(p, f, nil) }

// refute tells whether a premise has no proof. If an error had a say in the proof, the premise gets the benefit of the doubt.
func (r *run) refute(p *premise, f frame) bool {
	r.trials++
	trail, proofs, errorsMet := len(r.trail), r.proofsSoFar(), r.errorsMet
	var holds bool
	if p.test != nil {
		holds = r.holds(p.test, f)
	} else {
		holds = r.judge(p, f)
	}
	r.undo(trail)
	r.forgetProofs(proofs)
	r.trials--
	return !holds || r.errorsMet != errorsMet
}

// each proves some premises once for each item of the lists that they mention.
func (r *run) each(p *premise, f frame) bool {
	count, agree := r.iterations(p.each, f, p.written)
	if !agree && !r.hasReported && !r.recover(p, f, nil) {
		return false
	}
	r.startGathering(p.each, f, count)
	at, hasReported := r.b.At, r.hasReported
	for i := range count {
		r.spread(p.each, f, i, count)
		r.b.At, r.hasReported = p.each.placeOfIteration(f, at), false
		for _, step := range p.steps {
			if !step.prove(r, step, f) {
				r.b.At, r.hasReported = at, hasReported
				return false
			}
		}
		r.gatherItems(p.each, f, i)
	}
	r.b.At, r.hasReported = at, hasReported
	return true
}
