package randprog

import "fmt"

// loopCost is a guess at one turn of a loop, for deciding how many turns the budget allows.
const loopCost = 25

// enterLoop sets the context for the body of a loop of at most so many turns.
func (g *generator) enterLoop(turns int, counter variable) {
	g.bind(counter)
	g.repeats *= max(turns, 1)
	g.inLoop = true
	g.quiet = g.quiet || g.oneIn(2)
	g.spend(3)
}

// span picks the range of a counter: most start near 0, some touch the ends of the integers.
func (g *generator) span() (low, high int) {
	turns := pick(g, 1, 2, 3, 4, 5, g.between(6, 20))
	for turns > 1 && !g.affords(turns*loopCost) {
		turns /= 2
	}
	low = pick(g, 0, 0, 0, 1, 1, g.between(-4, 4), maxInt-turns+1, minInt, min(g.number(), maxInt-turns))
	return low, low + turns - 1
}

func (g *generator) forLoop() string {
	low, high := g.span()
	i, before := g.name("i"), ""
	from, to := g.disguise(low), g.disguise(high)
	outer, nested := g.variableWhere(func(v variable) bool { return v.counter && low <= v.low && v.high <= high+1 })
	switch {
	case nested && g.oneIn(2):
		from = outer.name
	case nested && low > minInt && g.oneIn(2):
		to = outer.name + " - 1"
	case g.oneIn(5): // the body may assign the bound, which has been read already
		bound := g.accumulator()
		before, to = bound+" := "+to, bound
	case g.oneIn(8):
		to = sequence(g.statement(), to)
	}
	g.enterLoop(high-low+1, known(i, low, high))
	loop := fmt.Sprintf("for %s := %s to %s do %s", i, from, to, g.body())
	if before != "" {
		return sequence(before, loop)
	}
	return loop
}

func (g *generator) whileLoop() string {
	low, high := g.span()
	return g.countWith(g.name("w"), low, high, g.body)
}

// countWith makes a while loop whose counter goes up or down within a range.
func (g *generator) countWith(w string, low, high int, body func() string) string {
	step := pick(g, 1, 1, 1, 2, 3)
	turns := (high-low)/step + 1
	start, end, tests := low, high, []string{"<", "<="}
	if g.oneIn(3) {
		start, end, step, tests = high, low, -step, []string{">", ">="}
	}
	// A counter that wraps on its last step can be stopped only by its exact value.
	after := start + turns*step
	test := binary(w, "<>", g.disguise(after))
	if minInt <= after && after <= maxInt {
		test = pick(g, test, binary(w, tests[0], g.disguise(after)), binary(w, tests[1], g.disguise(end)))
	}
	outside := g.context
	if g.oneIn(5) {
		g.repeats *= turns
		test += " & " + g.condition()
		g.context = outside
	}
	g.enterLoop(turns, known(w, low, high))
	advance := w + " := " + plus(w, step)
	loop := fmt.Sprintf("while %s do %s", test, sequence(body(), advance))
	if g.oneIn(5) {
		loop = "while 1 do " + sequence(body(), advance, fmt.Sprintf("if %s = %s then break", w, g.disguise(after)))
	}
	g.context = outside
	return let([]string{"var " + w + " := " + g.disguise(start)}, []string{loop, g.observe(w)})
}

// sweep loops over an array up to its very ends, and when it takes a risk one step further.
func (g *generator) sweep() string {
	array, ok := g.variableWhere(func(v variable) bool { return v.slot.isArray() && g.affords(v.slot.length*loopCost) })
	if !ok {
		return ""
	}
	t, i := array.slot.typ, g.name("i")
	first, margin := 0, 1
	if t.length > 2 {
		first, margin = pick(g, 0, 0, 1), pick(g, 1, 1, 2)
	}
	element := func() string { return array.name + "[" + plus(i, pick(g, 0, -first, margin-1)) + "]" }
	body := func() string {
		steps := []string{
			element() + " := " + g.expression(*t.element),
			element() + " := " + element(),
			fmt.Sprintf("%s := %[1]s * 5 + %s", g.accumulator(), digest(element(), *t.element)),
			g.statement(),
		}
		if *t.element == intSlot {
			steps[1] += " " + g.operator() + " " + binary(i, "*", g.intVariable())
		}
		g.rand.Shuffle(len(steps), func(i, j int) { steps[i], steps[j] = steps[j], steps[i] })
		return sequence(steps[:g.between(1, len(steps))]...)
	}
	low, high := first, t.length-margin
	if g.risks() {
		low, high = low-pick(g, 0, 0, 1), high+1
	}
	if g.oneIn(4) {
		return g.countWith(i, low, high, body)
	}
	g.enterLoop(high-low+1, known(i, first, t.length-margin))
	return fmt.Sprintf("for %s := %s to %s do %s", i, literal(low), pick(g, plus(t.size, high-t.length), literal(high)), body())
}

// walk follows the links of a list. It counts its steps, as the list may be a ring.
func (g *generator) walk() string {
	const longest = 5
	list, ok := g.variableWhere(func(v variable) bool {
		return v.slot.isRecord() && v.slot.fields[len(v.slot.fields)-1].slot == slot{v.slot.typ, true}
	})
	if !ok || !g.affords(longest*loopCost) {
		return ""
	}
	p, i := g.name("p"), g.name("i")
	g.enterLoop(longest, known(i, 1, longest))
	step := pick(g, g.observe(p+".key"), fmt.Sprintf("%s.key := %[1]s.key + %s", p, i))
	body := sequence("if "+p+" = nil then break", step, g.statement(), p+" := "+p+".next")
	return let([]string{"var " + p + " := " + list.name}, []string{fmt.Sprintf("for %s := 1 to %d do %s", i, longest, body)})
}
