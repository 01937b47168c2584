package minijava

import (
	"fmt"
	"slices"
	"strings"
)

// class is also a type. int, boolean and int[] are classes with only a name.
type class struct {
	name    string
	parent  *class
	fields  []variable
	methods []*method
}

var intType, booleanType, arrayType = &class{name: "int"}, &class{name: "boolean"}, &class{name: "int[]"}

type variable struct {
	name string
	of   *class
	// isFrozen keeps it from being assigned, as a loop or an index depends on it.
	isFrozen bool
}

func (v variable) String() string { return v.of.name + " " + v.name }

// flag names the field that tells whether a field has been set, and so is not null.
func (v variable) flag() string { return "has_" + v.name }

// method has the name of its rank. If it is recursive, a depth comes before its parameters.
type method struct {
	rank        int
	isRecursive bool
	params      []*class
	result      *class
	text        string
}

func (m *method) name() string { return fmt.Sprint("m", m.rank) }

func (c *class) isReference() bool { return c != intType && c != booleanType }

// lineage gives a class and then its ancestors.
func (c *class) lineage() (classes []*class) {
	for ; c != nil; c = c.parent {
		classes = append(classes, c)
	}
	return classes
}

func (c *class) fits(wanted *class) bool { return slices.Contains(c.lineage(), wanted) }

// method finds the nearest of a rank, or nil.
func (c *class) method(rank int) *method {
	for _, ancestor := range c.lineage() {
		for _, m := range ancestor.methods {
			if m.rank == rank {
				return m
			}
		}
	}
	return nil
}

func (c *class) String() string {
	heading := "class " + c.name
	if c.parent != nil {
		heading += " extends " + c.parent.name
	}
	var members []string
	for _, f := range c.fields {
		members = append(members, f.String()+";")
		if f.of.isReference() {
			members = append(members, "boolean "+f.flag()+";")
		}
	}
	for _, m := range c.methods {
		members = append(members, m.text)
	}
	return heading + " " + block(append(members, c.showMethod())...)
}

// showMethod prints the fields that a class declares, even in an object whose class hides them.
func (c *class) showMethod() string {
	var lines []string
	for _, f := range c.fields {
		switch {
		case f.of == arrayType:
			lines = append(lines, fmt.Sprintf("if (%s) %s else {}", f.flag(), show(f)))
		case !f.of.isReference():
			lines = append(lines, show(f))
		}
	}
	return fmt.Sprintf("public int show%s() %s", c.name, block(append(lines, "return 0;")...))
}

// show prints what can be seen of a variable.
func show(v variable) string {
	switch v.of {
	case intType:
		return printLine(v.name)
	case booleanType:
		return fmt.Sprintf("if (%s) %s else %s", v.name, printLine("1"), printLine("0"))
	case arrayType:
		return printLine(strings.ReplaceAll("a[0] + 3 * a[1] + 5 * a[2] + 7 * a[3] + 11 * a[", "a[", v.name+"[") + v.name + ".length - 1]")
	}
	var calls []string
	for _, ancestor := range v.of.lineage() {
		calls = append(calls, fmt.Sprintf("%s.show%s()", v.name, ancestor.name))
	}
	return printLine(strings.Join(calls, " + "))
}

func (g *generator) anyType() *class {
	return pick(g, intType, intType, intType, booleanType, arrayType, pick(g, g.classes...), pick(g, g.classes...))
}

// fieldName is also used for locals and parameters, which then hide the field.
func fieldName(n int) string { return fmt.Sprint("f", n) }

const fieldNames = 6

func (g *generator) declareClasses() {
	for i := range g.between(2, 7) {
		c := &class{name: fmt.Sprint("C", i)}
		if i > 0 && !g.oneIn(5) {
			c.parent = pick(g, g.classes[i-1], pick(g, g.classes...))
		}
		g.classes = append(g.classes, c)
	}
	for _, c := range g.classes {
		for _, n := range g.rand.Perm(fieldNames)[:g.between(0, 4)] {
			c.fields = append(c.fields, variable{name: fieldName(n), of: g.anyType()})
		}
	}
}

// declareMethods gives some classes a method of a rank. Unrelated classes give it different types.
func (g *generator) declareMethods(rank int) {
	isRecursive, overrideOdds := g.oneIn(4), pick(g, 1, 2, 2, 100)
	for _, c := range g.classes {
		inherited := c.method(rank)
		switch {
		case inherited != nil && g.oneIn(overrideOdds):
			override := *inherited
			c.methods = append(c.methods, &override)
		case inherited == nil && g.oneIn(2):
			m := &method{rank: rank, isRecursive: isRecursive, result: g.anyType()}
			for range pick(g, 0, 1, 1, 2, 3, 9) {
				m.params = append(m.params, g.anyType())
			}
			c.methods = append(c.methods, m)
		}
	}
	cost := 0
	for _, c := range g.classes {
		last := len(c.methods) - 1
		if last >= 0 && c.methods[last].rank == rank {
			g.write(c, c.methods[last])
			cost = max(cost, g.cost)
		}
	}
	if isRecursive {
		cost *= maxRecursion + 1
	}
	g.costs = append(g.costs, cost)
}
