package jvm

import (
	"math"
	"slices"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// Short ways to build the forms of typed that several passes need. They take their position from t.b.

func (t *typing) fresh(spelling string) ir.Name {
	t.lastID++
	return ir.Name{Symbol: ir.Intern(spelling), ID: t.lastID}
}

func (t *typing) seq(steps ...*ir.Node) *ir.Node { return core.NewSeq(&t.b, steps) }

func isNothing(n *ir.Node) bool { return n.Op == core.OpSeq && len(core.AsSeq(n).Steps()) == 0 }

// local declares a variable that only its own function uses.
func (t *typing) local(name ir.Name, of, init *ir.Node) *ir.Node {
	return t.declare(typed.NewVariable(&t.b, name, of, typed.NewInRegister(&t.b), init))
}

// global declares a static variable that starts as zero.
func (t *typing) global(name ir.Name, of *ir.Node) *ir.Node {
	return t.declare(typed.NewVariable(&t.b, name, of, typed.NewInStatic(&t.b), t.zero(of)))
}

func (t *typing) param(name ir.Name, of *ir.Node) *ir.Node {
	return t.declare(typed.NewParam(&t.b, name, of, typed.NewInRegister(&t.b)))
}

func (t *typing) closed(name ir.Name, params []*ir.Node, result, body *ir.Node) *ir.Node {
	return t.declare(typed.NewFunction(&t.b, name, typed.NewClosed(&t.b), params, result, body))
}

// withBody gives a function like another.
func (t *typing) withBody(function, body *ir.Node) *ir.Node {
	f := typed.AsFunction(function)
	return t.declare(typed.NewFunction(t.b.From(function), f.Name(), f.Link(), f.Params(), f.Result(), body))
}

// hasOneValue is true of a type whose variables need no room.
func hasOneValue(of *ir.Node) bool { return of.Op == core.OpUnitType || of.Op == typed.OpNilType }

func (t *typing) read(name ir.Name) *ir.Node {
	of := t.typeOfName(name)
	if hasOneValue(of) {
		return t.zero(of)
	}
	return core.NewVar(&t.b, name)
}

func (t *typing) assign(name ir.Name, value *ir.Node) *ir.Node {
	if hasOneValue(t.typeOfName(name)) {
		return t.seq(value, t.seq())
	}
	return core.NewAssign(&t.b, core.NewVar(&t.b, name), value)
}

// zero gives the simplest value of a type.
func (t *typing) zero(of *ir.Node) *ir.Node {
	switch of.Op {
	case core.OpIntType:
		return core.NewInt(&t.b, 0)
	case typed.OpF32Type:
		return typed.NewFloatConst(&t.b, typed.OpConstF32, 0)
	case typed.OpF64Type:
		return typed.NewFloatConst(&t.b, typed.OpConstF64, 0)
	case core.OpStringType:
		return core.NewString(&t.b, ir.Symbol{})
	case core.OpUnitType:
		return t.seq()
	case typed.OpNilType:
		return core.NewNil(&t.b)
	}
	return typed.NewNilOf(&t.b, of)
}

// isZero is true of the constants with which the JVM fills new memory.
func isZero(n *ir.Node) bool {
	switch n.Op {
	case core.OpInt:
		return core.AsInt(n).Value() == 0
	case typed.OpConstF32, typed.OpConstF64:
		return math.Float64bits(typed.AsFloatConst(n).Value()) == 0
	}
	return n.Op == core.OpNil || n.Op == typed.OpNilOf
}

func isDeclaration(n *ir.Node) bool {
	return n.Op == typed.OpVariable || n.Op == core.OpFunctions || typed.IsFixedArray(n.Op)
}

// block puts declarations and statements, in any order, before an expression.
func (t *typing) block(parts []*ir.Node, body *ir.Node) *ir.Node {
	for end := len(parts); end > 0; {
		start := end - 1
		for start > 0 && isDeclaration(parts[start-1]) == isDeclaration(parts[start]) {
			start--
		}
		if isDeclaration(parts[start]) {
			body = core.NewLet(&t.b, parts[start:end], body)
		} else {
			body = t.seq(append(slices.Clone(parts[start:end]), body)...)
		}
		end = start
	}
	return body
}
