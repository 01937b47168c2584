package interpret

import (
	"fmt"
	"strings"

	"github.com/nano/nano/internal/dialects/interpret/host"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// Core runs a program of the dialect core or bound. It ignores the program's types, and
// stops with an error at a value of the wrong kind.
func Core(c *pass.Context, t *pass.Tree, p *pass.Process) (int, error) {
	return host.Run(c, p, func(w *host.World) {
		m := &coreMachine{World: w, context: c}
		m.evaluate(core.AsProgram(t.Root).Body(), scope{})
	})
}

// Typed runs a program of the dialect typed. It holds the program to what it says about
// where variables live, so a wrong escape analysis shows here and not in translation.
func Typed(c *pass.Context, t *pass.Tree, p *pass.Process) (int, error) {
	return host.Run(c, p, func(w *host.World) {
		m := &coreMachine{World: w, context: c, typed: true, statics: map[ir.Name]*value{}}
		m.evaluate(typed.AsProgram(t.Root).Body(), scope{})
	})
}

// coreMachine is a running program of variables, records and arrays.
type coreMachine struct {
	*host.World
	context *pass.Context
	typed   bool               // some forms have more fields in typed than in core
	statics map[ir.Name]*value // the one instance of each in-static variable
	// loops counts the loop bodies that the running function is in.
	loops    int
	breaking bool
	// hostBytes is roughly what the program's objects have cost the interpreter.
	hostBytes int64
}

func (m *coreMachine) evaluate(n *ir.Node, s scope) (result value) {
	m.Step()
	m.Descend(1)
	switch n.Op {
	case core.OpInt:
		result = integer(core.AsInt(n).Value())
	case core.OpString:
		result = text(core.AsString(n).Value().String())
	case core.OpNil:
		result = value{kind: recordKind}
	case core.OpVar, core.OpField:
		result = *m.place(n, s)
	case core.OpIndex:
		array, index := m.element(n, s)
		result = array.get(index)
	case core.OpAssign:
		m.assign(core.AsAssign(n), s)
	case core.OpCall:
		result = m.call(n, s)
	case core.OpPrimitive:
		result = m.primitive(n, core.AsPrimitive(n).Operation().String(), m.each(core.AsPrimitive(n).Args(), s))
	case typed.OpLibrary:
		result = m.primitive(n, typed.AsLibrary(n).Operation().String(), m.each(typed.AsLibrary(n).Args(), s))
	case core.OpSeq:
		for _, step := range core.AsSeq(n).Steps() {
			result = m.evaluate(step, s)
		}
	case core.OpIf:
		result = m.evaluate(m.chooseBranch(n, s), s)
	case core.OpWhile:
		m.loop(core.AsWhile(n), s)
	case core.OpBreak:
		m.leaveLoop(n)
	case core.OpLet:
		result = m.evaluate(core.AsLet(n).Body(), m.declareAll(core.AsLet(n).Declarations(), s))
	case core.OpRecord:
		result = m.newRecord(n, s)
	case core.OpArray:
		result = m.newArray(n, s)
	case core.OpExpect:
		result = m.evaluate(core.AsExpect(n).Value(), s)
	default:
		result = integer(m.operation(n, s))
	}
	m.Ascend(1)
	return result
}

func (m *coreMachine) each(expressions []*ir.Node, s scope) []value {
	values := make([]value, len(expressions))
	for i, n := range expressions {
		values[i] = m.evaluate(n, s)
	}
	return values
}

// expect evaluates an expression whose value must be of some kind.
func (m *coreMachine) expect(wanted kind, n *ir.Node, s scope) value {
	v := m.evaluate(n, s)
	if v.kind != wanted {
		m.wrongKind(n, v.kind, wanted)
	}
	return v
}

func (m *coreMachine) operation(n *ir.Node, s scope) int32 {
	if core.IsComparison(n.Op) {
		return truth(m.compare(n, s))
	}
	if !core.IsArithmetic(n.Op) {
		m.Stop(pass.ErrCannotRun)
	}
	left := m.expect(intKind, core.AsArithmetic(n).Left(), s)
	right := m.expect(intKind, core.AsArithmetic(n).Right(), s)
	result, ok := compute(n.Op, left.number, right.number)
	if !ok {
		m.fault(n, "division by zero")
	}
	return result
}

func (m *coreMachine) compare(n *ir.Node, s scope) bool {
	left := m.evaluate(core.AsComparison(n).Left(), s)
	right := m.expect(left.kind, core.AsComparison(n).Right(), s)
	switch {
	case left.kind == intKind:
		return holds(n.Op, left.number, right.number)
	case left.kind == stringKind && !m.typed:
		return holds(n.Op, int32(strings.Compare(left.text, right.text)), 0)
	case left.object != nil || left.kind == recordKind:
		if n.Op == core.OpEq || n.Op == core.OpNe {
			return (left.object == right.object) == (n.Op == core.OpEq)
		}
	}
	m.broken(n, "%s cannot compare %s", n.Op, left.kind)
	return false
}

func (m *coreMachine) chooseBranch(n *ir.Node, s scope) *ir.Node {
	var form interface {
		Test() *ir.Node
		Then() *ir.Node
		Else() *ir.Node
	} = core.AsIf(n)
	if m.typed {
		form = typed.AsIf(n)
	}
	if m.expect(intKind, form.Test(), s).number != 0 {
		return form.Then()
	}
	return form.Else()
}

func (m *coreMachine) loop(while core.While, s scope) {
	for m.expect(intKind, while.Test(), s).number != 0 && m.turn(while.Body(), s) {
	}
}

// turn runs a loop's body, and tells whether it reached its end.
func (m *coreMachine) turn(body *ir.Node, s scope) (completed bool) {
	depth := m.Depth()
	m.loops++
	defer func() {
		m.loops--
		if m.breaking {
			_ = recover()
			m.breaking = false
			m.Ascend(m.Depth() - depth)
		}
	}()
	m.evaluate(body, s)
	return true
}

// leaveLoop unwinds to the innermost turn, dropping whatever operands are half evaluated.
func (m *coreMachine) leaveLoop(n *ir.Node) {
	if m.loops == 0 {
		m.broken(n, "break is outside any loop")
	}
	m.breaking = true
	panic("break")
}

// assign evaluates and checks the place before the value.
func (m *coreMachine) assign(assignment core.Assign, s scope) {
	if n := assignment.Place(); n.Op == core.OpIndex {
		array, index := m.element(n, s)
		m.set(array, index, m.evaluate(assignment.Value(), s))
	} else {
		cell := m.place(n, s)
		*cell = m.evaluate(assignment.Value(), s)
	}
}

// place finds the cell of a variable or a field.
func (m *coreMachine) place(n *ir.Node, s scope) *value {
	switch {
	case n.Op == core.OpVar:
		return m.variable(n, s)
	case n.Op != core.OpField:
		m.Stop(pass.ErrCannotRun)
	case m.typed:
		return m.field(n, typed.AsField(n).Record(), typed.AsField(n).Name(), s)
	}
	return m.field(n, core.AsField(n).Record(), core.AsField(n).Name(), s)
}

// fault ends the run as the run-time library would.
func (m *coreMachine) fault(n *ir.Node, what string) {
	m.Complain(m.context.Source.Where(n.Span) + ": runtime error: " + what + "\n")
	m.Exit(pass.FaultStatus)
}

// broken ends the run of a program that is not well scoped or well typed.
func (m *coreMachine) broken(n *ir.Node, format string, args ...any) {
	m.Stop(&pass.Fault{Where: m.context.Source.Where(n.Span), Cause: fmt.Errorf(format, args...)})
}

func (m *coreMachine) wrongKind(n *ir.Node, found, wanted kind) {
	m.broken(n, "found %s where %s should be", found, wanted)
}
