// Package mincaml makes random MinCaml programs that are well typed, that end, and that mean the same in OCaml.
//
// OCaml has wider ints, and evaluates operands in another order. So every int that is kept goes through clip,
// and an operand never has an effect. A program ends because a function's type says what a call may cost,
// and a body may make only the calls that it can afford. Floats are free to overflow, and to be NaN.
package mincaml

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/nano/nano/internal/dev/randprog"
)

// prelude keeps values where the two languages agree, and prints a float to some thirty bits.
const prelude = `let rec clip n = if n > 9999 then clip (n - 19997) else if n < -9999 then clip (n + 19997) else n in
let rec within n i = if i < 0 then 0 else if i < n then i else n - 1 in
let rec whole x = if x < 9999. then if x > -9999. then truncate x else -9999 else 9999 in
let rec show n = print_int n; print_byte 32 in
let rec show_float x =
  show (whole x);
  if abs_float x < 1e15 then show (int_of_float ((x -. floor x) *. 1e9)) else () in
`

// programBudget is roughly how many calls a program may make.
const programBudget = 1500

// Generate makes the program of a seed, which is the same on every machine.
func Generate(seed uint64) randprog.Program {
	g := &generator{rand: rand.New(rand.NewPCG(seed, 1))}
	g.room = g.between(80, 600)
	g.types = []*typ{intType, intType, floatType, boolType, unitType}
	for range g.between(3, 9) {
		g.types = append(g.types, g.newType())
	}
	budget := programBudget
	c := context{depth: g.between(3, 5), budget: &budget, hasEffects: true}

	// What is read is what a compiler cannot know.
	text := fmt.Sprintf("(* Random program %d. *)\n%s", seed, prelude)
	text += "let given = read_int () in\nlet measured = read_float () in\n"
	c.variables = []variable{{"given", intType}, {"measured", floatType}}
	for g.room > 0 {
		text += g.step(&c) + "\n"
	}
	for _, v := range c.variables {
		text += g.show(c, v.name, v.of) + ";\n"
	}
	input := fmt.Sprintf("%d %d.%d\n", g.between(-20, 20), g.between(-9, 9), g.between(0, 99))
	return randprog.Program{Source: text + "print_newline ()\n", Input: input}
}

type generator struct {
	rand  *rand.Rand
	room  int // how many more productions the text has room for
	names int
	// types are few, so that a value often finds a use.
	types []*typ
}

// context describes the place being generated.
type context struct {
	variables  []variable
	depth      int  // how much deeper expressions may nest
	budget     *int // what the function around it may still spend
	hasEffects bool // whether it may print and assign
}

type variable struct {
	name string
	of   *typ
}

// operand is the context for a part whose order of evaluation is open.
func (c context) operand() context {
	c.hasEffects = false
	return c.deeper()
}

func (c context) deeper() context {
	c.depth--
	return c
}

func (c context) spend(cost int) bool {
	if cost > *c.budget {
		return false
	}
	*c.budget -= cost
	return true
}

func (g *generator) between(low, high int) int { return low + g.rand.IntN(high-low+1) }

func (g *generator) oneIn(n int) bool { return g.rand.IntN(n) == 0 }

func pick[T any](g *generator, choices ...T) T { return choices[g.rand.IntN(len(choices))] }

func (g *generator) fresh(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

// declare adds a variable. At times it hides another, but none of those to keep.
func (g *generator) declare(c *context, of *typ, keep ...string) string {
	name := g.fresh("v")
	if len(c.variables) > 0 && g.oneIn(10) {
		old := pick(g, c.variables...).name
		if strings.HasPrefix(old, "v") && !slices.Contains(keep, old) {
			name = old
		}
	}
	c.variables = slices.DeleteFunc(slices.Clone(c.variables), func(v variable) bool { return v.name == name })
	c.variables = append(c.variables, variable{name, of})
	return name
}

// declareAll gives the names of some parameters, or of the parts of a tuple.
func (g *generator) declareAll(c *context, types []*typ) (names []string) {
	for _, of := range types {
		names = append(names, g.declare(c, of, names...))
	}
	return names
}

// step gives a declaration or a statement, up to its `in` or its `;`.
func (g *generator) step(c *context) string {
	g.room--
	of := pick(g, g.types...)
	switch {
	case c.hasEffects && g.oneIn(3):
		return g.statement(c.deeper()) + ";"
	case of.kind == functionKind && !g.oneIn(3):
		name, definition := g.function(c.deeper(), of)
		c.variables = append(slices.Clip(c.variables), variable{name, of})
		return definition
	case of.kind == tupleKind && g.oneIn(2):
		value := g.expression(c.deeper(), of)
		return fmt.Sprintf("let (%s) = %s in", strings.Join(g.declareAll(c, of.parts), ", "), value)
	}
	value := g.expression(c.deeper(), of)
	return fmt.Sprintf("let %s = %s in", g.declare(c, of), value)
}

func (g *generator) statement(c context) string {
	v := pick(g, c.variables...)
	if v.of.kind == arrayKind && !g.oneIn(4) {
		return fmt.Sprintf("%s.(%s) <- %s", v.name, g.index(c, v.of), g.expression(c.operand(), v.of.element))
	}
	if g.oneIn(2) {
		return g.show(c, v.name, v.of)
	}
	of, name := pick(g, g.types...), g.fresh("shown")
	return fmt.Sprintf("(let %s = %s in %s)", name, g.expression(c, of), g.show(c, name, of))
}

// show prints all that can be seen of a value, which must be free of effects.
func (g *generator) show(c context, value string, of *typ) string {
	switch of.kind {
	case intKind:
		return "show " + value
	case floatKind:
		return "show_float " + value
	case boolKind:
		return fmt.Sprintf("print_byte (if %s then 84 else 70)", value)
	case arrayKind:
		return g.show(c, fmt.Sprintf("%s.(%d)", value, g.rand.IntN(of.length)), of.element)
	case tupleKind:
		var names, shown []string
		for _, part := range of.parts {
			name := g.fresh("part")
			names, shown = append(names, name), append(shown, g.show(c, name, part))
		}
		return fmt.Sprintf("(let (%s) = %s in %s)", strings.Join(names, ", "), value, strings.Join(shown, "; "))
	case functionKind:
		if !c.spend(of.cost) {
			return "()"
		}
		c.depth = 1
		name := g.fresh("result")
		return fmt.Sprintf("(let %s = %s %s in %s)", name, value, g.arguments(c, of.parts), g.show(c, name, of.element))
	}
	return value
}
