// Package randcfg makes random programs in the dialect cfg that mix words and floats, to try the back end on its own.
// They have more live values and more arguments than any target has registers, tail calls, and some very large frames.
// Each writes the bits of the values that it computes.
package randcfg

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

const (
	word = "word"
	f32  = "f32"
	f64  = "f64"
)

var kinds = []string{word, f32, f64}

// variable is a temporary, or a function with the kind of its result.
type variable struct{ name, kind string }

type function struct {
	variable
	params []variable
}

type generator struct {
	*rand.Rand
	out       strings.Builder
	functions []function // those that are finished, which the next may call
	temps     []variable
	locals    int // how many the function has numbered
}

// Program gives the text of the program for a seed.
func Program(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.printf("(program [\n")
	for i := range 4 {
		g.function(i + 1)
	}
	g.printf("(function main (at 1 1) [] 0 [(block start.1 [\n")
	g.temps, g.locals = nil, 1
	for _, f := range g.functions {
		result := g.newVariable(f.kind)
		g.printf("(move-call %s %s)\n", result.name, g.call(f))
		g.show(result)
	}
	g.printf("(do-call sys.exit [(const 0)])] (unreachable))])\n")
	g.out.WriteString(onBadAddress + showWord + showFloat + strings.ReplaceAll(strings.ReplaceAll(showFloat, f32, f64), "(const 4)", "(const 8)"))
	g.printf("] [(space shown 8) (space cells 64)])\n")
	return g.out.String()
}

// onBadAddress is what the start-up code for Linux calls on SIGSEGV.
const onBadAddress = "(function on.bad_address (at 0 0) [] 0 [(block start.1 [(do-call sys.exit [(const 1)])] (unreachable))])\n"

// These write a value's bits. Machines differ in the NaN that they make, so each NaN is shown as a question mark.
const (
	showWord = `(function show-word (at 1 1) [x.1] 0 [
  (block start.2 [(store shown (address shown) (temp x.1)) (do-call sys.write [(const 1) (address shown) (const 4)])] (leave))])
`
	showFloat = `(function show-f32 (at 1 1) [x:f32.1] 0 [
  (block start.2 [] (branch (ne (ne-f32 (temp x:f32.1) (temp x:f32.1)) (const 0)) nan.3 number.4))
  (block nan.3 [] (tail-call show-word [(const 63)]))
  (block number.4 [(store-f32 shown (address shown) (temp x:f32.1)) (do-call sys.write [(const 1) (address shown) (const 4)])] (leave))])
`
)

func (g *generator) printf(format string, args ...any) { fmt.Fprintf(&g.out, format, args...) }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func spell(name, kind string, number int) variable {
	if kind != word {
		name += ":" + kind
	}
	return variable{fmt.Sprintf("%s.%d", name, number), kind}
}

func (g *generator) newVariable(kind string) variable {
	g.locals++
	return spell("v", kind, g.locals)
}

func (g *generator) function(number int) {
	const blocks = 5
	f := function{variable: spell("f", pick(g, kinds...), number)}
	g.temps, g.locals = nil, blocks+2 // the labels and the counter come first
	var names []string
	for range pick(g, 0, 2, 5, 12, 30) {
		param := g.newVariable(pick(g, kinds...))
		f.params = append(f.params, param)
		names = append(names, param.name)
	}
	g.temps = append(g.temps, f.params...)
	counter := fmt.Sprint("turns.", blocks+2)
	g.printf("(function %s (at 1 1) [%s] %d [\n", f.name, strings.Join(names, " "), pick(g, 0, 0, 4, 70000))
	g.printf("(block b.1 [(move %s (const 2))\n", counter)
	for range pick(g, 1, 6, 45) {
		temp := g.newVariable(pick(g, kinds...))
		g.printf("(move %s %s)\n", temp.name, g.expression(temp.kind, 1))
		g.temps = append(g.temps, temp)
	}
	g.printf("] (jump b.2))\n")
	for b := 2; b < blocks; b++ {
		g.printf("(block b.%d [\n", b)
		for range pick(g, 1, 1, 4) {
			g.statement()
		}
		g.printf("] (branch %s b.%d b.%d))\n", g.test(), min(b+2, blocks), b+1)
	}
	g.printf("(block b.%d [(move %s (sub (temp %[2]s) (const 1)))] (branch (gt (temp %[2]s) (const 0)) b.2 b.%d))\n", blocks, counter, blocks+1)
	g.printf("(block b.%d [\n", blocks+1)
	g.finish(f)
	g.functions = append(g.functions, f)
}

// finish shows the temporaries, which keeps them all alive until then, and leaves the function.
func (g *generator) finish(f function) {
	isLeaf := len(g.functions) == 0
	result := g.expression(f.kind, 2)
	for _, temp := range g.temps {
		if isLeaf && temp.kind == f.kind {
			result = fmt.Sprintf("(sub%s (temp %s) %s)", suffix(f.kind), temp.name, result)
		} else if !isLeaf {
			g.show(temp)
		}
	}
	exit := "(return " + result + ")"
	for _, callee := range g.functions {
		if callee.kind == f.kind && g.IntN(2) == 0 {
			exit = "(tail-call " + g.call(callee) + ")"
		}
	}
	g.printf("] %s)])\n", exit)
}

func (g *generator) show(v variable) { g.printf("(do-call show-%s [(temp %s)])\n", v.kind, v.name) }

func (g *generator) call(f function) string {
	var args []string
	for _, param := range f.params {
		args = append(args, g.expression(param.kind, g.IntN(2)))
	}
	return f.name + " [" + strings.Join(args, " ") + "]"
}

func (g *generator) statement() {
	target := pick(g, g.temps...)
	switch g.IntN(6) {
	case 0:
		g.printf("(store%s cells %s %s)\n", suffix(target.kind), g.cell(target.kind), g.expression(target.kind, 1))
		return
	case 1:
		for _, f := range g.functions {
			if f.kind == target.kind {
				g.printf("(move-call %s %s)\n", target.name, g.call(f))
				return
			}
		}
	}
	g.printf("(move %s %s)\n", target.name, g.expression(target.kind, g.IntN(3)))
}

// suffix ends the name of a form for a kind.
func suffix(kind string) string {
	if kind == word {
		return ""
	}
	return "-" + kind
}

// cell gives an address for a kind. One of the doubles is not at a multiple of 8.
func (g *generator) cell(kind string) string {
	offsets := map[string][]int{word: {0}, f32: {4, 8}, f64: {16, 28}}
	return fmt.Sprintf("(add (address cells) (const %d))", pick(g, offsets[kind]...))
}

func (g *generator) test() string {
	return fmt.Sprintf("(%s %s (const 0))", pick(g, "eq", "ne"), g.comparison(0))
}

func (g *generator) comparison(depth int) string {
	kind := pick(g, f32, f64)
	return fmt.Sprintf("(%s-%s %s %s)", pick(g, "eq", "ne", "lt", "le", "gt", "ge"), kind, g.expression(kind, depth), g.expression(kind, depth))
}

func (g *generator) expression(kind string, depth int) string {
	if depth == 0 {
		return g.leaf(kind)
	}
	depth--
	choice := g.IntN(7)
	switch {
	case choice == 0:
		return fmt.Sprintf("(load%s cells %s)", suffix(kind), g.cell(kind))
	case kind == word && choice <= 2:
		return g.comparison(depth)
	case kind == word && choice <= 4:
		from := pick(g, f32, f64)
		return fmt.Sprintf("(%s-to-int %s)", from, g.expression(from, depth))
	case kind == word:
		return fmt.Sprintf("(%s %s %s)", pick(g, "add", "sub", "mul"), g.expression(word, depth), g.expression(word, depth))
	case choice == 1:
		return fmt.Sprintf("(int-to-%s %s)", kind, g.expression(word, depth))
	case choice == 2:
		other := map[string]string{f32: f64, f64: f32}[kind]
		return fmt.Sprintf("(%s-to-%s %s)", other, kind, g.expression(other, depth))
	case choice == 3:
		return fmt.Sprintf("(%s-%s %s)", pick(g, "neg", "abs", "sqrt"), kind, g.expression(kind, depth))
	}
	return fmt.Sprintf("(%s-%s %s %s)", pick(g, "add", "sub", "mul", "div"), kind, g.expression(kind, depth), g.expression(kind, depth))
}

func (g *generator) leaf(kind string) string {
	for range min(len(g.temps), 3) {
		temp := pick(g, g.temps...)
		if temp.kind == kind {
			return "(temp " + temp.name + ")"
		}
	}
	switch {
	case kind == word:
		return fmt.Sprintf("(const %d)", pick(g, 0, 1, -7, 16777217, -2147483648, 2147483647))
	case g.IntN(3) == 0:
		edge := pick(g, "0.0", "-0.0", "1.0", "1e-42", "2147483647.5", "-2147483648.5", "3e9", "+inf.0", "-inf.0", "+nan.0")
		return fmt.Sprintf("(const-%s %s)", kind, edge)
	}
	return fmt.Sprintf("(const-%s %.3f)", kind, 100*g.NormFloat64())
}
