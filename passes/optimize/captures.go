package optimize

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// captures says which functions of a typed program use which captured variables, and call which functions.
type captures struct {
	closures  []*closure // main first
	variables []*captured
	calls     graph // between closures
	// indirect stands for a call through a function value, which may reach any function that is made a value.
	indirect *closure

	closureOf  ir.Table[*closure]
	variableOf ir.Table[*captured]
}

// closure is a function, or the main program.
type closure struct {
	index int
	// depth counts the functions around it.
	depth int
	// callers includes the enclosing function, through whose frame the static link leads.
	callers []*closure
	// recursive says that it can be called again before it returns.
	recursive bool
	// encloses says that it declares a function or a captured variable.
	encloses bool
	// linked says that it keeps its static link.
	linked bool
	// free has its free variables: those of enclosing functions that it or its callees use.
	free []*captured
	// lifted has the parameters that it gains.
	lifted []liftedParam
}

// liftedParam is a parameter that stands for a free variable.
type liftedParam struct {
	name     ir.Name
	variable *captured
}

// captured is a variable that escape analysis has put in a frame.
type captured struct {
	name ir.Name
	typ  *ir.Node
	// home is where it will live: in the frame, in a static or in a register.
	home  ir.Op
	owner *closure
	// users are the functions that name it, and freeIn those that list it as free.
	users, freeIn []*closure
	assigned      bool
	isStackArray  bool
	// pinned says that it has to stay in the frame.
	pinned bool
}

func findCaptures(root *ir.Node) *captures {
	c := &captures{}
	mainProgram := c.closure(ir.Name{})
	c.indirect = c.newClosure()
	c.visit(root, mainProgram)
	return c
}

// variable gives the captured variable of a name, or nil.
func (c *captures) variable(name ir.Name) *captured { return c.variableOf.Get(name) }

// closure gives the closure of a function's name. A call may come before the declaration.
func (c *captures) closure(name ir.Name) *closure {
	if c.closureOf.Get(name) == nil {
		c.closureOf.Set(name, c.newClosure())
	}
	return c.closureOf.Get(name)
}

func (c *captures) newClosure() *closure {
	f := &closure{index: len(c.closures)}
	c.closures = append(c.closures, f)
	c.calls = append(c.calls, nil)
	return f
}

func (c *captures) addCall(caller, callee *closure) {
	callee.callers = append(callee.callers, caller)
	c.calls[caller.index] = append(c.calls[caller.index], callee.index)
}

// visit records what the function f, whose tree is root, declares, uses and calls.
func (c *captures) visit(root *ir.Node, f *closure) {
	root.Walk(func(n *ir.Node) bool {
		switch n.Op {
		case typed.OpFunction:
			if n != root {
				inner := c.closure(typed.AsFunction(n).Name())
				f.encloses = true
				inner.depth = f.depth + 1
				inner.callers = append(inner.callers, f)
				c.visit(n, inner)
				return false
			}
		case typed.OpVariable:
			d := typed.AsVariable(n)
			c.declare(f, d.Name(), d.Type(), d.Home())
		case typed.OpParam:
			d := typed.AsParam(n)
			c.declare(f, d.Name(), d.Type(), d.Home())
		case core.OpCall:
			c.addCall(f, c.closure(core.AsCall(n).Callee()))
		case typed.OpCallValue:
			c.addCall(f, c.indirect)
		case typed.OpFunctionValue:
			c.addCall(c.indirect, c.closure(typed.AsFunctionValue(n).Name()))
		case typed.OpStackArray:
			c.add(&captured{name: typed.AsFixedArray(n).Name(), home: typed.OpInFrame, owner: f, isStackArray: true})
		case core.OpVar:
			v := c.variableAt(n)
			if v != nil {
				v.users = append(v.users, f)
			}
		case core.OpAssign:
			v := c.variableAt(core.AsAssign(n).Place())
			if v != nil {
				v.assigned = true
			}
		}
		return true
	})
}

// variableAt gives the captured variable that an expression names, or nil.
func (c *captures) variableAt(n *ir.Node) *captured {
	if n.Op != core.OpVar {
		return nil
	}
	return c.variable(core.AsVar(n).Name())
}

func (c *captures) declare(owner *closure, name ir.Name, typ, home *ir.Node) {
	if home.Op == typed.OpInFrame {
		c.add(&captured{name: name, typ: typ, home: home.Op, owner: owner})
	}
}

func (c *captures) add(v *captured) {
	v.owner.encloses = true
	c.variableOf.Set(v.name, v)
	c.variables = append(c.variables, v)
}
