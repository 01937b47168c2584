package judge

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/ir"
)

// premise is a compiled premise: a judgment, a formula or an each. One that is none of these only reports its message.
type premise struct {
	written spec.Text

	judgment        *judgment
	inputs, outputs []*term
	test            *term
	each            *repetition
	steps           []*premise

	isNegated bool
	otherwise *message
	// messages is 1 if the premise, or its judgment, has a message for when there is no proof.
	messages int
	// within is the judgment that its rule concludes, or nil in the start or an example.
	within *judgment

	prove  prover
	giving buildPlan // of the inputs
	taking matchPlan // of the outputs
}

// premiseLine compiles a line: `when` perhaps, `each` perhaps, and premises with semicolons between them.
func (c *compiler) premiseLine(l line, isGuard bool) (steps []*premise, err error) {
	whole := l
	if isGuard {
		l = l[1:]
	}
	if !l.is(0, "each") {
		return c.steps(l, whole, isGuard)
	}
	mark := len(c.visible)
	each, err := c.repeated(true, func() error {
		steps, err = c.steps(l[1:], whole, isGuard)
		return err
	})
	if err != nil {
		return nil, err
	}
	if len(each.spreads) == 0 {
		return nil, c.errorf(l[0], "there is nothing to repeat: no variable here was bound under ... or by an earlier each")
	}
	c.gather(each, mark)
	p := &premise{written: whole.in(c.text), within: c.concludes, each: each, steps: steps}
	p.plan()
	return []*premise{p}, nil
}

func (c *compiler) steps(l, whole line, isGuard bool) (steps []*premise, err error) {
	for {
		end := l.index(";")
		if end == 0 {
			return nil, c.errorf(whole[len(whole)-1], "a premise is missing from this line")
		}
		step, err := c.step(l[:end])
		if err != nil {
			return nil, err
		}
		if isGuard && step.otherwise != nil {
			return nil, c.errorf(l[0], "a guard has no message: if it fails, the next rule is tried")
		}
		step.plan()
		steps = append(steps, step)
		if end == len(l) {
			return steps, nil
		}
		l = l[end+1:]
	}
}

// step compiles one premise, with what follows its else.
func (c *compiler) step(l line) (p *premise, err error) {
	p = &premise{written: l.in(c.text), within: c.concludes}
	if (l.is(0, "error") || l.is(0, "warning")) && l[1:].startsMessage() {
		p.otherwise, err = c.message(l[1:], l.is(0, "warning"))
		return p, err
	}
	end := l.elseIndex()
	if end == 0 {
		return nil, c.errorf(l[0], "else follows a premise; indent this line, so that it continues the one before")
	}
	// A message sees the variables that were bound before the premise, so it is compiled between inputs and outputs.
	message := func() error {
		if end < len(l) {
			c.hasMismatch = p.judgment != nil && p.judgment.outputs > 0
			p.otherwise, err = c.elseMessage(l[end+1:])
			c.hasMismatch = false
		}
		return err
	}
	mark := len(c.visible)
	if err := c.condition(p, l[:end], message); err != nil {
		return nil, err
	}
	if len(c.visible) > mark && p.otherwise != nil && p.otherwise.isWarning {
		return nil, c.errorf(l[end], "after a warning the rule goes on, so this premise may not bind %s", c.visible[mark].name)
	}
	return p, nil
}

// elseIndex finds the else that starts a message, which tells it from a variable of that name.
func (l line) elseIndex() int {
	for i := range l {
		hasKind := (l.is(i+1, "warning") || l.is(i+1, "error")) && l[i+2:].startsMessage()
		if l.is(i, "else") && (hasKind || l[i+1:].startsMessage()) {
			return i
		}
	}
	return len(l)
}

// condition compiles a premise up to its else, and calls between once its inputs are done.
func (c *compiler) condition(p *premise, l line, between func() error) (err error) {
	if l.is(0, "not") && len(l) > 1 {
		p.isNegated, l = true, l[1:]
		mark := len(c.visible)
		defer func() { c.visible = c.visible[:mark] }() // what has no proof binds nothing
	}
	if len(l) == 1 && l[0].Kind == sexpr.Computed {
		p.test, err = c.result(l[0])
		if err != nil {
			return err
		}
		return between()
	}
	p.judgment, err = c.judgmentOf(l)
	if err != nil {
		return err
	}
	if p.judgment.primitive == nil {
		p.judgment.isUsed = true
	}
	p.inputs, err = c.arguments(p.judgment, l, false)
	if err != nil {
		return err
	}
	if err := between(); err != nil {
		return err
	}
	c.searched = nil
	p.outputs, err = c.arguments(p.judgment, l, true)
	if err != nil {
		return err
	}
	return c.refuseOldName(p)
}

// refuseOldName refuses to match something new, such as a fresh name, with a variable that has a value: the two would never be equal.
func (c *compiler) refuseOldName(p *premise) error {
	isNew := p.judgment.primitive != nil && p.judgment.primitive.makesNew
	if isNew && (p.outputs[0].kind == bound || p.outputs[0].kind == predefined) {
		name := p.outputs[0].written
		return c.errorf(name, "%s has a value already, and a variable never changes; give the new one another name", name.Text)
	}
	return nil
}

// arguments compiles the inputs of a premise as trees to build, or its outputs as patterns.
func (c *compiler) arguments(j *judgment, l line, outputs bool) (terms []*term, err error) {
	for i, p := range j.parts {
		if !p.isPlaceholder() || p.isOutput != outputs {
			continue
		}
		var t *term
		if j.primitive != nil && p.word == "SPACE" {
			t, err = c.space(l[i])
		} else {
			t, err = c.whole(l[i], outputs)
		}
		if err != nil {
			return nil, err
		}
		if !outputs && p.slot != j.subject {
			t.shareIfConstant()
		}
		terms = append(terms, t)
	}
	return terms, nil
}

// space compiles the name of a name space, as a text that carries its number.
func (c *compiler) space(t *sexpr.Term) (*term, error) {
	number := slices.Index(c.spaces, t.Text)
	if t.Kind != sexpr.Word || number < 0 {
		return nil, c.errorf(t, "%s is not listed under spaces%s", t, diag.DidYouMean(t.Text, slices.Values(c.spaces)))
	}
	return &term{kind: constant, atom: &ir.Node{Op: ir.OpText, Symbol: ir.Intern(t.Text), Int: int32(number)}}, nil
}
