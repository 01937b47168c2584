package golden

import (
	"regexp"
	"runtime"
	"slices"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/pass"
)

// quickResumes has, between them, checks with positions, odd bytes, static links and spills.
var quickResumes = []string{"index-at-length.tig", "escapes.tig", "captured-variables.tig", "many-arguments.tig"}

// TestResume writes each pass's result down, reads it back, and compiles on from there.
func TestResume(t *testing.T) {
	testenv.Slow(t)
	quick := plan{plain: own, {Target: "spim", Opt: 2, Registers: 4}: own}
	full := plan{plain: small, optimized: own, {Target: "spim", Opt: 1, Registers: 4}: {pitfalls}}
	for _, target := range allTargets {
		if how := (setting{Target: target, Opt: 2}); full[how] == nil {
			full[how] = []suite{pitfalls}
		}
	}
	fits := func(s sample) bool { return compiles(s) && (*exhaustive || slices.Contains(quickResumes, s.Name)) }
	follow(t, quick, full, fits, func(t *testing.T, how setting, s sample) {
		resumeEverywhere(t, how.pipeline(t), s.Program)
	})
}

// lineDirective is all that may differ: a dump keeps the positions of functions and checks, but not of each statement.
var lineDirective = regexp.MustCompile(`\t\.loc .*\n`)

func resumeEverywhere(t *testing.T, pipeline *bridge.Pipeline, p crosscheck.Program) {
	t.Helper()
	results := resultsOf(t, pipeline, p)
	want := lineDirective.ReplaceAllString(results[len(results)-1].Text(), "")
	for _, r := range results[:len(results)-1] {
		for _, format := range []pass.Format{pass.Text, pass.JSON} {
			if r.Stage.Fixed {
				continue
			}
			got := lineDirective.ReplaceAllString(resume(t, pipeline, r, format), "")
			if got != want {
				t.Fatalf("resuming from %s after %s:\n%.2000s", format, r.Stage.Name, udiff.Unified("unbroken", "resumed", want, got))
			}
		}
	}
}

func everyResult(t *testing.T, how setting, p crosscheck.Program) []bridge.Result {
	t.Helper()
	return resultsOf(t, how.pipeline(t), p)
}

func resultsOf(t *testing.T, pipeline *bridge.Pipeline, p crosscheck.Program) []bridge.Result {
	t.Helper()
	var results []bridge.Result
	_, err := p.Compile(t.Context(), pipeline, func(r bridge.Result) error {
		results = append(results, r)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func resume(t *testing.T, p *bridge.Pipeline, r bridge.Result, format pass.Format) string {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatalf("resuming from %s after %s: %v", format, r.Stage.Name, err)
		}
	}
	dump, err := r.Dump(format)
	must(err)
	read, err := p.Read(t.Context(), diag.NewFile("dump", string(dump)), r.Stage.Name)
	must(err)
	again, err := read.Dump(format)
	must(err)
	if string(again) != string(dump) {
		t.Fatalf("the %s after %s changes when read back:\n%.2000s", format, r.Stage.Name,
			udiff.Unified("written", "read back", string(dump), string(again)))
	}
	last, err := p.Continue(read, bridge.Job{})
	must(err)
	return last.Text()
}

// TestAnyNumberOfCores is not parallel, because it sets the number for the whole process.
func TestAnyNumberOfCores(t *testing.T) {
	testenv.Slow(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for seed := range uint64(3) {
		for _, how := range []setting{plain, optimized} {
			var want []string
			for _, cores := range []int{1, 2, 7} {
				runtime.GOMAXPROCS(cores)
				for i, r := range everyResult(t, how, crosscheck.Random(seed)) {
					if cores == 1 {
						want = append(want, r.Text())
					} else if got := r.Text(); got != want[i] {
						t.Fatalf("%s, seed %d, after %s:\n%.2000s", how, seed, r.Stage.Name, udiff.Unified("one core", "more", want[i], got))
					}
				}
			}
		}
	}
}
