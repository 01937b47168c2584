package jvm

import (
	"cmp"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/dialects/jvm"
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
	slots    map[ir.Name]int
	nextSlot int
	loops    []loop
	numbers  int // of the firings that have labels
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

func (s *selector) position(n *ir.Node) diag.Position {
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
	rules := s.target.rules[g][f.form.Op]
	if !f.chooseRule(rules) {
		s.fail(pass.Failed(s.context.Broken(n.Span, "no rule under the target's key %s fits %s", g, treedialect.Excerpt(n))))
		return
	}
	if f.repeats > mostRepeats {
		s.fail(pass.Failed(f.rule.Place.Errorf("the rule %s never ends: it keeps asking for the code of %s", f.rule.Name, treedialect.Excerpt(n))))
		return
	}
	if s.context.Monitor != nil && !s.context.Monitor.Fire(f.rule.Rule, n.Span) {
		f.giveWay(rules)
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
