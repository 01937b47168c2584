package golden

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/crosscheck"
)

// repeatNumbered repeats a text for i from 1 to n, with i in place of THIS and i - 1 in place of LAST.
func repeatNumbered(n int, pattern string) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		text.WriteString(strings.NewReplacer("THIS", fmt.Sprint(i), "LAST", fmt.Sprint(i-1)).Replace(pattern))
	}
	return text.String()
}

// In each shape, new A().f() gives n.
var miniJavaShapes = map[string]func(n int) string{
	"chained calls": func(n int) string {
		return "class A { int x; public A up() { x = x + 1; return this; } public int get() { return x; }" +
			"public int f() { return this" + strings.Repeat(".up()", n) + ".get(); } }"
	},
	"nested calls": func(n int) string {
		return "class A { public int up(int x) { return x + 1; }" +
			"public int f() { return " + strings.Repeat("new A().up(", n) + "0" + strings.Repeat(")", n) + "; } }"
	},
	"deep inheritance": func(n int) string {
		return fmt.Sprintf("class A extends C%d { } class C0 { public int f() { return 0; } }", n) +
			repeatNumbered(n, "class CTHIS extends CLAST { int xTHIS; public int gTHIS() { return THIS; } public int f() { return this.gTHIS(); } }\n")
	},
	"many fields and objects": func(n int) string {
		return "class A { A other; int count;" + repeatNumbered(n, "int xTHIS;") +
			"public int f() {" + strings.Repeat("other = new A(); count = count + 1;\n", n) + "return count; } }"
	},
}

// TestMiniJavaShapes holds the assembly to a size that is linear in the program's.
func TestMiniJavaShapes(t *testing.T) {
	t.Parallel()
	size := 100
	if *exhaustive {
		size = 1000
	}
	for name, classes := range miniJavaShapes {
		lines := func(n int) int {
			source := "class Main { public static void main(String[] args) { System.out.println(new A().f()); } }\n" + classes(n)
			s := sample{Program: crosscheck.Program{Name: "extreme.java", Source: source}}
			s.want.Stdout = fmt.Sprintln(n)
			assembly, err := s.Compile(t.Context(), plain.pipelineNamed(t, "minijava"), nil)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			outcome, _, err := s.Interpret(assembly)
			s.check(t, outcome, err)
			return strings.Count(assembly.Text(), "\n")
		}
		small, large := lines(size), lines(2*size)
		if large > small*5/2 {
			t.Errorf("%s: twice the size makes %d lines of %d", name, large, small)
		}
	}
}
