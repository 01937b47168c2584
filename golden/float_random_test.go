package golden

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/blame"
)

// TestRandomFloatPrograms wants the same output after every pass, to the last bit of every float.
func TestRandomFloatPrograms(t *testing.T) {
	t.Parallel()
	count := 3
	if *exhaustive {
		count = 300
	}
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			p := setting{Target: allTargets[seed%len(allTargets)], Opt: 2}.pipeline(t)
			text := randomFloatProgram(uint64(seed))
			start, err := p.Read(t.Context(), diag.NewFile("random.typed", text), "typecheck")
			if err != nil {
				t.Fatal(err)
			}
			report, err := blame.Run(p, start, blame.Options{Stdin: blame.NewTape(strings.NewReader(""))})
			if report.Verdict != nil {
				t.Fatalf("%s\n%s", report.Verdict.Summary(), text)
			}
			if err != nil || report.Agreed.Status != 0 || report.Agreed.Stdout == "" {
				t.Fatalf("it ends with %v, status %d\n%s", err, report.Agreed.Status, text)
			}
		})
	}
}

// floatProgram writes a dump of typed. Types go by their short names: int, f32 and f64.
type floatProgram struct {
	*rand.Rand
	lastID    int
	variables map[string][]string // those in scope, by type
	functions map[string][]string // likewise; each takes a fuel, a double and a single
	arrays    map[string]string   // of 4 elements
	counter   string              // an expression from 0 to 3
}

var floatProgramTypes = []string{"f64", "f32", "int"}

func randomFloatProgram(seed uint64) string {
	g := &floatProgram{
		Rand: rand.New(rand.NewPCG(seed, 14)), counter: "(int 1)",
		variables: map[string][]string{}, functions: map[string][]string{}, arrays: map[string]string{},
	}
	var declarations, shown []string
	for _, of := range floatProgramTypes {
		g.arrays[of] = g.name("array")
		declarations = append(declarations, fmt.Sprintf("(static-array %s (%s-type) 4 (zeroed [(entry 2 %s)]))", g.arrays[of], of, g.constant(of)))
		declarations = append(declarations, g.declare(of, "in-static"), g.declare(of, "in-frame"), g.declare(of, "in-frame"))
	}
	for range 3 {
		declarations = append(declarations, g.function())
	}
	for range 4 {
		shown = append(shown, g.statement(3))
		for _, of := range floatProgramTypes {
			shown = append(shown, showFloat(of, g.place(of)))
		}
	}
	return fmt.Sprintf("; nano 1 dialect=typed after=typecheck\n(program [] (let [\n%s]\n(seq [\n%s])))\n",
		strings.Join(declarations, "\n"), strings.Join(shown, "\n"))
}

func showFloat(of, value string) string {
	if of != "f64" {
		value = fmt.Sprintf("(%s-to-f64 %s)", of, value)
	}
	return fmt.Sprintf("(library print-hex-float (unit-type) [%s])", value)
}

func (g *floatProgram) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *floatProgram) name(spelling string) string {
	g.lastID++
	return fmt.Sprint(spelling, ".", g.lastID)
}

func (g *floatProgram) declare(of, home string) string {
	name := g.name("v")
	g.variables[of] = append(g.variables[of], name)
	return fmt.Sprintf("(variable %s (%s-type) (%s) %s)", name, of, home, g.constant(of))
}

// function writes one that calls itself until its fuel runs out, as its last act or with a sum still to do.
func (g *floatProgram) function() string {
	of, name := g.pick(floatProgramTypes...), g.name("f")
	fuel, x, y := g.name("fuel"), g.name("x"), g.name("y")
	doubles, singles := g.variables["f64"], g.variables["f32"]
	g.variables["f64"], g.variables["f32"] = append(doubles, x, x), append(singles, y, y)
	again := fmt.Sprintf("(call %s [(sub (var %s) (int 1)) %s %s])", name, fuel, g.value("f64", 2), g.value("f32", 2))
	if g.IntN(2) == 0 {
		again = fmt.Sprintf("(%s %s %s)", operatorOn(of, "add"), g.value(of, 1), again)
	}
	body := fmt.Sprintf("(seq [%s (if (%s-type) (var %s) %s %s)])", g.statement(1), of, fuel, again, g.value(of, 2))
	g.variables["f64"], g.variables["f32"] = doubles, singles
	g.functions[of] = append(g.functions[of], name)
	params := fmt.Sprintf("(param %s (int-type) (in-frame)) (param %s (f64-type) (in-frame)) (param %s (f32-type) (in-frame))", fuel, x, y)
	return fmt.Sprintf("(functions [(function %s (linked) [%s] (%s-type) %s)])", name, params, of, body)
}

func operatorOn(of, name string) string { return strings.TrimSuffix(name+"-"+of, "-int") }

func (g *floatProgram) statement(depth int) string {
	of := g.pick(floatProgramTypes...)
	switch g.IntN(1 + min(depth, 1)*4) {
	case 0:
		return fmt.Sprintf("(assign %s %s)", g.place(of), g.value(of, 3))
	case 1:
		return fmt.Sprintf("(if (unit-type) %s %s %s)", g.test(2), g.statement(depth-1), g.statement(depth-1))
	case 2:
		return fmt.Sprintf("(seq [%s %s %s])", g.statement(depth-1), g.statement(depth-1), g.statement(0))
	}
	i, outer := g.name("i"), g.counter
	g.counter = fmt.Sprintf("(var %s)", i)
	body := fmt.Sprintf("%s %s (assign %s (add %[3]s (int 1)))", g.statement(depth-1), g.statement(0), g.counter)
	limit := g.pick("(int 4)", fmt.Sprintf("(add (int 2) %s)", g.test(1)))
	loop := fmt.Sprintf("(let [(variable %s (int-type) (in-frame) (int 0))] (while (lt %s %s) (seq [%s])))", i, g.counter, limit, body)
	g.counter = outer
	return loop
}

func (g *floatProgram) place(of string) string {
	if g.IntN(3) > 0 {
		return fmt.Sprintf("(var %s)", g.pick(g.variables[of]...))
	}
	return fmt.Sprintf("(unchecked-index (view-type (%s-type)) (var %s) %s)", of, g.arrays[of], g.pick(g.counter, "(int 1)", "(int 2)"))
}

func (g *floatProgram) constant(of string) string {
	switch {
	case of == "int":
		return fmt.Sprintf("(int %s)", g.pick("0", "1", "-3", "16777217", "2147483647"))
	case g.IntN(8) == 0:
		return fmt.Sprintf("(const-%s %s)", of, g.pick("+nan.0", "+inf.0", "-inf.0", "1e-40", "3e38", "2147483648.0"))
	}
	return fmt.Sprintf("(const-%s %s)", of, g.pick("0.0", "-0.0", "1.0", "-1.0", "2.0", "0.25", "0.1", "3.0", "-7.3"))
}

// test gives 1 or 0.
func (g *floatProgram) test(depth int) string {
	of := g.pick(floatProgramTypes...)
	test := fmt.Sprintf("(%s %s %s)", operatorOn(of, g.pick("eq", "ne", "lt", "le", "gt", "ge")), g.value(of, depth-1), g.value(of, depth-1))
	return g.pick(test, fmt.Sprintf("(eq %s (int 0))", test))
}

func (g *floatProgram) value(of string, depth int) string {
	other := g.pick(floatProgramTypes...)
	choice := g.IntN(10)
	switch {
	case depth <= 0 && choice < 3 || choice == 0:
		return g.constant(of)
	case depth <= 0 || choice == 1:
		return g.place(of)
	case choice == 2 && other != of:
		return fmt.Sprintf("(%s-to-%s %s)", other, of, g.value(other, depth-1))
	case choice == 3 && g.functions[of] != nil:
		return fmt.Sprintf("(call %s [(int %d) %s %s])", g.pick(g.functions[of]...), g.IntN(3), g.value("f64", 0), g.value("f32", 0))
	case choice == 4:
		return fmt.Sprintf("(if (%s-type) %s %s %s)", of, g.test(depth), g.value(of, depth-1), g.value(of, depth-1))
	case of == "int":
		return g.pick(g.test(depth), fmt.Sprintf("(add %s %s)", g.value(of, depth-1), g.value(of, depth-1)))
	case choice == 5:
		return fmt.Sprintf("(%s-%s %s)", g.pick("neg", "abs", "sqrt"), of, g.value(of, depth-1))
	}
	return fmt.Sprintf("(%s-%s %s %s)", g.pick("add", "add", "sub", "mul", "div"), of, g.value(of, depth-1), g.value(of, depth-1))
}
