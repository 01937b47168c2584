package interpret

import (
	"github.com/nano/nano/internal/dialects/interpret/host"
	kinds "github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/closures"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// The forms that typed has and core lacks.

// typedState is the part of a coreMachine that only the dialect typed needs.
type typedState struct {
	operators *operator.Table
	meanings  map[ir.Name]*ir.Node // of the types
	statics   map[ir.Name]*value   // the one instance of each static variable or array
	functions map[ir.Name]*object  // the one value of each function

	stackArrays []*object // those alive, the newest last
	stackBytes  int64     // what they would take in compiled code
	returned    value     // by the return that is unwinding
	isRoutines  bool      // it runs the language's routines, not the program
	routineCall *ir.Node  // then this is the program's call that it serves
}

func newTypedMachine(w *host.World, c *pass.Context, types []*ir.Node) *coreMachine {
	m := &coreMachine{World: w, context: c, typed: true}
	m.typedState = typedState{
		operators: operator.In(c),
		meanings:  map[ir.Name]*ir.Node{}, statics: map[ir.Name]*value{}, functions: map[ir.Name]*object{},
	}
	for _, n := range types {
		m.meanings[core.AsType(n).Name()] = core.AsType(n).Meaning()
	}
	return m
}

func (m *coreMachine) evaluateTyped(n *ir.Node, s scope) value {
	switch n.Op {
	case typed.OpReturn:
		m.leaveFunction(n, s)
	case typed.OpContinue:
		m.leaveIteration(n)
	case typed.OpNilOf:
		return m.zeroOf(typed.AsNilOf(n).Type())
	case typed.OpNonNil:
		v := m.evaluate(typed.AsNonNil(n).Value(), s)
		if v.object == nil {
			m.fault(n, "nil reference")
		}
		return v
	case typed.OpUpcast, typed.OpDowncast:
		return m.cast(n, s)
	case typed.OpUncheckedField:
		return *m.typedField(n, s)
	case typed.OpLength:
		array := m.expect(arrayKind, typed.AsLength(n).Array(), s).object
		m.requireObject(n, array)
		return integer(array.length)
	case typed.OpUncheckedIndex:
		array, index := m.uncheckedElement(n, s)
		return array.get(index)
	case typed.OpView:
		return m.view(n, typed.AsView(n).Array(), typed.AsView(n).Start(), s)
	case typed.OpFunctionValue:
		return m.functionValue(n, s)
	case closures.OpClosure:
		return m.closure(n, s)
	case typed.OpCallValue:
		return m.callValue(n, s)
	case typed.OpConstF32, typed.OpConstF64:
		return m.floatConstant(n)
	default:
		return m.operate(n, s)
	}
	return value{}
}

// zeroOf gives 0, or the nil of a type.
func (m *coreMachine) zeroOf(t *ir.Node) value {
	switch t.Op {
	case core.OpIntType:
		return integer(0)
	case typed.OpF32Type:
		return fromBits(kinds.F32, 0)
	case typed.OpF64Type:
		return fromBits(kinds.F64, 0)
	case typed.OpViewType:
		return value{kind: viewKind}
	case typed.OpFunctionType:
		return value{kind: functionKind}
	case core.OpNamed:
		meaning, ok := m.meanings[core.AsNamed(t).Name()]
		if ok && meaning.Op == core.OpArrayType {
			return value{kind: arrayKind}
		}
	}
	return value{kind: recordKind}
}

// parentOf gives the type that a record type extends, if it extends one.
func (m *coreMachine) parentOf(name ir.Name) (parent ir.Name, ok bool) {
	meaning := m.meanings[name]
	if meaning == nil || meaning.Op != typed.OpExtendedType {
		return ir.Name{}, false
	}
	return typed.AsExtendedType(meaning).Parent(), true
}

func (m *coreMachine) cast(n *ir.Node, s scope) value {
	wanted := typed.AsCast(n).Type()
	v := m.expect(recordKind, typed.AsCast(n).Value(), s)
	if v.object != nil {
		m.fieldsAs(n, v.object, wanted)
	}
	return v
}

func (m *coreMachine) typedField(n *ir.Node, s scope) *value {
	e := typed.AsField(n)
	record := m.record(n, e.Record(), s)
	return m.field(n, record, e.Name(), m.fieldsAs(n, record, e.Type()))
}

// fieldsAs counts the fields that a record has when it is seen as of some type: its own, or an ancestor.
func (m *coreMachine) fieldsAs(n *ir.Node, record *object, wanted ir.Name) int {
	own := core.AsRecord(record.made).Type()
	count := len(record.items)
	for name := own; name != wanted; {
		m.Step() // an unverified program may have a cycle of types
		parent, ok := m.parentOf(name)
		if !ok {
			m.broken(n, "a record of type %s is not of type %s", own, wanted)
		}
		count -= len(typed.AsExtendedType(m.meanings[name]).Fields())
		name = parent
	}
	return count
}

func (m *coreMachine) functionValue(n *ir.Node, s scope) value {
	name := typed.AsFunctionValue(n).Name()
	b := s.find(name)
	if b == nil || b.function == nil || typed.AsFunction(b.function).Link().Op != typed.OpClosed {
		m.broken(n, "there is no closed function %s", name)
	}
	// A closed function sees only statics, so any binding of it is as good as another.
	if m.functions[name] == nil {
		m.functions[name] = &object{function: b}
	}
	return value{kind: functionKind, object: m.functions[name]}
}

// closure needs no more than the function's binding, which holds the scope of its declaration.
func (m *coreMachine) closure(n *ir.Node, s scope) value {
	name := closures.AsClosure(n).Name()
	b := s.find(name)
	if b == nil || b.function == nil {
		m.broken(n, "there is no function %s", name)
	}
	return value{kind: functionKind, object: &object{function: b}}
}

func (m *coreMachine) callValue(n *ir.Node, s scope) value {
	callee := m.expect(functionKind, typed.AsCallValue(n).Callee(), s).object
	args := m.each(typed.AsCallValue(n).Args(), s)
	m.requireObject(n, callee)
	return m.runBody(m.enter(n, scope{}, callee.function, args)) // a value needs no link from its caller
}
