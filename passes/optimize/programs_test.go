package optimize_test

import (
	"regexp"
	"strings"
	"testing"
)

// prelude gives each program two unknown numbers, an array of unknown length, and a record that may be nil.
const prelude = `let type ints = array of int type cell = {value: int, next: cell}
    var x := ord(getchar()) - 48 var y := ord(getchar()) - 48
    var a := ints[size(getchar()) * 6] of 0
    var p := (if y = 7 then nil else cell{value = y, next = nil})
`

// Each program has some text so many times after a pass, outside the library, and does what it did on every input.
var programs = []struct {
	name, source, pass, pattern string
	count                       int
}{
	{"a variable of main is static", `function f() = x := x + 1 in f()`, "lift-lambdas", `\(linked\)`, 0},
	{"a constant variable is passed", `function f(n: int): int = let function g(): int = n + 1 in if n > 0 then f(n - 1) + g() else 0 end in printi(f(x))`,
		"lift-lambdas", `\(linked\)|\(in-frame\)`, 0},
	{"an assigned variable of a recursive function stays in its frame",
		`function f(n: int): int = let function g() = n := n + 1 in if n > 0 then (g(); f(n - 2) + n) else 0 end in printi(f(x))`, "lift-lambdas", `\(in-frame\)`, 1},
	{"a frame goes once its users are inlined",
		`function f(n: int): int = let function g() = n := n + 1 in if n > 0 then (g(); f(n - 2) + n) else 0 end in printi(f(x))`, "from-ssa", `\(frame\)`, 0},

	{"a product of calls becomes a loop", `function f(n: int): int = if n < 2 then 1 else n * f(n - 1) in printi(f(x))`, "from-ssa", `f\.\d+`, 0},
	{"so does any chain of sums and products", `function f(n: int): int = if n < 2 then n + 8 else if n = 4 then f(n - 1) else if n = 6 then f(n - 2) * 4 - n
		else 7 - (n + 3 * f(n - 1)) in printi(f(x))`, "from-ssa", `f\.\d+`, 0},
	{"and one through a mutual call", `function f(n: int): int = if n < 1 then 1 else 1 - g(n - 1) function g(n: int): int = if n < 1 then 0 else f(n - 1) * 3 + n
		in printi(f(x))`, "loop-recursion-2", `call \S+ [fg]\.`, 1},
	{"a call whose result is used twice does not", `function f(n: int): int = if n < 2 then 2 else let var r := f(n - 1) in r * r + 1 end in printi(f(x))`, "loop-recursion", `call \S+ f\.`, 2},
	{"a constant argument goes", `function f(n: int, k: int): int = if n < 1 then k else 99 / (f(n - 1, k) + n) in printi(f(x, 9))`, "trim-arguments", `\[n\.\d+\]`, 1},
	{"arguments that change places stay", `function f(n: int, j: int, k: int): int = if n < 1 then j else 99 / (f(n - 1, k, j) + n) in printi(f(x, 8, 9))`,
		"trim-arguments", `\[n\.\d+ j\.\d+ k\.\d+\]`, 1},
	{"unless nothing needs them", `function f(n: int, j: int, k: int) = if n > 0 then (f(n - 1, k, j + 1); printi(n); f(n - 2, j, k)) in f(x, y, 9)`,
		"trim-arguments", `\[n\.\d+\]`, 1},
	{"a base case may take two tests", `function f(n: int, k: int): int = if k <= 0 | k >= n then 1 else f(n - 1, k - 1) + f(n - 1, k) in printi(f(x, y))`,
		"inline-guards", `\(branch \(le `, 3},
	{"a negative dividend is rounded up", `in for i := -x to y do printi(i * 5 / 4 + i / 8)`, "branch-on-sign", `\(shr `, 0},
	{"a static that is set once is constant", `var k := 6 * 7 function f(n: int): int = if n < 1 then k else 99 / (f(n - 1) + n) in printi(f(x))`, "propagate-statics", `load k\.`, 0},
	{"one that is set twice is not", `var k := 42 function f(n: int): int = if n < 1 then k else 99 / (f(n - 1) + n) in printi(f(x)); k := 1; printi(f(y))`,
		"propagate-statics", `load k\.`, 1},
	{"a base case is tested by the callers", `function f(n: int) = if n > 0 then for i := 1 to y do (f(n - 3); printi(n * i)) in f(x); f(y)`,
		"inline-guards", `function f\..*\n.*\n?.*\(branch \(gt \(temp n`, 0},
	{"the library's fault becomes a check", `in for i := x to y do print(chr(i * 40))`, "form-checks", `fault rt.bad_chr`, 1},

	{"fields do not overlap elements", `in p.value := x; a[y] := 1; printi(p.value)`, "number-values", `load cell/value`, 0},
	{"two records of one type may be the same", `var q := (if x = 1 then p else cell{value = 0, next = nil}) in p.value := 5; q.value := 6; printi(p.value)`,
		"from-ssa", `load cell/value`, 1},
	{"a load takes what each arm stored", `in if x > 1 then p.next := p else p.next := nil; printi(p.next = p)`, "from-ssa", `load cell/next`, 0},
	{"a store that is overwritten goes", `in a[2] := x; a[2] := y; printi(a[x])`, "drop-dead-stores", `store ints`, 1},
	{"a static stays in a register", `function f() = y := y * 3 + 1 in for i := 1 to x do f(); printi(y)`, "from-ssa", `(load|store) y\.`, 0},

	{"a test for nil spares the check", `in while p <> nil do (printi(p.value); p := p.next)`, "prove-ranges", `rt.nil_record`, 0},
	{"a loop over a whole array has no check", `var b := ints[x] of 0 in for i := 0 to x - 1 do (b[i] := i; printi(b[x - 1 - i]))`, "prove-ranges", `rt.bad_index`, 0},
	{"one step further has", `var b := ints[x] of 0 in for i := 0 to x do (b[i] := i; printi(i))`, "from-ssa", `rt.bad_index`, 1},
	{"a sum may wrap", `var k := x + 2147483640 in if k + 3 > k then print("more")`, "from-ssa", `string\.\d+ "more"`, 1},
	{"a dividend that is not negative is shifted", `in if x >= 0 then printi(x / 8)`, "prove-ranges", `\(div `, 0},
	{"a variable that is only halved stays so", `in if x >= 0 then while x <> 1 & y > -9 do (printi(x); x := x / 4; y := y - 1)`, "prove-ranges", `\(div `, 0},
	{"and one that goes round a remainder", `var w := 3 in for i := 1 to x do (w := w + 5 - (w + 5) / 8 * 8; printi(w))`, "prove-ranges", `\(rem `, 0},
	{"one that may wrap does not", `var w := 3 in for i := 1 to x do (w := w / 2 + 2000000000; printi(w))`, "prove-ranges", `\(div `, 1},
	{"a long chain of cases is searched", `in printi(if x = 0 then 3 else if x = 1 then 1 else if x = 2 then 4 else if x = 1 then 0 else if x = 9 then 5 else
		if x = 5 then 9 else if x = -49 then 2 else if x = 7 then 6 else if x = 3 then 8 else 7)`, "search-cases", `branch \(lt \(temp x`, 3},

	{"a loop that does not run does not fault", `in for i := 1 to x do y := y + p.value + 100 / (y - 7); printi(y)`, "from-ssa", `rt.nil_record`, 1},
	{"a fault stays after the output before it", `in for i := 0 to x do (printi(i); y := y + p.value)`, "from-ssa", `rt.nil_record`, 1},
	{"the first of two faults is the one that comes", `in for i := x to 9 do y := a[i] + p.value; printi(y)`, "peel-loops", `rt.nil_record`, 2},
	{"a counted loop gets a version with no check", `in for i := x to y do a[i] := i; printi(a[3])`, "version-loops", `store ints`, 2},
	{"a check that a test guards is not tested beforehand", `in for i := x to y do if i <> 2 then a[i] := i; printi(a[3])`, "version-loops", `store ints`, 1},
	{"a small loop is unrolled", `var b := ints[x * 3] of 0 in for i := 0 to x * 3 - 1 do b[i] := y; printi(b[y])`, "unroll-loops", `store ints`, 5},
	{"a short loop is written out", `in for i := 0 to 2 do y := y * y + i; printi(y)`, "flatten-loops", `\(mul `, 4},

	{"a store counts if only the frame's owner reads it", `function f(n: int): int = let var last := 0 function g(k: int) = if k > 0 then (g(k - 1); last := k; g(k - 2))
		in if n > 0 then (g(n); f(n - 1) - last) else 0 end in printi(f(x))`, "lift-lambdas", `\(in-frame\)`, 1},

	// A phi once got its first value after its users had been visited, and they were not told.
	{"constants reach users that come round again", `var z := 0 in while 1 do (let var w := 0 in while w <> 6 & (ints[0] of 0) <> ints[4] of 0 do
		(let var v := x + 1 in while v do (z := 0; v := 0) end; w := w + 3) end; if x <> 99 then break; z := 1); printi(z)`, "propagate-constants", `\(ne \(temp w\.\d+\) \(const 6`, 1},
}

func TestPrograms(t *testing.T) {
	t.Parallel()
	for _, p := range programs {
		t.Run(p.name, func(t *testing.T) {
			results := optimise(t, prelude+p.source+" end")
			text := ownText(results[p.pass])
			if got := len(regexp.MustCompile(p.pattern).FindAllString(text, -1)); got != p.count {
				t.Errorf("%s occurs %d times, want %d:\n%s", p.pattern, got, p.count, text)
			}
			for _, input := range strings.Fields("00a 07a 13a 17a 25a 37a 52a 77a 89a 94a 11") {
				if !agree(t, results["typecheck"], results["from-ssa"], input, 100_000) {
					t.Errorf("no end on input %q", input)
				}
			}
		})
	}
}
