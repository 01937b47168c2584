// Package randprog makes random Tiger programs that are well typed and that end.
//
// A program ends because every loop has a known trip count and every recursion a depth
// parameter; the generator adds up what they cost, and stops at a budget. Run-time faults are
// rare because it tracks which records may be nil, how long arrays are at least, and the
// range of every counter. It never works out what a program prints: that takes an interpreter.
//
// The choices favour what optimisers get wrong: a value used again after a hidden store,
// an index at the very edge of its array, a fault in a loop that never runs.
package randprog

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Program is a Tiger program and the standard input to give it.
type Program struct {
	Source, Input string
	// MayFault is false if the program is sure to run to its end.
	MayFault bool
}

// Generate makes the program of a seed, which is the same on every machine.
func Generate(seed uint64) Program {
	g := &generator{rand: rand.New(rand.NewPCG(seed, 0)), taste: map[string]int{}}
	g.room = g.between(60, 700)
	g.context = context{depth: g.between(3, 6), repeats: 1, account: &account{budget: programBudget}}
	source := fmt.Sprintf("/* Random program %d. */\n%s\n", seed, g.program())
	return Program{Source: source, Input: g.input(), MayFault: g.reckless}
}

// programBudget is roughly how many expressions a program may evaluate.
const programBudget = 12000

type generator struct {
	rand *rand.Rand
	// taste scales the weight of each production for this program. Programs that lack some
	// features and abound in others find more faults than programs that are all alike.
	taste    map[string]int
	reckless bool // whether code that runs may fault
	room     int  // how many more productions the text has room for
	names    int
	types    []*typ // the declared ones
	context
}

// context describes the place being generated. Productions change it, and choose restores it.
type context struct {
	variables []variable
	functions []*function
	depth     int  // how much deeper expressions may nest
	repeats   int  // how often the place runs, at most, in one call of its function
	inLoop    bool // whether break is allowed
	quiet     bool // no calls and no output, as in the loops that optimisers work hardest on
	dead      bool // the place never runs, though a compiler cannot know
	*account
}

// account is what one call of the function being generated may cost.
type account struct {
	cost, budget int
	recursion    *recursion
	// reentries counts the calls that lead back into the recursion.
	reentries, maxReentries int
}

func (g *generator) spend(cost int)        { g.cost += cost * g.repeats }
func (g *generator) affords(cost int) bool { return g.cost+cost*g.repeats <= g.budget }

// production is one way to make a piece of program. It answers "" if it does not apply here.
type production struct {
	name   string
	weight int
	make   func() string
}

// choose applies a random production, or leaf if none applies or the limits are reached.
func (g *generator) choose(leaf func() string, productions []production) string {
	saved := g.context
	defer func() { g.context = saved }()
	g.spend(1)
	g.depth--
	for tries := 0; tries < 4 && g.depth >= 0 && g.room > 0 && g.affords(10); tries++ {
		text := g.weighted(productions).make()
		if text != "" {
			g.room--
			return text
		}
	}
	return leaf()
}

func (g *generator) weighted(productions []production) production {
	chosen, total := productions[0], 0
	for _, p := range productions {
		scale, known := g.taste[p.name]
		if !known {
			scale = pick(g, 0, 1, 2, 2, 2, 6)
			g.taste[p.name] = scale
		}
		total += p.weight * scale
		if total > 0 && g.rand.IntN(total) < p.weight*scale {
			chosen = p
		}
	}
	return chosen
}

// risks decides whether to leave out a precaution against a run-time fault.
func (g *generator) risks() bool {
	return g.dead && g.oneIn(2) || g.reckless && g.oneIn(40)
}

func (g *generator) oneIn(n int) bool          { return g.rand.IntN(n) == 0 }
func (g *generator) between(low, high int) int { return low + g.rand.IntN(high-low+1) }

func pick[T any](g *generator, choices ...T) T { return choices[g.rand.IntN(len(choices))] }

// pickWhere picks one of the items that fit. It leans towards the last, which in a scope are
// the innermost, so that neighbouring statements work on the same few variables.
func pickWhere[T any](g *generator, items []T, fits func(T) bool) (item T, ok bool) {
	fitting := slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !fits(item) })
	if len(fitting) == 0 {
		return item, false
	}
	if g.oneIn(2) {
		fitting = fitting[max(0, len(fitting)-3):]
	}
	return pick(g, fitting...), true
}

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

// prelude reads a 0 that no compiler can foresee, and defines a concat that bounds lengths.
const prelude = `var zero := ord(getchar()) - ord("0")
var sum := 0
function show(n: int) = (printi(n); print(" "))
function join(a: string, b: string): string = if size(a) + size(b) > 20 then b else concat(a, b)`

func (g *generator) program() string {
	declarations := append([]string{prelude}, g.declareTypes()...)
	g.bind(known("zero", 0, 0))
	first := len(g.variables)
	for _, t := range append([]*typ{intType, intType, stringType}, g.types...) {
		declarations = append(declarations, g.declareVariable(slot{typ: t}))
	}
	g.reckless = g.oneIn(3) // not before now, or the program would end before it began
	// Functions get two thirds of the text, and the body the rest.
	reserved := g.room / 3
	g.room -= reserved
	for range g.between(1, 8) {
		declarations = append(declarations, g.declaration())
	}
	g.room = max(g.room, 0) + reserved
	body := append(g.callEach(g.functions), g.statements(g.between(2, 8))...)
	g.rand.Shuffle(len(body), func(i, j int) { body[i], body[j] = body[j], body[i] })
	body = append(body, g.revealAll(g.variables[first:])...)
	return let(declarations, append(body, "show(sum)", `print("\n")`))
}

func (g *generator) input() string {
	input := []byte{'0'}
	for range g.between(0, 12) {
		input = append(input, pick(g, 0, '\n', 255, byte(g.between(' ', '~')), byte(g.between('0', '9'))))
	}
	return string(input)
}

func indent(text string) string { return "  " + strings.ReplaceAll(text, "\n", "\n  ") }

func let(declarations, body []string) string {
	return "let\n" + indent(strings.Join(declarations, "\n")) + "\nin\n" + indent(strings.Join(body, ";\n")) + "\nend"
}

func sequence(steps ...string) string {
	line := strings.Join(steps, "; ")
	if len(line) < 70 && !strings.Contains(line, "\n") {
		return "(" + line + ")"
	}
	return "(\n" + indent(strings.Join(steps, ";\n")) + ")"
}
