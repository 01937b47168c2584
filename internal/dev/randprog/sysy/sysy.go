// Package sysy makes random SysY programs that end, and whose meaning C defines, so that gcc can judge them.
//
// C leaves the order of operands open, so an expression has no effect: only a statement or a condition calls a function
// that has one. Divisors are kept from zero, indexes within their arrays, and floats small where they become ints.
// Infinities and NaNs do arise, and are compared, but are printed as letters.
package sysy

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/nano/nano/internal/dev/randprog"
)

// The types of numbers and of results.
const (
	intType   = "int"
	floatType = "float"
	voidType  = "void"
)

// These are roughly how many expressions one call of a function may evaluate.
const (
	functionBudget = 500
	mainBudget     = 8000
)

// inputs is how many ints, and how many floats, a program reads, so that the optimiser cannot work its answer out.
const inputs = 3

const helpers = `int fit(float x) { if (x > -2e9 && x < 2e9) return x; return 7; }
void show(float x) { if (x - x == 0) putfloat(x); else if (x != x) putch(78); else if (x > 0) putch(73); else putch(105); putch(32); }
`

type generator struct {
	rand      *rand.Rand
	names     int
	floats    int // how many of ten numbers are floats
	functions []*function
	current   *function
	context
}

// context describes the place being generated. A block restores it when it ends.
type context struct {
	variables []variable
	outer     int    // how many of the variables belong to the blocks around this one
	repeats   int    // how often the place runs, at most, in one call of its function
	step      string // what a continue must do first; it is empty outside a loop
}

// variable is a number, or with dimensions an array. A parameter has at least as many rows as its first dimension says.
type variable struct {
	name, base string
	dimensions []int
	isConstant bool
	// isShared says that a caller would see a change to it.
	isShared bool
	// below, unless it is 0, says that only its loop or its call sets it, and that it is from 0 to below - 1.
	below int
}

type function struct {
	name, result string
	params       []variable
	// A pure function has no effect, so an expression may call it.
	isPure       bool
	cost, budget int
}

// Generate makes the program of a seed, which is the same on every machine.
func Generate(seed uint64) randprog.Program {
	g := &generator{rand: rand.New(rand.NewPCG(seed, 0)), current: &function{}}
	g.floats = pick(g, 0, 2, 5, 7)
	var source strings.Builder
	fmt.Fprintf(&source, "// Random program %d.\n%s%s", seed, helpers, longArrays)
	for range g.between(4, 10) {
		source.WriteString(g.global() + "\n")
	}
	for range g.between(1, 6) {
		source.WriteString(g.function())
	}
	source.WriteString(g.main())
	return randprog.Program{Source: source.String(), Input: g.input()}
}

func (g *generator) input() string {
	var text strings.Builder
	for range inputs {
		fmt.Fprintf(&text, "%d\n%s%s ", g.between(-20, 20), pick(g, "", "-"), g.floatLiteral())
	}
	return text.String()
}

// main reads its input, and at its end prints every global.
func (g *generator) main() string {
	g.current, g.repeats = &function{result: voidType, budget: mainBudget}, 1
	globals := slices.Clone(g.variables)
	var lines []string
	for range inputs {
		lines = append(lines, g.read(intType))
		if g.floats > 0 {
			lines = append(lines, g.read(floatType))
		} else {
			lines = append(lines, "while (getch() != 32) ;")
		}
	}
	g.outer = len(g.variables)
	lines = append(lines, g.block(g.between(6, 16), 3))
	for _, v := range globals {
		lines = append(lines, g.printAll(v))
	}
	lines = append(lines, printLongArrays(), "return "+g.expression(intType, 2)+";")
	return "int main() " + braces(lines) + "\n"
}

func (g *generator) read(base string) string {
	v := variable{name: g.fresh("in"), base: base}
	g.variables = append(g.variables, v)
	return fmt.Sprintf("%s %s = get%[1]s();", base, v.name)
}

func (g *generator) spend(cost int)        { g.current.cost += cost * g.repeats }
func (g *generator) affords(cost int) bool { return g.current.cost+cost*g.repeats <= g.current.budget }

func (g *generator) fresh(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func (g *generator) base() string {
	if g.rand.IntN(10) < g.floats {
		return floatType
	}
	return intType
}

// find picks a variable in scope that passes a test. It favours the nearer ones.
func (g *generator) find(fits func(variable) bool) (variable, bool) {
	var found []variable
	for _, v := range g.variables {
		if fits(v) {
			found = append(found, v)
		}
	}
	if len(found) == 0 {
		return variable{}, false
	}
	return found[max(g.rand.IntN(len(found)), g.rand.IntN(len(found)))], true
}

func (g *generator) mayAssign(v variable) bool {
	if v.isShared && g.current.isPure {
		return false
	}
	return !v.isConstant && v.below == 0
}

func braces(lines []string) string {
	return "{\n  " + strings.ReplaceAll(strings.Join(lines, "\n"), "\n", "\n  ") + "\n}"
}

func (g *generator) oneIn(n int) bool          { return g.rand.IntN(n) == 0 }
func (g *generator) between(low, high int) int { return low + g.rand.IntN(high-low+1) }

func pick[T any](g *generator, choices ...T) T { return choices[g.rand.IntN(len(choices))] }
