package minijava

import (
	"fmt"
	"slices"
)

func (g *generator) statements(count, depth int) (lines []string) {
	for range count {
		lines = append(lines, g.statement(depth))
	}
	return lines
}

// statement nests others at most so deep. A production gives "" if it does not apply here.
func (g *generator) statement(depth int) string {
	saved := g.place
	g.variables, g.elements = slices.Clone(g.variables), slices.Clone(g.elements)
	defer func() { g.place = saved }()

	text := ""
	if depth > 0 && g.affords(50) && g.oneIn(2) {
		text = pick(g, g.ifElse, g.ifSet, g.ifInRange, g.countedLoop, g.sweep)(depth - 1)
	}
	if text == "" {
		text = pick(g, g.assignment, g.assignment, g.fieldAssignment, g.store, g.callStatement)()
	}
	if text == "" {
		text = printLine(g.expression(intType, 3).text)
	}
	return text
}

func (g *generator) inner(depth int) string {
	if g.oneIn(3) {
		return g.statement(depth)
	}
	return block(g.statements(g.between(1, 3), depth)...)
}

func (g *generator) assign(v variable, depth int) string {
	return v.name + " = " + g.expression(v.of, depth).text + ";"
}

func (g *generator) assignment() string {
	v, ok := pickWhere(g, g.variables, func(v variable) bool { return !v.isFrozen })
	if !ok {
		return ""
	}
	return g.assign(v, 3)
}

func (g *generator) fieldAssignment() string {
	fields := g.fields()
	if len(fields) == 0 {
		return ""
	}
	f := pick(g, fields...)
	if f.of.isReference() {
		return g.setField(f)
	}
	return g.assign(f, 2)
}

func (g *generator) setField(f variable) string {
	return fmt.Sprintf("{ %s %s = true; }", g.assign(f, 1), f.flag())
}

func (g *generator) store() string {
	element := g.elementOfVariable()
	if element == "" {
		return ""
	}
	return element + " = " + g.expression(intType, 2).text + ";"
}

// callStatement calls any method for its effect, and shows the result.
func (g *generator) callStatement() string {
	call, of := g.anyCall(func(*class) bool { return true }, 1)
	if call == "" {
		return ""
	}
	result := g.newLocal(of)
	return block(result.name+" = "+call+";", show(result))
}

func (g *generator) ifElse(depth int) string {
	return fmt.Sprintf("if (%s) %s else %s", g.expression(booleanType, 3).text, g.inner(depth), g.inner(depth))
}

func (g *generator) ifSet(depth int) string {
	f, ok := pickWhere(g, g.fields(), func(f variable) bool { return f.of.isReference() })
	if !ok {
		return ""
	}
	otherwise := g.setField(f)
	g.variables = append(g.variables, f, f)
	return fmt.Sprintf("if (%s) %s else %s", f.flag(), g.inner(depth), otherwise)
}

// frozen gives a value a name that nothing else assigns.
func (g *generator) frozen(of *class, value string) (name, assignment string) {
	v := g.newLocal(of)
	v.isFrozen = true
	g.variables = append(g.variables, v)
	return v.name, v.name + " = " + value + ";"
}

// ifInRange makes the test that an optimiser may use to drop the check of an index.
func (g *generator) ifInRange(depth int) string {
	array, setArray := g.frozen(arrayType, g.expression(arrayType, 1).text)
	index, setIndex := g.frozen(intType, g.expression(intType, 1).text)
	test := fmt.Sprintf("!(%s < 0) && %s < %s.length", index, index, array)
	if g.risks() {
		test = fmt.Sprintf("%s < %s.length", index, array)
	}
	g.elements = append(g.elements, array+"["+index+"]")
	return block(setArray, setIndex, fmt.Sprintf("if (%s) %s else {}", test, g.inner(depth)))
}

func (g *generator) countedLoop(depth int) string {
	count, step := g.between(0, 5), g.between(1, 3)
	first := pick(g, 0, 0, 1, 2147483647-count*step)
	counter, start := g.frozen(intType, fmt.Sprint(first))
	test := fmt.Sprintf("%s < %d", counter, first+count*step)
	g.repeats *= count + 1
	if g.oneIn(4) {
		test += " && " + g.expression(booleanType, 2).within(conjunction)
	}
	return block(start, g.loop(test, fmt.Sprintf("%s = %s + %d;", counter, counter, step), depth))
}

// sweep goes over a whole array, up or down.
func (g *generator) sweep(depth int) string {
	if !g.affords(20 * maxLength) {
		return ""
	}
	array, setArray := g.frozen(arrayType, g.expression(arrayType, 1).text)
	first, test, step := "0", "%[1]s < %[2]s.length", "+"
	if g.oneIn(2) {
		first, test, step = array+".length - 1", "!(%[1]s < 0)", "-"
	} else if g.risks() {
		test += " + 1"
	}
	counter, start := g.frozen(intType, first)
	g.elements = append(g.elements, array+"["+counter+"]")
	g.repeats *= maxLength
	next := fmt.Sprintf("%s = %s %s 1;", counter, counter, step)
	return block(setArray, start, g.loop(fmt.Sprintf(test, counter, array), next, depth))
}

func (g *generator) loop(test, next string, depth int) string {
	return fmt.Sprintf("while (%s) %s", test, block(append(g.statements(g.between(1, 3), depth), next)...))
}
