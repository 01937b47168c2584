package golden

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/blame"
)

// otherLanguage is a built-in language other than Tiger. Its programs are in examples/NAME,
// in testdata/NAME if there is such a folder, and among other people's in languages/NAME.
type otherLanguage struct {
	name, extension string
	// corpusSize counts other people's programs, but for the benchmarks in perf, which no test runs.
	corpusSize int
	// long has patterns for the programs that take too many steps to interpret. Only -exhaustive runs them, and only as assembly.
	long []string
	// onlyNative has patterns for those that -exhaustive runs only on the host's own processor.
	onlyNative []string
	// pictured is the example whose dumps are the snapshots in snapshots/NAME.
	pictured string
}

var otherLanguages = []otherLanguage{
	{name: "while", extension: ".while", pictured: "table.while"},
	{name: "fun", extension: ".fun", pictured: "halve.fun"},
	{name: "mincaml", extension: ".ml", corpusSize: 91, pictured: "adder.ml", long: []string{
		"wkwkes/min-rt-*", "wkwkes/farray.ml", "sumii/fib.ml", "titech/bubble_sort.ml", "titech/sieve.ml", "titech/tak*",
	}},
	{name: "minijava", extension: ".java", corpusSize: 188, pictured: "Shapes.java"},
	{name: "sysy", extension: ".sy", corpusSize: 162, pictured: "rows.sy", long: []string{
		"*/00007_DP.sy", "*/00021_geptest2.sy", "*/080_color.sy", "*/09_BFS.sy", "*/10_DFS.sy", "*/104_long_array.sy",
		"*/117_nested_loops.sy", "*/29_long_line.sy", "*/30_many_dimensions.sy", "*/38_light2d.sy", "*/complex_array4.sy",
		"*/complex_test2.sy", "*/lisp1.sy",
		"*/rbtree_in_segtree.sy", // it is short, but its 281 MB of data are more than SPIM is given here
	}, onlyNative: []string{"*/38_light2d.sy"}}, // it takes over a billion steps, in floats
}

// longSteps is enough for the long programs.
const longSteps = 1_000_000_000

// quickShare is how many of other people's programs there are for each that a quick run takes.
const quickShare = 32

func (l otherLanguage) samplesIn(folder, pattern string) (samples []sample) {
	dir := os.DirFS(folder)
	names, _ := fs.Glob(dir, pattern+l.extension)
	for _, name := range names {
		s, ok := readSample(dir, name)
		if ok && !strings.HasPrefix(name, "perf/") {
			samples = append(samples, s)
		}
	}
	return samples
}

func (l otherLanguage) examples(t *testing.T) []sample {
	samples := l.samplesIn(testenv.Root(t, "examples", l.name), "*")
	if len(samples) == 0 {
		t.Fatalf("%s has no examples", l.name)
	}
	return samples
}

func (l otherLanguage) own(t *testing.T) []sample {
	return append(l.examples(t), l.samplesIn(filepath.Join("testdata", l.name), "*")...)
}

// corpus gives other people's programs. A quick run takes a share of those that run, and all that must be refused.
func (l otherLanguage) corpus(t *testing.T) (samples []sample) {
	all := l.samplesIn(testenv.Shared(t, "languages", l.name), "*/*")
	if len(all) < l.corpusSize {
		t.Fatalf("%s has %d programs, want at least %d", l.name, len(all), l.corpusSize)
	}
	for i, s := range all {
		if *exhaustive || !s.runs || i%quickShare == 0 {
			samples = append(samples, s)
		}
	}
	return samples
}

func (l otherLanguage) isLong(s sample) bool { return s.matchesAny(l.long) }

func (s sample) matchesAny(patterns []string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		matches, _ := path.Match(pattern, s.Name)
		return matches
	})
}

// eachLanguage runs a test for each language, on the project's own programs and on other people's.
func eachLanguage(t *testing.T, test func(*testing.T, otherLanguage, []sample)) {
	t.Parallel()
	for _, l := range otherLanguages {
		t.Run(l.name+"/own", func(t *testing.T) { test(t, l, l.own(t)) })
		if l.corpusSize > 0 {
			t.Run(l.name+"/corpus", func(t *testing.T) { test(t, l, l.corpus(t)) })
		}
	}
}

// eachRun tests in parallel each program that runs, in each setting.
func (l otherLanguage) eachRun(t *testing.T, samples []sample, settings []setting, test func(*testing.T, *bridge.Pipeline, sample)) {
	for _, how := range settings {
		isEmulated := how.Target != native.Target && how.Target != "llvm"
		for _, s := range samples {
			if !s.runs || l.isLong(s) && !*exhaustive || isEmulated && s.matchesAny(l.onlyNative) {
				continue
			}
			t.Run(how.String()+"/"+s.Name, func(t *testing.T) {
				t.Parallel()
				test(t, how.pipelineNamed(t, l.name), s)
			})
		}
	}
}

// TestLanguagesRun verifies each pass's result and runs the assembly. With -exhaustive it runs every result, as blame does.
func TestLanguagesRun(t *testing.T) {
	settings := []setting{plain, optimized}
	if *exhaustive {
		settings = append(settings, setting{Target: "spim", Opt: 1})
	}
	eachLanguage(t, func(t *testing.T, l otherLanguage, samples []sample) {
		l.eachRun(t, samples, settings, func(t *testing.T, p *bridge.Pipeline, s sample) {
			if *exhaustive && !l.isLong(s) || s.Name == l.pictured {
				_, outcome, err := s.Blame(t.Context(), p)
				s.check(t, outcome, err)
				return
			}
			result, err := s.Compile(t.Context(), p, nil)
			if err != nil {
				t.Fatal(err)
			}
			run := blame.Observe(result, strings.NewReader(s.Input), longSteps)
			s.check(t, toolchain.Outcome{Stdout: run.Stdout, Stderr: run.Stderr, Exit: run.Status}, run.Stopped)
		})
	})
}

// TestLanguagesUnderOutsideTools takes each target at one level, since the tools are slow to start. A quick run takes one example.
func TestLanguagesUnderOutsideTools(t *testing.T) {
	settings := []setting{{Target: "mips-linux", Opt: 2}, {Target: "riscv32-linux", Opt: 1}, {Target: "llvm"}, optimized, native}
	if *exhaustive { // native programs are quick
		settings = append(settings, setting{Target: native.Target}, setting{Target: native.Target, Opt: 1},
			setting{Target: native.Target, Opt: 2, Registers: 4}, setting{Target: native.Target, Opt: 2, GC: pass.GCStress})
	}
	eachLanguage(t, func(t *testing.T, l otherLanguage, samples []sample) {
		if !*exhaustive {
			samples = slices.DeleteFunc(samples, func(s sample) bool { return s.Name != l.pictured })
		}
		l.eachRun(t, samples, settings, func(t *testing.T, p *bridge.Pipeline, s sample) {
			tools := toolsOf(t, p.Settings.Target)
			if l.isLong(s) && p.Settings.Target == "spim" {
				t.Skip("too slow under SPIM")
			}
			if l.isLong(s) && p.Settings.GC == pass.GCStress {
				t.Skip("too slow with a collection at every allocation")
			}
			result, err := s.Compile(t.Context(), p, nil)
			if err != nil {
				t.Fatal(err)
			}
			outcome, err := tools.Run(result.Text(), s.Input)
			s.check(t, outcome, err)
		})
	})
}

// TestLanguagesRefuse takes an empty NAME.err to allow any class of error. NAME.message, if there is one, is what the user is told.
func TestLanguagesRefuse(t *testing.T) {
	eachLanguage(t, func(t *testing.T, l otherLanguage, samples []sample) {
		for _, s := range samples {
			if s.runs {
				continue
			}
			_, err := s.Compile(t.Context(), plain.pipelineNamed(t, l.name), nil)
			errors := diag.All(err)
			if len(errors) == 0 || errors[0].File == nil || errors[0].File.Name != s.Name {
				t.Errorf("%s: got %v, want an error in the program", s.Name, err)
				continue
			}
			if s.class != "" && errors[0].Class != s.class {
				t.Errorf("%v\nwant class %s", err, s.class)
			}
			l.checkMessage(t, s, errors)
		}
	})
}

func (l otherLanguage) checkMessage(t *testing.T, s sample, errors diag.List) {
	want, err := os.ReadFile(testenv.Root(t, "examples", l.name, strings.TrimSuffix(s.Name, l.extension)+".message"))
	if err != nil {
		return
	}
	got := errors.Render(diag.Style{})
	if got != string(want) {
		t.Errorf("%s is told\n%s\nwant\n%s", s.Name, got, want)
	}
}

func TestLanguagesResume(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	for _, l := range otherLanguages {
		samples := slices.DeleteFunc(l.examples(t), func(s sample) bool { return s.Name != l.pictured && !*exhaustive })
		t.Run(l.name, func(t *testing.T) {
			l.eachRun(t, samples, []setting{plain}, func(t *testing.T, p *bridge.Pipeline, s sample) { resumeEverywhere(t, p, s.Program) })
		})
	}
}

// TestSnapshotsOfLanguages has one for each pass from parse up to escape, where the passes that all languages share begin.
func TestSnapshotsOfLanguages(t *testing.T) {
	t.Parallel()
	for _, l := range otherLanguages {
		program, _ := readSample(os.DirFS(testenv.Root(t, "examples", l.name)), l.pictured)
		files := goldie.New(t, goldie.WithFixtureDir(filepath.Join(snapshotDir, l.name)), goldie.WithNameSuffix(".txt"))
		for _, r := range from("parse")(resultsOf(t, plain.pipelineNamed(t, l.name), program.Program)) {
			if r.Stage.Name == "escape" {
				break
			}
			files.Assert(t, r.Stage.Name, []byte(r.Text()))
		}
	}
}
