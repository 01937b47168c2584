package golden

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/specs"
)

var (
	// In these programs a wrong collection changes the output.
	collected = suite{"collector", func(testing.TB) string { return "testdata/collector" }, 5}

	stressed          = setting{Target: "spim", GC: pass.GCStress}
	stressedOptimized = setting{Target: "spim", Opt: 2, GC: pass.GCStress}
)

func TestStress(t *testing.T) {
	quick := plan{stressed: {collected}, stressedOptimized: {collected}}
	everything := append([]suite{collected}, small...)
	full := plan{stressed: everything, stressedOptimized: everything, {Target: "spim", Opt: 1, Registers: 4, GC: pass.GCStress}: everything}
	follow(t, quick, full, runs, func(t *testing.T, how setting, s sample) {
		outcome, _, err := s.Interpret(s.compile(t, how))
		s.check(t, outcome, err)
	})
}

// tooSlowForStress pass the limit on steps.
var tooSlowForStress = []string{"titech/tak-sum.ml"}

// TestStressInOtherLanguages takes one example of each, or with -exhaustive all but the long programs.
func TestStressInOtherLanguages(t *testing.T) {
	testenv.Slow(t)
	eachLanguage(t, func(t *testing.T, l otherLanguage, samples []sample) {
		samples = slices.DeleteFunc(samples, func(s sample) bool {
			return l.isLong(s) || slices.Contains(tooSlowForStress, s.Name) || !*exhaustive && s.Name != l.pictured
		})
		l.eachRun(t, samples, []setting{stressed, stressedOptimized}, func(t *testing.T, p *bridge.Pipeline, s sample) {
			result, err := s.Compile(t.Context(), p, nil)
			if err != nil {
				t.Fatal(err)
			}
			outcome, _, err := s.Interpret(result)
			s.check(t, outcome, err)
		})
	})
}

// TestStressOnEveryTarget also runs each dump, of which those after save-roots collect.
func TestStressOnEveryTarget(t *testing.T) {
	quick, full := plan{{Target: "mips-linux", Opt: 2, GC: pass.GCStress}: {collected}}, plan{}
	for how := range everywhere(nil, 0, allTargets...) {
		how.GC = pass.GCStress
		if how.Opt != 1 {
			full[how] = []suite{collected}
		}
	}
	fits := func(s sample) bool { return *exhaustive || s.Name == "derived.tig" }
	follow(t, quick, full, fits, func(t *testing.T, how setting, s sample) {
		last, outcome, err := s.Blame(t.Context(), how.pipeline(t))
		s.check(t, outcome, err)
		outcome, err = toolsOf(t, how.Target).Run(last.Text(), s.Input)
		s.check(t, outcome, err)
	})
}

// A few steps of the program are a great many of the collector's, and save-roots is not to blame for that.
func TestBlameAllowsForCollecting(t *testing.T) {
	t.Parallel()
	s := sample{Program: crosscheck.Program{Name: "test.tig", Source: "let type ints = array of int in for i := 1 to 12 do (ints[100000] of 0; ()) end"}}
	pipeline := plain.pipeline(t)
	start := pipeline.Start(t.Context(), diag.NewFile(s.Name, s.Source))
	report, err := blame.Run(pipeline, start, blame.Options{Stdin: blame.NewTape(strings.NewReader("")), StopAfter: "save-roots"})
	if err != nil || report.Verdict != nil {
		t.Errorf("got %+v, %v", report.Verdict, err)
	}
}

func TestViewsKeepTheirArrays(t *testing.T) {
	t.Parallel()
	for _, how := range []setting{stressed, stressedOptimized} {
		t.Run(how.String(), func(t *testing.T) { runTyped(t, "heap-views", how) })
	}
}

// withCollector loads a pipeline whose collector is a copy of the built-in one, with pairs of texts replaced.
func withCollector(t *testing.T, how setting, edits ...string) *bridge.Pipeline {
	t.Helper()
	original, err := fs.ReadFile(specs.FS, "runtime/collector.yaml")
	if err != nil {
		t.Fatal(err)
	}
	text := strings.Replace(string(original), "stress: ", "stress: nano:runtime/", 1)
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("the collector lacks %s", edits[i])
		}
		text = strings.ReplaceAll(text, edits[i], edits[i+1])
	}
	dir := t.TempDir()
	for name, content := range map[string]string{
		"collector.yaml": text,
		"target.yaml": "version: 1\nextends: nano:targets/spim.yaml\n" +
			"runtime: [nano:runtime/library.yaml, nano:runtime/direct-io.yaml]\ncollector: collector.yaml\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	how.Target = filepath.Join(dir, "target.yaml")
	p, err := builtin.Load("tiger", bridge.Options(how))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// TestTinyHeap collects after every few objects. Unlike stress, it also allocates in the program's own code, and packs objects into lines.
func TestTinyHeap(t *testing.T) {
	t.Parallel()
	suites, seeds := []suite{collected}, uint64(2)
	if *exhaustive {
		suites, seeds = append(suites, small...), 100
	}
	tiny := withCollector(t, optimized, "786432", "64", "262144", "32", "(shl alive 1)", "64")
	run := func(t *testing.T, program crosscheck.Program) bridge.Result {
		result, err := program.Compile(t.Context(), tiny, nil)
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	forEach(t, suites, runs, func(t *testing.T, s sample) {
		outcome, _, err := s.Interpret(run(t, s.Program))
		s.check(t, outcome, err)
	})
	for seed := range seeds {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			t.Parallel()
			program := crosscheck.Random(seed)
			want, _, _ := program.Interpret(sample{Program: program}.compile(t, setting{Target: "spim", GC: pass.GCOff}))
			got, _, err := program.Interpret(run(t, program))
			if err != nil || got != want {
				t.Error(err, got.Compare(want))
			}
		})
	}
}

func collectorSample(name string) sample {
	s, _ := readSample(os.DirFS("testdata/collector"), name+".tig")
	return s
}

// behaves tells whether a program, taken on from some pass, still gives a sample's output.
func behaves(t *testing.T, p *bridge.Pipeline, s sample, start bridge.Result) bool {
	t.Helper()
	result, err := p.Continue(start, bridge.Job{})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	_, err = result.Run(&pass.Process{Stdin: strings.NewReader(s.Input), Stdout: &out, MaxSteps: 3_000_000})
	return err == nil && out.String() == s.want.Stdout
}

// TestStressCatchesADroppedRoot edits the result of save-roots.
func TestStressCatchesADroppedRoot(t *testing.T) {
	t.Parallel()
	const slot = `\(store roots (\(frame\)|\(add \(frame\) \(const \d+\)\)) `
	for name, fault := range map[string]struct {
		how                 setting
		program, old, wrong string
	}{
		"a parameter":        {stressed, "homes", slot + `\(temp b\.\d+\)\)`, "(store roots $1 (const 0))"},
		"an unfilled record": {stressed, "homes", slot + `\(temp new\.\d+\)\)`, "(store roots $1 (const 0))"},
		"a static":           {stressedOptimized, "homes", `\(store roots \(address gc.statics\) \(address \S+\)\)`, ""},
		"a frame":            {stressed, "homes", slot + `\(frame\)\)`, "(store roots $1 (add (frame) (const 4)))"},
		"a base":             {stressedOptimized, "derived", `\(move (base\.\d+) \(temp \S+\)\)`, "(move $1 (const 0))"},
		"a resident":         {stressed, "residents", slot + `\(temp changing\.\d+\)\)`, ""},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, p := collectorSample(fault.program), fault.how.pipeline(t)
			saved, err := p.Compile(t.Context(), s.Name, []byte(s.Source), bridge.Job{StopAfter: "save-roots"})
			if err != nil {
				t.Fatal(err)
			}
			edited := regexp.MustCompile(fault.old).ReplaceAllString(saved.Text(), fault.wrong)
			start, err := p.Read(t.Context(), diag.NewFile("edited", edited), "save-roots")
			if err != nil {
				t.Fatal(err)
			}
			if behaves(t, p, s, start) {
				t.Error("the fault does not show")
			}
		})
	}
}

func TestStressCatchesAWrongCollector(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]struct{ program, old, wrong string }{
		"the sixth bit speaks for one word": {"homes", "first) 26) 26))", "first) 26) 26)) (move bits (and bits 63))"},
		"a full stack loses objects":        {"wide", "(move waiting first)", ""},
		"marks stay":                        {"wide", "2139062143", "-1"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, p := collectorSample(fault.program), withCollector(t, stressed, fault.old, fault.wrong)
			if behaves(t, p, s, p.Start(t.Context(), diag.NewFile(s.Name, s.Source))) {
				t.Error("the fault does not show")
			}
		})
	}
}

func TestMemoryFollowsWhatIsAlive(t *testing.T) {
	t.Parallel()
	const list = "let type list = {head: int, tail: list} type ints = array of int var n := 0 "
	for name, source := range map[string]string{
		"short lists": list + "var l: list := nil in for i := 1 to 400 do (l := nil; for j := 1 to 1000 do l := list{head = j, tail = l}) end",
		// A stale root for any old cell would keep all that came after it. The heads are addresses on the simulator.
		"a queue": list + "var first := list{head = 0, tail = nil} var last := first in " +
			"for i := 1 to 400000 do (last.tail := list{head = 268566528 + i, tail = nil}; last := last.tail) end",
		"growing arrays": list + "var a := ints[1] of 0 in for i := 1 to 40 do a := ints[i * 1500] of 0 end",
		"strings":        `let var s := "" in for i := 1 to 2500 do s := concat(s, "x") end`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := sample{Program: crosscheck.Program{Name: "test.tig", Source: source}}
			for how, want := range map[setting]int{optimized: 0, {Target: "spim", Opt: 2, GC: pass.GCOff}: pass.FaultStatus} {
				status, err := s.compile(t, how).Run(&pass.Process{MaxMemory: 1 << 20})
				if err != nil || status != want {
					t.Errorf("%s: status %d, %v; want %d", how, status, err, want)
				}
			}
		})
	}
}

// The list is marked several times as it grows among garbage. Then it grows until memory runs out.
func TestALongListIsMarked(t *testing.T) {
	t.Parallel()
	cells := 300_000
	if *exhaustive {
		cells = 10_000_000
	}
	s := sample{Program: crosscheck.Program{Name: "test.tig", Source: fmt.Sprintf(`let type list = {head: int, tail: list} var l: list := nil var n := 0
		in for i := 1 to %d do (l := list{head = 1, tail = l}; list{head = 0, tail = nil}; ());
		let var p := l in while p <> nil do (n := n + p.head; p := p.tail) end; printi(n);
		while 1 do l := list{head = 0, tail = l} end`, cells)}}
	var out strings.Builder
	status, err := s.compile(t, optimized).Run(&pass.Process{Stdout: &out, Stderr: &out, MaxMemory: int64(cells) * 24})
	want := fmt.Sprint(cells, "test.tig:4:19: runtime error: out of memory\n")
	if err != nil || status != pass.FaultStatus || out.String() != want {
		t.Errorf("got %q, status %d, %v; want %q", out.String(), status, err, want)
	}
}

func TestOnlyProgramsThatNeedItLinkTheCollector(t *testing.T) {
	t.Parallel()
	const types = "let type r = {} function id(n: int): int = n "
	for source, want := range map[string]bool{
		`for i := 1 to 9 do print(chr(i))`:                     false,
		types + "in r{}; r{}; r{}; id(1); r{}; () end":         false,
		types + "in r{}; r{}; r{}; r{}; r{}; () end":           true,
		types + "in while id(1) do (r{}; ()) end":              true,
		types + "function f(): r = r{} in f(); () end":         true,
		`for i := 1 to 9 do print(substring("example", i, 2))`: true,
	} {
		text := sample{Program: crosscheck.Program{Name: "test.tig", Source: source}}.compile(t, plain).Text()
		if strings.Contains(text, "gc.") != want {
			t.Errorf("whether %s has the collector should be %v", source, want)
		}
	}
}
