package randprog

import (
	"fmt"
	"math"
)

const minInt, maxInt = math.MinInt32, math.MaxInt32

// literal writes n, wrapped to 32 bits. Tiger has no negative literals.
func literal(n int) string {
	wrapped := int32(n)
	switch {
	case wrapped == minInt:
		return "(-2147483647 - 1)"
	case wrapped < 0:
		return fmt.Sprintf("(%d)", wrapped)
	default:
		return fmt.Sprint(wrapped)
	}
}

func plus(operand string, n int) string {
	switch {
	case n == 0:
		return operand
	case n < 0:
		return fmt.Sprintf("(%s - %s)", operand, literal(-n))
	default:
		return fmt.Sprintf("(%s + %s)", operand, literal(n))
	}
}

// disguise writes n, half the time in a way that a compiler cannot fold.
func (g *generator) disguise(n int) string {
	if g.oneIn(2) {
		return plus("zero", n)
	}
	return literal(n)
}

// number favours the small, the edges of immediate fields and words, and powers of two.
func (g *generator) number() int {
	sign := pick(g, 1, 1, -1)
	switch g.rand.IntN(8) {
	case 0:
		return int(int32(sign*pick(g, 1<<11, 1<<15, 1<<16, 1<<31, 1<<31) + g.between(-1, 1)))
	case 1:
		return sign * (1<<g.between(1, 30) + pick(g, -1, 0, 0, 1))
	case 2:
		return int(int32(g.rand.Uint32()))
	case 3:
		return sign * g.between(0, 1000)
	default:
		return g.between(-2, 10)
	}
}

func (g *generator) integer() string { return g.expression(intSlot) }

func (g *generator) operator() string { return pick(g, "+", "+", "-", "-", "*") }
func (g *generator) relation() string { return pick(g, "=", "<>", "<", "<=", ">", ">=") }

func binary(left, operator, right string) string {
	return "(" + left + " " + operator + " " + right + ")"
}

func (g *generator) integerProductions() []production {
	return []production{
		{"arithmetic", 12, func() string { return binary(g.integer(), g.operator(), g.integer()) }},
		{"constant operand", 6, func() string { return binary(g.integer(), g.operator(), literal(g.number())) }},
		{"negation", 1, func() string { return "(-" + g.integer() + ")" }},
		{"division", 4, func() string { return binary(g.integer(), "/", g.divisor()) }},
		{"identity", 3, g.nearIdentity},
		{"truth value", 3, g.condition},
		{"reuse", 3, g.reuse},
		{"guarded element", 2, g.guardedElement},
		{"guarded field", 2, g.guardedField},
		{"size or ord", 2, func() string { return pick(g, "size(", "ord(") + g.longString() + ")" }},
	}
}

func (g *generator) divisor() string {
	switch {
	case g.risks():
		return pick(g, "0", "zero", g.intVariable())
	case g.oneIn(4):
		return "(" + g.integer() + " * 2 + 1)"
	case g.oneIn(8):
		return g.disguise(-1)
	default:
		return literal(g.nonZero())
	}
}

func (g *generator) nonZero() int {
	n := g.number()
	if n != 0 {
		return n
	}
	return 7
}

// nearIdentities are what algebraic rules look for, and what they must not take for it.
// The operands are two variables and two constants that are not zero.
var nearIdentities = []string{
	"(%[1]s - %[1]s / %[3]s * %[3]s)", "(%[1]s * %[3]s / %[3]s)", "(%[1]s / %[3]s / %[4]s)", "(%[1]s * %[3]s * %[4]s)",
	"(%[1]s + %[3]s - %[1]s)", "(%[1]s + %[2]s - %[2]s)", "(%[3]s - (%[4]s - %[1]s))", "((%[1]s + %[3]s) * %[4]s)",
	"(%[1]s * %[3]s + %[1]s * %[4]s)", "(%[1]s + %[3]s + (%[2]s + %[4]s))", "(-%[1]s / %[3]s)", "(-(%[1]s - %[2]s))",
	"(%[1]s + %[3]s > %[1]s)", "(%[1]s + %[3]s < %[4]s)", "(%[1]s - %[2]s < 0)", "(%[1]s * %[3]s = 0)", "(-%[1]s < %[3]s)",
	"(%[1]s * %[1]s >= 0)", "(%[1]s / %[3]s <= %[4]s)", "(%[1]s - %[1]s / 2 * 2 = 1)", "((%[1]s < %[2]s) = (%[2]s > %[1]s))",
	"not(not(%[1]s))", "(if %[1]s < 0 then -%[1]s else %[1]s)", "(if %[1]s > %[2]s then %[1]s else %[2]s)",
	"(if %[1]s = %[3]s then %[1]s + %[4]s else %[1]s)", "(if %[2]s then %[1]s / %[2]s else %[3]s)",
}

func (g *generator) nearIdentity() string {
	g.spend(5)
	return fmt.Sprintf(pick(g, nearIdentities...), g.intVariable(), g.intVariable(), literal(g.nonZero()), literal(g.nonZero()))
}

func (g *generator) condition() string {
	leaf := func() string { return binary(g.intVariable(), g.relation(), literal(g.number())) }
	return g.choose(leaf, []production{
		{"comparison", 8, func() string { return binary(g.integer(), g.relation(), g.integer()) }},
		{"comparison with a constant", 3, leaf},
		{"comparison at an edge", 4, g.edgeComparison},
		{"two comparisons", 2, func() string {
			v, n := g.intVariable(), g.number()
			return binary(binary(v, g.relation(), literal(n)), pick(g, "&", "|"), binary(v, g.relation(), literal(n+g.between(-1, 1))))
		}},
		{"and or", 4, func() string { return binary(g.condition(), pick(g, "&", "|"), g.condition()) }},
		{"not", 1, func() string { return "not(" + g.condition() + ")" }},
		{"any integer", 2, g.integer},
		{"string comparison", 2, func() string { return binary(g.longString(), g.relation(), g.longString()) }},
		{"same object", 2, func() string {
			t := pick(g, g.types...)
			return binary(g.expression(slot{typ: t}), pick(g, "=", "<>"), g.expression(slot{t, t.isRecord()}))
		}},
	})
}

// edgeComparison is one that a range analysis which is off by one would decide wrongly.
func (g *generator) edgeComparison() string {
	v, _ := g.variableWhere(func(v variable) bool { return v.counter })
	shift := pick(g, 0, 0, 1, -1, maxInt-v.high+1)
	return binary(plus(v.name, shift), g.relation(), literal(pick(g, v.low, v.high)+shift+g.between(-1, 1)))
}

// reuse evaluates the same text twice, around a statement that may change its value.
func (g *generator) reuse() string {
	depth := g.depth
	g.depth = 0
	operand := g.integer()
	if g.oneIn(2) {
		operand = binary(operand, g.operator(), g.integer())
	}
	g.depth = depth
	return binary(operand, g.operator(), sequence(g.statement(), operand))
}

// guardedElement tests an index itself, which makes the compiler's own check needless.
func (g *generator) guardedElement() string {
	array, ok := g.variableWhere(func(v variable) bool { return v.slot.isArray() })
	if !ok {
		return ""
	}
	test := "%[1]s >= 0 & %[1]s < %[2]s"
	if g.risks() {
		test = pick(g, "%[1]s >= 0 & %[1]s <= %[2]s", "%[1]s < %[2]s", "%[1]s + 1 > 0 & %[1]s - 1 < %[2]s")
	}
	i := g.intVariable()
	element := digest(array.name+"["+i+"]", *array.slot.element)
	return fmt.Sprintf("(if "+test+" then %[3]s else %[4]s)", i, array.slot.size, element, g.integer())
}

func (g *generator) guardedField() string {
	path, s := g.path(func(s slot) bool { return s.nullable }, false)
	if path == "" {
		return ""
	}
	f := pick(g, s.fields...)
	return fmt.Sprintf("let var r := %s in if r = nil then %s else %s end", path, g.integer(), digest("r."+f.name, f.slot))
}
