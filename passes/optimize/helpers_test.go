package optimize_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/builtin"
)

var tiger = sync.OnceValues(func() (*bridge.Pipeline, error) { return builtin.Load("tiger", bridge.Options{Opt: 2}) })

func pipeline(t testing.TB) *bridge.Pipeline {
	t.Helper()
	p, err := tiger()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// optimise compiles a program as far as from-ssa, and gives each pass's verified result by name.
func optimise(t *testing.T, source string) map[string]bridge.Result {
	t.Helper()
	results := map[string]bridge.Result{}
	_, err := pipeline(t).Compile(t.Context(), "test.tig", []byte(source), bridge.Job{StopAfter: "from-ssa", Verify: true, Observe: func(r bridge.Result) error {
		results[r.Stage.Name] = r
		return nil
	}})
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return results
}

// agree runs a program before and after some passes, and tells whether it came to an end in so many steps.
func agree(t *testing.T, before, after bridge.Result, input string, steps int64) (ended bool) {
	t.Helper()
	want := blame.Observe(before, strings.NewReader(input), steps)
	if want.Stopped != nil {
		return false
	}
	got := blame.Observe(after, strings.NewReader(input), 40*steps)
	if got.Steps = want.Steps; got != want {
		t.Errorf("on input %q, after %s: got %+v, want %+v", input, after.Stage.Name, got, want)
	}
	return true
}

var libraryPart = regexp.MustCompile(`(?m)^  \(function rt\..*\n(?:   .*\n)*`)

// ownText gives a dump without the run-time library.
func ownText(r bridge.Result) string { return libraryPart.ReplaceAllString(r.Text(), "") }

// countChanges adds 1 for each pass that changed the program.
func countChanges(t *testing.T, results map[string]bridge.Result, changes map[string]int) {
	t.Helper()
	var before *ssa.Program
	for _, stage := range pipeline(t).Stages {
		if after, ok := results[stage.Name].Value.(*ssa.Program); ok {
			if before != nil && !slices.Equal(before.Funcs, after.Funcs) {
				changes[stage.Name]++
			}
			before = after
		}
	}
}

type chooser struct{ *rand.Rand }

func (c chooser) pick(choices ...string) string { return choices[c.IntN(len(choices))] }
