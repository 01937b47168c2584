package mincaml

import (
	"fmt"
	"slices"
	"strings"
)

// function gives a `let rec ... in`, and the name that it declares.
func (g *generator) function(c context, of *typ) (name, definition string) {
	name = g.fresh("f")
	c.hasEffects = of.hasEffects
	turns := g.between(1, 6)
	if of.cost > 2*(turns+1) && c.depth > 0 && g.oneIn(2) {
		return name, g.recursion(c, of, name, turns)
	}
	budget := of.cost - 1
	c.budget = &budget
	params := strings.Join(g.declareAll(&c, of.parts), " ")
	return name, fmt.Sprintf("let rec %s %s =\n  %s in", name, params, g.block(c, of.element))
}

// recursion gives a function that counts down, and one of the wanted type that starts it.
func (g *generator) recursion(c context, of *typ, name string, turns int) string {
	loop, counter := g.fresh("loop"), g.fresh("n")
	budget := of.cost/(turns+1) - 2 // for each turn
	c.budget = &budget
	params := strings.Join(g.declareAll(&c, of.parts), " ")
	c.variables = append(slices.Clip(c.variables), variable{counter, intType})
	base := g.expression(c, of.element)
	steps := g.steps(&c)
	again := g.recur(c, of, fmt.Sprintf("%s (%s - 1)", loop, counter))
	return fmt.Sprintf("let rec %s %s %s =\n  if %s <= 0 then %s else\n  (%s%s) in\nlet rec %s %s = %s (within %d given + %d) %s in",
		loop, counter, params, counter, base, steps, again, name, params, loop, turns, g.rand.IntN(2), params)
}

// recur makes one recursive call: last or not, and by name or through a closure.
func (g *generator) recur(c context, of *typ, callee string) string {
	switch g.rand.IntN(5) {
	case 0:
		call := callee + " " + g.arguments(c, of.parts)
		result := g.declare(&c, of.element)
		return fmt.Sprintf("let %s = %s in %s", result, call, g.expression(c, of.element))
	case 1, 2:
		name, inner := g.fresh("again"), c
		params := strings.Join(g.declareAll(&inner, of.parts), " ")
		value := pick(g, name, "(Array.make 1 "+name+").(0)", "(let (it, _) = "+name+", 0 in it)")
		return fmt.Sprintf("let rec %s %s = %s %s in %s %s", name, params, callee, g.arguments(inner, of.parts), value, g.arguments(c, of.parts))
	}
	return callee + " " + g.arguments(c, of.parts)
}
