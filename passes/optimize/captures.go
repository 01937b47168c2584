package optimize

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// captures says which functions of a typed program use which variables in frames, and call which functions.
type captures struct {
	closures  []*closure // main first
	variables []*captured
	calls     graph // between closures
	lastName  int32

	closureOf  []*closure  // by the number of a name
	variableOf []*captured // likewise
}

// closure is a function, or the main program.
type closure struct {
	index int
	// callers holds the function around it too, through whose frame its link leads.
	callers           []*closure
	reentrant, linked bool
	// needs are the variables of other functions that it or its callees use, and gained its parameters for them.
	needs  []*captured
	gained []ir.Name
}

// captured is a variable that starts out in a frame.
type captured struct {
	name            ir.Name
	of              *ir.Node // its type
	home            ir.Op
	owner           *closure
	users, neededBy []*closure
	// pinned says that it has to stay in the frame.
	assigned, pinned bool
}

func findCaptures(root *ir.Node) *captures {
	names := root.MaxID(ir.OpName)
	c := &captures{lastName: names, closureOf: make([]*closure, names+1), variableOf: make([]*captured, names+1)}
	c.visit(root, c.closure(ir.Name{}))
	return c
}

func (c *captures) variable(name ir.Name) *captured { return c.variableOf[name.ID] }

func (c *captures) closure(name ir.Name) *closure {
	if c.closureOf[name.ID] == nil {
		c.closureOf[name.ID] = &closure{index: len(c.closures)}
		c.closures, c.calls = append(c.closures, c.closureOf[name.ID]), append(c.calls, nil)
	}
	return c.closureOf[name.ID]
}

func (c *captures) visit(root *ir.Node, f *closure) {
	root.Walk(func(n *ir.Node) bool {
		switch n.Op {
		case typed.OpFunction:
			if n != root {
				inner := c.closure(typed.AsFunction(n).Name())
				inner.callers = append(inner.callers, f)
				c.visit(n, inner)
				return false
			}
		case typed.OpVariable:
			c.declare(f, typed.AsVariable(n).Name(), typed.AsVariable(n).Type(), typed.AsVariable(n).Home())
		case typed.OpParam:
			c.declare(f, typed.AsParam(n).Name(), typed.AsParam(n).Type(), typed.AsParam(n).Home())
		case core.OpCall:
			callee := c.closure(core.AsCall(n).Callee())
			callee.callers, c.calls[f.index] = append(callee.callers, f), append(c.calls[f.index], callee.index)
		case core.OpVar:
			if v := c.variable(core.AsVar(n).Name()); v != nil {
				v.users = append(v.users, f)
			}
		case core.OpAssign:
			if place := core.AsAssign(n).Place(); place.Op == core.OpVar && c.variable(core.AsVar(place).Name()) != nil {
				c.variable(core.AsVar(place).Name()).assigned = true
			}
		}
		return true
	})
}

func (c *captures) declare(owner *closure, name ir.Name, of, home *ir.Node) {
	if home.Op == typed.OpInFrame {
		c.variableOf[name.ID] = &captured{name: name, of: of, home: home.Op, owner: owner}
		c.variables = append(c.variables, c.variableOf[name.ID])
	}
}
