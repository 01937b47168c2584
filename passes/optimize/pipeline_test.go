package optimize_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/tools/builtin"
)

func TestMutualTailCallsTakeNoStack(t *testing.T) {
	t.Parallel()
	const source = `
fun few(n, p) = if n == 0 then p else if n % 3 == 0 then many(n - 1, p, 1, 2, 3, 4, 5, 6, 7, n) else other(n - 1);
fun many(n, p, q, r, s, t, u, v, w, x) = if n % 2 == 0 then few(n, p + q + r + s + t + u + v + w + x) else many(n - 1, x, w, v, u, t, s, r, q, p);
fun other(n) = n == 0 || (write(n); n % 5 != 9 && few(n - 1, n));
write(few(300, 1) + other(7) + many(9, 8, 7, 6, 5, 4, 3, 2, 1, 0))`
	for _, level := range []int{1, 2} {
		p, err := builtin.Load("fun", bridge.Options{Opt: level})
		if err != nil {
			t.Fatal(err)
		}
		r, err := p.Compile(t.Context(), "test.fun", []byte(source), bridge.Job{StopAfter: "from-ssa"})
		if err != nil {
			t.Fatal(err)
		}
		_, others, found := strings.Cut(strings.SplitN(ownText(r), "(function main", 2)[1], "(function ")
		if !found {
			t.Fatalf("at -O%d only main is left, whose calls cannot be told apart", level)
		}
		for line := range strings.Lines(others) {
			if strings.Contains(line, "(move-call ") && !strings.Contains(line, " rt.") && !strings.Contains(line, " sys.") {
				t.Errorf("at -O%d a call is left: %s", level, line)
			}
		}
		if _, _, err := (crosscheck.Program{Name: "test.fun", Source: source}).Blame(t.Context(), p); err != nil {
			t.Error(err)
		}
	}
}

// withAlgebra loads -O2 with one rule for all its algebra.
func withAlgebra(t *testing.T, rule string) (*bridge.Pipeline, error) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{
		"pipeline.yaml": "version: 1\nextends: tiger\nspecs: {algebra: algebra.yaml}\n",
		"algebra.yaml":  "version: 1\nrules:\n  - " + rule + "\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return builtin.Load(filepath.Join(dir, "pipeline.yaml"), bridge.Options{Opt: 2})
}

func TestFaultyRulesAreNamed(t *testing.T) {
	t.Parallel()
	program := crosscheck.Program{Name: "test.tig", Source: "printi((ord(getchar()) - 100) / 2)", Input: "a"}
	for rule, want := range map[string]string{
		`{name: halve, match: '(div x (const 2))', to: '(sar x (const 1))'}`:    "the rule to blame is halve",
		`{name: again, match: '(div x y)', to: '(div x (add y (const 0)))'}`:    "never settle",
		`{name: memory, match: '(add (load r x) y)', to: '(add y (load r x))'}`: "over ssa, a pattern is an operator",
	} {
		p, err := withAlgebra(t, rule)
		if err == nil {
			_, _, err = program.Blame(t.Context(), p)
		}
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %q", rule, err, want)
		}
	}
}

// However much each loop and call would gain, the program grows by little more than the passes' fixed budgets.
func TestGrowthIsBounded(t *testing.T) {
	t.Parallel()
	const loop = "for i := x to y do a[i] := a[i] + p.value; for i := 1 to 9 do a[y] := f0(a[i]);"
	var functions strings.Builder
	for i := range 40 {
		fmt.Fprintf(&functions, "function f%d(n: int): int = f%[2]d(f%[2]d(n))\n", i, i+1)
	}
	results := optimise(t, prelude+functions.String()+"function f40(n: int): int = n * n in "+strings.Repeat(loop, 600)+"() end")
	size := func(pass string) int { return results[pass].Value.Size() }
	if before, after := size("to-ssa"), size("hoist-constants"); after > before*3/2+10_000 {
		t.Errorf("%d values became %d", before, after)
	}
}

// On Linux a stack overflow flushes the output, so its size has to be in memory at any call.
func TestOutputIsStoredBeforeACall(t *testing.T) {
	t.Parallel()
	p, err := builtin.Load("tiger", bridge.Options{Opt: 2, Target: "mips-linux"})
	if err != nil {
		t.Fatal(err)
	}
	program := crosscheck.Program{Name: "test.tig", Source: `let function down(n: int): int = if n = 0 then 0 else (n < down(n + 1))
		in for i := -5 to 1 do (print("a"); if down(i) = 12345 then break; print("b")) end`}
	r, err := program.Compile(t.Context(), p, nil)
	if err != nil {
		t.Fatal(err)
	}
	tools := toolchain.Targets["mips-linux"]
	for _, tool := range tools.Tools() {
		testenv.Tool(t, tool)
	}
	if got, err := tools.Run(r.Text(), ""); err != nil || got.Stdout != "ababababababa" || !strings.Contains(got.Stderr, "stack overflow") {
		t.Errorf("got %+v, %v", got, err)
	}
}

// Its spills would be in every frame, and a deep recursion that fits at -O0 would overflow.
func TestALargeFunctionStaysOutOfARecursion(t *testing.T) {
	t.Parallel()
	results := optimise(t, "let function report() = ("+strings.Repeat("printi(ord(getchar()) * 3);", 40)+`())
		function down(n: int): int = if n = 0 then (report(); 0) else down(n - 1) / 2 + 1
		in printi(down(ord(getchar()))) end`)
	if text := results["from-ssa"].Text(); !strings.Contains(text, "(function report.") {
		t.Errorf("report was inlined:\n%.2000s", text)
	}
}

// MIPS can add 5,000 in one instruction, and RISC-V cannot. Neither can add 70,000.
func TestTheTargetSaysWhichConstantsAreHoisted(t *testing.T) {
	t.Parallel()
	const source = "let var s := 0 in for i := 1 to ord(getchar()) do s := (s * s + 5000) * s + 70000; printi(s) end"
	for target, holds5000 := range map[string]bool{"spim": true, "riscv32-linux": false} {
		p, err := builtin.Load("tiger", bridge.Options{Opt: 2, Target: target})
		if err != nil {
			t.Fatal(err)
		}
		r, err := p.Compile(t.Context(), "test.tig", []byte(source), bridge.Job{StopAfter: "hoist-constants"})
		if err != nil {
			t.Fatal(err)
		}
		isImmediate := func(k string) bool { return strings.Contains(r.Text(), ") (const "+k+"))") }
		if isImmediate("5000") != holds5000 || isImmediate("70000") {
			t.Errorf("on %s:\n%s", target, ownText(r))
		}
	}
}
