package randprog

import (
	"fmt"
	"strings"
)

// expression makes a value for a slot. The text needs no parentheses to be an operand.
func (g *generator) expression(s slot) string {
	if s.typ == nil {
		return g.statement()
	}
	// A nil must stand where its type is known, so it is never the result of a larger form.
	if s.nullable && g.oneIn(4) {
		return "nil"
	}
	return g.typed(s)
}

// typed makes an expression other than nil.
func (g *generator) typed(s slot) string {
	productions := []production{
		{"leaf", 10, func() string { return g.leaf(s) }},
		{"call", 6, func() string { return g.callWhere(func(f *function) bool { return s.accepts(f.result) }) }},
		{"if", 3, func() string {
			return fmt.Sprintf("(if %s then %s else %s)", g.condition(), g.typed(s), g.expression(s))
		}},
		{"effect in an operand", 2, func() string { return sequence(g.statement(), g.typed(s)) }},
		{"let", 1, func() string { return g.block(s) }},
	}
	switch s {
	case intSlot:
		productions = append(productions, g.integerProductions()...)
	case stringSlot:
		productions = append(productions, g.stringProductions()...)
	default:
		productions = append(productions, production{"allocation", 6, func() string { return g.fresh(s.typ) }})
	}
	return g.choose(func() string { return g.leaf(s) }, productions)
}

func (g *generator) leaf(s slot) string {
	if !g.oneIn(5) {
		path, _ := g.path(s.accepts, false)
		if path != "" {
			return path
		}
	}
	return g.fresh(s.typ)
}

// fresh makes a literal, a record or an array.
func (g *generator) fresh(t *typ) string {
	switch {
	case t == intType:
		return g.disguise(g.number())
	case t == stringType:
		return pick(g, `""`, `"a"`, `"b"`, `"ab"`, `"abc"`, `"tiger"`, `"tiges"`, `"a\000b"`, `"\255"`, `"\"\\\t\n"`, `"0123456789"`)
	case t.isArray():
		g.spend(t.length)
		size := pick(g, t.size, t.size, fmt.Sprint(t.length), plus(t.size, g.between(1, 3)))
		if g.risks() {
			size = pick(g, "0", t.size+" - 1", g.disguise(-1))
		}
		return fmt.Sprintf("(%s[%s] of %s)", t.name, size, g.expression(*t.element))
	}
	fields := make([]string, len(t.fields))
	for i, f := range t.fields {
		value := "nil"
		if !f.slot.nullable || g.depth > 0 {
			value = g.expression(f.slot)
		} else if v, ok := g.variableWhere(func(v variable) bool { return f.slot.accepts(v.slot) }); ok && g.oneIn(2) {
			value = v.name
		}
		fields[i] = f.name + " = " + value
	}
	return t.name + "{" + strings.Join(fields, ", ") + "}"
}

func (g *generator) str() string { return g.expression(stringSlot) }

// longString makes a string that must not be stored, lest a loop double it without end.
func (g *generator) longString() string {
	if g.oneIn(4) {
		g.spend(printCost)
		return fmt.Sprintf("concat(%s, %s)", g.str(), g.str())
	}
	return g.str()
}

func (g *generator) stringProductions() []production {
	return []production{
		{"join", 5, func() string {
			g.spend(printCost)
			return fmt.Sprintf("join(%s, %s)", g.str(), g.str())
		}},
		{"getchar", 2, func() string { return "getchar()" }},
		{"chr", 3, func() string {
			if g.risks() {
				return "chr(" + pick(g, g.disguise(256), g.disguise(-1), g.intVariable()) + ")"
			}
			return fmt.Sprintf("let var k := %s in chr(if k < 0 then 255 else k - k / 256 * 256) end", g.integer())
		}},
		{"substring", 4, func() string {
			g.spend(printCost)
			part := pick(g, "0, size(s)", "size(s), 0", "0, size(s) / 2", "size(s) / 2, (size(s) + 1) / 2", "0, size(s) > 0")
			if g.risks() {
				part = pick(g, "1, size(s)", "-1, 1", "0, -1", "1, 2147483647", "2, 1")
			}
			return fmt.Sprintf("let var s := %s in substring(s, %s) end", g.str(), part)
		}},
	}
}

// block makes a let that has a value for the slot, or none.
func (g *generator) block(result slot) string {
	outerVariables, outerFunctions := len(g.variables), len(g.functions)
	var declarations []string
	for range g.between(1, 3) {
		declarations = append(declarations, g.declaration())
	}
	body := append(g.statements(g.between(0, 2)), g.callEach(g.functions[outerFunctions:])...)
	body = append(body, g.revealAll(g.variables[outerVariables:])...)
	if result.typ != nil {
		body = append(body, g.typed(result))
	}
	return let(declarations, body)
}

func (g *generator) declaration() string {
	leaf := func() string { return g.declareVariable(g.anySlot()) }
	if g.quiet || g.room <= 0 || g.repeats > 4 || g.oneIn(2) {
		return leaf()
	}
	if g.oneIn(3) {
		return g.declareRecursion()
	}
	return g.declareFunction()
}
