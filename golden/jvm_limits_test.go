package golden

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/extreme"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/dialects/jvm"
)

// Each of the JVM's limits, at a size past it, under the real java.

// copiesOf joins count copies of a text, with each one's number for # in it.
func copiesOf(count int, text, separator string) string {
	copies := make([]string, count)
	for i := range copies {
		copies[i] = strings.ReplaceAll(text, "#", fmt.Sprint(i))
	}
	return strings.Join(copies, separator)
}

func pastLimit(t *testing.T) {
	if !*exhaustive {
		t.Skip("only with -exhaustive")
	}
	testenv.Tool(t, "java")
	t.Parallel()
}

// agreesUnderJava holds a jar to what the program means before any pass of this target, which must be some output.
func agreesUnderJava(t *testing.T, how setting, language, source string) (bridge.Result, toolchain.Outcome) {
	t.Helper()
	program := crosscheck.Program{Name: "large", Source: source}
	var want toolchain.Outcome
	result, err := program.Compile(t.Context(), how.pipelineNamed(t, language), func(r bridge.Result) (err error) {
		if r.Stage.Name == "escape" {
			want, _, err = program.Interpret(r)
		}
		return err
	})
	if err != nil || want.Stdout == "" {
		t.Fatalf("%.2000v, and the output is %q", err, want.Stdout)
	}
	expectUnderJava(t, result, want)
	return result, want
}

func expectUnderJava(t *testing.T, result bridge.Result, want toolchain.Outcome) {
	t.Helper()
	got, err := crosscheck.Program{}.RunOutside(result)
	if err == nil {
		err = got.Compare(want)
	}
	if err != nil {
		t.Error(err)
	}
}

func TestJVMSplitsLargeFunctions(t *testing.T) {
	pastLimit(t)
	for name, large := range map[string]struct{ language, source string }{
		"main program": {"while", "i := 0; while i < 3 do { " + copiesOf(9000, "x := x * 3 + # + i", "; ") + "; write x; i := i + 1 }"},
		"jumps": {"sysy", "int f(int n) { int x = n; int i = 0; float y = 0; while (1) { i = i + 1; if (n > 0 && i == 1) x = x + f(n - 1);" +
			copiesOf(3000, "x = x * 5 + #; y = y + 0.5; if (i == 2 && # == 1500) continue; if (i == 4 && n * 1000 == #) { if (n == 1) break; return x; }", "\n") +
			"} putfloat(y); return -x; } int main() { putint(f(2)); return 0; }"},
		"variables":  {"tiger", "let function f(n: int): int = let " + copiesOf(9000, "var v# := n + #", " ") + " in " + copiesOf(9000, "v#", " - ") + " end in printi(f(7)) end"},
		"deep right": {"tiger", "let var x := 3 in printi(" + strings.Repeat("x * 7 - (", 20000) + "1 / x" + strings.Repeat(")", 20000) + ") end"},
		"table":      {"sysy", "int a[20000] = {" + copiesOf(20000, "#", ",") + "}; int main() { putint(a[19999] + a[7]); return 0; }"},
		"fault":      {"tiger", `let var x := 1 in print("a"); ` + copiesOf(9000, "x := x + 1000 / (8000 - #)", ";\n") + " end"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			result, _ := agreesUnderJava(t, optimizedJVM, large.language, large.source)
			total := 0
			for _, m := range result.Value.(*jvm.Program).Classes[0].Methods {
				size := jvm.Offsets(m.Code)[len(m.Code)]
				total += size
				if size > 8000 {
					t.Errorf("%s takes %d bytes, so HotSpot would never compile it", m.Signature, size)
				}
			}
			if total <= jvm.MaxCodeBytes {
				t.Errorf("the program takes only %d bytes", total)
			}
		})
	}
}

// withMethodBytes gives a setting in which functions are split at some size.
func withMethodBytes(t *testing.T, opt, size int) setting {
	target := filepath.Join(t.TempDir(), "target.yaml")
	text := fmt.Sprintf("extends: nano:targets/jvm-tail-calls.yaml\nedit: [{replace: split-functions, with: {name: split-functions, bytes: %d}}]\n", size)
	if err := os.WriteFile(target, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return setting{Target: target, Opt: opt}
}

// TestJVMSplitsAnyFunction cuts random programs into the smallest parts, so that every form meets a cut.
func TestJVMSplitsAnyFunction(t *testing.T) {
	pastLimit(t)
	how := withMethodBytes(t, 2, 1)
	for name, l := range crosscheck.Languages {
		for seed := range uint64(6) {
			if _, err := l.Random(seed).Agree(t.Context(), how.pipelineNamed(t, name), seed == 0); err != nil {
				t.Errorf("%s, seed %d: %v", name, seed, err)
			}
		}
	}
}

func TestJVMWidensBranches(t *testing.T) {
	pastLimit(t)
	source := "i := 0; while i < 3 do { " + copiesOf(4500, "x := x * 3 + #", "; ") + "; write x; i := i + 1 }"
	result, want := agreesUnderJava(t, withMethodBytes(t, 0, jvm.MaxCodeBytes), "while", source)
	if count := strings.Count(result.Text(), "goto_w"); count != 2 {
		t.Errorf("%d branches are wide, want the loop's two", count)
	}
	got, err := runUnderJasmin(t, result, "")
	if err != nil || got != want {
		t.Errorf("under Jasmin: %+v, %v", got, err)
	}
}

func TestJVMPacksArguments(t *testing.T) {
	pastLimit(t)
	for _, count := range []int{254, 255, 256, 1000} {
		function := "function f(" + copiesOf(count, "p#: int", ", ") + "): int = " + copiesOf(count, "p# * #", " - ")
		agreesUnderJava(t, plainJVM, "tiger", "let "+function+" in printi(f("+copiesOf(count, "(printi(#); #)", ", ")+")) end")
	}
	// A double takes two words, and a function value one more for itself.
	agreesUnderJava(t, plainJVM, "mincaml", "let rec f "+copiesOf(130, "p#", " ")+" = "+copiesOf(130, "p#", " -. ")+
		" in let a = Array.make 1 f in print_int (truncate (a.(0) "+copiesOf(130, "#.5", " ")+"))")
	// Nor do the variables that a nested function uses overflow its parameters.
	agreesUnderJava(t, plainJVM, "tiger", "let function f(n: int): int = let "+copiesOf(400, "var v# := n + #", " ")+
		" function g(): int = (v7 := 1; "+copiesOf(400, "v#", " - ")+") in g() + v7 end in printi(f(2)) end")
}

func TestJVMSplitsStrings(t *testing.T) {
	pastLimit(t)
	// The second has fewer bytes than the limit, but each takes two in a class file.
	source := `(print("` + copiesOf(40000, "#", " ") + `"); print("` + strings.Repeat(`\000\255`, 20000) + `"))`
	agreesUnderJava(t, plainJVM, "tiger", source)
}

func TestJVMSplitsClasses(t *testing.T) {
	pastLimit(t)
	result, want := agreesUnderJava(t, plainJVM, "tiger", "("+copiesOf(34000, `print("#")`, ";\n")+")")
	if classes := len(result.Value.(*jvm.Program).Classes); classes < 2 {
		t.Errorf("there is only %d class", classes)
	}
	got, err := runUnderJasmin(t, result, "")
	if err == nil {
		err = got.Compare(want)
	}
	if err != nil {
		t.Errorf("under Jasmin: %v", err)
	}
}

func TestJVMLoadsALongLineOfClasses(t *testing.T) {
	pastLimit(t)
	source := "class A { public static void main(String[] a) { System.out.println(new C300().m()); } } class C0 { public int m() { return 7; } }"
	for i := range 300 {
		source += fmt.Sprintf("class C%d extends C%d { }\n", i+1, i)
	}
	agreesUnderJava(t, plainJVM, "minijava", source)
}

// TestJVMKeepsLargeLocalArrays has one array that can be made once, and one of which each call needs its own.
func TestJVMKeepsLargeLocalArrays(t *testing.T) {
	pastLimit(t)
	result, _ := agreesUnderJava(t, plainJVM, "sysy", `
		int leaf(int n) { int kept[2000]; kept[5] = n; return kept[5]; }
		int deep(int n) { int own[2000]; own[5] = leaf(n); if (n > 0) putint(deep(n - 1)); return own[5]; }
		int main() { putint(deep(3)); return 0; }`)
	if !strings.Contains(result.Text(), ".field static kept") {
		t.Error("the array is made at each call")
	}
}

func TestJVMRefusesWhatCannotFit(t *testing.T) {
	pastLimit(t)
	source := "let type r = {" + copiesOf(12000, "f#: int", ", ") + "}\nfunction make(): r =\nr{" + copiesOf(12000, "f# = 1000", ", ") + "} in make() end"
	_, err := crosscheck.Program{Name: "large.tig", Source: source}.Compile(t.Context(), plainJVM.pipeline(t), nil)
	found := diag.All(err)
	if len(found) != 1 || found[0].Class != diag.Size || !strings.HasPrefix(found[0].Error(), "large.tig:2:") {
		t.Errorf("got %.300v, want a refusal at the function", err)
	}
}

func TestJVMStackAndHeap(t *testing.T) {
	pastLimit(t)
	compile := func(source string) bridge.Result {
		return compileForJVM(t, optimizedJVM.pipeline(t), crosscheck.Program{Name: "a.tig", Source: source})
	}
	deep := "let function f(n: int): int = if n = 0 then 0 else 1 + f(n - 1) in printi(f(2000000)) end"
	expectUnderJava(t, compile(deep), toolchain.Outcome{Stdout: "2000000"})

	endless := "let\nfunction f(n: int): int = 1 + f(n)\nin print(\"going\"); f(1) end"
	expectUnderJava(t, compile(endless), toolchain.Outcome{Stdout: "going", Stderr: "a.tig:2:1: runtime error: stack overflow\n", Exit: 120})

	// The list is in a global, so it is still alive when the fault is reported.
	greedy := compile("let type list = {next: list} var all: list := nil\nfunction grow() =\nall := list{next = all}\nin print(\"going\"); while 1 do grow() end")
	jar, err := greedy.Dialect().Package(greedy.Context, greedy.Value)
	if err != nil {
		t.Fatal(err)
	}
	want := toolchain.Outcome{Stdout: "going", Stderr: "a.tig:3:1: runtime error: out of memory\n", Exit: 120}
	for _, collector := range []string{"-XX:+UseG1GC", "-XX:+UseSerialGC"} {
		java := toolchain.Toolchain{Source: "a.jar", Steps: [][]string{{"java", "-Xmx32m", collector, "-jar", "a.jar"}}}
		if got, err := java.Run(string(jar), ""); err != nil || got != want {
			t.Errorf("with %s: %+v, %v", collector, got, err)
		}
	}
}

// TestJVMTailCalls makes more calls than 512 MiB could hold, even at 16 bytes each.
func TestJVMTailCalls(t *testing.T) {
	pastLimit(t)
	for _, c := range []struct {
		how              setting
		language, source string
	}{
		{plainJVM, "mincaml", "let rec f n a = if n = 0 then a else f (n - 1) (a + 1) in print_int (f 50000000 0)"},
		{plainJVM, "mincaml", "let rec f n a = let rec g m = f m (a + 1) in if n = 0 then a else g (n - 1) in print_int (f 50000000 0)"},
		{plainJVM, "mincaml", "let rec stop n = n in let next = Array.make 1 stop in " +
			"let rec f n = if n = 50000000 then n else next.(0) (n + 1) in next.(0) <- f; print_int (f 0)"},
		{optimizedJVM, "fun", "def f(n, a) = if n == 0 then a else g(n - 1, a + 1);\ndef g(n, a) = f(n, a);\nwrite(f(50000000, 0))"},
		{optimizedJVM, "sysy", "int n; void f() { while (n < 50000000) { n = n + 1; f(); return; } } int main() { f(); putint(n); return 0; }"},
	} {
		result := compileForJVM(t, c.how.pipelineNamed(t, c.language), crosscheck.Program{Name: "tail", Source: c.source})
		expectUnderJava(t, result, toolchain.Outcome{Stdout: "50000000"})
	}
}

// TestJVMStackMaps has what the maps must get right: a join of two classes, a double and a new
// object on the stack at a label, a local that changes its type, and dead code that would not verify.
func TestJVMStackMaps(t *testing.T) {
	testenv.Tool(t, "java")
	t.Parallel()
	text, err := os.ReadFile("testdata/jvm/stack-maps.j")
	if err != nil {
		t.Fatal(err)
	}
	p := plainJVM.pipeline(t)
	result, err := p.Read(t.Context(), diag.NewFile("stack-maps.j", string(text)), "split-classes")
	if err == nil {
		result, err = p.Continue(result, bridge.Job{Verify: true})
	}
	if err != nil {
		t.Fatal(err)
	}
	want := toolchain.Outcome{Exit: 42}
	expectUnderJava(t, result, want)
	if got, _, err := (crosscheck.Program{}).Interpret(result); got != want || err != nil {
		t.Errorf("the interpreter gives %+v, %v", got, err)
	}
	files, err := jvm.ClassFiles(result.Context, result.Value.(*jvm.Program))
	if java8 := "\xca\xfe\xba\xbe\x00\x00\x00\x34"; err != nil || !bytes.HasPrefix(files[0], []byte(java8)) {
		t.Errorf("the class is not of a version that needs stack maps: %v", err)
	}
}

func TestJVMExtremeShapes(t *testing.T) {
	pastLimit(t)
	for _, shape := range extreme.Shapes {
		t.Run(shape.Name, func(t *testing.T) {
			s := sample{Program: crosscheck.Program{Name: "extreme.tig", Input: extreme.Input}}
			s.Source, s.want.Stdout = shape.Program(shape.Size / 4)
			got, err := s.RunOutside(s.compile(t, plainJVM))
			s.check(t, got, err)
		})
	}
}
