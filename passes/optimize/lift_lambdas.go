package optimize

import (
	"slices"

	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// maxLifted is how many parameters a function may gain.
const maxLifted = 4

// liftLambdas, from typed to typed, does away with static links where it can. A captured variable
// becomes static if its function cannot be entered again while it runs. If it can, a variable that
// is never assigned is passed to the functions that need it. One that then needs no frame is closed.
//
//	(variable n.1 (int-type) (in-frame) ...) (function f.2 (linked) ...)
//	(variable n.1 (int-type) (in-static) ...) (function f.2 (closed) ...)
func liftLambdas(_ *pass.Context, program *pass.Tree) (*pass.Tree, error) {
	l := &lifter{captures: findCaptures(program.Root)}
	l.current = l.closures[0]
	l.chooseStatics()
	l.findNeeds()
	l.chooseParameters()
	return &pass.Tree{Root: l.rewrite(program.Root)}, nil
}

type lifter struct {
	*captures
	b       ir.Builder
	current *closure
}

func (l *lifter) chooseStatics() {
	for _, component := range l.calls.components() {
		for _, i := range component {
			l.closures[i].reentrant = l.calls.isCycle(component)
		}
	}
	for _, v := range l.variables {
		if !v.owner.reentrant {
			v.home = typed.OpInStatic
		}
	}
}

// findNeeds hands each variable in a frame from its users to their callers, as far as its owner.
func (l *lifter) findNeeds() {
	for _, v := range l.variables {
		for work := slices.Clone(v.users); len(work) > 0 && v.home == typed.OpInFrame; {
			f := work[len(work)-1]
			work = work[:len(work)-1]
			if f != v.owner && (len(f.needs) == 0 || f.needs[len(f.needs)-1] != v) {
				f.needs, v.neededBy, work = append(f.needs, v), append(v.neededBy, f), append(work, f.callers...)
			}
		}
	}
}

// chooseParameters passes variables only to functions that so lose their link, as the link would do as well.
func (l *lifter) chooseParameters() {
	var link func(f *closure)
	pin := func(v *captured) {
		if !v.pinned {
			v.pinned = true
			for _, f := range v.neededBy {
				link(f)
			}
		}
	}
	link = func(f *closure) {
		if !f.linked {
			f.linked = true
			for _, v := range f.needs {
				pin(v)
			}
		}
	}
	for _, v := range l.variables {
		if v.assigned || v.of.Op == core.OpUnitType || v.of.Op == typed.OpNilType ||
			slices.ContainsFunc(v.neededBy, func(f *closure) bool { return len(f.needs) > maxLifted }) {
			pin(v)
		}
	}
	for _, v := range l.variables {
		if v.home == typed.OpInFrame && !v.pinned {
			v.home = typed.OpInRegister
			for _, f := range v.neededBy {
				l.lastName++
				f.gained = append(f.gained, ir.Name{Symbol: v.name.Symbol, ID: l.lastName})
			}
		}
	}
}

func (l *lifter) rewrite(n *ir.Node) *ir.Node {
	if n.Op == typed.OpFunction {
		return l.function(n)
	}
	switch n = l.b.Map(n, l.rewrite); n.Op {
	case typed.OpVariable:
		if d := typed.AsVariable(n); l.variable(d.Name()) != nil {
			return typed.NewVariable(l.b.From(n), d.Name(), d.Type(), l.b.Form(l.variable(d.Name()).home), d.Init())
		}
	case typed.OpParam:
		if d := typed.AsParam(n); l.variable(d.Name()) != nil {
			return typed.NewParam(l.b.From(n), d.Name(), d.Type(), l.b.Form(l.variable(d.Name()).home))
		}
	case core.OpVar:
		if v := l.variable(core.AsVar(n).Name()); v != nil && v.home == typed.OpInRegister {
			return l.use(n, v)
		}
	case core.OpCall:
		if callee := l.closure(core.AsCall(n).Callee()); len(callee.gained) > 0 {
			args := slices.Clone(core.AsCall(n).Args())
			for _, v := range callee.needs {
				args = append(args, l.use(n, v))
			}
			return core.NewCall(l.b.From(n), core.AsCall(n).Callee(), args)
		}
	}
	return n
}

// use reads a variable that is passed, by the name that it has in the current function.
func (l *lifter) use(at *ir.Node, v *captured) *ir.Node {
	if l.current == v.owner {
		return core.NewVar(l.b.From(at), v.name)
	}
	return core.NewVar(l.b.From(at), l.current.gained[slices.Index(l.current.needs, v)])
}

func (l *lifter) function(n *ir.Node) *ir.Node {
	outer := l.current
	l.current = l.closure(typed.AsFunction(n).Name())
	f, link := typed.AsFunction(l.b.Map(n, l.rewrite)), typed.OpClosed
	if l.current.linked {
		link = typed.OpLinked
	}
	params, b := slices.Clone(f.Params()), l.b.From(n)
	for i, name := range l.current.gained {
		params = append(params, typed.NewParam(b, name, l.current.needs[i].of, typed.NewInRegister(b)))
	}
	l.current = outer
	return typed.NewFunction(b, f.Name(), b.Form(link), params, f.Result(), f.Body())
}
