package golden

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
	"github.com/sebdah/goldie/v2"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
)

// TestSnapshotsOfJVM gives each pass of that target some work. jvm/PASS.diff is the start of what it changes.
func TestSnapshotsOfJVM(t *testing.T) {
	t.Parallel()
	const count = "i := 0; while i < 10 do { write 100 / i; i := i + 1 }"
	class := func(fields, code string) string {
		return ".class Main\n" + fields + "\n.method public static main([Ljava/lang/String;)V\n" + code + "\nreturn\n.end method\n"
	}
	for _, c := range []struct{ stage, language, source string }{
		{"link-routines", "fun", "print_star()"},
		{"group-captures", "tiger", "let function f(" + copiesOf(9, "p#: int", ", ") + ") = let function g() = (" + copiesOf(9, "p# := 0", "; ") + "; f(1, 2, 3, 4, 5, 6, 7, 8, 9)) in g() end in end"},
		{"close-functions", "tiger", "let function f(n: int) = let function g() = (n := n - 1; f(n)) in g() end in f(1) end"},
		{"allocate-arrays", "sysy", "int f(int v[]) { return v[1]; } int main() { int a[2][2] = {7}; return f(a[1]); }"},
		{"hoist-declarations", "tiger", "let var n := 7 function f() = let function g() = printi(n) in g() end in f() end"},
		{"loop-tail-calls", "tiger", "let function f(a: int, b: int): int = if b = 0 then a else f(b, a - b) in f(4, 2) end"},
		{"trampoline", "tiger", "let function f(n: int) = if n then g(n - 1) function g(n: int) = f(n) in f(9) end"},
		{"pack-arguments", "tiger", "let function f(" + copiesOf(255, "p#: int", ", ") + ") = () in end"},
		{"split-strings", "tiger", `print("` + strings.Repeat("long ", 14000) + `")`},
		{"split-functions", "while", copiesOf(1000, "x := x * #", "; ")},
		{"select", "while", count},
		{"peephole", "while", count},
		{"widen-branches", "", class("", "Loop:\n"+strings.Repeat("iconst_0\nifeq Loop\n", 8193))},
		{"split-classes", "", class(copiesOf(49200, ".field static f# I", "\n"), "getstatic Main/f49199 I")},
		{"emit", "while", count},
	} {
		t.Run(c.stage, func(t *testing.T) {
			before, after := aroundStage(t, c.stage, c.language, c.source)
			diff := udiff.Unified("before", "after", javaLibrary.ReplaceAllString(before.Text(), ""), javaLibrary.ReplaceAllString(after.Text(), ""))
			if diff == "" {
				t.Fatal("the pass has nothing to do")
			}
			files := goldie.New(t, goldie.WithFixtureDir(filepath.Join(snapshotDir, "jvm")), goldie.WithNameSuffix(".diff"))
			files.Assert(t, after.Stage.Pass.Name, []byte(startOf(diff)))
		})
	}
}

// aroundStage gives what a stage takes and gives. With no language, the source is stack code.
func aroundStage(t *testing.T, stage, language, source string) (before, after bridge.Result) {
	job := bridge.Job{StopAfter: stage, Observe: func(r bridge.Result) error {
		before, after = after, r
		return nil
	}}
	var err error
	if language != "" {
		_, err = optimizedJVM.pipelineNamed(t, language).Compile(t.Context(), "a", []byte(source), job)
	} else if after, err = optimizedJVM.pipeline(t).Read(t.Context(), diag.NewFile("a", source), "shorten"); err == nil {
		_, err = optimizedJVM.pipeline(t).Continue(after, job)
	}
	if err != nil {
		t.Fatal(err)
	}
	return before, after
}

// startOf keeps the first lines of each run of lines that a diff removes, adds or keeps.
func startOf(diff string) string {
	const longestRun, longest, widest = 60, 130, 110
	var kept []string
	run := 0
	lines := strings.Split(strings.TrimSuffix(diff, "\n"), "\n")
	for i, line := range lines {
		run++
		if i > 0 && line[0] != lines[i-1][0] {
			run = 0
		}
		if run < longestRun && len(kept) < longest {
			kept = append(kept, line[:min(len(line), widest)])
		}
	}
	return fmt.Sprintf("%s\n(%d of %d lines)\n", strings.Join(kept, "\n"), len(kept), len(lines))
}

// javaLibrary matches the methods of the run-time library, which come after the program's.
var javaLibrary = regexp.MustCompile(`(?s)\n\.method static print\(.*`)
