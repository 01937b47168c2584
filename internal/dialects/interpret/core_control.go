package interpret

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// A break, a continue or a return may stand in the middle of an expression. It is a panic, which
// unwinds the interpreter to its loop or its function and drops any operands that are half evaluated.

func (m *coreMachine) loop(while core.While, s scope) {
	for m.expect(intKind, while.Test(), s).number != 0 {
		broke := m.iterate(while.Body(), s)
		if broke {
			return
		}
	}
}

// iterate runs a loop's body once, and tells whether a break ended it.
func (m *coreMachine) iterate(body *ir.Node, s scope) (broke bool) {
	depth := m.Depth()
	m.loops++
	defer func() {
		m.loops--
		if m.jump != nil && m.jump.Op != typed.OpReturn {
			_ = recover()
			broke = m.jump.Op == core.OpBreak
			m.land(depth)
		}
	}()
	m.evaluate(body, s)
	return false
}

// leaveIteration runs a break or a continue.
func (m *coreMachine) leaveIteration(n *ir.Node) {
	if m.loops == 0 {
		m.broken(n, "%s is outside any loop", n.Op)
	}
	m.unwind(n)
}

// levelsPerCall is the room that a call takes beyond that of evaluating its form.
const levelsPerCall = 1

// runBody runs a function's body, to its end or to a return.
func (m *coreMachine) runBody(body *ir.Node, s scope) (result value) {
	depth, loops := m.Depth(), m.loops
	m.loops = 0
	m.Descend(levelsPerCall)
	defer func() {
		if m.jump != nil {
			_ = recover()
			result = m.returned
		}
		m.loops = loops
		m.land(depth)
	}()
	return m.evaluate(body, s)
}

func (m *coreMachine) leaveFunction(n *ir.Node, s scope) {
	if s.level == 0 {
		m.broken(n, "return is outside any function")
	}
	m.returned = m.evaluate(typed.AsReturn(n).Value(), s)
	m.unwind(n)
}

func (m *coreMachine) unwind(jump *ir.Node) {
	m.jump = jump
	panic(jump)
}

// land ends any unwinding, at some depth of recursion.
func (m *coreMachine) land(depth int) {
	m.jump = nil
	m.Ascend(m.Depth() - depth)
}
