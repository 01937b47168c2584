package randprog

import (
	"fmt"
	"strings"
)

func (g *generator) statements(n int) []string {
	steps := make([]string, n)
	for i := range steps {
		steps[i] = g.statement()
	}
	return steps
}

func (g *generator) body() string { return sequence(g.statements(g.between(1, 3))...) }

// statement makes an expression with no value.
func (g *generator) statement() string {
	return g.choose(g.update, []production{
		{"assignment", 8, g.assignment},
		{"update", 5, g.update},
		{"output", 4, g.output},
		{"call statement", 6, func() string { return g.discard(g.pickCallee(func(*function) bool { return true })) }},
		{"if then", 3, func() string { return fmt.Sprintf("if %s then %s", g.condition(), g.body()) }},
		{"if then else", 3, func() string { return fmt.Sprintf("if %s then %s else %s", g.condition(), g.body(), g.body()) }},
		{"block", 3, func() string { return g.block(slot{}) }},
		{"break", 3, g.leave},
		{"for", 5, g.forLoop},
		{"while", 3, g.whileLoop},
		{"array sweep", 5, g.sweep},
		{"list walk", 2, g.walk},
		{"dead code", 2, g.deadCode},
		{"rotation", 1, g.rotation},
		{"aliased store", 2, g.aliasedStore},
		{"pressure", 1, g.pressure},
		{"unused value", 1, func() string { return sequence(g.typed(g.anySlot()), "()") }},
	})
}

func (g *generator) assignment() string {
	wanted := g.anySlot()
	target, s := g.path(func(s slot) bool { return s.typ == wanted.typ }, true)
	if target == "" {
		return ""
	}
	return target + " := " + g.expression(s)
}

// update changes an integer in a way that keeps its old value in play.
func (g *generator) update() string {
	v := g.accumulator()
	return fmt.Sprintf("%s := %[1]s %s %s", v, pick(g, "+", "-", "* 3 +"), g.integer())
}

func (g *generator) output() string {
	switch {
	case g.quiet || !g.oneIn(3):
		return g.observe(g.integer())
	case g.risks():
		return fmt.Sprintf("if %s then exit(%d)", g.condition(), g.between(0, 9))
	case g.oneIn(6):
		return "flush()"
	default:
		g.spend(printCost)
		return "print(" + g.longString() + ")"
	}
}

func (g *generator) leave() string {
	if !g.inLoop {
		return ""
	}
	exit := "break"
	if g.oneIn(3) {
		exit = sequence(g.statement(), binary(g.integer(), g.operator(), sequence("break", g.integer())), "()")
	}
	return fmt.Sprintf("if %s then %s", g.condition(), exit)
}

// deadCode never runs, and is full of faults that must not be moved out of it.
func (g *generator) deadCode() string {
	g.dead = true
	head := pick(g, "if zero then", "while zero do", "for k := 1 to zero do", "for k := zero to -1 do")
	g.inLoop = g.inLoop || !strings.HasPrefix(head, "if")
	return head + " " + g.body()
}

// rotation moves values round a cycle of variables, which in a loop makes a cycle of phis.
func (g *generator) rotation() string {
	a, b, c := g.accumulator(), g.accumulator(), g.accumulator()
	return fmt.Sprintf("let var k := %s in %[1]s := %s; %[2]s := %s; %[3]s := k end", a, b, c)
}

// aliasedStore writes through two names that may be the same object, and reads the first.
func (g *generator) aliasedStore() string {
	first, ok := g.variableWhere(func(v variable) bool {
		return !v.slot.nullable && (v.slot.isRecord() || v.slot.isArray() && *v.slot.element == intSlot)
	})
	if !ok {
		return ""
	}
	part, alias := ".key", g.name("v")
	if first.slot.isArray() {
		part = fmt.Sprintf("[%d]", g.rand.IntN(first.slot.length))
	}
	value := fmt.Sprintf("if %s then %s else %s", g.condition(), first.name, g.typed(first.slot))
	g.bind(variable{name: alias, slot: first.slot})
	return let([]string{"var " + alias + " := " + value}, []string{
		first.name + part + " := " + g.integer(),
		alias + part + " := " + g.integer(),
		g.observe(first.name + part),
	})
}

// pressure keeps more values alive than any target has registers, across loops and calls.
func (g *generator) pressure() string {
	count, depth := g.between(8, 36), g.depth
	if !g.affords(10 * count) {
		return ""
	}
	var declarations, names []string
	g.depth = 0
	for range count {
		name := g.name("v")
		declarations = append(declarations, fmt.Sprintf("var %s := %s", name, binary(g.integer(), g.operator(), g.integer())))
		names = append(names, name)
		g.bind(variable{name: name, slot: intSlot})
	}
	g.depth, g.room = depth, g.room-count
	g.spend(4 * count)
	// Nesting to the right keeps every partial result waiting as well.
	total := strings.Join(names, " - (3 * ") + strings.Repeat(")", count-1)
	return let(declarations, append(g.statements(g.between(1, 4)), g.observe("("+total+")")))
}
