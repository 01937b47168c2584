package jvm

import (
	"slices"

	"github.com/nano/nano/internal/base/digraph"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// trampoline, from typed to typed, keeps a cycle of tail calls from filling the stack. Such a call only notes
// what is to be called, and returns. Whoever wants the result makes the noted calls, in a loop, until there is none.
//
//	(call odd [n]), as a tail call    (seq [(assign odd-argument n) (assign next (function-value odd-resume)) 0])
//	(call odd [n]), anywhere else     (call trampoline [(call odd [n])])
//
// A tail call that is in no cycle can take only so much stack, and stays as it is.

type trampolineOptions struct {
	Values spec.Text `spec:"values" doc:"A condition under which tail calls of function values take no stack either."`
}

func prepareTrampoline(s *pass.Setup) (pass.Step, error) {
	var options trampolineOptions
	if err := s.Options(&options); err != nil {
		return nil, err
	}
	takesValues, err := s.Holds(options.Values, true)
	if err != nil {
		return nil, err
	}
	return onModule(func(m *module) { trampoline(m, takesValues) })(s)
}

// callee is a function, or else all the values of a function type.
type callee struct {
	index     int
	tailCalls []int // for a type, its values
	// cycle is the same for callees that reach each other by tail calls, and 0 for one in no cycle.
	cycle int
	// mayDefer says that it may return with a call still to be made.
	mayDefer bool
	// resume is the function that makes a noted call of it, with the operands that are in some globals.
	resume   ir.Name
	operands []ir.Name
}

// bouncer is the loop for the calls with one type of result, and the global in which the next is noted.
type bouncer struct{ loop, next ir.Name }

type trampoliner struct {
	*module
	takesValues bool
	callees     []*callee
	byText      map[string]*callee  // of a function's name, or of a type
	bouncers    map[string]*bouncer // by the text of the result
}

func trampoline(m *module, takesValues bool) {
	t := &trampoliner{module: m, takesValues: takesValues, byText: map[string]*callee{}, bouncers: map[string]*bouncer{}}
	t.findTailCalls()
	t.findCycles()
	for i, function := range slices.Clone(m.functions) {
		f := typed.AsFunction(function)
		body := t.convert(t.calleeNamed(f.Name().String()), f.Result(), f.Body())
		m.functions[i] = m.withBody(function, body)
	}
	m.main = t.convert(&callee{}, nil, m.main)
}

func (t *trampoliner) calleeNamed(text string) *callee {
	if t.byText[text] == nil {
		t.byText[text] = &callee{index: len(t.callees)}
		t.callees = append(t.callees, t.byText[text])
	}
	return t.byText[text]
}

func (t *trampoliner) calleeOf(call *ir.Node) *callee {
	if call.Op == core.OpCall {
		return t.calleeNamed(core.AsCall(call).Callee().String())
	}
	return t.calleeNamed(typed.AsCallValue(call).Type().String())
}

func (t *trampoliner) canDefer(call *ir.Node, at callSite) bool {
	return at.isTail && (t.takesValues || call.Op == core.OpCall)
}

func (t *trampoliner) findTailCalls() {
	for _, function := range t.functions {
		f := typed.AsFunction(function)
		caller := t.calleeNamed(f.Name().String())
		t.mapCalls(f.Result(), f.Body(), func(call *ir.Node, at callSite) *ir.Node {
			if t.canDefer(call, at) {
				caller.tailCalls = append(caller.tailCalls, t.calleeOf(call).index)
			}
			return call
		})
	}
	t.root.Walk(func(n *ir.Node) bool {
		if n.Op == typed.OpFunctionValue {
			of := t.calleeNamed(t.typeOf(n).String())
			of.tailCalls = append(of.tailCalls, t.calleeNamed(n.Subject().Name().String()).index)
		}
		return true
	})
}

func (t *trampoliner) findCycles() {
	var edges [][]int
	for _, c := range t.callees {
		edges = append(edges, c.tailCalls)
	}
	cycles := 0
	digraph.Components(edges, func(component []int) {
		if len(component) > 1 || slices.Contains(edges[component[0]], component[0]) {
			cycles++
			for _, i := range component {
				t.callees[i].cycle, t.callees[i].mayDefer = cycles, true
			}
		}
	})
	for text, c := range t.byText {
		isType := text[0] == '('
		if isType {
			c.mayDefer = slices.ContainsFunc(c.tailCalls, func(value int) bool { return t.callees[value].cycle != 0 })
		}
	}
}

func (t *trampoliner) convert(caller *callee, result, body *ir.Node) *ir.Node {
	return t.mapCalls(result, body, func(call *ir.Node, at callSite) *ir.Node {
		called := t.calleeOf(call)
		if !called.mayDefer {
			return call
		}
		b := t.b.From(call)
		of := t.typeOf(call)
		bouncer := t.bouncerFor(of)
		switch {
		case t.canDefer(call, at) && called.cycle != 0 && called.cycle == caller.cycle:
			return t.note(call, called, bouncer)
		case of.Op == core.OpUnitType:
			return t.seq(call, core.NewCall(b, bouncer.loop, nil))
		}
		return core.NewCall(b, bouncer.loop, []*ir.Node{call})
	})
}

func (t *trampoliner) newGlobal(spelling string, of *ir.Node) ir.Name {
	name := t.fresh(spelling)
	t.globals = append(t.globals, t.global(name, of))
	return name
}

// bouncerFor makes the loop: while next is not nil, call it.
func (t *trampoliner) bouncerFor(result *ir.Node) *bouncer {
	if t.bouncers[result.String()] != nil {
		return t.bouncers[result.String()]
	}
	b := &t.b
	thunk := typed.NewFunctionType(b, nil, result)
	made := &bouncer{t.fresh("trampoline"), t.newGlobal("next", thunk)}
	t.bouncers[result.String()] = made

	value, call := t.fresh("result"), t.fresh("call")
	var params []*ir.Node
	if result.Op != core.OpUnitType {
		params = append(params, t.param(value, result))
	}
	take := []*ir.Node{t.local(call, thunk, t.read(made.next)), t.assign(made.next, t.zero(thunk))}
	bounce := t.block(take, t.assign(value, typed.NewCallValue(b, thunk, t.read(call), nil)))
	loop := core.NewWhile(b, core.NewComparison(b, core.OpNe, t.read(made.next), t.zero(thunk)), bounce)
	t.functions = append(t.functions, t.closed(made.loop, params, result, t.seq(loop, t.read(value))))
	return made
}

// note stores a call's operands only when it has them all, since to work out one may make such a call too.
func (t *trampoliner) note(call *ir.Node, called *callee, bouncer *bouncer) *ir.Node {
	var operands []*ir.Node
	if call.Op == core.OpCall {
		operands = core.AsCall(call).Args()
	} else {
		operands = append([]*ir.Node{typed.AsCallValue(call).Callee()}, typed.AsCallValue(call).Args()...)
	}
	if called.resume == (ir.Name{}) {
		t.makeResume(call, called)
	}
	var evaluate, store []*ir.Node
	for i, operand := range operands {
		name := t.fresh("operand")
		evaluate = append(evaluate, t.local(name, t.typeOfName(called.operands[i]), operand))
		store = append(store, t.assign(called.operands[i], t.read(name)))
	}
	store = append(store, t.assign(bouncer.next, typed.NewFunctionValue(&t.b, called.resume)))
	return t.block(append(evaluate, store...), t.zero(t.typeOf(call)))
}

func (t *trampoliner) makeResume(call *ir.Node, called *callee) {
	spelling := "value"
	var types []*ir.Node
	if call.Op == core.OpCall {
		spelling = core.AsCall(call).Callee().Symbol.String()
		types = paramTypes(t.function(core.AsCall(call).Callee()))
	} else {
		of := typed.AsCallValue(call).Type()
		types = append([]*ir.Node{of}, typed.AsFunctionType(of).Params()...)
	}
	var operands []*ir.Node
	for _, of := range types {
		global := t.newGlobal(spelling+"-argument", of)
		called.operands, operands = append(called.operands, global), append(operands, t.read(global))
	}
	var body *ir.Node
	if call.Op == core.OpCall {
		body = core.NewCall(&t.b, core.AsCall(call).Callee(), operands)
	} else {
		body = typed.NewCallValue(&t.b, types[0], operands[0], operands[1:])
	}
	called.resume = t.fresh(spelling + "-resume")
	t.functions = append(t.functions, t.closed(called.resume, nil, t.typeOf(call), body))
}
