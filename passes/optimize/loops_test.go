package optimize_test

import (
	"encoding/binary"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

var loopCount = flag.Uint64("loops", 80, "how many random loops to try")

// loopProgram puts a loop among variables that come from the input, so that only its guards tell their ranges.
const loopProgram = `let type ints = array of int
    type cell = {value: int, next: cell}
    function word(): int = ord(getchar()) + 256 * (ord(getchar()) + 256 * (ord(getchar()) + 256 * ord(getchar())))
    var lo := word() var hi := word() var k := word() var n := word()
    var a := ints[n] of 3
    var b := (if k = 2 then a else ints[n + 1] of 5)
    var p := (if k = 3 then nil else cell{value = 1, next = nil})
    var q := (if k = 1 then p else cell{value = 2, next = p})
    var j := k var sum := 0 var total := 0
    function note(x: int) = if x > 0 & x < 3 then (note(x - 1); total := total * 3 + x)
in %s;
   for i := 0 to n - 1 do sum := sum * 7 + a[i] - b[i];
   printi(sum); printi(total); printi(j); printi(q.value)
end`

type loopMaker struct{ chooser }

func (m loopMaker) index() string {
	return m.pick("i", "i", "i", "i", "i + 1", "i - 1", "i + k", "i - lo", "hi - i", "k - i", "2 * i", "i * k", "i * k + lo", "i / 2",
		"j", "k", "0", "n - 1 - i", "i + i", "(i - lo) * 4")
}

func (m loopMaker) value() string {
	element := m.pick("a", "b") + "[" + m.index() + "]"
	return m.pick(element, element, element, element, m.index(), "p.value", "q.next.value", "total", "i - i / 4 * 4", "100 / k", "lo / 8", "(i < hi)", "(i >= lo)")
}

func (m loopMaker) test() string {
	return m.pick("i", "i + 1", "i - 1", "j", m.value()) + m.pick(" < ", " <= ", " > ", " >= ", " = ", " <> ") + m.pick("lo", "hi", "n", "n - 1", "hi + 1", "0", "k")
}

func (m loopMaker) statement(depth int) string {
	switch choice := m.IntN(16); {
	case choice == 0 && depth < 2:
		return "(" + m.loop(depth+1, m.pick("lo", "0", "i", "i + 1"), m.pick("hi", "i", "n - 1", "2")) + ")"
	case choice < 4 && depth < 3:
		return "(if " + m.test() + " then " + m.statement(depth+1) + m.pick("", " else "+m.statement(depth+1)) + ")"
	case choice < 7:
		return m.pick("break", "printi(i)", "note(i)", "j := j + 1", "j := j + 1", "j := j - 1", "j := j + k", "p := q.next",
			"j := j / 2", "j := j * 3 + 1", "j := j + 3 - (j + 3) / 4 * 4", "j := j / 4 - lo")
	}
	element := m.pick("a", "b") + "[" + m.index() + "] := "
	return m.pick(element, element, element, "sum := sum * 3 + ", "sum := sum + ", "total := total + ", "p.value := 1 + ", "q.value := ") + m.value()
}

func (m loopMaker) loop(depth int, from, to string) string {
	body := m.statement(depth)
	for m.IntN(2) == 0 {
		body += "; " + m.statement(depth)
	}
	if m.IntN(2) == 0 {
		return fmt.Sprintf("for i := %s to %s do (%s)", from, to, body)
	}
	test, step := m.pick("<", "<=", "<>"), "+ "+m.pick("1", "1", "1", "2", "k")
	if m.IntN(2) == 0 {
		from, to, test, step = to, from, m.pick(">", ">=", "<>"), "- "+m.pick("1", "1", "1", "2")
	}
	loop := m.pick("while i %[1]s last do (%[3]s; i := i %[2]s)", "while i %[1]s last do (i := i %[2]s; %[3]s)",
		"while 1 do (%[3]s; i := i %[2]s; if not(i %[1]s last) then break)", "while 1 do (%[3]s; if not(i %[1]s last) then break; i := i %[2]s)")
	return fmt.Sprintf("let var last := %s var i := %s in %s; j := j + %s end", to, from, fmt.Sprintf(loop, test, step, body), m.pick("0", "i"))
}

func (m loopMaker) program() string {
	guard := m.pick("1", "1", "lo >= 0", "hi < n", "lo <= hi", "lo >= 0 & hi < n", "lo > 0 & hi + 1 < n & k > 0", "hi - lo < 9", "lo - 1 < hi")
	loop := m.loop(0, m.pick("lo", "lo", "lo", "0", "1", "lo + 1"), m.pick("hi", "hi", "hi", "hi - 1", "n - 1", "n", "3"))
	return fmt.Sprintf(loopProgram, "if "+guard+" then "+loop)
}

// input gives bounds that are mostly close together, near 0 or where sums and products wrap.
func (m loopMaker) input() string {
	near := func(k int32) int32 { return k + m.Int32N(5) - 2 }
	edge := func() int32 { return near([]int32{math.MaxInt32, 1 << 30, -1 << 30}[m.IntN(3)]) }
	n, lo, k := m.Int32N(14), m.Int32N(3), near(1)
	hi := near(n - 3)
	switch m.IntN(8) {
	case 0, 1:
		lo = edge()
		hi, k = near(lo+2), near(1-lo)
	case 2:
		hi = edge()
	case 3:
		lo, k = near(0), edge()
	case 4:
		hi = edge()
		lo, k = near(hi-3), near(hi+1)
	}
	var bytes []byte
	for _, word := range []int32{lo, hi, k, n} {
		bytes = binary.LittleEndian.AppendUint32(bytes, uint32(word))
	}
	return string(bytes)
}

// The loop passes must keep each fault where it was, however the counter wraps.
func TestRandomLoopsAgree(t *testing.T) {
	t.Parallel()
	const inputs, steps = 40, 20_000
	ended, changes := 0, map[string]int{}
	for seed := range *loopCount {
		m := loopMaker{chooser{rand.New(rand.NewPCG(seed, 0))}}
		source := m.program()
		results := optimise(t, source)
		for range inputs {
			if agree(t, results["blocks"], results["from-ssa"], m.input(), steps) {
				ended++
			}
			if t.Failed() {
				t.Fatalf("seed %d:\n%s", seed, source)
			}
		}
		countChanges(t, results, changes)
	}
	if ended < int(*loopCount)*inputs/2 {
		t.Errorf("only %d runs came to an end", ended)
	}
	for _, pass := range strings.Fields("hoist-invariants peel-loops promote-places version-loops reduce-strength unroll-loops flatten-loops") {
		if changes[pass] == 0 {
			t.Errorf("%s changed no program", pass)
		}
	}
}
