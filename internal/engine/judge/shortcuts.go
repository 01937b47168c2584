package judge

import "github.com/nano/nano/ir"

// A shortcut proves a frequent kind of premise where it stands, with no frame of its own. It knows only the usual case,
// and leaves the rest to judge: a hole or an error among the inputs, a failure to report, or a derivation to record.

// shortcut gives the shortcut that suits a premise, or nil.
func (p *premise) shortcut() prover {
	j, variables := p.judgment, len(p.giving.moves)
	switch {
	case j.primitive == nil && j.inputs == 2 && j.outputs == 0 && variables == 2:
		return (*run).relateQuickly
	case j.primitive == nil:
		return nil
	case j.name == findNotation && p.inputs[1].kind == bound && (variables == 2 || p.inputs[2].kind == predefined):
		return (*run).findQuickly
	case j.name == letNotation && variables == 1:
		return (*run).letQuickly
	case j.name == headNotation && variables == 1 && p.outputs[0].kind == bind:
		return (*run).headQuickly
	}
	return nil
}

// relateQuickly is for a premise like `found fits wanted`, when the two are the same.
func (r *run) relateQuickly(p *premise, f frame) bool {
	if p.judgment.isReflexive && r.monitor == nil && isPlainlyEqual(f[p.inputs[0].slot], f[p.inputs[1].slot]) {
		return true
	}
	return r.judge(p, f)
}

func (r *run) findQuickly(p *premise, f frame) bool {
	inputs := p.inputs[:3]
	space, name := inputs[0].atom.Int, f[inputs[1].slot]
	where := f[inputs[2].slot]
	if inputs[2].kind == predefined {
		where = r.predefined[inputs[2].slot]
	}
	if r.derivation != nil || name.Op != ir.OpName || where.Op != opScope {
		return r.judge(p, f)
	}
	in := r.scopes.all[where.Int]
	found := r.scopes.find(in, key{name.Symbol, name.Int, space})
	isPlainNo := found == nil && r.trials > 0 && !r.scopes.outermost(in).hasUnknownParent
	if found == nil && !isPlainNo {
		return r.judge(p, f)
	}
	if r.index != nil {
		r.indexLookup(space, name, in, true, found)
	}
	if isPlainNo {
		return false
	}
	output := p.outputs[0]
	if output.kind == bind {
		f[output.slot] = r.resolve(found.meaning)
		return true
	}
	return r.takeOutput(p, f, r.resolve(found.meaning))
}

func (r *run) letQuickly(p *premise, f frame) bool {
	if r.derivation != nil {
		return r.judge(p, f)
	}
	return r.takeOutput(p, f, r.resolve(f[p.inputs[0].slot]))
}

func (r *run) headQuickly(p *premise, f frame) bool {
	op := f[p.inputs[0].slot].Op
	if r.derivation != nil || int(op) >= len(r.heads) || r.heads[op] == nil {
		return r.judge(p, f)
	}
	f[p.outputs[0].slot] = r.heads[op]
	return true
}

// takeOutput matches the one output of a primitive.
func (r *run) takeOutput(p *premise, f frame, output *ir.Node) bool {
	if r.match(p.outputs[0], output, f, true) {
		return true
	}
	if r.trials > 0 {
		return false
	}
	// The message may show any part of the judgment, so it needs its frame after all.
	j := p.judgment
	inner := r.push(j.frameSize)
	for i, input := range p.inputs {
		inner[i] = r.build(input, f)
	}
	inner[j.inputs] = output
	holds := r.recover(p, f, &attempt{inner, j.inputs})
	r.pop(j.frameSize)
	return holds
}
