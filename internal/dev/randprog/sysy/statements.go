package sysy

import (
	"fmt"
	"slices"
)

func (g *generator) block(count, depth int) string {
	outside := g.context
	g.outer = len(g.variables)
	text := braces(g.statements(count, depth))
	g.context = outside
	return text
}

func (g *generator) statements(count, depth int) (lines []string) {
	for range count {
		lines = append(lines, g.statement(depth))
	}
	return lines
}

// statement tries productions until one applies here. One that does not gives "".
func (g *generator) statement(depth int) string {
	productions := []func() string{g.local, g.local, g.assign, g.assign, g.assign, g.print, g.print, g.callForEffect, g.callForEffect, g.jump, g.idiom, g.idiom}
	if depth > 0 && g.affords(40) {
		loop := func() string { return g.loop(depth - 1) }
		productions = append(productions, loop, loop, loop, func() string { return g.branch(depth - 1) })
	}
	for {
		text := pick(g, productions...)()
		if text != "" {
			return text
		}
	}
}

func (g *generator) assign() string {
	v, ok := g.find(g.mayAssign)
	if !ok {
		return ""
	}
	place := g.indexed(v, len(v.dimensions), 1)
	if g.oneIn(2) {
		return fmt.Sprintf("%s = %[1]s %s %s;", place, pick(g, "+", "+", "-", "*"), g.expression(v.base, 2))
	}
	return place + " = " + g.converted(v.base, 3) + ";"
}

func (g *generator) print() string {
	if g.current.isPure || g.repeats > 30 {
		return ""
	}
	v, ok := g.find(func(v variable) bool { return !v.isShared && size(v.dimensions)*g.repeats <= 50 })
	if ok && g.oneIn(2) {
		return g.printAll(v)
	}
	base := g.base()
	return printNumber(base, g.expression(base, 3))
}

func printNumber(base, number string) string {
	if base == floatType {
		return "show(" + number + ");"
	}
	return "putint(" + number + "); putch(32);"
}

func (g *generator) printAll(v variable) string {
	g.spend(size(v.dimensions))
	if v.base == intType && len(v.dimensions) > 0 {
		return fmt.Sprintf("putarray(%d, %s);", size(v.dimensions), v.name)
	}
	place, before, after := v.name, "", ""
	for _, n := range v.dimensions {
		i := g.fresh("i")
		place += "[" + i + "]"
		before += fmt.Sprintf("{ int %s = 0; while (%[1]s < %d) { ", i, n)
		after = fmt.Sprintf(" %s = %[1]s + 1; } }", i) + after
	}
	return before + printNumber(v.base, place) + after
}

// callForEffect keeps the result, if at all, in a number whose place the call cannot change.
func (g *generator) callForEffect() string {
	f, call := g.call(2, func(f *function) bool { return f.isPure || !g.current.isPure })
	if f == nil {
		return ""
	}
	v, ok := g.find(func(v variable) bool { return g.mayAssign(v) && len(v.dimensions) == 0 && v.base == f.result })
	if !ok || g.oneIn(4) {
		return call + ";"
	}
	return v.name + " = " + call + ";"
}

func (g *generator) jump() string {
	var jumps []string
	if g.step != "" {
		jumps = append(jumps, "break;", "{ "+g.step+" continue; }")
	}
	if g.current.name != "" { // main goes on to print the globals
		jumps = append(jumps, g.leave())
	}
	if len(jumps) == 0 {
		return ""
	}
	return "if (" + g.condition() + ") " + pick(g, jumps...)
}

func (g *generator) leave() string {
	if g.current.result == voidType {
		return "return;"
	}
	return "return " + g.converted(g.current.result, 3) + ";"
}

func (g *generator) branch(depth int) string {
	text := "if (" + g.condition() + ") " + g.block(g.between(1, 3), depth)
	if g.oneIn(2) {
		text += " else " + g.block(g.between(1, 3), depth)
	}
	return text
}

// loop counts up or down, often over the rows of some array, and perhaps to a limit that is known only as it runs.
func (g *generator) loop(depth int) string {
	n := g.between(1, 12)
	array, ok := g.find(func(v variable) bool { return len(v.dimensions) > 0 })
	if ok {
		n = pick(g, array.dimensions...)
	}
	if !g.affords(20 * n) {
		return ""
	}
	i := g.fresh("i")
	limit := pick(g, fmt.Sprint(n), g.index(n+1, 1))
	start := fmt.Sprintf("int %s = 0, %[1]sn = %s;", i, limit)
	test, step := fmt.Sprintf("%s < %[1]sn", i), fmt.Sprintf("%s = %[1]s + %d;", i, pick(g, 1, 1, 1, 2, 3))
	if g.oneIn(4) {
		start = fmt.Sprintf("int %s = %s - 1;", i, limit)
		test, step = i+" >= 0", fmt.Sprintf("%s = %[1]s - 1;", i)
	}

	outside := g.context
	g.variables = append(slices.Clip(g.variables), variable{name: i, base: intType, below: n})
	g.outer, g.repeats, g.step = len(g.variables), g.repeats*n, step
	if g.oneIn(6) {
		test += " && " + g.comparison()
	}
	body := append(g.statements(g.between(1, 4), depth), step)
	g.context = outside
	return start + "\nwhile (" + test + ") " + braces(body)
}

// condition has no parentheses, which SysY does not allow round a comparison.
func (g *generator) condition() string {
	text := g.comparison()
	for g.oneIn(3) {
		text += pick(g, " && ", " || ") + g.comparison()
	}
	return text
}

// comparison may be a call with an effect, since && and || fix the order.
func (g *generator) comparison() string {
	if g.oneIn(6) {
		f, call := g.call(1, func(f *function) bool { return f.result != voidType && (f.isPure || !g.current.isPure) })
		if f != nil {
			return call
		}
	}
	text := g.expression(g.base(), 2)
	for range pick(g, 0, 1, 1, 1, 1, 1, 2) {
		text += pick(g, " < ", " <= ", " > ", " >= ", " == ", " != ") + g.expression(g.base(), 1)
	}
	return text
}
