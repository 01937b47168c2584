// Package extreme writes Tiger and SysY programs that are very large in one way, for the tests and the benchmark of nano's limits.
package extreme

import (
	"fmt"
	"strconv"
	"strings"
)

// Shape is a kind of program. Each reads Input, so that the optimiser cannot work its answer out.
type Shape struct {
	Name string
	// Size is one that must compile within seconds.
	Size int
	// write gives an expression over the variable x, which is 1, and its value.
	write func(n int) (text string, value int32)
}

// Input is what the programs read.
const Input = "1"

// Program gives the program of size n, and what it prints.
func (s Shape) Program(n int) (source, output string) {
	text, value := s.write(n)
	return `let var x := ord(getchar()) - ord("0") in printi(` + text + ") end\n", strconv.Itoa(int(value))
}

// Shapes lists them all.
var Shapes = []Shape{
	{"terms of a sum", 5000, func(n int) (string, int32) { return "0" + strings.Repeat(" + x", n), int32(n) }},
	{"calls in a sum", 5000, func(n int) (string, int32) {
		return "let function f(): int = (x := x + 1; 1) in 0" + strings.Repeat(" + f()", n) + " + x end", int32(2*n + 1)
	}},
	{"statements in a row", 100_000, statements},
	{"else ifs", 3000, func(n int) (string, int32) {
		return each(n, "if x = -%[1]d then %[1]d else\n") + "7", 7
	}},
	{"captured variables", 9000, captured},
	{"variables live at once", 900, func(n int) (string, int32) {
		return "let " + each(n, "var v%[1]d := x * %[1]d\n") + "in 0" + each(n, " + v%d") + " end", sumUpTo(n)
	}},
	{"arguments", 900, func(n int) (string, int32) {
		return "let function f(a: int" + each(n, ", a%d: int") + "): int = a" + each(n, " + a%d") +
			" in f(0" + each(n, ", x * %d") + ") end", sumUpTo(n)
	}},
	{"bytes of a string", 1_000_000, func(n int) (string, int32) {
		return `size(concat(chr(x), "` + strings.Repeat("s", n) + `"))`, int32(n + 1)
	}},
	{"nested sums", 10_000, func(n int) (string, int32) { return nest(n, "(x + ", "0", ")"), int32(n) }},
	{"nested lets", 10_000, func(n int) (string, int32) { return nest(n, "let var x := x + 1 in ", "x", " end"), int32(n + 1) }},
	{"nested ifs", 10_000, func(n int) (string, int32) {
		return "(" + nest(n, "if x > 0 then (x := x + 1; ", "()", ")") + "; x)", int32(n + 1)
	}},
	{"nested loops", 10_000, func(n int) (string, int32) { return "(" + nest(n, "while x < 2 do ", "x := x + 1", "") + "; x)", 2 }},
	{"nested calls", 10_000, func(n int) (string, int32) {
		return "let function f(a: int): int = a + x in " + nest(n, "f(", "0", ")") + " end", int32(n)
	}},
	{"nested functions", 10_000, func(n int) (string, int32) {
		return nest(n, "let function f(): int = ", "x", " in f() + 1 end"), int32(n + 1)
	}},
	{"arms that assign", 300, arms},
	{"nested loop counters", 200, loopCounters},
	{"mutual recursion", 3000, mutualRecursion},
}

func statements(n int) (string, int32) {
	value := int32(1)
	for i := range int32(n) {
		value = value*3 + i + 1
	}
	return "(" + each(n, "x := x * 3 + %d;\n") + "x)", value
}

// captured puts the variables in the frame of a recursive function, where they cannot become static.
func captured(n int) (string, int32) {
	return "let function outer(depth: int): int = let " + each(n, "var v%[1]d := x * %[1]d\n") +
		"function inner(): int = (v1 := v1 + 1; 0" + each(n, " + v%d") + ")\n" +
		"in if depth > 0 then outer(depth - 1) + inner() else inner() + inner() end in outer(x) end", 3*sumUpTo(n) + 4
}

// arms is a loop around n cases, as in an interpreter. Each assigns one of 30 variables, so all need a phi with n operands.
func arms(n int) (string, int32) {
	const count = 30
	var values [count + 1]int32
	var cases strings.Builder
	for i := range n {
		to, from := i%count+1, (7*i+1)%count+1
		fmt.Fprintf(&cases, "if op = %d then v%d := v%d + %[1]d else\n", i, to, from)
		values[to] = values[from] + int32(i)
	}
	sum := int32(0)
	for _, value := range values {
		sum += value
	}
	return "let " + each(count, "var v%d := x - 1\n") + fmt.Sprintf("in for op := 0 to %d + x do (", n) + cases.String() +
		"()); 0" + each(count, " + v%d") + " end", sum
}

// loopCounters nests n loops, each with a variable of its own that needs a phi in every loop around it.
func loopCounters(n int) (string, int32) {
	return "let " + each(n, "var v%d := 0\n") + "in " + each(n, "while v%[1]d < x do (v%[1]d := v%[1]d + 1;\n") +
		"()" + strings.Repeat(")", n) + "; 0" + each(n, " + v%d") + " end", int32(n)
}

// mutualRecursion is a ring of n functions that each capture a variable, so that every variable is free in every function.
func mutualRecursion(n int) (string, int32) {
	var ring strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&ring, "function f%d(k: int): int = if k = 0 then 0 else f%d(k - 1) + v%[1]d\n", i, i%n+1)
	}
	return "let function outer(depth: int): int = let " + each(n, "var v%[1]d := x * %[1]d\n") + ring.String() +
		fmt.Sprintf("in if depth > 0 then outer(depth - 1) + f1(%d) else 0 end in outer(x) end", n), sumUpTo(n)
}

// each formats the numbers from 1 to n.
func each(n int, format string) string {
	var out strings.Builder
	for i := range n {
		fmt.Fprintf(&out, format, i+1)
	}
	return out.String()
}

func nest(n int, opener, inside, closer string) string {
	return strings.Repeat(opener, n) + inside + strings.Repeat(closer, n)
}

func sumUpTo(n int) int32 { return int32(int64(n) * int64(n+1) / 2) }
