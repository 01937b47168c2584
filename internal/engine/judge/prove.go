package judge

import "github.com/nano/nano/ir"

// prove looks for a proof of a judgment whose inputs are in a frame, and leaves the outputs there.
func (r *run) prove(j *judgment, f frame) bool {
	if r.limits.depth >= r.limits.nextCheck {
		return r.proveDeep(j, f)
	}
	r.spend(1)
	r.limits.depth++
	at, credited, hasReported := r.b.At, r.b.Rule, r.hasReported
	if j.subject != none && f[j.subject].Span != (ir.Span{}) {
		r.b.At = f[j.subject].Span
	}
	r.hasReported = false
	holds := r.firstRule(j, f)
	if r.index != nil && holds {
		r.indexTyping(j, f)
	}
	r.b.At, r.b.Rule, r.hasReported = at, credited, hasReported
	r.limits.depth--
	return holds
}

// firstRule commits to the first rule that fits.
func (r *run) firstRule(j *judgment, f frame) bool {
	for _, rule := range j.candidates(f) {
		errorsMet := r.errorsMet
		if !r.matchInputs(rule, f) {
			continue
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
		return r.fire(j, rule, f)
	}
	if j.descends {
		return r.descend(j, f)
	}
	r.noteFailure(j, f, nil)
	return false
}

func (j *judgment) giveErrors(f frame) bool {
	for i := range j.outputs {
		f[j.inputs+i] = errorValue
	}
	return true
}

func (r *run) matchInputs(rule *rule, f frame) bool {
	for _, i := range rule.tested {
		if !r.match(rule.inputs[i], f[i], f, false) {
			if r.monitor != nil {
				r.missInput(rule, i, f)
			}
			return false
		}
	}
	return true
}

func (r *run) guardsHold(rule *rule, f frame) bool {
	r.trials++
	trail, proofs := len(r.trail), r.proofsSoFar()
	holds := true
	for _, guard := range rule.guards {
		holds = r.premise(guard, f)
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
func (r *run) fire(j *judgment, rule *rule, f frame) bool {
	r.current, r.b.Rule = rule, rule.ID
	if r.monitor != nil {
		r.announce(rule)
	}
	for _, p := range rule.premises {
		if !r.premise(p, f) {
			r.noteFailure(j, f, p)
			return false
		}
	}
	for i, output := range rule.outputs {
		f[j.inputs+i] = r.build(output, f)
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
		inner := r.push(j.frameSize)
		for input := range j.inputs {
			inner[input] = f[input]
		}
		inner[j.subject] = r.resolve(kid)
		holds := r.call(j, inner)
		judged := inner[j.inputs]
		r.pop(inner)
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

// call proves a judgment of either kind, and records the proof if a monitor wants it.
func (r *run) call(j *judgment, f frame) bool {
	switch {
	case r.derivation != nil:
		return r.callAndRecord(j, f)
	case j.primitive != nil:
		return j.primitive.prove(r, f)
	}
	return r.prove(j, f)
}

// premise tells whether a rule may go on past a premise: because it holds, or because its failure has been reported.
func (r *run) premise(p *premise, f frame) bool {
	switch {
	case p.isNegated:
		return r.refute(p, f) || r.recover(p, f, nil)
	case p.judgment != nil:
		return r.judge(p, f, true)
	case p.each != nil:
		return r.each(p, f)
	case p.test != nil:
		return r.holds(p.test, f) || r.recover(p, f, nil)
	}
	return r.recover(p, f, nil)
}

// judge proves a premise that states a judgment, and matches the outputs.
func (r *run) judge(p *premise, f frame, mayRecover bool) bool {
	j := p.judgment
	inner := r.push(j.frameSize)
	for i, input := range p.inputs {
		inner[i] = r.build(input, f)
	}
	if j.primitive != nil {
		r.advice.premise = p
	}
	holds := r.call(j, inner)
	misfit := none
	for i := 0; holds && i < len(p.outputs); i++ {
		output := p.outputs[i]
		if output.kind == bind {
			f[output.slot] = inner[j.inputs+i]
		} else if !r.match(output, inner[j.inputs+i], f, true) {
			holds, misfit = false, i
		}
	}
	if !holds && mayRecover && r.trials == 0 {
		holds = r.recover(p, f, &attempt{inner, misfit})
	}
	r.pop(inner)
	return holds
}

// refute tells whether a premise has no proof. If an error had a say in the proof, the premise gets the benefit of the doubt.
func (r *run) refute(p *premise, f frame) bool {
	r.trials++
	trail, proofs, errorsMet := len(r.trail), r.proofsSoFar(), r.errorsMet
	var holds bool
	if p.test != nil {
		holds = r.holds(p.test, f)
	} else {
		holds = r.judge(p, f, false)
	}
	r.undo(trail)
	r.forgetProofs(proofs)
	r.trials--
	return !holds || r.errorsMet != errorsMet
}

// each proves some premises once for each item of the lists that they mention.
func (r *run) each(p *premise, f frame) bool {
	count, agree := r.iterations(p.each, f, p.written)
	if !agree && !r.hasReported {
		return false
	}
	r.startGathering(p.each, f, count)
	at, hasReported := r.b.At, r.hasReported
	for i := range count {
		r.spread(p.each, f, i, count)
		r.b.At, r.hasReported = p.each.placeOfIteration(f, at), false
		for _, step := range p.steps {
			if !r.premise(step, f) {
				r.b.At, r.hasReported = at, hasReported
				return false
			}
		}
		r.gatherItems(p.each, f, i)
	}
	r.b.At, r.hasReported = at, hasReported
	return true
}
