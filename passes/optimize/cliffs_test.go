package optimize_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/blame"
)

// repeat formats the numbers from 1 to n.
func repeat(n int, format string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.ReplaceAll(format, "#", fmt.Sprint(i+1)))
	}
	return text.String()
}

// notUnrolled is a call, which keeps even a small loop from being copied.
const notUnrolled = "; if i = 98 then s := ord(getchar())"

// Each program has a loop of x iterations, and n pieces of code that use up one of the optimiser's budgets and run seldom.
var crowdedLoops = []struct {
	name string
	// few pieces are within the budget, and many past it.
	few, many int
	source    func(n int) string
}{
	{"a large caller", 1, 600, func(n int) string {
		return `function f(k: int): int = k * k + k / y - k * y + (k - y) * (k + 7) in ` + repeat(n, "y := y * y + #;") +
			`y := f(y); for i := 1 to x do s := s + f(i)`
	}},
	{"calls outside loops", 1, 150, func(n int) string {
		return `function f(k: int): int = if k > 9 then k * k + k / 3 - k * 5 + (k - 1) * (k + 7) else k * 3 - k * k * k
			function r(k: int): int = if k < 1 then 0 else r(k - 1) / 2 ` +
			repeat(n, "function g#(k: int): int = "+nested(8, "f(", "k + #", ")")+"\n") +
			`in if y = 9 then (` + repeat(n, "y := g#(g#(y));") + `()); y := f(y); for i := 1 to x do s := s + f(i)`
	}},
	{"calls in outer loops", 1, 250, func(n int) string {
		return `function f(k: int): int = if k > 9 then k * k + k / 3 - k * 5 + (k - 1) * (k + 7) else k * 3 - k * k * k
			in for j := 1 to y do (if j = 9 then (s := f(s);` + repeat(n, "s := f(s + #);") + `()); for i := 1 to x do s := s + f(i))`
	}},
	{"loops around it", 1, 12, func(n int) string {
		return `in ` + repeat(n, "for j# := 1 to y do ") + `for i := 1 to x do (s := s + y * y * y; p.value := p.value + i)`
	}},
	{"regions", 1, 80, func(n int) string {
		return repeat(n, "type t# = {f: int} var r# := t#{f = x}\n") + `function f(k: int) = if k > 0 then (f(k - 1); a[0] := k; f(k - 2))
			in printi(0` + repeat(n, " + r#.f") + `); for i := 1 to x do (s := s + p.value; f(y); s := s + p.value)`
	}},
	{"places", 1, 80, func(n int) string {
		return `type ring = {value: int, next: ring} var q := ring{value = 1, next = nil}
			in q.next := q;` + repeat(n, "(a[#] := y; a[x] := 1; y := y * a[#]);") +
			`for i := 1 to x do (q := q.next; if i > q.value then q.value := i * 2 else q.value := s * s; s := s + q.value)`
	}},
	{"stores that stay in memory", 1, 20, func(n int) string {
		return repeat(n, "var v# := 0\n") + `var hot := 0
			function f(k: int): int = if k = 0 then hot` + repeat(n, " + v#") + ` else f(k - 1) / 2
			in for i := 1 to x do (if i = 99 then (` + repeat(n, "v# := i;") + `()); hot := hot + i` + notUnrolled + `); printi(f(y) = 0)`
	}},
	{"constants", 1, 20, func(n int) string {
		return `in for i := 1 to x do (if i = 99 then (` + repeat(n, "s := s * s + 7000#;") + `()); s := s * s + 1234567` + notUnrolled + `)`
	}},
	{"induction variables", 7, 12, func(n int) string {
		return `in for i := 1 to x do (if i > y + 99 then (` + repeat(n, "s := s / (((i * 1# + y) * y + x) * x + y);") +
			`()); s := s / (((i * 7 + y) * y + x) * x + y)` + notUnrolled + `)`
	}},
	{"recursive functions", 1, 70, func(n int) string {
		const body = "(k: int): int = if k < 2 then k else @(k - 1) * 3 - @(k - 2) / 2\n"
		return repeat(n, "function g#"+strings.ReplaceAll(body, "@", "g#")) + "function f" + strings.ReplaceAll(body, "@", "f") +
			`in if y = 9 then (` + repeat(n, "y := g#(y);") + `()); for i := 1 to x do s := s + f(y + 5)`
	}},
	{"joins after a last call", 1, 40, func(n int) string {
		return `function f(k: int): int = if k <= 0 then y else ` + nested(n+1, "(if k > -5 then ", "f(k - 1)", " else k)") + ` in s := f(x)`
	}},
}

func nested(n int, opener, inside, closer string) string {
	return strings.Repeat(opener, n) + inside + strings.Repeat(closer, n)
}

// instructionsPerIteration runs a program's assembly with two values of x.
func instructionsPerIteration(t *testing.T, source string) float64 {
	t.Helper()
	source = `let type ints = array of int type cell = {value: int}
		var x := ord(getchar()) var y := ord(getchar()) var s := 0 var a := ints[100] of 0 var p := cell{value = y}
		` + source + `; exit(s + y + p.value + a[y - y / 2 * 2] = 0) end`
	var before bridge.Result
	after, err := pipeline(t).Compile(t.Context(), "test.tig", []byte(source), bridge.Job{Observe: func(r bridge.Result) error {
		if r.Stage.Name == "typecheck" {
			before = r
		}
		return nil
	}})
	if err != nil {
		t.Fatal(err)
	}
	steps := func(x byte) int64 {
		input := string([]byte{x, 1})
		if !agree(t, before, after, input, 1_000_000) {
			t.Fatal("it does not end")
		}
		return blame.Observe(after, strings.NewReader(input), 1_000_000).Steps
	}
	return float64(steps(80)-steps(16)) / 64
}

func TestColdCodeDoesNotSlowAHotLoop(t *testing.T) {
	t.Parallel()
	for _, loop := range crowdedLoops {
		t.Run(loop.name, func(t *testing.T) {
			alone := instructionsPerIteration(t, loop.source(loop.few))
			crowded := instructionsPerIteration(t, loop.source(loop.many))
			if crowded > alone {
				t.Errorf("an iteration takes %.2f instructions, and %.2f with less code around it", crowded, alone)
			}
		})
	}
}
