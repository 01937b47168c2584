package minijava

import (
	"fmt"
	"strings"
)

// The levels of precedence, loosest first.
const (
	conjunction = iota
	comparison
	sum
	product
	negation
	postfix
)

// expression knows its level, so that it gets only the parentheses that it needs, and the grammar is tried too.
type expression struct {
	text  string
	level int
}

func (e expression) within(level int) string {
	if e.level < level {
		return "(" + e.text + ")"
	}
	return e.text
}

func binary(left expression, operator string, level int, right expression) expression {
	return expression{left.within(level) + " " + operator + " " + right.within(level+1), level}
}

// expression gives a value that fits a type.
func (g *generator) expression(wanted *class, depth int) expression {
	g.spend(1)
	if depth <= 0 || !g.affords(10) || g.oneIn(6) {
		return g.leaf(wanted)
	}
	if g.oneIn(3) {
		call, _ := g.anyCall(func(result *class) bool { return result.fits(wanted) }, depth-1)
		if call != "" {
			return expression{call, postfix}
		}
	}
	switch wanted {
	case intType:
		return g.integer(depth - 1)
	case booleanType:
		return g.boolean(depth - 1)
	}
	return g.leaf(wanted)
}

func (g *generator) leaf(wanted *class) expression {
	v, ok := pickWhere(g, g.variables, func(v variable) bool { return v.of.fits(wanted) })
	switch {
	case g.class.fits(wanted) && g.oneIn(3):
		return expression{"this", postfix}
	case ok && !g.oneIn(4):
		return expression{v.name, postfix}
	case wanted == intType:
		return expression{fmt.Sprint(pick(g, 0, 1, 2, g.between(0, 9), g.between(0, 99), 32768, 65535, 2147483647)), postfix}
	case wanted == booleanType:
		return expression{pick(g, "true", "false"), postfix}
	case wanted == arrayType:
		return g.newArray()
	}
	c, _ := pickWhere(g, g.classes, func(c *class) bool { return c.fits(wanted) })
	return expression{"new " + c.name + "()", postfix}
}

// newArray is not of the level postfix, since Java would take an index after it for a second dimension.
func (g *generator) newArray() expression {
	g.spend(maxLength / 4)
	size := fmt.Sprint(pick(g, minLength, g.between(minLength, maxLength)))
	other, ok := pickWhere(g, g.variables, func(v variable) bool { return v.of == arrayType })
	if ok && g.oneIn(3) {
		size = other.name + ".length"
	}
	if g.risks() {
		size += " - 5"
	}
	return expression{"new int[" + size + "]", negation}
}

func (g *generator) integer(depth int) expression {
	switch g.rand.IntN(8) {
	case 0, 1:
		element := g.elementOfVariable()
		if element != "" {
			return expression{element, postfix}
		}
	case 2:
		return expression{g.expression(arrayType, depth).within(postfix) + pick(g, ".length", "["+g.index()+"]"), postfix}
	case 3:
		return binary(g.expression(intType, depth), "*", product, g.expression(intType, depth))
	}
	return binary(g.expression(intType, depth), pick(g, "+", "-"), sum, g.expression(intType, depth))
}

func (g *generator) boolean(depth int) expression {
	switch g.rand.IntN(4) {
	case 0:
		return expression{"!" + g.expression(booleanType, depth).within(negation), negation}
	case 1:
		return binary(g.expression(booleanType, depth), "&&", conjunction, g.expression(booleanType, depth))
	}
	return binary(g.expression(intType, depth), "<", comparison, g.expression(intType, depth))
}

// index is in the range of every array. It may have effects, such as to replace the array.
func (g *generator) index() string {
	index := fmt.Sprint(g.rand.IntN(minLength))
	switch {
	case g.risks():
		return g.expression(intType, 1).text
	case g.oneIn(5):
		return index + " + 0 * " + g.expression(intType, 1).within(negation)
	}
	return index
}

// elementOfVariable gives what may be read or assigned, or "" if no array is at hand.
func (g *generator) elementOfVariable() string {
	if len(g.elements) > 0 && !g.oneIn(4) {
		return pick(g, g.elements...)
	}
	array, ok := pickWhere(g, g.variables, func(v variable) bool { return v.of == arrayType })
	switch {
	case !ok:
		return ""
	case g.oneIn(4):
		return fmt.Sprintf("%s[%s.length - %d]", array.name, array.name, g.between(1, minLength))
	}
	return array.name + "[" + g.index() + "]"
}

// anyCall calls a finished method whose result will do, or gives "" if it finds none that it can afford.
func (g *generator) anyCall(willDo func(result *class) bool, depth int) (call string, result *class) {
	for range 2 * len(g.costs) {
		receiver, rank := pick(g, g.classes...), g.rand.IntN(len(g.costs))
		m := receiver.method(rank)
		if m != nil && willDo(m.result) && g.affords(g.costs[rank]) {
			g.spend(g.costs[rank])
			return g.call(receiver, m, fmt.Sprint(g.between(0, maxRecursion)), depth), m.result
		}
	}
	return "", nil
}

// call may choose a receiver of a subclass, which has the method with the same types.
func (g *generator) call(receiver *class, m *method, recursionDepth string, depth int) string {
	object := g.expression(receiver, depth).within(postfix)
	var args []string
	if m.isRecursive {
		args = append(args, recursionDepth)
	}
	for _, param := range m.params {
		args = append(args, g.expression(param, depth).text)
	}
	return fmt.Sprintf("%s.%s(%s)", object, m.name(), strings.Join(args, ", "))
}
