package randprog

import (
	"fmt"
	"slices"
	"strings"
)

type function struct {
	name   string
	params []field
	result slot
	cost   int
	// recursion is the group that the function belongs to, or that it is nested in.
	recursion *recursion
	member    bool // of the group: then its first parameter is the depth
	reentries int  // how many calls of members one call makes directly
}

// recursion is a group of functions that call each other, each time with a smaller depth.
type recursion struct {
	depth    string // the parameter, which has the same name in every member
	maxDepth int    // 0 until the group is complete
}

func (g *generator) signature(result slot) *function {
	f := &function{name: g.name("f"), result: result}
	for range pick(g, 0, 1, 1, 2, 2, 3, 4, 5, g.between(6, 12)) {
		f.params = append(f.params, field{g.name("p"), g.anySlot()})
	}
	return f
}

func (g *generator) anyResult() slot { return pick(g, slot{}, intSlot, g.anySlot(), g.anySlot()) }

// define generates f's body on an account of its own.
func (g *generator) define(f *function, own *account, body func() string) string {
	outside := g.context
	defer func() { g.context = outside }()
	g.account, g.repeats, g.inLoop = own, 1, false
	g.depth = max(g.depth, 2) - 1 + g.rand.IntN(2)
	g.room -= 3
	for i, p := range f.params {
		if f.member && i == 0 {
			g.bind(known(p.name, -1, maxRecursionDepth))
		} else {
			g.bind(variable{name: p.name, slot: p.slot})
		}
	}
	head := fmt.Sprintf("function %s(%s)", f.name, typedNames(f.params))
	if f.result.typ != nil {
		head += ": " + f.result.name
	}
	return head + " =\n" + indent(body())
}

func (g *generator) declareFunction() string {
	f := g.signature(g.anyResult())
	own := &account{budget: g.budget / 6, recursion: g.recursion, maxReentries: min(1, g.maxReentries)}
	text := g.define(f, own, func() string {
		g.quiet = g.oneIn(4)
		return g.functionBody(f)
	})
	f.cost, f.recursion, f.reentries = own.cost+len(f.params), own.recursion, own.reentries
	g.functions = append(slices.Clip(g.functions), f)
	return text
}

func (g *generator) functionBody(f *function) string {
	switch g.rand.IntN(4) {
	case 0: // small, and so fit for inlining
		g.depth = min(g.depth, 2)
		return g.expression(f.result)
	case 1: // shows whether each argument arrived
		return sequence(append(g.revealAll(g.variables[len(g.variables)-len(f.params):]), g.expression(f.result))...)
	default:
		return g.block(f.result)
	}
}

const maxRecursionDepth = 12

func (g *generator) declareRecursion() string {
	group, result := &recursion{depth: g.name("d")}, g.anyResult()
	members := make([]*function, pick(g, 1, 1, 2, 3))
	for i := range members {
		f := g.signature(result)
		f.params = slices.Insert(f.params, 0, field{group.depth, intSlot})
		f.recursion, f.member, f.reentries = group, true, 1
		members[i] = f
	}
	g.functions = append(slices.Clip(g.functions), members...)

	var texts []string
	bodyCost, fanOut := 1, pick(g, 1, 1, 2)
	for _, f := range members {
		own := &account{budget: g.budget / 30, recursion: group}
		texts = append(texts, g.define(f, own, func() string { return g.recursiveBody(f, members, fanOut) }))
		bodyCost = max(bodyCost, own.cost)
	}
	// Go as deep as the budget allows.
	calls := 1 + fanOut
	for group.maxDepth = 1; group.maxDepth < maxRecursionDepth && (1+calls*fanOut)*bodyCost < g.budget/5; group.maxDepth++ {
		calls = 1 + calls*fanOut
	}
	for _, f := range members {
		f.cost, f.reentries = calls*bodyCost, 0
	}
	return strings.Join(texts, "\n")
}

func (g *generator) recursiveBody(f *function, members []*function, fanOut int) string {
	base := g.expression(f.result)
	next := pick(g, members...)
	var step string
	shape := g.rand.IntN(4)
	switch {
	case shape == 0: // wherever calls happen to fall, in nested functions too
		g.maxReentries = fanOut
		step = g.block(f.result)
	case shape == 1 && f.result == intSlot:
		g.maxReentries = fanOut - 1
		step = binary(g.integer(), g.operator(), g.call(next))
	case shape == 2 && f.result.typ == nil:
		g.maxReentries = fanOut - 1
		step = sequence(g.call(next), g.statement())
	default: // a tail call, whose arguments are often the parameters in another order
		g.maxReentries = fanOut - 1
		before := g.statements(g.between(0, 2))
		g.depth = g.rand.IntN(2)
		step = sequence(append(before, g.call(next))...)
	}
	if f.result.typ == nil {
		base = sequence(base) // or an if in it would take the else
	}
	return fmt.Sprintf("if %s <= 0 then %s\nelse %s", f.recursion.depth, base, step)
}

func (g *generator) mayCall(f *function) bool {
	if f.reentries > 0 && (f.recursion != g.recursion || g.reentries+f.reentries*g.repeats > g.maxReentries) {
		return false
	}
	return !g.quiet && g.affords(f.cost)
}

// pickCallee answers nil if no function fits and may be called here.
func (g *generator) pickCallee(fits func(*function) bool) *function {
	f, _ := pickWhere(g, g.functions, func(f *function) bool { return fits(f) && g.mayCall(f) })
	return f
}

func (g *generator) callWhere(fits func(*function) bool) string {
	f := g.pickCallee(fits)
	if f != nil {
		return g.call(f)
	}
	return ""
}

func (g *generator) call(f *function) string {
	g.spend(f.cost)
	g.reentries += f.reentries * g.repeats
	depth := g.depth
	defer func() { g.depth = depth }()
	g.depth = min(depth, 6/max(1, len(f.params)))
	args := make([]string, len(f.params))
	for i, p := range f.params {
		switch {
		case !f.member || i > 0:
			args[i] = g.expression(p.slot)
		case f.recursion.maxDepth == 0:
			args[i] = f.recursion.depth + pick(g, " - 1", " - 1", " - 2")
		default:
			args[i] = g.disguise(g.between(1, f.recursion.maxDepth))
		}
	}
	return f.name + "(" + strings.Join(args, ", ") + ")"
}

// discard calls f, if there is one, as a statement that still makes use of its result.
func (g *generator) discard(f *function) string {
	switch {
	case f == nil:
		return ""
	case f.result.typ == nil:
		return g.call(f)
	case f.result == intSlot:
		return g.observe(g.call(f))
	default:
		return fmt.Sprintf("let var r := %s in %s end", g.call(f), g.reveal("r", f.result, 1))
	}
}

// callEach calls every function that it may, so that few of them go untried.
func (g *generator) callEach(functions []*function) []string {
	var calls []string
	for _, f := range functions {
		if g.mayCall(f) {
			calls = append(calls, g.discard(f))
		}
	}
	return calls
}
