package golden

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
	"github.com/sebdah/goldie/v2"

	"github.com/nano/nano/internal/bridge"
)

const snapshotDir = "testdata/snapshots"

// noChange is the snapshot of a pass whose result is that of the pass before.
const noChange = "(no change)\n"

// series is a folder with a snapshot for each of some passes over one program.
type series struct {
	folder, program string
	how             setting
	// takes picks the passes, so that no dump is kept twice.
	takes func([]bridge.Result) []bridge.Result
	// withLibrary keeps the run-time library's routines, which are much the same in every program.
	withLibrary bool
}

var allSeries = []series{
	{folder: "tiger", program: "sum", how: plain, takes: independent},
	{folder: "sum", program: "sum", how: plain, takes: from("tokenize"), withLibrary: true},
	{folder: "loop", program: "loop", how: plain, takes: from("tokenize")},
	{folder: "nested", program: "nested", how: plain, takes: from("tokenize")},
	{folder: "optimised", program: "optimised", how: optimized, takes: from("blocks")},
	{folder: "nested-mips-linux", program: "nested", how: setting{Target: "mips-linux"}, takes: from("peephole")},
	{folder: "nested-riscv32-linux", program: "nested", how: setting{Target: "riscv32-linux"}, takes: from("peephole")},
	{folder: "nested-x86_64-linux", program: "nested", how: setting{Target: "x86_64-linux"}, takes: from("peephole")},
	{folder: "nested-llvm", program: "nested", how: setting{Target: "llvm"}, takes: from("emit")},
}

// updating reports whether goldie's flag -update was given.
func updating() bool { return flag.Lookup("update").Value.String() == "true" }

// from takes a pass and all that follow it.
func from(pass string) func([]bridge.Result) []bridge.Result {
	return func(results []bridge.Result) []bridge.Result {
		return results[slices.IndexFunc(results, func(r bridge.Result) bool { return r.Stage.Name == pass }):]
	}
}

func independent(results []bridge.Result) []bridge.Result {
	return slices.DeleteFunc(results, func(r bridge.Result) bool { return !r.Stage.Fixed })
}

// TestSnapshots compares each pass's result with its file; with -update, it writes the files.
func TestSnapshots(t *testing.T) {
	t.Parallel()
	for _, s := range allSeries {
		t.Run(s.folder, func(t *testing.T) {
			t.Parallel()
			program, _ := readSample(os.DirFS(snapshotDir), s.program+".tig")
			dir := filepath.Join(snapshotDir, s.folder)
			files := goldie.New(t, goldie.WithFixtureDir(dir), goldie.WithNameSuffix(".txt"))
			stale, _ := filepath.Glob(filepath.Join(dir, "*.txt"))
			previous := ""
			for _, r := range s.takes(everyResult(t, s.how, program.Program)) {
				text := r.Text()
				if !s.withLibrary {
					text = withoutLibrary(text)
				}
				if text == previous {
					text = noChange
				} else {
					previous = text
				}
				files.Assert(t, r.Stage.Name, []byte(text))
				if t.Failed() {
					t.Fatalf("%s is the first pass that differs; if it is right, run go test ./golden -run Snapshot -update", r.Stage.Name)
				}
				stale = slices.DeleteFunc(stale, func(path string) bool { return path == files.GoldenFileName(t, r.Stage.Name) })
			}
			for _, path := range stale {
				if !updating() {
					t.Errorf("%s belongs to no pass; -update removes it", path)
				} else if err := os.Remove(path); err != nil {
					t.Error(err)
				}
			}
		})
	}
}

// TestSnapshotsOfOnePass is for the passes that find no work in the programs above.
// passes/PASS.tig gives one some, and PASS.diff is what it then changes at -O2. PASS.sy is in SysY, and is compiled for x86-64.
func TestSnapshotsOfOnePass(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(snapshotDir, "passes")
	inTiger, _ := filepath.Glob(filepath.Join(dir, "*.tig"))
	inSysY, _ := filepath.Glob(filepath.Join(dir, "*.sy"))
	for _, path := range slices.Concat(inTiger, inSysY) {
		pass := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		t.Run(pass, func(t *testing.T) {
			program, _ := readSample(os.DirFS(dir), filepath.Base(path))
			pipeline := optimized.pipeline(t)
			if slices.Contains(inSysY, path) {
				pipeline = native.pipelineNamed(t, "sysy")
			}
			results := resultsOf(t, pipeline, program.Program)
			i := slices.IndexFunc(results, func(r bridge.Result) bool { return r.Stage.Name == pass })
			if i < 0 {
				t.Fatalf("%s is named after no pass", path)
			}
			diff := udiff.Unified("before", "after", withoutLibrary(results[i-1].Text()), withoutLibrary(results[i].Text()))
			if diff == "" {
				t.Fatalf("%s gives the pass nothing to do", path)
			}
			goldie.New(t, goldie.WithFixtureDir(dir), goldie.WithNameSuffix(".diff")).Assert(t, pass, []byte(diff))
		})
	}
}

// library matches the routines and data of the run-time library, whose names start with rt., on. or gc.
var library = regexp.MustCompile(`(?m)` + strings.Join([]string{
	`^  \(function (?:rt|on|gc)\..*\n(?:   .*\n)*`,           // as a tree
	`^function (?:rt|on|gc)\..*\n(?:.+\n)*\n?`,               // as blocks
	`^\n(?:\tsite .*\n)?(?:rt|on|gc)\.\w+:\n(?:.+\n)*`,       // as assembly
	`^define internal i32 @nano\.(?:rt|gc)\..*\n(?:.+\n)*\n`, // as LLVM
	`^; facts of (?:rt|on|gc)\..*\n(?:;.+\n)*;\n`,
	`^ *\(?(?:text|space) (?:rt|gc)\..*\n`,
}, "|"))

func withoutLibrary(dump string) string {
	return strings.TrimRight(library.ReplaceAllString(dump, ""), "\n") + "\n"
}
