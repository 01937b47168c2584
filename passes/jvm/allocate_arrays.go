package jvm

import (
	"slices"

	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// allocate-arrays, from typed to typed, leaves only arrays on the heap, since the JVM has no others.
// Nor has it pointers into an array, so a view becomes a record of an array and a start.
//
//	(stack-array a.1 INT 9 (uninitialized))    (variable a.1 (named array.5) ... (array array.5 (int 9) (int 0)))
//	(view INTS (var a.1) i)                    (record view.6 [(init array (var a.1)) (init start i)])
//	(unchecked-index INTS (var a.1) i)         (unchecked-index (named array.5) (var a.1) i)
//	(unchecked-index INTS (var v.2) i)         (unchecked-index (named array.5) v.array (add v.start i))
func allocateArrays(c *pass.Context, tree *pass.Tree) (*pass.Tree, error) {
	a := &arrayAllocator{typing: newTyping(operator.In(c), tree.Root), arrays: map[string]ir.Name{}, views: map[string]ir.Name{}}
	a.findViewedTypes(tree.Root)
	program := typed.AsProgram(tree.Root)
	var types []*ir.Node
	for _, definition := range program.Types() {
		if a.viewed.Get(core.AsType(definition).Name()) == nil {
			types = append(types, a.convert(definition))
		}
	}
	body := a.convert(program.Body())
	b := a.b.From(tree.Root)
	return &pass.Tree{Root: typed.NewProgram(b, slices.Concat(types, a.definitions), a.block(a.globals, body))}, nil
}

type arrayAllocator struct {
	*typing
	// arrays and views have the new types, by the text of the element's old one.
	arrays, views map[string]ir.Name
	// viewed has the element of each old array type of which a view is taken. The new type takes its place.
	viewed               ir.Table[*ir.Node]
	definitions, globals []*ir.Node
	// repeats counts the loops and functions around the form that is being converted.
	repeats int
	// within is the innermost of those functions, or nil.
	within *ir.Node
}

var arrayField, startField = ir.NameOf("array"), ir.NameOf("start")

func (a *arrayAllocator) findViewedTypes(root *ir.Node) {
	root.Walk(func(n *ir.Node) bool {
		if n.Op == typed.OpView && typed.AsView(n).Type().Op == core.OpNamed {
			of := typed.AsView(n).Type()
			a.viewed.Set(core.AsNamed(of).Name(), a.elementOf(of))
		}
		return true
	})
}

// define gives the new type of some element, which it makes at the first need.
func (a *arrayAllocator) define(table map[string]ir.Name, spelling string, element *ir.Node, meaning func() *ir.Node) ir.Name {
	key := element.String()
	name, ok := table[key]
	if !ok {
		name = a.fresh(spelling)
		table[key] = name
		definition := core.NewType(&a.b, name, meaning())
		a.definitions = append(a.definitions, definition)
	}
	return name
}

func (a *arrayAllocator) arrayOf(element *ir.Node) ir.Name {
	return a.define(a.arrays, "array", element, func() *ir.Node { return core.NewArrayType(&a.b, a.convert(element)) })
}

func (a *arrayAllocator) viewOf(element *ir.Node) ir.Name {
	return a.define(a.views, "view", element, func() *ir.Node {
		array := core.NewMember(&a.b, arrayField, core.NewNamed(&a.b, a.arrayOf(element)))
		return core.NewRecordType(&a.b, []*ir.Node{array, core.NewMember(&a.b, startField, intType)})
	})
}

func (a *arrayAllocator) convert(n *ir.Node) *ir.Node {
	switch n.Op {
	case typed.OpFunction:
		defer func(outer *ir.Node) { a.within = outer }(a.within)
		a.within = n
		fallthrough
	case core.OpWhile:
		a.repeats++
		defer func() { a.repeats-- }()
	case typed.OpViewType:
		return core.NewNamed(a.b.From(n), a.viewOf(a.elementOf(n)))
	case core.OpNamed, core.OpArray, typed.OpIndex, typed.OpLength:
		element := a.viewed.Get(n.Subject().Name())
		if element != nil {
			n = a.b.WithSubject(n, a.arrayOf(element))
		}
	case core.OpLet:
		return a.let(n)
	case core.OpVar, typed.OpView:
		if n.Op == typed.OpView || a.isFixed(n) {
			return a.newView(n)
		}
	case typed.OpUncheckedIndex:
		declarations, element := a.element(n)
		return a.block(declarations, element)
	case core.OpAssign:
		place := core.AsAssign(n).Place()
		if place.Op == typed.OpUncheckedIndex {
			declarations, element := a.element(place)
			value := a.convert(core.AsAssign(n).Value())
			return a.block(declarations, core.NewAssign(a.b.From(n), element, value))
		}
	}
	return a.b.Map(n, a.convert)
}

func (a *arrayAllocator) isFixed(n *ir.Node) bool {
	return n.Op == core.OpVar && typed.IsFixedArray(a.declarations.Get(core.AsVar(n).Name()).Op)
}

// location is an array and an index into it, which may need some declarations first. A nil index is 0.
type location struct {
	declarations []*ir.Node
	array, index *ir.Node
}

// locate finds where an array or a view of some type starts. It makes no record for a view that it can see into.
func (a *arrayAllocator) locate(of, n *ir.Node) (l location) {
	switch {
	case a.isFixed(n):
		return location{array: n}
	case of.Op == core.OpNamed:
		return location{array: a.convert(n)}
	case n.Op == typed.OpView:
		return a.locateAt(typed.AsView(n).Type(), typed.AsView(n).Array(), typed.AsView(n).Start())
	}
	record, view := a.viewOf(a.elementOf(of)), a.convert(n)
	b := a.b.From(n)
	if view.Op != core.OpVar {
		name := a.fresh("view")
		l.declarations = []*ir.Node{a.local(name, core.NewNamed(b, record), view)}
		view = core.NewVar(b, name)
	}
	l.array = typed.NewUncheckedField(b, record, view, arrayField)
	l.index = typed.NewUncheckedField(b, record, view, startField)
	return l
}

func (a *arrayAllocator) locateAt(of, n, index *ir.Node) location {
	l := a.locate(of, n)
	index = a.convert(index)
	if l.index != nil {
		index = core.NewArithmetic(a.b.From(index), core.OpAdd, l.index, index)
	}
	l.index = index
	return l
}

func (a *arrayAllocator) newView(n *ir.Node) *ir.Node {
	of := a.typeOf(n)
	l := a.locate(of, n)
	record := a.viewOf(a.elementOf(of))
	b := a.b.From(n)
	if l.index == nil {
		l.index = core.NewInt(b, 0)
	}
	inits := []*ir.Node{core.NewInit(b, arrayField, l.array), core.NewInit(b, startField, l.index)}
	return a.block(l.declarations, core.NewRecord(b, record, inits))
}

func (a *arrayAllocator) element(n *ir.Node) (declarations []*ir.Node, place *ir.Node) {
	e := typed.AsUncheckedIndex(n)
	l := a.locateAt(e.Type(), e.Array(), e.Index())
	of := a.convert(e.Type())
	if e.Type().Op == typed.OpViewType {
		of = core.NewNamed(&a.b, a.arrayOf(a.elementOf(e.Type())))
	}
	return l.declarations, typed.NewUncheckedIndex(a.b.From(n), of, l.array, l.index)
}

func (a *arrayAllocator) let(n *ir.Node) *ir.Node {
	var parts []*ir.Node
	for _, declaration := range core.AsLet(n).Declarations() {
		if typed.IsFixedArray(declaration.Op) {
			parts = append(parts, a.fixedArray(declaration)...)
		} else {
			parts = append(parts, a.convert(declaration))
		}
	}
	body := a.convert(core.AsLet(n).Body())
	a.b.From(n)
	return a.block(parts, body)
}

// fixedArray gives what takes the place of an array's declaration. A static array is made the first time that it is reached.
func (a *arrayAllocator) fixedArray(n *ir.Node) []*ir.Node {
	array := typed.AsFixedArray(n)
	arrayType, element := a.arrayOf(array.Element()), a.convert(array.Element())
	b := a.b.From(n)
	of, variable := core.NewNamed(b, arrayType), core.NewVar(b, array.Name())
	allocation := core.NewArray(b, arrayType, core.NewInt(b, array.Length()), a.zero(element))
	var stores []*ir.Node
	if array.Contents().Op == typed.OpZeroed {
		for _, item := range typed.AsZeroed(array.Contents()).Entries() {
			value := a.convert(typed.AsEntry(item).Value())
			if !isZero(value) {
				index := core.NewInt(a.b.From(item), typed.AsEntry(item).Index())
				stores = append(stores, core.NewAssign(b, typed.NewUncheckedIndex(b, of, variable, index), value))
			}
		}
	}
	a.b.From(n)
	if n.Op == typed.OpStackArray && !a.isWorthKeeping(array) {
		return slices.Insert(stores, 0, typed.NewVariable(b, array.Name(), of, typed.NewInRegister(b), allocation))
	}
	a.globals = append(a.globals, typed.NewVariable(b, array.Name(), of, typed.NewInStatic(b), a.zero(of)))
	steps := slices.Insert(stores, 0, core.NewAssign(b, variable, allocation))
	if a.repeats == 0 {
		return steps
	}
	isFirst := core.NewComparison(b, core.OpEq, variable, a.zero(of))
	return []*ir.Node{typed.NewIf(b, unitType, isFirst, a.seq(steps...), a.seq())}
}

// isWorthKeeping is true of a stack array that had better be static. The JVM zeroes each new array, which is
// slow if it is large, and needless if it is uninitialized. One copy is enough unless its function is recursive.
func (a *arrayAllocator) isWorthKeeping(array typed.FixedArray) bool {
	const large = 1024
	if array.Contents().Op == typed.OpZeroed || array.Length() < large || a.repeats == 0 {
		return false
	}
	return a.within == nil || !a.mayCall(a.within, typed.AsFunction(a.within).Name(), map[ir.Name]bool{})
}

// mayCall tells whether some code may come to call a function. A call of a value may call any.
func (a *arrayAllocator) mayCall(code *ir.Node, function ir.Name, seen map[ir.Name]bool) (may bool) {
	code.Walk(func(n *ir.Node) bool {
		may = may || n.Op == typed.OpCallValue
		if !may && n.Op == core.OpCall && !seen[core.AsCall(n).Callee()] {
			callee := core.AsCall(n).Callee()
			seen[callee] = true
			may = callee == function || a.mayCall(a.function(callee).Body(), function, seen)
		}
		return !may
	})
	return may
}
