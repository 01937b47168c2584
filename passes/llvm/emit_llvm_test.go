package llvm_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
)

// clang gives the toolchain for one of clang's levels. NANO_CLANG names another release to try.
func clang(t *testing.T, level string) toolchain.Toolchain {
	command := os.Getenv("NANO_CLANG")
	if command == "" {
		command = "clang"
	}
	return toolchain.Clang(testenv.Tool(t, command), level)
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func pipeline(t *testing.T) *bridge.Pipeline {
	return must(builtin.Load("tiger", bridge.Options{Target: "llvm"}))(t)
}

func compile(t *testing.T, name, source string) string {
	return must(crosscheck.Program{Name: name, Source: source}.Compile(t.Context(), pipeline(t), nil))(t).Text()
}

// fromBlocks reads a dump of cfg, and gives it with its module.
func fromBlocks(t *testing.T, dump string) (blocks bridge.Result, module string) {
	p := pipeline(t)
	blocks = must(p.Read(t.Context(), diag.NewFile("test.cfg", dump), "traces"))(t)
	return blocks, must(p.Continue(blocks, bridge.Job{Verify: true}))(t).Text()
}

func expect(t *testing.T, tools toolchain.Toolchain, module string, want toolchain.Outcome) {
	t.Helper()
	got, err := tools.Run(module, "")
	if err := errors.Join(err, got.Compare(want)); err != nil {
		t.Error(err)
	}
}

// TestOperators compares each operator with the interpreter's, on the values where LLVM leaves its own undefined.
// At -O2 clang sees the operands, and so is free to make the most of that.
func TestOperators(t *testing.T) {
	t.Parallel()
	var each, calls strings.Builder
	for operator := range strings.FieldsSeq("add sub mul div rem and or xor shl shr sar mulh mulhu eq ne lt le gt ge ult ule ugt uge") {
		fmt.Fprintf(&each, "(do-call show [(%s (temp a) (temp b))])\n", operator)
	}
	values := []int{math.MinInt32, -7, -1, 1, 32, 33, math.MaxInt32}
	for _, a := range values {
		for _, b := range values {
			fmt.Fprintf(&calls, "(do-call each [(const %d) (const %d)])\n", a, b)
		}
		fmt.Fprintf(&calls, "(do-call show [(div (const %[1]d) (const -1))]) (do-call show [(rem (const %[1]d) (const 3))])\n", a)
	}
	blocks, module := fromBlocks(t, `(program [
		(function main (at 1 1) [] 0 [(block start [`+calls.String()+`(do-call sys.exit [(const 0)])] (unreachable))])
		(function each (at 0 0) [a b] 0 [(block start [`+each.String()+`] (leave))])
		(function show (at 0 0) [memory] 4 [(block top [
			(store word (frame) (temp memory)) (do-call sys.write [(const 1) (frame) (const 4)])] (leave))])] [])`)
	module = strings.Replace(module, "%b.2.in, i32, i32, i32)", "%b.2.in, i32, i32, i32) alwaysinline", 1)
	want, _, err := crosscheck.Program{}.Interpret(blocks)
	if err != nil || want.Stdout == "" || !strings.Contains(module, "alwaysinline") {
		t.Fatal(err, module)
	}
	for _, level := range []string{"-O0", "-O2"} {
		expect(t, clang(t, level), module, want)
	}
}

// TestTailCalls goes 100 million calls deep where clang itself would not optimise, with more arguments than registers.
func TestTailCalls(t *testing.T) {
	t.Parallel()
	_, module := fromBlocks(t, `(program [
		(function main (at 1 1) [] 0 [(block start [
			(move-call status few [(const 50000000) (const 0)]) (do-call sys.exit [(temp status)])] (unreachable))])
		(function few (at 2 1) [n last] 16 [
			(block start [] (branch (eq (temp n) (const 0)) done more))
			(block done [] (return (temp last)))
			(block more [] (tail-call many [(const 1) (const 2) (const 3) (const 4) (const 5) (const 6) (const 7) (const 42) (temp n)]))])
		(function many (at 3 1) [a b c d e f g h n] 0 [
			(block start [] (tail-call few [(sub (temp n) (temp a)) (temp h)]))])] [])`)
	expect(t, clang(t, "-O0"), module, toolchain.Outcome{Exit: 42})
}

// confined runs the program in 300 MB of address space, which it must notice and make do with.
func confined(t *testing.T, level string) toolchain.Toolchain {
	tools := clang(t, level)
	tools.Steps = append(slices.Clip(tools.Steps[:1]), []string{testenv.Tool(t, "sh"), "-c", "ulimit -v 300000 2>/dev/null; exec ./program"})
	return tools
}

func TestExhaustion(t *testing.T) {
	for name, c := range map[string]struct{ level, source, message string }{
		"native stack": {"-O2", "let function f(n: int): int = f(n + 1) - f(n) in print(\"so far\"); f(0) end", "1:5: runtime error: stack overflow"},
		"frames": {"-O0", "let function f() = let " + strings.Repeat("var x := 0 function g() = x := 1 ", 100) + "in f() end in print(\"so far\"); f() end",
			"1:5: runtime error: stack overflow"},
		"heap": {"-O3", "let type t = array of int type l = {t: t, l: l} var l: l := nil in print(\"so far\");\n" +
			"while 1 do l := l{t = t [1000000] of 0, l = l} end", "2:23: runtime error: out of memory"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			want := toolchain.Outcome{Stdout: "so far", Stderr: "100%s \"é\".tig:" + c.message + "\n", Exit: 120}
			expect(t, confined(t, c.level), compile(t, "100%s \"é\".tig", c.source), want)
		})
	}
}

func TestDeepRecursion(t *testing.T) {
	t.Parallel()
	module := compile(t, "deep.tig", "let function f(n: int): int = if n = 0 then 0 else 1 + f(n - 1) in printi(f(2000000)) end")
	expect(t, clang(t, "-O0"), module, toolchain.Outcome{Stdout: "2000000"})
}

func TestMarks(t *testing.T) {
	const source = "let function f(n: int): int = n * 7 in exit(f(6)) end"
	p := pipeline(t)
	result := must(crosscheck.Program{Name: "x.tig", Source: source}.Compile(t.Context(), p, nil))(t)
	found := 0
	for _, mark := range result.Value.(pass.SourceMapped).Marks() {
		switch text := result.Text()[mark.Start:mark.End]; {
		case mark.Function.Symbol.String() == "f" && strings.HasPrefix(text, "define internal i32 @nano.f.") && strings.HasSuffix(text, "\n}"):
			found++
		case text == "  %v2 = mul i32 %v1, 7" && source[mark.Span.Start:mark.Span.End] == "n * 7" && p.Settings.Rules()[mark.Rule-1].Name == "plain":
			found++
		}
	}
	if found != 2 {
		t.Errorf("found %d of the marks for the function and for its product", found)
	}
}

func derive(t *testing.T, keys string) (*bridge.Pipeline, error) {
	path := filepath.Join(t.TempDir(), "target.yaml")
	if err := os.WriteFile(path, []byte("extends: nano:targets/llvm.yaml\n"+keys), 0o600); err != nil {
		t.Fatal(err)
	}
	return builtin.Load("tiger", bridge.Options{Target: path})
}

func TestOwnTemplateComesFirst(t *testing.T) {
	p := must(derive(t, `templates: [{name: twice, match: '(mul a (const k))', when: 'k == 2', emit: '%{new} = shl i32 {a}, 1'}]`))(t)
	module := must(crosscheck.Program{Name: "x.tig", Source: "exit(7 * 2 * 3)"}.Compile(t.Context(), p, nil))(t).Text()
	if !strings.Contains(module, "shl i32 7, 1") || !strings.Contains(module, "mul i32 %v1, 3") {
		t.Error(module)
	}
}

func TestBadSpecs(t *testing.T) {
	for keys, want := range map[string]string{
		`templates: [{name: x, match: '(add a b)', emit: '{c}'}]`: "2:51: error: there is no {c} here, only a, b, new and type",
		`templates: [{name: x, match: '(add a)', emit: ''}]`:      "2:31: error: this has 1 field",
		`templates: [{name: x, match: '(add a b)'}]`:              "2:13: error: a template needs the key emit, or value",
		`guard: '{lines}'`: "2:10: error: there is no {lines} here, only line and column",
	} {
		if _, err := derive(t, keys); !strings.Contains(diag.All(err).Render(diag.Style{}), want) {
			t.Errorf("%s\ngot %v\nwant %s", keys, err, want)
		}
	}
}
