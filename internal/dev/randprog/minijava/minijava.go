// Package minijava makes random MiniJava programs that Java accepts and that end.
//
// Fields and methods draw on a few names, so hiding and overriding are common. A program ends because a method calls only
// those of lower rank, or its own with a smaller depth, and every loop has a bound. Faults are rare because a local is never
// null, a field is used only once a flag says that it is set, and every array has at least minLength elements.
package minijava

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/nano/nano/internal/dev/randprog"
)

const (
	minLength, maxLength = 4, 24 // of an array
	maxRecursion         = 3
	// The budgets are roughly how many expressions a call may evaluate.
	methodBudget, programBudget = 1500, 20000
)

// Generate makes the program of a seed, which is the same on every machine.
func Generate(seed uint64) randprog.Program {
	g := &generator{rand: rand.New(rand.NewPCG(seed, 0))}
	g.isReckless = g.oneIn(4)
	g.declareClasses()
	for rank := range g.between(3, 9) {
		g.declareMethods(rank)
	}
	texts := []string{g.driver()}
	for _, c := range g.classes {
		texts = append(texts, c.String())
	}
	g.rand.Shuffle(len(texts), func(i, j int) { texts[i], texts[j] = texts[j], texts[i] })
	main := "class Main { public static void main(String[] args) { System.out.println(new Driver().run()); } }"
	source := fmt.Sprintf("// Random program %d.\n%s\n\n%s\n", seed, main, strings.Join(texts, "\n\n"))
	return randprog.Program{Source: source, MayFault: g.isReckless}
}

type generator struct {
	rand       *rand.Rand
	isReckless bool // whether the program may fault
	classes    []*class
	// costs has, for each finished rank, the most that a call of a method of that rank may cost.
	costs []int
	// body is the method being written.
	*body
}

func (g *generator) oneIn(n int) bool          { return g.rand.IntN(n) == 0 }
func (g *generator) between(low, high int) int { return low + g.rand.IntN(high-low+1) }

// risks decides whether to leave out a precaution against a fault.
func (g *generator) risks() bool { return g.isReckless && g.oneIn(30) }

func pick[T any](g *generator, choices ...T) T { return choices[g.rand.IntN(len(choices))] }

// pickWhere picks one of the items that fit, if there is one.
func pickWhere[T any](g *generator, items []T, fits func(T) bool) (item T, ok bool) {
	fitting := slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !fits(item) })
	if len(fitting) == 0 {
		return item, false
	}
	return pick(g, fitting...), true
}

func block(lines ...string) string {
	if len(lines) == 0 {
		return "{}"
	}
	return "{\n    " + strings.ReplaceAll(strings.Join(lines, "\n"), "\n", "\n    ") + "\n}"
}

func printLine(value string) string { return "System.out.println(" + value + ");" }
