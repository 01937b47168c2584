package extreme

import (
	"fmt"
	"strconv"
	"strings"
)

// SysYShape is a Shape in SysY. Its Size is the most that the language's own test programs need.
type SysYShape struct {
	Name string
	Size int
	// write gives the globals and functions, an expression that may use them and x, which is 1, and its value.
	write func(n int) (globals, text string, value int32)
}

// Program gives the program of size n, and what it prints.
func (s SysYShape) Program(n int) (source, output string) {
	globals, text, value := s.write(n)
	return globals + "\nint main() { int x = getint(); putint(" + text + "); }\n", strconv.Itoa(int(value))
}

// SysYShapes lists them all.
var SysYShapes = []SysYShape{
	{"elements of two globals", 50_000_000, func(n int) (string, string, int32) {
		return fmt.Sprintf("int a[%d] = {}, b[%[1]d]; int f(int i) { a[i] = 3; b[i] = 4; return a[i] + b[i] + b[0]; }", n),
			fmt.Sprintf("f(%d - x)", n), 7
	}},
	{"elements of a local", 1_209_600, func(n int) (string, string, int32) {
		return fmt.Sprintf("int f(int x) { int a[%d] = {5}; a[%[1]d - x] = 2; return a[x - 1] + a[x] + a[%[1]d - 1]; }", n), "f(x)", 7
	}},
	{"dimensions", 19, func(n int) (string, string, int32) {
		rows, last := strings.Repeat("[2]", n-1), strings.Repeat("[x]", n)
		return "int a[2]" + rows + " = {3}; int f(int p[]" + rows + ", int x) { p" + last + " = 4; return a" + last + "; }",
			"f(a, x) + a" + strings.Repeat("[0]", n), 7
	}},
	{"parameters", 676, func(n int) (string, string, int32) {
		return "int f(int a" + each(n, ", int a%d") + ") { return a" + each(n, " + a%d") + "; }", "f(0" + each(n, ", x * %d") + ")", sumUpTo(n)
	}},
	{"sets of parameters of four types", 16, func(n int) (string, string, int32) {
		params := each(n, ", int i%[1]d, float f%[1]d, int a%[1]d[], float b%[1]d[]")
		return "int a[1] = {1}; float b[1] = {0.5}; int f(int depth" + params + ") {\n" +
				"if (depth) return f(depth - 1" + each(n, ", f%[1]d, i%[1]d, a%[1]d, b%[1]d") + ");\n" +
				"return 0" + each(n, " + i%[1]d * a%[1]d[0] + f%[1]d * b%[1]d[0]") + "; }",
			"f(x" + each(n, ", 2 * %[1]d, %[1]d.5, a, b") + ")", 2 * sumUpTo(n)
	}},
	{"calls deep", 25_000, func(n int) (string, string, int32) {
		return "int f(int n) { if (n) return f(n - 1) % 1000000 + 1; return 0; }", fmt.Sprintf("f(%d * x)", n), int32(n)
	}},
	{"calls deep with an array", 1000, func(n int) (string, string, int32) {
		return "int f(int n) { int a[1024] = {n}; if (n) a[n] = f(n - 1); return a[0] + a[n]; }", fmt.Sprintf("f(%d * x)", n), sumUpTo(n)
	}},
	{"nested blocks", 200, func(n int) (string, string, int32) {
		return "int f(int x) {" + nest(n, "{ int y = x + 1; int x = y; ", "return x;", "}") + "}", "f(x)", int32(n + 1)
	}},
	{"nested ifs", 99, func(n int) (string, string, int32) {
		return "int f(int x) {" + nest(n, "if (x > 0) { x = x + 1; ", "", "} else x = 0;") + "return x; }", "f(x)", int32(n + 1)
	}},
	{"terms of a sum", 4000, func(n int) (string, string, int32) {
		return "const int c = 0" + strings.Repeat(" + 1", n) + ";", "c" + strings.Repeat(" + x", n), int32(2 * n)
	}},
	{"characters of a name", 2100, func(n int) (string, string, int32) {
		name := strings.Repeat("n", n)
		return fmt.Sprintf("int %s = 5; int %[1]sf(int %[1]sa, int %[1]sb) { return %[1]s + %[1]sa + %[1]sb; }", name), name + "f(x, x)", 7
	}},
	// These two make lines of more than 86,527 characters.
	{"declarations between statements", 3000, func(n int) (string, string, int32) {
		return "int f(int x) {" + each(n, "int v%[1]d = x + %[1]d; x = v%[1]d;") + "return x; }", "f(x - 1)", sumUpTo(n)
	}},
	{"elements of a list", 15_000, func(n int) (string, string, int32) {
		return fmt.Sprintf("const int a[%d] = {0%s}; int b = a[%d];", n+1, each(n, ", %d"), n), "a[x] + b", int32(n + 1)
	}},
}
