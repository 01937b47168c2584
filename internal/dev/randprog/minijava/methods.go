package minijava

import (
	"fmt"
	"slices"
	"strings"
)

// body is a method that is being written.
type body struct {
	class        *class
	params       []variable
	locals       []variable
	cost, budget int
	place
}

// place is what is known at one point of a method. A statement changes it for its parts, and then restores it.
type place struct {
	// variables can be read: they are assigned, not hidden and not null.
	variables []variable
	// elements are texts such as a[i] that are sure to be in range.
	elements []string
	repeats  int // how often the place runs, at most, in one call
}

func (b *body) spend(cost int)        { b.cost += cost * b.repeats }
func (b *body) affords(cost int) bool { return b.cost+cost*b.repeats <= b.budget }

func (b *body) isDeclared(name string) bool {
	return slices.ContainsFunc(slices.Concat(b.params, b.locals), func(v variable) bool { return v.name == name })
}

// fields gives those that nothing hides.
func (b *body) fields() (visible []variable) {
	for _, ancestor := range b.class.lineage() {
		for _, f := range ancestor.fields {
			isHidden := slices.ContainsFunc(visible, func(v variable) bool { return v.name == f.name })
			if !isHidden && !b.isDeclared(f.name) {
				visible = append(visible, f)
			}
		}
	}
	return visible
}

// newLocal declares one whose name no field has.
func (b *body) newLocal(of *class) variable {
	v := variable{name: fmt.Sprint("t", len(b.locals)), of: of}
	b.locals = append(b.locals, v)
	return v
}

// newName is now and then that of a field.
func (g *generator) newName() string {
	name := fieldName(g.rand.IntN(fieldNames))
	if g.oneIn(6) && !g.isDeclared(name) {
		return name
	}
	return fmt.Sprint("v", len(g.params)+len(g.locals))
}

func (g *generator) write(c *class, m *method) {
	g.body = &body{class: c, budget: methodBudget, place: place{repeats: 1}}
	if m.isRecursive {
		g.params = []variable{{name: "depth", of: intType, isFrozen: true}}
	}
	for _, of := range m.params {
		g.params = append(g.params, variable{name: g.newName(), of: of})
	}
	isTiny := g.oneIn(4) // small enough to be inlined
	var lines []string
	if isTiny {
		lines = g.prologue(nil)
		lines = append(lines, g.statements(g.between(0, 1), 0)...)
	} else {
		lines = g.prologue([]*class{intType, g.anyType(), g.anyType(), g.anyType()})
		lines = append(lines, g.statements(g.between(1, 4), 2)...)
	}
	if m.isRecursive {
		lines = append(lines, g.recursion(m))
	}
	if g.oneIn(2) && len(g.variables) > 0 {
		lines = append(lines, show(pick(g, g.variables...)))
	}
	m.text = g.finish(m.result, m.name(), lines)
}

// prologue declares and assigns some locals, and makes sure that some fields are set.
func (g *generator) prologue(types []*class) (lines []string) {
	for _, of := range types {
		g.locals = append(g.locals, variable{name: g.newName(), of: of})
	}
	g.variables = slices.Clone(g.params)
	for _, f := range g.fields() {
		switch {
		case !f.of.isReference() || g.risks():
			g.variables = append(g.variables, f)
		case g.oneIn(2):
			lines = append(lines, fmt.Sprintf("if (%s) {} else %s", f.flag(), g.setField(f)))
			g.variables = append(g.variables, f)
		}
	}
	for _, v := range g.locals {
		lines = append(lines, g.assign(v, 1))
		g.variables = append(g.variables, v)
	}
	return lines
}

// recursion calls a method of the same rank once, on any object that has it.
func (g *generator) recursion(m *method) string {
	receiver, _ := pickWhere(g, g.classes, func(c *class) bool { return c.method(m.rank) != nil })
	callee := receiver.method(m.rank)
	call := g.call(receiver, callee, "depth - 1", 1)
	result := g.newLocal(callee.result)
	return fmt.Sprintf("if (0 < depth) %s else {}", block(result.name+" = "+call+";", show(result)))
}

func (g *generator) finish(result *class, name string, lines []string) string {
	lines = append(lines, "return "+g.expression(result, 2).text+";")
	var params, locals []string
	for _, v := range g.params {
		params = append(params, v.String())
	}
	for _, v := range g.locals {
		locals = append(locals, v.String()+";")
	}
	return fmt.Sprintf("public %s %s(%s) %s", result.name, name, strings.Join(params, ", "), block(slices.Concat(locals, lines)...))
}

// driver has a variable of each class. It tries their methods, and at the end shows them all.
func (g *generator) driver() string {
	g.body = &body{class: &class{name: "Driver"}, budget: programBudget, place: place{repeats: 1}}
	lines := g.prologue(slices.Concat([]*class{intType, intType, booleanType, arrayType}, g.classes))
	for range g.between(6, 14) {
		lines = append(lines, g.callStatement(), g.statement(2))
	}
	for _, v := range g.variables {
		lines = append(lines, show(v))
	}
	return "class Driver " + block(g.finish(intType, "run", lines))
}
