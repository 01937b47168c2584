package jvm

import (
	"slices"

	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// hoist-declarations, from typed to typed, gives a program the shape of a class: fields, then methods, then what to run.
// Every function must be closed already.
//
//	(let [(variable n.1 (int-type) (in-static) (int 7)) (functions [f])] (let [(functions [g])] e))
//	(let [(variable n.1 (int-type) (in-static) (int 0)) (functions [f g])] (seq [(assign (var n.1) (int 7)) e]))
//
// It also drops each variable whose type has only one value, for which the JVM has no type.

// module is a program of that shape, taken apart. The passes that follow work on one.
type module struct {
	*typing
	root                      *ir.Node
	types, globals, functions []*ir.Node
	main                      *ir.Node
}

// onModule makes a pass of a change to a module.
func onModule(change func(*module)) func(*pass.Setup) (pass.Step, error) {
	return pass.NoSpec(func(c *pass.Context, program *pass.Tree) (*pass.Tree, error) {
		m := openModule(c, program)
		change(m)
		return m.close(), nil
	})
}

func openModule(c *pass.Context, tree *pass.Tree) *module {
	program := typed.AsProgram(tree.Root)
	m := &module{typing: newTyping(operator.In(c), tree.Root), root: tree.Root, types: slices.Clone(program.Types())}
	m.main = m.hoist(program.Body(), true)
	return m
}

func (m *module) close() *pass.Tree {
	b := m.b.From(m.root)
	declarations := m.globals
	if len(m.functions) > 0 {
		declarations = append(declarations, core.NewFunctions(b, m.functions))
	}
	return &pass.Tree{Root: typed.NewProgram(b, m.types, m.block(declarations, m.main))}
}

// hoist takes the globals and the functions out of a form. isTop says that nothing but declarations runs before it.
func (m *module) hoist(n *ir.Node, isTop bool) *ir.Node {
	switch n.Op {
	case core.OpLet:
		var parts []*ir.Node
		for _, declaration := range core.AsLet(n).Declarations() {
			parts = append(parts, m.hoistDeclaration(declaration, isTop)...)
		}
		body := m.hoist(core.AsLet(n).Body(), isTop)
		m.b.From(n)
		return m.block(parts, body)
	case core.OpVar:
		m.b.From(n)
		return m.read(core.AsVar(n).Name())
	case core.OpAssign:
		place := core.AsAssign(n).Place()
		if place.Op == core.OpVar {
			value := m.hoistInner(core.AsAssign(n).Value())
			m.b.From(n)
			return m.assign(core.AsVar(place).Name(), value)
		}
	}
	return m.b.Map(n, m.hoistInner)
}

func (m *module) hoistInner(n *ir.Node) *ir.Node { return m.hoist(n, false) }

// hoistDeclaration gives what is left in a declaration's place.
func (m *module) hoistDeclaration(n *ir.Node, isTop bool) []*ir.Node {
	if n.Op == core.OpFunctions {
		for _, function := range core.AsFunctions(n).Members() {
			m.hoistFunction(function)
		}
		return nil
	}
	n = m.b.Map(n, m.hoistInner)
	if n.Op != typed.OpVariable {
		return []*ir.Node{n}
	}
	v := typed.AsVariable(n)
	m.b.From(n)
	switch {
	case hasOneValue(v.Type()):
		return []*ir.Node{v.Init()}
	case v.Home().Op != typed.OpInStatic:
		return []*ir.Node{n}
	}
	m.globals = append(m.globals, m.global(v.Name(), v.Type()))
	if isTop && v.Init().Equal(m.zero(v.Type())) {
		return nil
	}
	return []*ir.Node{m.assign(v.Name(), v.Init())}
}

// hoistFunction also has a function copy each parameter that lives in static memory.
func (m *module) hoistFunction(n *ir.Node) {
	f := typed.AsFunction(n)
	place := len(m.functions)
	m.functions = append(m.functions, nil) // so that it comes before those inside it
	var params, copies []*ir.Node
	for _, param := range f.Params() {
		p := typed.AsParam(param)
		m.b.From(param)
		if p.Home().Op == typed.OpInStatic {
			incoming := m.fresh(p.Name().Symbol.String())
			param = m.param(incoming, p.Type())
			m.globals = append(m.globals, m.global(p.Name(), p.Type()))
			copies = append(copies, m.assign(p.Name(), m.read(incoming)))
		}
		params = append(params, param)
	}
	body := m.hoistInner(f.Body())
	b := m.b.From(n)
	m.functions[place] = m.declare(typed.NewFunction(b, f.Name(), f.Link(), params, f.Result(), m.block(copies, body)))
}
