// Package extreme writes Tiger programs that are very large in one way, for the tests and the benchmark of nano's limits.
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
