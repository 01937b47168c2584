package interpret

import (
	"fmt"
	"strings"

	"github.com/nano/nano/internal/dialects/interpret/host"
	"github.com/nano/nano/internal/model/library"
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
// It also stops at what compiled code leaves unchecked, such as a bad index or a bad downcast.
func Typed(c *pass.Context, t *pass.Tree, p *pass.Process) (int, error) {
	return host.Run(c, p, func(w *host.World) {
		program := typed.AsProgram(t.Root)
		newTypedMachine(w, c, program.Types()).evaluate(program.Body(), scope{})
	})
}

// coreMachine is a running program of variables, records and arrays.
type coreMachine struct {
	*host.World
	context *pass.Context
	typed   bool // some forms have more fields in typed than in core
	typedState
	// loops counts the loop bodies that the running function is in.
	loops int
	// jump is the break, continue or return that is unwinding the interpreter, if one is.
	jump *ir.Node
	// ownRoutines are the language's, and machines run each file of routines. Both are made at the first need.
	ownRoutines *library.Routines
	machines    map[*library.Routines]*routineMachine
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
		m.leaveIteration(n)
	case core.OpLet:
		result = m.let(core.AsLet(n), s)
	case core.OpRecord:
		result = m.newRecord(n, s)
	case core.OpArray:
		result = m.newArray(n, s)
	case core.OpExpect:
		result = m.evaluate(core.AsExpect(n).Value(), s)
	default:
		result = m.evaluateOther(n, s)
	}
	m.Ascend(1)
	return result
}

func (m *coreMachine) evaluateOther(n *ir.Node, s scope) value {
	switch {
	case core.IsComparison(n.Op):
		return integer(truth(m.compare(n, s)))
	case core.IsArithmetic(n.Op):
		return integer(m.arithmetic(n, s))
	case !m.typed:
		// A dialect derived from core may have its own form of any name, such as return.
		m.Stop(pass.ErrCannotRun)
	}
	return m.evaluateTyped(n, s)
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

func (m *coreMachine) arithmetic(n *ir.Node, s scope) int32 {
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
	case left.kind == recordKind || left.kind == arrayKind || left.kind == functionKind:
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

// assign evaluates and checks the place before the value.
func (m *coreMachine) assign(assignment core.Assign, s scope) {
	n := assignment.Place()
	switch {
	case n.Op == core.OpIndex:
		array, index := m.element(n, s)
		m.set(array, index, m.evaluate(assignment.Value(), s))
	case n.Op == typed.OpUncheckedIndex && m.typed:
		array, index := m.uncheckedElement(n, s)
		m.set(array, index, m.evaluate(assignment.Value(), s))
	default:
		cell := m.place(n, s)
		*cell = m.evaluate(assignment.Value(), s)
	}
}

// place finds the cell of a variable or a field.
func (m *coreMachine) place(n *ir.Node, s scope) *value {
	switch {
	case n.Op == core.OpVar:
		return m.variable(n, s)
	case m.typed && (n.Op == typed.OpField || n.Op == typed.OpUncheckedField):
		return m.typedField(n, s)
	case n.Op != core.OpField:
		m.Stop(pass.ErrCannotRun)
	}
	record := m.record(n, core.AsField(n).Record(), s)
	return m.field(n, record, core.AsField(n).Name(), len(record.items))
}

// fault ends the run as the run-time library would.
func (m *coreMachine) fault(n *ir.Node, what string) {
	m.Complain(m.where(n) + ": runtime error: " + what + "\n")
	m.Exit(pass.FaultStatus)
}

// broken ends the run of a program that is not well scoped or well typed.
func (m *coreMachine) broken(n *ir.Node, format string, args ...any) {
	m.Stop(&pass.Fault{Where: m.where(n), Cause: fmt.Errorf(format, args...)})
}

func (m *coreMachine) where(n *ir.Node) string {
	if m.isRoutines {
		n = m.routineCall // a routine itself is nowhere in the source
	}
	return m.context.Source.Where(n.Span)
}

func (m *coreMachine) wrongKind(n *ir.Node, found, wanted kind) {
	m.broken(n, "found %s where %s should be", found, wanted)
}
