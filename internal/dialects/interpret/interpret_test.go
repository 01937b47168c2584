package interpret_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	_ "github.com/nano/nano/driver"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dialects/interpret"
	"github.com/nano/nano/internal/dialects/invariant"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// dialects have their invariants switched off, so that broken programs reach the interpreters.
var dialects = sync.OnceValues(func() (*bridge.Pipeline, error) {
	registry := bridge.Catalogue{
		Passes: []pass.Pass{{Name: "nothing", Prepare: func(*pass.Setup) (pass.Step, error) { return nil, nil }}},
		Hooks:  treedialect.Hooks{Interpreters: interpret.Interpreters, Invariants: map[string]treedialect.Invariant{}},
	}
	for name := range invariant.Invariants {
		registry.Hooks.Invariants[name] = func(*pass.Context, *ir.Node) error { return nil }
	}
	return bridge.NewRegistry(registry).Load("testdata/dialects.yaml", bridge.Options{})
})

// behaviour runs a program, and gives what it wrote to either stream, then how it ended.
func behaviour(t *testing.T, dialect, program string, process pass.Process) string {
	t.Helper()
	p, err := dialects()
	if err != nil {
		t.Fatal(err)
	}
	file := diag.NewFile("test", program)
	c := &pass.Context{Context: t.Context(), Settings: p.Settings, Source: file}
	value, err := p.Dialect(dialect).Read(c, file)
	if err != nil {
		t.Fatalf("%s\n%v", program, err)
	}
	var output strings.Builder
	process.Stdout, process.Stderr = &output, &output
	status, err := p.Dialect(dialect).Run(c, value, &process)
	if err != nil {
		return fmt.Sprintf("%s=> %v", &output, err)
	}
	return fmt.Sprintf("%s=> %d", &output, status)
}
