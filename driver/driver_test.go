package driver_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
)

var grammarRuns atomic.Int32

func init() {
	register := func(name, dialect string, step pass.Step) {
		builtin.Register(pass.Pass{Name: name, In: []string{dialect}, Out: dialect,
			Prepare: func(*pass.Setup) (pass.Step, error) { return step, nil }})
	}
	register("panics", "core", func(*pass.Context, []pass.Value) (pass.Value, error) { panic("boom") })
	register("panics-in-parallel", "core", func(c *pass.Context, in []pass.Value) (pass.Value, error) {
		return in[0], c.Each(100, func(_, i int) error { panic(fmt.Sprint("boom ", i)) })
	})
	register("fails", "core", func(*pass.Context, []pass.Value) (pass.Value, error) { return nil, errors.New("no") })
	register("loses-the-root", "core", func(*pass.Context, []pass.Value) (pass.Value, error) { return &pass.Tree{}, nil })
	register("changes-type", "core", func(*pass.Context, []pass.Value) (pass.Value, error) { return &pass.Source{}, nil })
	register("counts", "grammar", func(_ *pass.Context, in []pass.Value) (pass.Value, error) {
		grammarRuns.Add(1)
		return in[0], nil
	})
}

func withPass(t *testing.T, name, after string) *bridge.Pipeline {
	path := filepath.Join(t.TempDir(), "p.yaml")
	if err := os.WriteFile(path, fmt.Appendf(nil, "extends: tiger\nedit: [{insert: %s, after: %s}]", name, after), 0o644); err != nil {
		t.Fatal(err)
	}
	p, err := builtin.Load(path, bridge.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestABrokenPassIsNamed(t *testing.T) {
	for name, want := range map[string]string{
		"panics":             "crashed: boom",
		"panics-in-parallel": "crashed: boom 0",
		"fails":              "failed: no",
		"loses-the-root":     "a node is missing",
		"changes-type":       "dialect core wants a *pass.Tree",
	} {
		_, err := withPass(t, name, "desugar").Compile(t.Context(), "a.tig", []byte("1"), bridge.Job{Verify: true})
		if broken, ok := errors.AsType[*pass.Error](err); !ok || broken.Pass != name || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}

func TestProgramIndependentPassesRunOnce(t *testing.T) {
	p, before := withPass(t, "counts", "read-grammar"), grammarRuns.Load()
	for range 3 {
		if _, err := p.Compile(t.Context(), "a.tig", []byte("1"), bridge.Job{}); err != nil {
			t.Fatal(err)
		}
	}
	if runs := grammarRuns.Load() - before; runs != 1 {
		t.Errorf("ran %d times", runs)
	}
}

// The next pass is the one that crashes, but on an input that it should never have had.
func TestACrashIsTracedToTheFirstInvalidResult(t *testing.T) {
	_, err := withPass(t, "loses-the-root", "desugar").Compile(t.Context(), "a.tig", []byte("1"), bridge.Job{})
	broken, ok := errors.AsType[*pass.Error](err)
	if !ok || !strings.Contains(broken.Error(), "pass loses-the-root gave a result that is not valid core") {
		t.Errorf("got %v", err)
	}
}
