package jvm

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// select-stack-code, from typed to jvm-code, walks each function from the top, and at each form
// follows the first of the target's rules that fits. Operands go on the stack before their operator.
//
//	(assign (var n.1) (mul (var n.1) (int 3)))
//	iload 0, ldc 3, imul, istore 0
func prepareSelect(s *pass.Setup) (pass.Step, error) {
	t, err := targetOf(s)
	return pass.Unary(func(c *pass.Context, tree *pass.Tree) (*jvm.Program, error) {
		s := newSelector(c, t, openModule(c, tree))
		program := s.program()
		return program, s.err
	}), err
}

type selector struct {
	*module
	context *pass.Context
	target  *target
	machine formula.Machine
	naming
	// initialised has the field of each init.
	initialised map[*ir.Node]field
	err         error

	// The rest is about the method that is being written.
	*assembler
	isRoutine bool
	slots     map[ir.Name]int
	nextSlot  int
	loops     []loop
	numbers   int // of the firings that have labels
	// handlers are written last, out of the way. Each has the label under its fault and position.
	handlers      []*firing
	handlerLabels map[handlerKey]string
}

// loop says where a break and a continue go, and how many words are on the stack there.
type loop struct {
	breakLabel, continueLabel string
	depth                     int
}

type handlerKey struct {
	fault    *fault
	position diag.Position
}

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

func newSelector(c *pass.Context, t *target, m *module) *selector {
	return &selector{module: m, context: c, target: t, naming: newNaming(), initialised: map[*ir.Node]field{}}
}

func (s *selector) fail(err error) { s.err = cmp.Or(s.err, err) }

// mainName has no number, so no function has it.
var mainName = ir.NameOf("program")

// mainFunction makes a function of the main program.
func (m *module) mainFunction() *ir.Node {
	b := m.b.From(m.main)
	body := m.main
	if m.typeOf(body).Op != core.OpUnitType {
		body = m.seq(body, m.seq())
	}
	return typed.NewFunction(b, mainName, typed.NewClosed(b), nil, unitType, body)
}

func (s *selector) method(function *ir.Node) *jvm.Method {
	f := typed.AsFunction(function)
	s.assembler = newAssembler()
	s.isRoutine = strings.HasPrefix(f.Name().Symbol.String(), library.LinkedPrefix)
	s.slots, s.nextSlot, s.numbers = map[ir.Name]int{}, 0, 0
	s.handlers, s.handlerLabels = nil, map[handlerKey]string{}
	for _, param := range f.Params() {
		s.allocateSlot(typed.AsParam(param).Name())
	}
	s.generate(&firing{form: f.Body()}, forReturn)
	for _, handler := range s.handlers {
		s.startHandler(handler.jumpTo)
		handler.emit()
	}
	of := typed.NewFunctionType(&s.b, paramTypes(f), f.Result())
	method := &jvm.Method{Flags: []string{"static"}, Signature: javaName(f.Name()) + s.signature(of), Code: s.code, Catches: s.catches}
	dropUnusedLabels(method)
	return method
}

func (s *selector) allocateSlot(name ir.Name) {
	s.slots[name] = s.nextSlot
	s.nextSlot += jvm.Width(s.descriptor(s.typeOfName(name)))
}

// position is 0:0 in a routine, which is nowhere in the source.
func (s *selector) position(n *ir.Node) diag.Position {
	if s.isRoutine {
		return diag.Position{}
	}
	return s.context.Source.Position(n.Span.Start)
}

// mostRepeats is far more than any rules need that come to an end.
const mostRepeats = 20

// generate writes the code for a form, unless nothing would reach it.
func (s *selector) generate(f *firing, g goal) {
	f.selector = s
	n := f.form
	if s.err != nil || !s.isReached {
		return
	}
	switch n.Op {
	case ir.OpList:
		for _, item := range n.Kids {
			s.generate(&firing{form: item, sense: f.sense, jumpTo: f.jumpTo}, g)
		}
		return
	case core.OpLet: // its slots are free again when it ends
		defer func(slot int) { s.nextSlot = slot }(s.nextSlot)
	case typed.OpVariable:
		s.allocateSlot(typed.AsVariable(n).Name())
	case core.OpRecord:
		f.form = s.withOwnInits(n)
	}
	if !f.chooseRule(g) {
		s.fail(pass.Failed(s.context.Broken(n.Span, "no rule under the target's key %s fits %s", g, treedialect.Excerpt(n))))
		return
	}
	if f.repeats > mostRepeats {
		s.fail(pass.Failed(f.rule.Place.Errorf("the rule %s never ends: it keeps asking for the code of %s", f.rule.Name, treedialect.Excerpt(n))))
		return
	}
	if s.context.Monitor != nil {
		s.context.Monitor.Fire(f.rule.Rule, n.Span) // whatever it says, there is no code without the rule
	}
	f.emit()
}

// withOwnInits copies a record's inits, which other records may share, and notes the field of each.
func (s *selector) withOwnInits(n *ir.Node) *ir.Node {
	fields := s.fieldsOf(core.AsRecord(n).Type()).all
	return s.b.Map(n, func(init *ir.Node) *ir.Node {
		own := s.b.Copy(init)
		s.initialised[own], fields = fields[0], fields[1:]
		return own
	})
}

func (f *firing) chooseRule(g goal) bool {
	for _, r := range f.target.rules[g][f.form.Op] {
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

func (f *firing) miss(why func() string) {
	if monitor := f.context.Monitor; monitor != nil && monitor.Watches(f.rule.Rule) {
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
	if !f.isRoutine {
		in.Span = f.form.Span
	}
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
