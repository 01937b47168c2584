package driver_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
)

func init() {
	nano.Register(nano.Pass{Name: "test-panics", In: "core", Run: func(*nano.Context, *ir.Node) (*ir.Node, error) { panic("boom") }})
	nano.Register(nano.Pass{Name: "test-fails", In: "core", Run: func(*nano.Context, *ir.Node) (*ir.Node, error) { return nil, errors.New("no") }})
	nano.Register(nano.Pass{Name: "test-forgets", In: "core", Run: func(*nano.Context, *ir.Node) (*ir.Node, error) { return nil, nil }})
	nano.Register(nano.Pass{Name: "test-wraps", In: "core", Run: func(_ *nano.Context, n *ir.Node) (*ir.Node, error) {
		return new(ir.Builder).Form(n.Op, n), nil
	}})
	nano.Register(nano.Pass{Name: "test-dense", In: "machine", Run: func(_ *nano.Context, n *ir.Node) (*ir.Node, error) { return n, nil }})
}

func TestAPassSeesItsRun(t *testing.T) {
	var seen string
	nano.Register(nano.Pass{Name: fmt.Sprintf("test-looks-%p", t), In: "core", Run: func(c *nano.Context, n *ir.Node) (*ir.Node, error) {
		line, column := c.Position(core.AsProgram(n).Body())
		seen = fmt.Sprintf("%d:%d for %s at -O%d", line, column, c.Target, c.Opt)
		return n, nil
	}})
	p, err := loadWith(t, fmt.Sprintf("test-looks-%p", t), "desugar")
	if err != nil {
		t.Fatal(err)
	}
	result, err := p.Compile(t.Context(), "a.tig", []byte("\n  7"), nano.Job{StopAfter: "resolve"})
	if err != nil || seen != "2:3 for spim at -O0" {
		t.Fatal(seen, err)
	}
	if dump, err := result.JSON(); err != nil || !json.Valid(dump) {
		t.Errorf("%s, %v", dump, err)
	}
}

func loadWith(t *testing.T, pass, after string) (*nano.Pipeline, error) {
	path := filepath.Join(t.TempDir(), "p.yaml")
	if err := os.WriteFile(path, fmt.Appendf(nil, "extends: tiger\nedit: [{insert: %s, after: %s}]", pass, after), 0o644); err != nil {
		t.Fatal(err)
	}
	return nano.Load(path, nano.Options{})
}

func TestAUsersPassIsNamedEvenWithoutVerify(t *testing.T) {
	for _, pass := range []string{"test-panics", "test-fails", "test-forgets", "test-wraps"} {
		p, err := loadWith(t, pass, "desugar")
		if err != nil {
			t.Fatal(err)
		}
		_, err = p.Compile(t.Context(), "a.tig", []byte("1"), nano.Job{})
		if name, _ := nano.BrokenPass(err); name != pass || nano.Diagnostics(err) != nil {
			t.Errorf("%s: got %v", pass, err)
		}
	}
}

func TestMistakesInLoading(t *testing.T) {
	if _, err := loadWith(t, "test-dense", "select"); err == nil || !strings.Contains(err.Error(), "must be trees") {
		t.Errorf("a pass over machine code: got %v", err)
	}
	for _, options := range []nano.Options{{Opt: 3}, {Opt: -1}, {Registers: -1}, {Registers: 1}, {Target: "vax"}} {
		if _, err := nano.Load("tiger", options); err == nil {
			t.Errorf("%+v loads", options)
		}
	}
}

func TestAProcessNeedsNoStreams(t *testing.T) {
	p, err := nano.Load("tiger", nano.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ran := 0
	_, err = p.Compile(t.Context(), "a.tig", []byte(`(print("a"); 1 / size(getchar()))`), nano.Job{Observe: func(r *nano.Result) error {
		if status, err := r.Run(nano.Process{}); status == 120 && err == nil {
			ran++
		} else if ran > 0 {
			t.Errorf("after %s: %d, %v", r.Pass(), status, err)
		}
		return nil
	}})
	if err != nil || ran != len(p.Passes())-10 {
		t.Errorf("ran after %d passes: %v", ran, err)
	}
}
