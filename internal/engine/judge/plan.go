package judge

import "github.com/nano/nano/ir"

// Most of a proof is passing values on: from a form's fields to variables, from those to a premise's inputs, and from its
// outputs back. Which terms are mere variables is known once the rules are loaded, so this file sorts them out then.
// A proof copies those in a tight loop, and looks only at the other terms.

// move copies a value from one slot, or field, to another.
type move struct{ from, to uint8 }

// placed is a term with the slot that it is built in, or with the slot or field that it is matched against.
type placed struct {
	*term
	at int
}

// buildPlan fills successive slots: the inputs of a premise, or the outputs of a conclusion.
type buildPlan struct {
	moves     []move
	constants []constantAt
	others    []placed
}

type constantAt struct {
	value *ir.Node
	to    uint8
}

// matchPlan matches successive values: the fields of a form, or the outputs of a premise.
type matchPlan struct {
	moves  []move
	others []placed
}

func planBuilding(terms []*term, first int) (plan buildPlan) {
	for i, t := range terms {
		switch {
		case t.atom != nil:
			plan.constants = append(plan.constants, constantAt{t.atom, uint8(first + i)})
		case t.kind == bound:
			plan.moves = append(plan.moves, move{uint8(t.slot), uint8(first + i)})
		default:
			plan.others = append(plan.others, placed{t, first + i})
		}
	}
	return plan
}

func planMatching(patterns []*term, first int) (plan matchPlan) {
	for i, t := range patterns {
		switch {
		case t.kind == wildcard:
		case t.kind == bind && first+i < maxSlots:
			plan.moves = append(plan.moves, move{uint8(first + i), uint8(t.slot)})
		default:
			plan.others = append(plan.others, placed{t, first + i})
		}
	}
	return plan
}

// copy does the easy part of a plan, with the variables of one frame, into another. buildOthers does the rest.
func (plan *buildPlan) copy(from, to frame) {
	for _, m := range plan.moves {
		to[m.to] = from[m.from]
	}
	for _, c := range plan.constants {
		to[c.to] = c.value
	}
}

func (r *run) buildOthers(plan *buildPlan, from, to frame) {
	for _, t := range plan.others {
		to[t.at] = r.build(t.term, from)
	}
}

// copy does the easy part of a plan: it binds the new variables.
func (plan *matchPlan) copy(values []*ir.Node, f frame) {
	for _, m := range plan.moves {
		f[m.to] = values[m.from]
	}
}

// matchOthers does the rest. It gives the place of the first value that does not fit, or none.
func (r *run) matchOthers(plan *matchPlan, values []*ir.Node, f frame, mayFill bool) (misfit int) {
	for _, t := range plan.others {
		value := values[t.at]
		if !t.isBare(value) && !r.match(t.term, value, f, mayFill) {
			return t.at
		}
	}
	return none
}

// isBare is true of a pattern such as (int-type), and a value that is just that.
func (t *term) isBare(value *ir.Node) bool {
	return t.op == value.Op && t.kind == form && len(t.kids)+len(value.Kids) == 0 && t.alias == none
}

// plan works out what is known of a judgment once all its rules are.
func (j *judgment) plan() {
	for _, r := range j.rules {
		r.plan(j)
	}
	if len(j.rules) > 0 && j.inputs == 2 && j.outputs == 0 {
		first := j.rules[0]
		isAxiom := len(first.guards)+len(first.premises) == 0
		j.isReflexive = isAxiom && first.inputs[0].kind == bind && first.inputs[1].kind == bound
	}
}

// plan works out how to enter and leave a rule, once its judgment has an index.
func (r *rule) plan(j *judgment) {
	r.giving = planBuilding(r.outputs, j.inputs)
	if len(r.guards) > 0 || len(r.tested) != 1 {
		return
	}
	pattern := r.tested[0]
	if pattern.at == j.key && pattern.heads() != nil && pattern.fields.others == nil {
		r.onlyTest = pattern.term
	}
}

// prover tells whether a rule may go on past a premise: because it holds, or because its failure has been reported.
type prover func(*run, *premise, frame) bool

// plan chooses the function that proves a premise.
func (p *premise) plan() {
	if p.judgment != nil {
		p.giving = planBuilding(p.inputs, 0)
		p.taking = planMatching(p.outputs, p.judgment.inputs)
		if p.otherwise != nil || p.judgment.otherwise != nil {
			p.messages = 1
		}
	}
	switch {
	case p.isNegated:
		p.prove = (*run).negation
	case p.each != nil:
		p.prove = (*run).each
	case p.judgment == nil:
		p.prove = (*run).test
	case p.shortcut() != nil:
		p.prove = p.shortcut()
	default:
		p.prove = (*run).judge
	}
}
