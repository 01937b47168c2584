package randprog

import (
	"fmt"
	"slices"
)

type variable struct {
	name string
	slot slot
	// A counter is never assigned or shadowed by random code, so it stays from low to high.
	counter   bool
	low, high int
}

func known(name string, low, high int) variable {
	return variable{name: name, slot: intSlot, counter: true, low: low, high: high}
}

// bind brings a variable into scope, hiding any other of its name.
func (g *generator) bind(v variable) {
	others := slices.DeleteFunc(slices.Clone(g.variables), func(old variable) bool { return old.name == v.name })
	g.variables = append(others, v)
}

func (g *generator) variableWhere(fits func(variable) bool) (variable, bool) {
	return pickWhere(g, g.variables, fits)
}

// intVariable picks any integer variable. There is always one, zero.
func (g *generator) intVariable() string {
	v, _ := g.variableWhere(func(v variable) bool { return v.slot == intSlot })
	return v.name
}

// accumulator picks an integer variable that may be assigned.
func (g *generator) accumulator() string {
	if v, ok := g.variableWhere(func(v variable) bool { return v.slot == intSlot && !v.counter }); ok {
		return v.name
	}
	return "sum"
}

func (g *generator) declareVariable(s slot) string {
	v, value := variable{name: g.name("v"), slot: s}, g.expression(s)
	if g.oneIn(12) {
		// Only a variable of the same type is shadowed, so that a name in hand stays well typed.
		if old, ok := g.variableWhere(func(old variable) bool { return old.slot == s && !old.counter }); ok {
			v.name = old.name
		}
	}
	g.bind(v)
	switch {
	case g.oneIn(15):
		alias := g.name("alias")
		return fmt.Sprintf("type %s = %s\nvar %s: %[1]s := %[4]s", alias, s.name, v.name, value)
	case s.nullable || g.oneIn(4):
		return fmt.Sprintf("var %s: %s := %s", v.name, s.name, value)
	default:
		return fmt.Sprintf("var %s := %s", v.name, value)
	}
}

// path makes a variable, field or element whose slot fits, or "" if it finds none.
func (g *generator) path(fits func(slot) bool, assignable bool) (string, slot) {
	throughHeap := g.oneIn(2)
	for try := range 8 {
		v, _ := g.variableWhere(func(variable) bool { return true })
		if fits(v.slot) && (!assignable || !v.counter) && (!throughHeap || try > 3) {
			return v.name, v.slot
		}
		// The route is settled before any index is made, so that a dead end costs nothing.
		route := g.route(v.slot, fits)
		if route != nil {
			return g.follow(v, route), route[len(route)-1].slot
		}
	}
	return "", slot{}
}

// route walks at random from a slot to one that fits. A nameless field is an array's element.
func (g *generator) route(from slot, fits func(slot) bool) []field {
	var route []field
	for len(route) < 3 && (!from.nullable || g.risks()) {
		switch {
		case from.isArray():
			route = append(route, field{slot: *from.element})
		case from.isRecord():
			route = append(route, pick(g, from.fields...))
		default:
			return nil
		}
		from = route[len(route)-1].slot
		if fits(from) {
			return route
		}
	}
	return nil
}

func (g *generator) follow(v variable, route []field) string {
	text, at := v.name, v.slot
	for _, step := range route {
		g.spend(2)
		if step.name == "" {
			text += "[" + g.index(at.typ) + "]"
		} else {
			text += "." + step.name
		}
		at = step.slot
	}
	return text
}

// index makes an index into an array of type t.
func (g *generator) index(t *typ) string {
	if g.risks() {
		return pick(g, t.size, "-1", g.intVariable(), g.intVariable()+" + 1", "1073741824", literal(minInt))
	}
	leaf := func() string {
		index := g.affineIndex(t)
		if index != "" && !g.oneIn(6) {
			return index
		}
		return pick(g, "0", t.size+" - 1", fmt.Sprint(g.rand.IntN(t.length)))
	}
	return g.choose(leaf, []production{
		{"plain index", 6, leaf},
		{"clamped index", 1, func() string {
			return fmt.Sprintf("let var k := %s in if k < 0 | k >= %s then 0 else k end", g.integer(), t.size)
		}},
		{"remainder index", 1, func() string {
			return fmt.Sprintf("let var k := %s var r := k - k / %[2]s * %[2]s in if r < 0 then -r else r end",
				g.integer(), pick(g, t.size, fmt.Sprint(t.length)))
		}},
		{"index with an effect", 1, func() string { return sequence(g.statement(), leaf()) }},
	})
}

// affineIndex maps the range of a counter into an array, often so that it touches an end.
func (g *generator) affineIndex(t *typ) string {
	v, ok := g.variableWhere(func(v variable) bool { return v.counter && v.low < v.high && v.high-v.low < t.length })
	if !ok {
		return ""
	}
	stride := g.between(1, min(3, (t.length-1)/(v.high-v.low)))
	slack := t.length - 1 - stride*(v.high-v.low)
	index := plus(v.name, -v.low)
	switch {
	case 0 <= v.low && v.high < t.length && g.oneIn(2):
		return v.name
	case stride > 1:
		index = fmt.Sprintf("%d * %s", stride, index)
	}
	if g.oneIn(4) {
		return fmt.Sprintf("%s - 1 - %s", t.size, index)
	}
	if inner, ok := g.variableWhere(func(v variable) bool { return v.counter && 0 <= v.low && v.high <= slack }); ok && g.oneIn(2) {
		return index + " + " + inner.name
	}
	return plus(index, pick(g, 0, slack, g.between(0, slack)))
}

// revealAll makes the values of variables count towards the output. It passes over a few,
// so that there are dead variables too.
func (g *generator) revealAll(variables []variable) []string {
	var steps []string
	for _, v := range variables {
		if !g.oneIn(8) {
			steps = append(steps, g.reveal(v.name, v.slot, 2))
		}
	}
	return steps
}

// reveal makes a path's value count towards the output, down to some depth.
func (g *generator) reveal(path string, s slot, depth int) string {
	g.spend(5)
	switch {
	case s == intSlot:
		return g.observe(path)
	case s == stringSlot && !g.quiet:
		return "print(" + path + ")"
	case s == stringSlot:
		return g.observe("size(" + path + ")")
	case s.nullable:
		return fmt.Sprintf("(if %s <> nil then %s)", path, g.reveal(path, slot{typ: s.typ}, 0))
	case s.isRecord():
		steps := []string{g.observe(path + ".key")}
		for _, f := range s.fields[1:] {
			if depth > 0 {
				steps = append(steps, g.reveal(path+"."+f.name, f.slot, depth-1))
			}
		}
		return sequence(steps...)
	case depth < 2 || g.repeats > 1:
		return g.reveal(fmt.Sprintf("%s[%d]", path, g.rand.IntN(s.length)), *s.element, 0)
	default:
		i, saved := g.name("i"), g.context
		defer func() { g.context = saved }()
		g.repeats, g.quiet = s.length, true
		return fmt.Sprintf("(for %s := 0 to %s - 1 do sum := sum * 31 + %s)", i, s.size, digest(path+"["+i+"]", *s.element))
	}
}

// digest is an integer that depends on a path's value.
func digest(path string, s slot) string {
	switch {
	case s == intSlot:
		return path
	case s == stringSlot:
		return fmt.Sprintf("(size(%s) + ord(%[1]s))", path)
	case s.nullable:
		return fmt.Sprintf("(if %s = nil then -1 else %[1]s.key)", path)
	case s.isRecord():
		return path + ".key"
	default:
		return digest(path+"[0]", *s.element)
	}
}

// observe prints an integer, or mixes it into a variable that is revealed later.
func (g *generator) observe(value string) string {
	if !g.quiet && g.repeats < 8 && !g.oneIn(3) {
		g.spend(printCost)
		return "show(" + value + ")"
	}
	return fmt.Sprintf("sum := sum * 31 + %s", value)
}

const printCost = 30
