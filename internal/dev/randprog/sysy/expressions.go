package sysy

import (
	"fmt"
	"slices"
	"strings"
)

// expression has just the type that is asked for.
func (g *generator) expression(base string, depth int) string {
	g.spend(1)
	if depth <= 0 || !g.affords(5) || g.oneIn(6) {
		return g.operand(base, depth)
	}
	if g.oneIn(6) {
		f, call := g.call(depth-1, func(f *function) bool { return f.isPure && f.result == base })
		if f != nil {
			return call
		}
	}
	left := g.expression(base, depth-1)
	switch {
	case g.oneIn(10):
		return "(" + pick(g, "-", "-", "+") + left + ")"
	case base == floatType:
		operands := []string{left, g.expression(g.base(), depth-1)}
		first := g.rand.IntN(2)
		return binary(operands[first], pick(g, "+", "+", "-", "*", "*", "/"), operands[1-first])
	case g.oneIn(12):
		return "!" + g.expression(g.base(), depth-1)
	case g.oneIn(4):
		return binary(left, pick(g, "/", "%"), g.divisor(depth-1))
	}
	return binary(left, pick(g, "+", "+", "-", "*"), g.expression(intType, depth-1))
}

func binary(left, operator, right string) string {
	return "(" + left + " " + operator + " " + right + ")"
}

// divisor is neither 0 nor -1, by which C may not divide the least int.
func (g *generator) divisor(depth int) string {
	if g.oneIn(3) {
		return fmt.Sprintf("(%s %% 7 %s)", g.expression(intType, depth), pick(g, "+ 7", "- 8"))
	}
	return pick(g, "1", "2", "3", "4", "7", "10", "16", "(-2)", "(-5)", "65536", "998244353")
}

// converted is for a place that converts its value. A float that becomes an int must fit.
func (g *generator) converted(base string, depth int) string {
	switch {
	case g.base() == base:
		return g.expression(base, depth)
	case base == floatType:
		return g.expression(intType, depth)
	case g.oneIn(2):
		return "fit(" + g.expression(floatType, depth) + ")"
	}
	return g.expression(intType, depth) + " * " + pick(g, "0.5", ".37", "1e-3")
}

func (g *generator) operand(base string, depth int) string {
	v, ok := g.find(func(v variable) bool { return v.base == base })
	switch {
	case ok && !g.oneIn(5):
		return g.indexed(v, len(v.dimensions), depth)
	case base == floatType:
		return g.floatLiteral()
	}
	return pick(g, "0", "1", "2", "3", "017", "0x1F", "100", "32768", "2147483647", fmt.Sprint(g.between(0, 50)), fmt.Sprint(g.rand.Int32()))
}

func (g *generator) floatLiteral() string {
	digits := fmt.Sprintf("%d.%d", g.between(0, 20), g.rand.Int32())
	return pick(g, "0.0", "1.", ".5", "0.1", "2.0", "3e2", "0x1.8p+1", "0x.Ap-3", "16777217.0", "1e30", "1e-40", digits, digits, digits)
}

// indexed gives a variable with its first few indexes.
func (g *generator) indexed(v variable, count, depth int) string {
	text := v.name
	for _, n := range v.dimensions[:count] {
		text += "[" + g.index(n, depth) + "]"
	}
	return text
}

// index is from 0 to n - 1.
func (g *generator) index(n, depth int) string {
	g.spend(1)
	counter, ok := g.find(func(v variable) bool { return 0 < v.below && v.below <= n })
	switch {
	case ok && !g.oneIn(5):
		i := counter.name
		return pick(g, i, i, fmt.Sprintf("%s + %d", i, n-counter.below), fmt.Sprintf("%d - %s", n-1, i))
	case depth > 0 && g.oneIn(2):
		return fmt.Sprintf("(%s %% %d + %[2]d) %% %[2]d", g.expression(intType, depth-1), n)
	}
	return fmt.Sprint(g.rand.IntN(n))
}

// constant is an expression of either type. An operator keeps to the size of its left side, so that an int can hold the value.
func (g *generator) constant(depth int) string {
	if depth > 0 && g.oneIn(2) {
		left := g.constant(depth - 1)
		return pick(g, "(-"+left+")", "!"+left, binary(left, "/", "3"), binary(left, pick(g, "+", "-"), g.smallLiteral()))
	}
	v, ok := g.find(func(v variable) bool { return v.isConstant })
	if !ok || g.oneIn(2) {
		return binary(g.smallLiteral(), "*", g.smallLiteral())
	}
	text := v.name
	for _, n := range v.dimensions {
		text += fmt.Sprintf("[%d]", g.rand.IntN(n))
	}
	return text
}

func (g *generator) smallLiteral() string {
	if g.base() == floatType {
		return fmt.Sprintf("%d.%d", g.between(0, 9), g.between(0, 999))
	}
	return fmt.Sprint(g.between(0, 12))
}

// call picks a function that passes a test. It gives nil if none can be called here.
func (g *generator) call(depth int, fits func(*function) bool) (*function, string) {
	callees := slices.DeleteFunc(slices.Clone(g.functions), func(f *function) bool { return !fits(f) || !g.affords(f.cost) })
	if len(callees) == 0 {
		return nil, ""
	}
	f := pick(g, callees...)
	g.spend(f.cost)
	args, ok := g.arguments(f, depth)
	if !ok {
		return nil, ""
	}
	return f, f.name + "(" + strings.Join(args, ", ") + ")"
}

func (g *generator) arguments(f *function, depth int) (args []string, ok bool) {
	for _, p := range f.params {
		switch {
		case p.below > 0:
			args = append(args, g.index(p.below, depth))
		case len(p.dimensions) == 0:
			args = append(args, g.converted(p.base, depth))
		default:
			array, ok := g.find(func(v variable) bool { return v.hasPartFor(p) && (f.isPure || !v.isConstant) })
			if !ok {
				return nil, false
			}
			args = append(args, g.indexed(array, len(array.dimensions)-len(p.dimensions), depth))
		}
	}
	return args, true
}

// hasPartFor tells whether the array, or one of its rows at some depth, may be passed as a parameter.
func (v variable) hasPartFor(p variable) bool {
	skipped := len(v.dimensions) - len(p.dimensions)
	if v.base != p.base || skipped < 0 {
		return false
	}
	part := v.dimensions[skipped:]
	return part[0] >= p.dimensions[0] && slices.Equal(part[1:], p.dimensions[1:])
}
