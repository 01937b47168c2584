package optimize_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var nestCount = flag.Uint64("nests", 80, "how many random nests of functions to try")

// nestMaker writes small functions inside one another, that call each other and share variables.
// Each has the parameters d, which every call lowers, and k.
type nestMaker struct {
	chooser
	names                *int
	variables, functions []string
}

func (m nestMaker) name(prefix string) string {
	*m.names++
	return fmt.Sprint(prefix, *m.names)
}

func (m nestMaker) call() string {
	return fmt.Sprintf("%s(d - 1, %s)", m.pick(m.functions...), m.pick("k", "k", "7", "7", "d", m.pick(m.variables...)))
}

func (m nestMaker) value() string {
	v := m.pick(m.variables...)
	return m.pick(v, v, v+" + 1", v+" * 3 + d", "d", "k", "2", "r.value", "a[1]", "a[d - d / 2 * 2]", "size(s)", m.call())
}

func (m nestMaker) statement(depth int) string {
	switch choice := m.IntN(14); {
	case choice == 0 && depth < 2:
		return fmt.Sprintf("for i := 1 to %s do (%s; %s)", m.pick("2", "d", "d + 1"), m.statement(depth+1), m.statement(depth+1))
	case choice < 3 && depth < 2:
		return fmt.Sprintf("if %s > %s then (%s) else (%s)", m.value(), m.value(), m.statement(depth+1), m.pick("", m.statement(depth+1)))
	case choice < 6:
		return m.pick("printi("+m.value()+")", "("+m.call()+"; ())", "("+m.call()+"; ())", "r := cell{value = "+m.value()+"}", "s := concat(s, chr(65 + d))")
	}
	v := m.pick(m.variables...)
	return m.pick(v, v, v, v, "r.value", "a[1]", "a[d]") + " := " + m.value()
}

// let declares variables, then a group of functions, and then uses them.
func (m nestMaker) let(depth int) string {
	var text strings.Builder
	text.WriteString("let ")
	for range m.IntN(3) {
		v := m.name("v")
		fmt.Fprintf(&text, "var %s := %s ", v, m.pick("0", "5", "d", "k"))
		m.variables = append(slices.Clip(m.variables), v, v)
	}
	outer := len(m.functions)
	for range max(m.IntN([]int{3, 3, 2, 2, 1}[depth]), 1-depth) {
		m.functions = append(slices.Clip(m.functions), m.name("f"))
	}
	for _, f := range m.functions[outer:] {
		fmt.Fprintf(&text, "\nfunction %s(d: int, k: int): int = if d <= 0 then %s else %s ", f, m.pick("k", "1", m.pick(m.variables...)), m.let(depth+1))
	}
	text.WriteString("\nin ")
	for range m.IntN(4) {
		text.WriteString(m.statement(0) + "; ")
	}
	result := m.pick(m.value(), m.call(), m.call(), m.value()+m.pick(" + ", " * ", " - ")+m.call(), m.call()+" + "+m.value())
	return text.String() + result + " end"
}

// The passes that work across functions must keep what each reads of the frames and the statics.
func TestRandomNestsAgree(t *testing.T) {
	t.Parallel()
	ended, changes := 0, map[string]int{}
	for seed := range *nestCount {
		m := nestMaker{chooser: chooser{rand.New(rand.NewPCG(seed, 1))}, names: new(int), variables: []string{"k"}}
		source := `let type ints = array of int type cell = {value: int}
			var d := ord(getchar()) - 48 var k := d + 3 var a := ints[6] of 1 var r := cell{value = 4} var s := ""
			in printi(` + m.let(0) + `); printi(k); printi(r.value); printi(a[1]) end`
		results := optimise(t, source)
		for _, input := range []string{"2", "3", "4", "5", "7"} {
			if !agree(t, results["escape"], results["from-ssa"], input, 100_000) {
				break
			}
			ended++
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, source)
		}
		countChanges(t, results, changes)
	}
	if ended < int(*nestCount)*2 {
		t.Errorf("only %d runs came to an end", ended)
	}
	for _, pass := range strings.Fields("loop-recursion propagate-statics trim-arguments unfold-recursion forward-loads drop-dead-stores mark-tail-calls") {
		if changes[pass] == 0 {
			t.Errorf("%s changed no program", pass)
		}
	}
}
