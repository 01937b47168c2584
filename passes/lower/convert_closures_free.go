package lower

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/closures"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// How convert-closures finds the free variables of each function.

// openFunction is a function before closure conversion, or the main program.
type openFunction struct {
	node *ir.Node // nil for the main program
	// mentionedBy has the functions that call it or make its closure. They must supply its free variables.
	mentionedBy []*openFunction
	isValue     bool
	free        []*openVariable // in the order of their declarations

	// The conversion fills these in.
	params map[*openVariable]ir.Name // what the function calls each free variable
	entry  ir.Name                   // the code of its closure
	record ir.Name                   // the type of its closure
}

// openVariable is a variable, a parameter, or the name of a fixed array.
type openVariable struct {
	name  ir.Name
	of    *ir.Node // its type
	owner *openFunction
	// users has the other functions that read or assign it.
	users []*openFunction
	// isStatic says that it is in static memory, and mayBeStatic that one cell could serve all its instances.
	isStatic, mayBeStatic bool
	isAssigned            bool
}

// isBoxed is true of a variable of which a closure cannot take a copy, since it may change.
func (v *openVariable) isBoxed() bool { return v.isAssigned && len(v.users) > 0 && !v.isStatic }

type freeVariables struct {
	b         ir.Builder
	functions ir.Table[*openFunction]
	variables ir.Table[*openVariable]
	declared  []*openVariable
	values    []*openFunction // those of which a closure is made
	main      *openFunction

	current *openFunction
	loops   int // around the form being visited
}

func findFreeVariables(program *ir.Node) *freeVariables {
	a := &freeVariables{main: new(openFunction)}
	a.current = a.main
	a.visit(typed.AsProgram(program).Body())
	for _, v := range a.declared {
		if v.mayBeStatic && len(v.users) > 0 {
			v.isStatic = true
		}
		if !v.isStatic {
			v.markFree()
		}
	}
	return a
}

// markFree makes a variable free in its users, and in whatever mentions one of them, as far out as its owner.
func (v *openVariable) markFree() {
	work := append([]*openFunction(nil), v.users...)
	for len(work) > 0 {
		f := work[len(work)-1]
		work = work[:len(work)-1]
		isMarked := len(f.free) > 0 && f.free[len(f.free)-1] == v
		if f != v.owner && !isMarked {
			f.free = append(f.free, v)
			work = append(work, f.mentionedBy...)
		}
	}
}

func (a *freeVariables) visit(n *ir.Node) {
	switch n.Op {
	case core.OpFunctions:
		for _, member := range core.AsFunctions(n).Members() {
			a.functions.Set(typed.AsFunction(member).Name(), &openFunction{node: member})
		}
	case typed.OpFunction:
		outer := a.current
		a.current = a.functions.Get(typed.AsFunction(n).Name())
		defer func() { a.current = outer }()
	case core.OpWhile:
		a.loops++
		defer func() { a.loops-- }()
	case typed.OpVariable:
		d := typed.AsVariable(n)
		v := a.declare(d.Name(), d.Type(), d.Home().Op == typed.OpInStatic)
		isDeclaredOnce := a.current == a.main && a.loops == 0
		hasOneValue := d.Type().Op == core.OpUnitType || d.Type().Op == typed.OpNilType
		v.mayBeStatic = isDeclaredOnce || hasOneValue
	case typed.OpParam:
		d := typed.AsParam(n)
		a.declare(d.Name(), d.Type(), d.Home().Op == typed.OpInStatic)
	case typed.OpStackArray, typed.OpStaticArray:
		d := typed.AsFixedArray(n)
		a.declare(d.Name(), typed.NewViewType(a.b.From(n), d.Element()), n.Op == typed.OpStaticArray)
	case core.OpVar:
		a.use(core.AsVar(n).Name())
	case core.OpAssign:
		place := core.AsAssign(n).Place()
		if place.Op == core.OpVar {
			a.variables.Get(core.AsVar(place).Name()).isAssigned = true
		}
	case core.OpCall:
		a.mention(core.AsCall(n).Callee())
	case closures.OpClosure:
		f := a.mention(closures.AsClosure(n).Name())
		if !f.isValue {
			f.isValue = true
			a.values = append(a.values, f)
		}
	}
	for _, kid := range n.Kids {
		a.visit(kid)
	}
}

func (a *freeVariables) declare(name ir.Name, of *ir.Node, isStatic bool) *openVariable {
	v := &openVariable{name: name, of: of, owner: a.current, isStatic: isStatic}
	a.variables.Set(name, v)
	a.declared = append(a.declared, v)
	return v
}

func (a *freeVariables) use(name ir.Name) {
	v := a.variables.Get(name)
	if v.owner != a.current {
		v.users = append(v.users, a.current)
	}
}

func (a *freeVariables) mention(name ir.Name) *openFunction {
	f := a.functions.Get(name)
	f.mentionedBy = append(f.mentionedBy, a.current)
	return f
}
