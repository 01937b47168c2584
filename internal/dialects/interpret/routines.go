package interpret

import (
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// routineMachine runs one file of routines, for a program in any of core, bound and typed.
type routineMachine struct {
	*coreMachine
	scope scope
}

// callRoutine runs an operation, if the language has a routine for it.
func (m *coreMachine) callRoutine(call *ir.Node, operation string, args []value) (result value, ok bool) {
	if m.isRoutines {
		return value{}, false
	}
	if m.ownRoutines == nil {
		routines, err := library.RoutinesOf(m.context.Settings)
		m.Stop(err)
		m.ownRoutines = routines
	}
	if _, ok := m.ownRoutines.Function(operation); !ok {
		return value{}, false
	}
	return m.runRoutine(call, m.ownRoutines, operation, args), true
}

// callShared runs an operation that the shared library has as a routine.
func (m *coreMachine) callShared(call *ir.Node, operation string, args []value) value {
	routines, err := library.SharedWith(m.context.Settings, operation)
	m.Stop(err)
	if routines == nil {
		m.Stop(pass.ErrCannotRun)
	}
	return m.runRoutine(call, routines, operation, args)
}

func (m *coreMachine) runRoutine(call *ir.Node, routines *library.Routines, operation string, args []value) value {
	if m.machines == nil {
		m.machines = map[*library.Routines]*routineMachine{}
	}
	r := m.machines[routines]
	if r == nil {
		r = &routineMachine{coreMachine: newTypedMachine(m.World, m.context, nil)}
		r.isRoutines, r.routineCall = true, call
		r.machines = m.machines // so that a file's globals exist once, whoever calls it
		r.scope = r.declareAll(routines.Declarations(), scope{})
		m.machines[routines] = r
	}
	r.routineCall = call
	if m.isRoutines {
		r.routineCall = m.routineCall
	}
	f, _ := routines.Function(operation)
	return r.runBody(r.enter(call, r.scope, r.scope.find(f.Name()), args))
}

// runLinkedRoutine runs a routine that has become part of the program, as it would have run before.
func (m *coreMachine) runLinkedRoutine(body *ir.Node, s scope) value {
	m.isRoutines = true
	defer func() { m.isRoutines = false }()
	return m.runBody(body, s)
}
