package mincaml

import (
	"fmt"
	"slices"
	"strings"
)

// expression gives one of some type that can stand as an argument.
func (g *generator) expression(c context, of *typ) string {
	if c.depth <= 0 || g.room <= 0 {
		return g.leaf(c, of)
	}
	g.room--
	switch g.rand.IntN(10) {
	case 0:
		return g.leaf(c, of)
	case 1:
		return fmt.Sprintf("(if %s then %s else %s)", g.expression(c.deeper(), boolType), g.expression(c.deeper(), of), g.expression(c.deeper(), of))
	case 2:
		return "(" + g.block(c, of) + ")"
	case 3, 4, 5, 6:
		use := g.elimination(c, of)
		if use != "" {
			return use
		}
	}
	return g.introduction(c, of)
}

// block gives some steps and then a value, with no parentheses around them.
func (g *generator) block(c context, of *typ) string {
	text := g.steps(&c)
	return text + g.expression(c.deeper(), of)
}

func (g *generator) steps(c *context) (text string) {
	for range g.between(0, 3) {
		if c.depth > 0 && g.room > 0 {
			text += g.step(c) + "\n" + strings.Repeat("  ", max(1, 6-c.depth))
		}
	}
	return text
}

// leaf gives a variable if it can.
func (g *generator) leaf(c context, of *typ) string {
	fitting := slices.DeleteFunc(slices.Clone(c.variables), func(v variable) bool { return v.of != of })
	isBasic := of.kind <= floatKind
	switch {
	case len(fitting) > 0 && (!isBasic || !g.oneIn(4)):
		// The later ones are more likely to be local, and so to need a closure.
		latest := fitting[max(0, len(fitting)-pick(g, 2, 4, 50)):]
		return pick(g, latest...).name
	case of == unitType:
		return "()"
	case of == boolType:
		return pick(g, "true", "false")
	case of == intType:
		return pick(g, "0", "1", "(-1)", fmt.Sprint(g.between(2, 9)), fmt.Sprint(g.between(10, 9999)))
	case of == floatType:
		return pick(g, "0.", "(-0.)", "1.", "0.1", "1e308", "5e-324", fmt.Sprintf("(-%d.5)", g.between(0, 9)), fmt.Sprintf("%d.0e-2", g.between(1, 999)))
	}
	c.depth = 0
	return g.introduction(c, of)
}

// elimination gets a value out of another: by a call, from an array or from a tuple. It gives "" if no type has one.
func (g *generator) elimination(c context, of *typ) string {
	sources := slices.DeleteFunc(slices.Clone(g.types), func(t *typ) bool {
		mayBeCalled := t.cost <= *c.budget && (c.hasEffects || !t.hasEffects)
		holdsIt := t.element == of || t.kind == tupleKind && slices.Contains(t.parts, of)
		return !holdsIt || !mayBeCalled
	})
	if len(sources) == 0 {
		return ""
	}
	source := pick(g, sources...)
	c.spend(source.cost)
	whole := g.expression(c.operand(), source)
	switch source.kind {
	case arrayKind:
		return fmt.Sprintf("%s.(%s)", whole, g.index(c, source))
	case functionKind:
		return fmt.Sprintf("(%s %s)", whole, g.arguments(c, source.parts))
	}
	names := slices.Repeat([]string{"_"}, len(source.parts))
	names[slices.Index(source.parts, of)] = "it"
	return fmt.Sprintf("(let (%s) = %s in it)", strings.Join(names, ", "), whole)
}

// introduction makes a new value.
func (g *generator) introduction(c context, of *typ) string {
	operand := func(of *typ) string { return g.expression(c.operand(), of) }
	switch of.kind {
	case unitKind:
		if c.hasEffects {
			return "(" + g.statement(c.deeper()) + ")"
		}
		return "()"
	case boolKind:
		if g.oneIn(6) {
			return "(not " + operand(boolType) + ")"
		}
		compared := pick(g, intType, intType, floatType, floatType, boolType)
		return fmt.Sprintf("(%s %s %s)", operand(compared), pick(g, "=", "<>", "<", "<=", ">", ">="), operand(compared))
	case intKind:
		if g.oneIn(5) {
			return "(whole " + operand(floatType) + ")"
		}
		return "(clip (" + pick(g, "", "", "- ") + g.chain(c, intType, "+", "-") + "))"
	case floatKind:
		switch g.rand.IntN(6) {
		case 0:
			return "(float_of_int " + operand(intType) + ")"
		case 1:
			return fmt.Sprintf("(%s %s)", pick(g, "-.", "sqrt", "floor", "abs_float"), operand(floatType))
		}
		return "(" + g.chain(c, floatType, "+.", "-.", "*.", "/.") + ")"
	case tupleKind:
		var parts []string
		for _, part := range of.parts {
			parts = append(parts, operand(part))
		}
		return "(" + strings.Join(parts, ", ") + ")"
	case arrayKind:
		return fmt.Sprintf("(Array.make %d %s)", of.length, operand(of.element))
	}
	if len(of.parts) == 1 && of.parts[0] == floatType && of.element == floatType && g.oneIn(2) {
		return pick(g, "sqrt", "floor", "abs_float")
	}
	name, definition := g.function(c.deeper(), of)
	return fmt.Sprintf("(%s %s)", definition, name)
}

// chain leaves it to precedence to group its operands.
func (g *generator) chain(c context, of *typ, operators ...string) string {
	text := g.expression(c.operand(), of)
	for range g.between(1, 3) {
		text += " " + pick(g, operators...) + " " + g.expression(c.operand(), of)
	}
	return text
}

func (g *generator) index(c context, array *typ) string {
	if g.oneIn(2) {
		return fmt.Sprint(g.rand.IntN(array.length))
	}
	return fmt.Sprintf("within %d %s", array.length, g.expression(c.operand(), intType))
}

func (g *generator) arguments(c context, types []*typ) string {
	if len(types) > 4 {
		c.depth = min(c.depth, 2)
	}
	var args []string
	for _, of := range types {
		args = append(args, g.expression(c.operand(), of))
	}
	return strings.Join(args, " ")
}
