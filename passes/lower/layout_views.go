package lower

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// aliasClasses gives stack and static arrays regions of their own, so that a store to one does not seem to change the others.
//
// It is Steensgaard's points-to analysis. An array, and each parameter or variable that is ever given a view of it,
// are in one class. A view that goes anywhere else, or that comes from anywhere else, joins the class of unknownViews.
type aliasClasses struct {
	*layout
	// parents is a union-find forest over the names of arrays and views.
	parents map[ir.Name]ir.Name
}

// unknownViews may reach any array whose views are not all followed.
var unknownViews ir.Name

// separateArrays gives each view the region of its class, unless that is unknownViews.
func (l *layout) separateArrays(program *ir.Node) {
	a := &aliasClasses{layout: l, parents: map[ir.Name]ir.Name{}}
	program.Walk(a.visit)
	for _, name := range l.views {
		root := a.root(name)
		if root != unknownViews {
			l.variables.Get(name).region = ir.Name{Symbol: ir.Intern("view/" + root.Symbol.String()), ID: root.ID}
		}
	}
}

// regionOfElements gives the region that is reached through an array or a view of some type.
func (l *layout) regionOfElements(array, of *ir.Node) ir.Name {
	origin := l.originOf(array)
	if origin == unknownViews {
		return l.regionOf(of)
	}
	return l.variables.Get(origin).region
}

// visit follows views where it can. So a view that it meets as a plain variable is one that it has lost sight of.
func (a *aliasClasses) visit(n *ir.Node) bool {
	switch n.Op {
	case core.OpVar:
		if a.isView(n.Subject().Name()) {
			a.unite(n.Subject().Name(), unknownViews)
		}
	case typed.OpUncheckedIndex:
		element := typed.AsUncheckedIndex(n)
		a.visitOffsets(element.Array())
		element.Index().Walk(a.visit)
		return false
	case typed.OpVariable:
		a.give(n.Subject().Name(), typed.AsVariable(n).Init())
		return false
	case core.OpCall:
		call := core.AsCall(n)
		params := typed.AsFunction(a.functions.Get(call.Callee()).node).Params()
		for i, arg := range call.Args() {
			a.give(params[i].Subject().Name(), arg)
		}
		return false
	}
	return true
}

func (a *aliasClasses) give(variable ir.Name, value *ir.Node) {
	if a.isView(variable) {
		a.unite(variable, a.originOf(value))
	}
	a.visitOffsets(value)
}

// visitOffsets visits all of a view but the variable that it starts from.
func (a *aliasClasses) visitOffsets(view *ir.Node) {
	for view.Op == typed.OpView {
		typed.AsView(view).Start().Walk(a.visit)
		view = typed.AsView(view).Array()
	}
	if view.Op != core.OpVar {
		view.Walk(a.visit)
	}
}

// originOf names the array or the variable from which a view is taken.
func (l *layout) originOf(view *ir.Node) ir.Name {
	for view.Op == typed.OpView {
		view = typed.AsView(view).Array()
	}
	if view.Op == core.OpVar && l.isView(view.Subject().Name()) {
		return view.Subject().Name()
	}
	return unknownViews
}

func (l *layout) isView(name ir.Name) bool { return l.variables.Get(name).region != ir.Name{} }

// unite keeps as the root the name that was declared first, which unknownViews always was.
func (a *aliasClasses) unite(x, y ir.Name) {
	x, y = a.root(x), a.root(y)
	if x.ID > y.ID {
		x, y = y, x
	}
	if x != y {
		a.parents[y] = x
	}
}

func (a *aliasClasses) root(name ir.Name) ir.Name {
	parent, ok := a.parents[name]
	if !ok {
		return name
	}
	root := a.root(parent)
	a.parents[name] = root
	return root
}
