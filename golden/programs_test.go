package golden

import (
	"fmt"
	"maps"
	"runtime"
	"slices"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/pass"
)

var (
	plain     = setting{Target: "spim"}
	optimized = setting{Target: "spim", Opt: 2}
	native    = setting{Target: "x86_64-linux", Opt: 2}
)

// plan says which suites to run in which settings.
type plan map[setting][]suite

// everywhere is the plan of an exhaustive run.
func everywhere(suites []suite, registers int, targets ...string) plan {
	p := plan{}
	for _, target := range targets {
		for level := range 3 {
			p[setting{Target: target, Opt: level, Registers: registers}] = suites
		}
	}
	return p
}

var (
	allTargets = slices.Sorted(maps.Keys(toolchain.Targets))
	// allocatingTargets are those whose registers nano allocates.
	allocatingTargets = slices.DeleteFunc(slices.Clone(allTargets), func(target string) bool { return target == "llvm" })
)

// follow runs a test on the programs of the quick plan, or with -exhaustive of the full one.
func follow(t *testing.T, quick, full plan, fits func(sample) bool, test func(*testing.T, setting, sample)) {
	t.Parallel()
	if *exhaustive {
		quick = full
	}
	for how, suites := range quick {
		t.Run(how.String(), func(t *testing.T) {
			t.Parallel()
			forEach(t, suites, fits, func(t *testing.T, s sample) { test(t, how, s) })
		})
	}
}

func TestRejected(t *testing.T) {
	t.Parallel()
	forEach(t, []suite{rejected, corpus}, func(s sample) bool { return !compiles(s) }, func(t *testing.T, s sample) {
		_, err := s.Compile(t.Context(), plain.pipeline(t), nil)
		errors := diag.All(err)
		if len(errors) == 0 {
			t.Fatalf("got %v, want a %s error", err, s.class)
		}
		for _, e := range errors {
			if e.Class != s.class {
				t.Errorf("%v\nwant class %s", e, s.class)
			}
		}
		// A program with a mark has one mistake, so a second error would be a cascade.
		if first := errors[0]; s.line > 0 && (len(errors) > 1 || first.File.Position(first.Span.Start).Line != s.line) {
			t.Errorf("%v\nwant one error, on line %d", err, s.line)
		}
	})
}

// TestBlame verifies each pass's result and runs it, down to the simulator.
func TestBlame(t *testing.T) {
	quick := plan{plain: own, optimized: small}
	// The benchmarks take millions of steps, which is too many to interpret after every pass in every setting.
	full := everywhere(small, 0, allTargets...)
	full[plain] = allSuites
	follow(t, quick, full, compiles, func(t *testing.T, how setting, s sample) {
		if !s.runs {
			s.compile(t, how)
			return
		}
		_, outcome, err := s.Blame(t.Context(), how.pipeline(t))
		s.check(t, outcome, err)
	})
}

// TestEveryDialectRuns is there because blame passes over a form that has no interpreter.
func TestEveryDialectRuns(t *testing.T) {
	t.Parallel()
	program := crosscheck.Program{Name: "test.tig", Source: "for i := 1 to ord(getchar()) do printi(i)", Input: "\x03"}
	for _, how := range []setting{plain, optimized} {
		results := everyResult(t, how, program)
		first := slices.IndexFunc(results, func(r bridge.Result) bool { return r.Dialect().Name() == "core" })
		for _, r := range results[first:] {
			if outcome, _, err := program.Interpret(r); err != nil || outcome != (toolchain.Outcome{Stdout: "123"}) {
				t.Errorf("%s, after %s: %+v, %v", how, r.Stage.Name, outcome, err)
			}
		}
	}
}

// TestSimulator runs only the assembly, which is quick enough for more settings and larger programs.
func TestSimulator(t *testing.T) {
	quick := plan{
		plain:                                  small,
		optimized:                              {bench, twins},
		{Target: "spim", Opt: 1, Registers: 4}: small,
	}
	full := everywhere(allSuites, 4, "spim")
	maps.Copy(full, everywhere(allSuites, 0, "spim"))
	maps.Copy(full, everywhere(allSuites, 7, "spim"))
	follow(t, quick, full, runs, func(t *testing.T, how setting, s sample) {
		outcome, _, err := s.Interpret(s.compile(t, how))
		s.check(t, outcome, err)
	})
}

// quickSpimSteps is about a tenth of a second under SPIM.
const quickSpimSteps = 100_000

// TestOutsideTools runs each target's output under tools that share nothing with nano.
func TestOutsideTools(t *testing.T) {
	testenv.Slow(t)
	quick, full := plan{plain: own}, everywhere(allSuites, 0, allTargets...)
	quick[setting{Target: "llvm", Opt: 2}] = []suite{examples} // clang is slow
	for _, target := range allocatingTargets {
		quick[setting{Target: target, Opt: 2}] = []suite{examples}
		full[setting{Target: target, Opt: 2, Registers: 4}] = own
	}
	for _, level := range []int{0, 2} {
		full[setting{Target: native.Target, Opt: level, GC: pass.GCStress}] = small
	}
	follow(t, quick, full, runs, func(t *testing.T, how setting, s sample) {
		tools := toolsOf(t, how.Target)
		result := s.compile(t, how)
		if how.Target == "spim" && !*exhaustive {
			if _, steps, _ := s.Interpret(result); steps > quickSpimSteps {
				t.Skip("too slow under SPIM without -exhaustive")
			}
		}
		outcome, err := tools.Run(result.Text(), s.Input)
		s.check(t, outcome, err)
	})
}

func toolsOf(t *testing.T, target string) toolchain.Toolchain {
	t.Helper()
	tools := toolchain.Targets[target]
	if tools.Host != "" && tools.Host != runtime.GOOS+"/"+runtime.GOARCH {
		t.Skipf("%s runs only on %s", target, tools.Host)
	}
	for _, tool := range tools.Tools() {
		testenv.Tool(t, tool)
	}
	return tools
}

// TestRandomPrograms tries a sample of what go run ./bench/random tries in any number.
func TestRandomPrograms(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	for i, how := range []setting{
		plain, {Target: "spim", Opt: 1}, optimized, {Target: "spim", Opt: 2, Registers: 4},
		{Target: "mips-linux", Opt: 2}, {Target: "riscv32-linux", Opt: 2}, {Target: "x86_64-linux", Opt: 2},
	} {
		eachSeed(t, how.String(), uint64(1000*i), 6, func(t *testing.T, program crosscheck.Program) error {
			_, err := program.Agree(t.Context(), how.pipeline(t), false)
			return err
		})
	}
	eachSeed(t, "across", 9000, 2, func(t *testing.T, program crosscheck.Program) error {
		var pipelines []*bridge.Pipeline
		for _, target := range allTargets {
			toolsOf(t, target)
			pipelines = append(pipelines, setting{Target: target, Opt: 2}.pipeline(t))
		}
		_, err := program.AgreeAcross(t.Context(), pipelines)
		return err
	})
}

func eachSeed(t *testing.T, name string, first, count uint64, try func(*testing.T, crosscheck.Program) error) {
	if *exhaustive {
		count *= 20
	} else {
		count = (count + 2) / 3
	}
	for seed := first; seed < first+count; seed++ {
		t.Run(fmt.Sprintf("%s/seed%d", name, seed), func(t *testing.T) {
			t.Parallel()
			if err := try(t, crosscheck.Random(seed)); err != nil {
				t.Error(err)
			}
		})
	}
}
