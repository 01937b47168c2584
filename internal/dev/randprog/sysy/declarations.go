package sysy

import (
	"fmt"
	"slices"
	"strings"
)

// maxDepth is how often a recursive function may call itself.
const maxDepth = 4

func (g *generator) global() string {
	v := variable{name: g.fresh("g"), base: g.base(), dimensions: g.dimensions(), isConstant: g.oneIn(4), isShared: true}
	if !v.isConstant && g.oneIn(3) {
		g.variables = append(g.variables, v)
		return v.declarator() + ";"
	}
	return g.define(v, func() string { return g.constant(2) })
}

// local may hide a variable of an outer block.
func (g *generator) local() string {
	v := variable{name: g.fresh("v"), base: g.base(), isConstant: g.oneIn(8)}
	if g.affords(100) {
		v.dimensions = g.dimensions()
	}
	if g.outer > 0 && g.oneIn(4) {
		hidden := g.rand.IntN(g.outer)
		if g.variables[hidden].below == 0 {
			v.name = g.variables[hidden].name
			g.variables = slices.Delete(slices.Clone(g.variables), hidden, hidden+1)
			g.outer--
		}
	}
	g.spend(size(v.dimensions))
	if v.isConstant {
		return g.define(v, func() string { return g.constant(2) })
	}
	return g.define(v, func() string { return g.converted(v.base, 3-len(v.dimensions)) })
}

func (g *generator) dimensions() (dimensions []int) {
	for _, most := range []int{12, 4, 3}[:pick(g, 0, 0, 0, 0, 1, 1, 2, 2, 3)] {
		dimensions = append(dimensions, g.between(1, most))
	}
	g.rand.Shuffle(len(dimensions), func(i, j int) { dimensions[i], dimensions[j] = dimensions[j], dimensions[i] })
	return dimensions
}

func size(dimensions []int) int {
	product := 1
	for _, n := range dimensions {
		product *= n
	}
	return product
}

func (v variable) declarator() string {
	text := v.base + " " + v.name + brackets(v.dimensions)
	if v.isConstant {
		return "const " + text
	}
	return text
}

func brackets(dimensions []int) string {
	var text strings.Builder
	for _, n := range dimensions {
		fmt.Fprintf(&text, "[%d]", n)
	}
	return text.String()
}

func (g *generator) define(v variable, value func() string) string {
	text := v.declarator() + " = " + g.initialiser(v.dimensions, value) + ";"
	g.variables = append(g.variables, v)
	return text
}

// initialiser may leave out the last rows or elements.
func (g *generator) initialiser(dimensions []int, value func() string) string {
	if len(dimensions) == 0 {
		return value()
	}
	var items []string
	for range min(dimensions[0], g.between(0, 6)) {
		items = append(items, g.row(dimensions[1:], g.oneIn(2), value)...)
	}
	return "{" + strings.Join(items, ", ") + "}"
}

// row gives the items for one row. Without braces it must be whole, and must not start with a brace, which would be its own.
func (g *generator) row(dimensions []int, hasBraces bool, value func() string) (items []string) {
	if hasBraces || len(dimensions) == 0 {
		return []string{g.initialiser(dimensions, value)}
	}
	for i := range dimensions[0] {
		items = append(items, g.row(dimensions[1:], i > 0 && g.oneIn(2), value)...)
	}
	return items
}

func (g *generator) function() string {
	outside := g.context
	f := &function{name: g.fresh("f"), result: g.base(), isPure: g.oneIn(2), budget: functionBudget}
	if !f.isPure && g.oneIn(2) {
		f.result = voidType
	}
	isRecursive := g.oneIn(3)
	g.current, g.repeats = f, 1
	if isRecursive {
		f.params = append(f.params, variable{name: g.fresh("depth"), base: intType, below: maxDepth + 1})
		g.repeats = maxDepth + 1
	}
	for range pick(g, 0, 1, 2, 2, 3, 4, 6, 14) {
		f.params = append(f.params, g.parameter())
	}
	g.outer = len(g.variables)
	g.variables = slices.Concat(g.variables, f.params)
	body := g.statements(g.between(1, 6), 2)
	if isRecursive {
		body = append(body, g.recur(f))
	}
	body = append(body, g.leave())
	g.context = outside
	g.functions = append(g.functions, f)
	return f.heading() + " " + braces(body) + "\n"
}

// parameter may have the shape of a global array or of its rows, so that there is something to pass.
func (g *generator) parameter() variable {
	array, ok := g.find(func(v variable) bool { return len(v.dimensions) > 0 && !v.isConstant })
	if !ok || !g.oneIn(3) {
		return variable{name: g.fresh("p"), base: g.base()}
	}
	return variable{name: g.fresh("p"), base: array.base, dimensions: array.dimensions[g.rand.IntN(len(array.dimensions)):], isShared: true}
}

func (f *function) heading() string {
	var params []string
	for _, p := range f.params {
		text := p.base + " " + p.name
		if len(p.dimensions) > 0 {
			text += "[]" + brackets(p.dimensions[1:])
		}
		params = append(params, text)
	}
	return fmt.Sprintf("%s %s(%s)", f.result, f.name, strings.Join(params, ", "))
}

// recur makes a function call itself, in tail position or not.
func (g *generator) recur(f *function) string {
	depth := f.params[0].name
	args, ok := g.arguments(f, 1)
	if !ok {
		return ";"
	}
	args[0] = depth + " - 1"
	call := f.name + "(" + strings.Join(args, ", ") + ")"
	switch {
	case f.result == voidType:
		return fmt.Sprintf("if (%s) %s;", depth, call)
	case g.oneIn(2):
		return fmt.Sprintf("if (%s > 0) return %s;", depth, call)
	}
	return fmt.Sprintf("if (%s > 0) return %s %s %[1]s;", depth, call, pick(g, "+", "-", "*"))
}
