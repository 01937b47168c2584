package jvm

import (
	"slices"
	"strconv"

	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// firing is one use of a rule.
type firing struct {
	*selector
	rule     *rule
	form     *ir.Node
	bindings rewrite.Bindings
	// A test goes to jumpTo if its truth is sense.
	sense  bool
	jumpTo string
	number int // that its labels end in
	// repeats counts the firings around it that are for the same form.
	repeats int
}

// Int implements formula.Bindings.
func (f *firing) Int(slot int) int { return int(f.bindings[slot].Int) }

// Value implements formula.Bindings.
func (f *firing) Value(slot int) any { return part{f, f.bindings[slot]} }

// chooseRule takes the first of some rules that fits.
func (f *firing) chooseRule(rules []*rule) bool {
	for _, r := range rules {
		f.rule, f.bindings = r, slices.Grow(f.bindings[:0], len(r.variables))[:len(r.variables)]
		f.bindings[len(f.bindings)-1] = f.form
		if r.pattern != nil && !r.pattern.Match(f.form, f.bindings) {
			f.miss(func() string { return r.pattern.Mismatch(f.form, f.bindings) })
			continue
		}
		if r.guard == nil {
			return true
		}
		holds, err := r.guard.Eval(&f.machine, f)
		f.fail(pass.Failed(err))
		if holds {
			return true
		}
		f.miss(func() string { return rewrite.Refusal(r.guard, r.variables, f.bindings) })
	}
	return false
}

// giveWay lets blame do without the chosen rule, if a spec that its own extends has one that fits.
// Those after it in its own spec will not do, since they may count on its coming first.
func (f *firing) giveWay(rules []*rule) {
	chosen := f.rule
	later := rules[slices.Index(rules, chosen):]
	inherited := slices.DeleteFunc(slices.Clone(later), func(r *rule) bool { return r.Place.File == chosen.Place.File })
	if !f.chooseRule(inherited) {
		f.chooseRule([]*rule{chosen})
	}
}

func (f *firing) miss(why func() string) {
	monitor := f.context.Monitor
	if monitor != nil && monitor.Watches(f.rule.Rule) {
		monitor.Miss(f.rule.Rule, f.form.Span, why())
	}
}

// label gives one of the rule's labels a name that is its own in the method.
func (f *firing) label(name string) string {
	if name == targetLabel {
		return f.jumpTo
	}
	if f.number == 0 {
		f.numbers++
		f.number = f.numbers
	}
	return name + strconv.Itoa(f.number)
}

func (f *firing) emit() {
	for _, s := range f.rule.steps {
		switch s.kind {
		case instructionStep:
			f.instruction(s)
		case labelStep:
			f.placeLabel(f.label(s.labels[0]))
		case valueStep:
			f.generate(f.inner(s), forValue)
		case dropStep:
			f.generate(f.inner(s), forEffect)
		case returnStep:
			f.generate(f.inner(s), forReturn)
		case ifStep, unlessStep, jumpStep:
			test := f.inner(s)
			test.sense = s.kind == ifStep || s.kind == jumpStep && f.sense
			test.jumpTo = f.label(s.labels[0])
			f.generate(test, forTest)
		case loopStep:
			f.loops = append(f.loops, loop{f.label(s.labels[0]), f.label(s.labels[1]), len(f.stack)})
			f.generate(f.inner(s), forEffect)
			f.loops = f.loops[:len(f.loops)-1]
		case breakStep, continueStep:
			f.leaveIteration(s)
		}
	}
}

// inner starts the firing for the part that a step names.
func (f *firing) inner(s step) *firing {
	inner := &firing{form: f.bindings[s.slot]}
	if inner.form == f.form {
		inner.repeats = f.repeats + 1
	}
	return inner
}

// leaveIteration first pops the operands of any expression that the jump is in the middle of.
func (f *firing) leaveIteration(s step) {
	if len(f.loops) == 0 {
		f.fail(pass.Failed(s.Errorf("this is in no {loop}")))
		return
	}
	innermost := f.loops[len(f.loops)-1]
	for f.isReached && len(f.stack) > innermost.depth {
		f.write(jvm.Instr{Op: f.popForTop()})
	}
	label := innermost.breakLabel
	if s.kind == continueStep {
		label = innermost.continueLabel
	}
	f.write(jvm.Instr{Op: jvm.OpcodeNamed("goto"), Operands: [2]string{label}})
}

func (f *firing) write(in jvm.Instr) {
	in.Line = f.position(f.form).Line
	in.Span = f.form.Span
	if f.rule.Rule != nil {
		in.Rule = f.rule.ID
	}
	f.add(in)
}

func (f *firing) instruction(s step) {
	if f.err != nil || !f.isReached {
		return
	}
	in, err := s.text.instruction(&f.machine, f)
	if err == nil && in.IsLabel() {
		err = s.Errorf("a label has no holes")
	}
	if err != nil {
		f.fail(pass.Failed(err))
		return
	}
	if in.IsBranch() {
		in.Operands[0] = f.label(in.Operands[0])
	}
	if s.fault == nil {
		f.write(in)
		return
	}
	// The JVM makes the check, and the handler adds what it does not know: the position.
	number := strconv.Itoa(len(f.catches) + 1)
	catch := jvm.Catch{Class: s.fault.class, From: "Try" + number, To: "Tried" + number, Handler: f.handlerFor(s.fault, f.bindings[s.slot])}
	f.catches = append(f.catches, catch)
	f.placeLabel(catch.From)
	f.write(in)
	f.code = append(f.code, jvm.Label(catch.To))
}

func (f *firing) handlerFor(fault *fault, at *ir.Node) string {
	key := handlerKey{fault, f.position(at)}
	if f.handlerLabels[key] == "" {
		f.handlerLabels[key] = "Fault" + strconv.Itoa(len(f.handlers)+1)
		handler := &firing{selector: f.selector, rule: fault.handler, form: at, bindings: []*ir.Node{at}, jumpTo: f.handlerLabels[key]}
		f.handlers = append(f.handlers, handler)
	}
	return f.handlerLabels[key]
}
