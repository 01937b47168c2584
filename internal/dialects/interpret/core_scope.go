package interpret

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// scope is what an expression can see.
type scope struct {
	innermost *binding
	// level counts the functions around the expression, and reach is the level of the
	// outermost of them whose frame the static links lead to.
	level, reach int32
}

// binding is a variable or a function, and a link to the bindings around it.
type binding struct {
	name  ir.Name
	outer *binding
	level int32

	cell *value // of a variable; mostly own
	own  value
	home ir.Op // in typed

	function *ir.Node
	around   *scope // of the function's declaration
}

func (s scope) with(b *binding) scope {
	b.outer = s.innermost
	b.level = s.level
	s.innermost = b
	return s
}

func (s scope) find(name ir.Name) *binding {
	b := s.innermost
	for b != nil && b.name != name {
		b = b.outer
	}
	return b
}

func (m *coreMachine) let(let core.Let, s scope) value {
	if m.typed && slices.ContainsFunc(let.Declarations(), isStackArray) {
		defer m.popStackArrays(len(m.stackArrays))
	}
	return m.evaluate(let.Body(), m.declareAll(let.Declarations(), s))
}

func (m *coreMachine) declareAll(declarations []*ir.Node, s scope) scope {
	for _, n := range declarations {
		switch {
		case typed.IsFixedArray(n.Op) && m.typed:
			s = m.declareFixedArray(n, s)
		case n.Op == core.OpVariable && m.typed:
			v := typed.AsVariable(n)
			s = m.declare(s, v.Name(), v.Home(), m.evaluate(v.Init(), s))
		case n.Op == core.OpVariable:
			s = m.declare(s, core.AsVariable(n).Name(), nil, m.evaluate(core.AsVariable(n).Init(), s))
		case n.Op == core.OpConstant:
			s = m.declare(s, core.AsConstant(n).Name(), nil, m.evaluate(core.AsConstant(n).Init(), s))
		case n.Op == core.OpFunctions:
			s = m.declareGroup(core.AsFunctions(n).Members(), s)
		case n.Op != core.OpTypes:
			m.Stop(pass.ErrCannotRun)
		}
	}
	return s
}

// declare makes a variable. One that lives in static memory has the same cell every time.
func (m *coreMachine) declare(s scope, name ir.Name, home *ir.Node, initial value) scope {
	b := &binding{name: name}
	b.cell = &b.own
	if home != nil {
		b.home = home.Op
	}
	if b.home == typed.OpInStatic {
		if m.statics[name] == nil {
			m.statics[name] = new(value)
		}
		b.cell = m.statics[name]
	}
	*b.cell = initial
	return s.with(b)
}

// declareGroup binds functions that see each other.
func (m *coreMachine) declareGroup(members []*ir.Node, s scope) scope {
	around := new(scope)
	for _, n := range members {
		name := core.AsFunction(n).Name()
		if m.typed {
			name = typed.AsFunction(n).Name()
		}
		s = s.with(&binding{name: name, function: n, around: around})
	}
	*around = s
	return s
}

func (m *coreMachine) variable(n *ir.Node, s scope) *value {
	name := core.AsVar(n).Name()
	b := s.find(name)
	switch {
	case b == nil || b.cell == nil:
		m.broken(n, "there is no variable %s", name)
	case b.home == typed.OpInRegister && b.level != s.level:
		m.broken(n, "%s is in a register of another function", name)
	case b.home == typed.OpInFrame && b.level < s.reach:
		m.broken(n, "no static link leads to the frame that holds %s", name)
	}
	return b.cell
}

func (m *coreMachine) call(n *ir.Node, s scope) value {
	name := core.AsCall(n).Callee()
	args := m.each(core.AsCall(n).Args(), s)
	callee := s.find(name)
	if callee == nil {
		return m.primitive(n, m.operationOf(n, name), args)
	}
	if !m.isRoutines && strings.HasPrefix(name.Symbol.String(), library.LinkedPrefix) {
		m.routineCall = n
		return m.runLinkedRoutine(m.enter(n, s, callee, args))
	}
	return m.runBody(m.enter(n, s, callee, args))
}

// enter gives a function's body, and the scope that it runs in.
func (m *coreMachine) enter(call *ir.Node, caller scope, callee *binding, args []value) (*ir.Node, scope) {
	if callee.function == nil {
		m.broken(call, "%s is not a function", callee.name)
	}
	s := *callee.around
	s.level++
	if !m.typed {
		f := core.AsFunction(callee.function)
		for i, param := range m.paramsFor(call, f.Params(), args) {
			s = m.declare(s, core.AsMember(param).Name(), nil, args[i])
		}
		return f.Body(), s
	}
	f := typed.AsFunction(callee.function)
	if f.Link().Op == typed.OpClosed {
		s.reach = s.level
	} else if callee.level < caller.reach {
		m.broken(call, "no static link leads to the frame that %s must be passed", callee.name)
	}
	for i, param := range m.paramsFor(call, f.Params(), args) {
		s = m.declare(s, typed.AsParam(param).Name(), typed.AsParam(param).Home(), args[i])
	}
	return f.Body(), s
}

func (m *coreMachine) paramsFor(call *ir.Node, params []*ir.Node, args []value) []*ir.Node {
	if len(params) != len(args) {
		m.broken(call, "the function takes %d arguments, and is given %d", len(params), len(args))
	}
	return params
}

// operationOf looks up a function that the program does not declare in the language's library.
func (m *coreMachine) operationOf(call *ir.Node, name ir.Name) string {
	given, err := library.Of(m.context.Settings)
	m.Stop(err)
	operation, ok := given.Functions.Get(name.String())
	if !ok {
		m.broken(call, "there is no function %s", name)
	}
	return operation.Value
}
