package optimize

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// maxLifted is how many parameters a function may gain. With more free variables, a static link is cheaper.
const maxLifted = 4

// liftLambdas, from typed to typed, removes static links where it can.
//
//	(variable n.1 (int-type) (in-frame) ...) (function f.2 (linked) ...)
//	(variable n.1 (int-type) (in-static) ...) (function f.2 (closed) ...)
//
// A captured variable becomes a static if its function is not recursive. Otherwise, if it is never assigned,
// it becomes a parameter of the functions in which it is free: that is lambda lifting.
// A function that is left with no free variable in a frame is closed, and needs no static link.
func liftLambdas(_ *pass.Context, program *pass.Tree) (*pass.Tree, error) {
	l := &lifter{captures: findCaptures(program.Root), program: program.Root}
	l.current = l.closures[0]
	l.chooseStatics()
	l.findFreeVariables()
	l.chooseParameters()
	return &pass.Tree{Root: l.rewrite(program.Root)}, nil
}

type lifter struct {
	*captures
	b       ir.Builder
	current *closure // the function being rewritten

	program *ir.Node
	lastID  int32 // the highest number of any name, once a fresh one was wanted
}

func (l *lifter) chooseStatics() {
	for _, component := range l.calls.components() {
		for _, i := range component {
			l.closures[i].recursive = l.calls.isCycle(component)
		}
	}
	for _, v := range l.variables {
		if !v.owner.recursive && !v.isStackArray {
			v.home = typed.OpInStatic
		}
	}
}

// findFreeVariables lists each function's free variables, but no more than one beyond maxLifted, so that it takes
// linear time. Outer variables go first: a full list then hides nothing from a caller whose own list has room.
func (l *lifter) findFreeVariables() {
	outerFirst := slices.Clone(l.variables)
	slices.SortStableFunc(outerFirst, func(a, b *captured) int { return cmp.Compare(a.owner.depth, b.owner.depth) })
	for _, v := range outerFirst {
		if v.home == typed.OpInFrame {
			v.markFree()
		}
	}
}

// markFree makes a variable free in its users and in their callers, as far as its owner.
func (v *captured) markFree() {
	work := slices.Clone(v.users)
	for len(work) > 0 {
		f := work[len(work)-1]
		work = work[:len(work)-1]
		switch {
		case f == v.owner || slices.Contains(f.free, v):
		case f.hasTooManyFree():
			v.pinned = true
		default:
			f.free = append(f.free, v)
			v.freeIn = append(v.freeIn, f)
			work = append(work, f.callers...)
		}
	}
}

func (f *closure) hasTooManyFree() bool { return len(f.free) > maxLifted }

// chooseParameters lifts every variable that need not stay in its frame.
func (l *lifter) chooseParameters() {
	for _, v := range l.variables {
		if !v.canBeLifted() {
			v.pin()
		}
	}
	for _, v := range l.variables {
		if v.home != typed.OpInFrame || v.pinned {
			continue
		}
		v.home = typed.OpInRegister
		for _, f := range v.freeIn {
			f.lifted = append(f.lifted, liftedParam{l.fresh(v.name.Symbol), v})
		}
	}
}

func (l *lifter) fresh(spelling ir.Symbol) ir.Name {
	if l.lastID == 0 {
		l.lastID = l.program.MaxID(ir.OpName)
	}
	l.lastID++
	return ir.Name{Symbol: spelling, ID: l.lastID}
}

func (v *captured) canBeLifted() bool {
	if v.isStackArray {
		return false
	}
	hasParamType := v.typ.Op != core.OpUnitType && v.typ.Op != typed.OpNilType
	hasRoom := !slices.ContainsFunc(v.freeIn, (*closure).hasTooManyFree)
	return hasParamType && hasRoom && !v.assigned && !v.pinned
}

// pin keeps a variable in its frame, so the functions in which it is free keep their static links.
func (v *captured) pin() {
	v.pinned = true
	for _, f := range v.freeIn {
		f.keepLink()
	}
}

// keepLink also pins the function's other free variables: the link reaches them, so parameters would gain nothing.
func (f *closure) keepLink() {
	if f.linked {
		return
	}
	f.linked = true
	for _, v := range f.free {
		if !v.pinned {
			v.pin()
		}
	}
}

func (l *lifter) rewrite(n *ir.Node) *ir.Node {
	if n.Op == typed.OpFunction {
		return l.function(n)
	}
	n = l.b.Map(n, l.rewrite)
	switch n.Op {
	case typed.OpVariable:
		d := typed.AsVariable(n)
		v := l.variable(d.Name())
		if v != nil {
			return typed.NewVariable(l.b.From(n), d.Name(), d.Type(), l.b.Form(v.home), d.Init())
		}
	case typed.OpParam:
		d := typed.AsParam(n)
		v := l.variable(d.Name())
		if v != nil {
			return typed.NewParam(l.b.From(n), d.Name(), d.Type(), l.b.Form(v.home))
		}
	case core.OpVar:
		v := l.variableAt(n)
		if v != nil && v.home == typed.OpInRegister {
			return l.use(n, v)
		}
	case core.OpCall:
		return l.call(n)
	}
	return n
}

// call adds an argument for each parameter that the callee gains.
func (l *lifter) call(n *ir.Node) *ir.Node {
	call := core.AsCall(n)
	callee := l.closure(call.Callee())
	if len(callee.lifted) == 0 {
		return n
	}
	args := slices.Clone(call.Args())
	for _, param := range callee.lifted {
		args = append(args, l.use(n, param.variable))
	}
	return core.NewCall(l.b.From(n), call.Callee(), args)
}

// use reads a lifted variable by the name that it has in the current function.
func (l *lifter) use(at *ir.Node, v *captured) *ir.Node {
	name := v.name
	for _, param := range l.current.lifted {
		if param.variable == v {
			name = param.name
		}
	}
	return core.NewVar(l.b.From(at), name)
}

func (l *lifter) function(n *ir.Node) *ir.Node {
	f := typed.AsFunction(n)
	inner := l.closure(f.Name())
	// Only a variable's owner, and the functions that gain it as a parameter, can read it or pass it on.
	if inner.encloses || len(inner.lifted) > 0 {
		outer := l.current
		l.current = inner
		f = typed.AsFunction(l.b.Map(n, l.rewrite))
		l.current = outer
	}

	b := l.b.From(n)
	params := slices.Clone(f.Params())
	for _, param := range inner.lifted {
		params = append(params, typed.NewParam(b, param.name, param.variable.typ, typed.NewInRegister(b)))
	}
	link := typed.OpClosed
	if inner.linked {
		link = typed.OpLinked
	}
	return typed.NewFunction(b, f.Name(), b.Form(link), params, f.Result(), f.Body())
}
