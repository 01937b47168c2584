package driver_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/nano/nano"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/machine"
	"github.com/nano/nano/ir/dialects/tree"
)

var registered atomic.Int32

// loadPass registers a pass, and loads Tiger at -O1 with it. In the edit, MINE stands for the start of its entry.
func loadPass(t *testing.T, p nano.Pass, edit string) (*nano.Pipeline, error) {
	p.Name = fmt.Sprint("test-view-", registered.Add(1))
	nano.Register(p)
	dir := t.TempDir()
	edit = strings.Replace(edit, "MINE", "name: mine, use: "+p.Name, 1)
	err := errors.Join(
		os.WriteFile(filepath.Join(dir, "p.yaml"), []byte("extends: tiger\nedit: ["+edit+"]"), 0o644),
		os.WriteFile(filepath.Join(dir, "mine.yaml"), []byte("version: 1\nnames: [a, b]"), 0o644))
	if err != nil {
		t.Fatal(err)
	}
	return nano.Load(filepath.Join(dir, "p.yaml"), nano.Options{Opt: 1})
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want %q", err, part)
		}
	}
}

const echo = `printi(ord(getchar()))`

func onMachine(in, out string, edit func(*machine.Function)) nano.Pass {
	return nano.Pass{In: in, Out: out, Prepare: func(*nano.Setup) (*nano.Step, error) {
		return machine.EachFunction(func(_ *nano.Context, f *machine.Function) error {
			edit(f)
			return nil
		}), nil
	}}
}

// firstVirtual gives the first instruction that writes a virtual register, and that register.
func firstVirtual(f *machine.Function) (machine.Instruction, machine.Register) {
	for _, block := range f.Blocks() {
		for _, in := range block.Code() {
			i := slices.IndexFunc(in.Writes(), machine.Register.IsVirtual)
			if i >= 0 {
				return in, in.Writes()[i]
			}
		}
	}
	panic("there is none")
}

func TestAMisuseOfMachineCodeNamesThePass(t *testing.T) {
	t.Parallel()
	var misuse func(*machine.Function, machine.Instruction, machine.Register)
	edit := func(f *machine.Function) {
		if f.Name() == "main" {
			in, r := firstVirtual(f)
			misuse(f, in, r)
		}
	}
	inspector, err := loadPass(t, onMachine("machine", "machine", edit), "{insert: {MINE}, after: select}")
	if err != nil {
		t.Fatal(err)
	}
	allocator, err := loadPass(t, onMachine("graph", "allocated", edit), "{replace: color, with: {MINE}}")
	if err != nil {
		t.Fatal(err)
	}
	type (
		F = *machine.Function
		I = machine.Instruction
		R = machine.Register
	)
	var kept R
	for _, test := range []struct {
		pipeline *nano.Pipeline
		want     string
		misuse   func(F, I, R)
	}{
		{inspector, "LiveIn needs the dialect live", func(f F, _ I, _ R) { f.Blocks()[0].LiveIn() }},
		{inspector, "Neighbours needs the dialect graph", func(f F, _ I, r R) { f.Neighbours(r) }},
		{inspector, "Assign is for a pass that gives allocated", func(f F, in I, r R) { in.Assign(r, f.Allocatable(r)[0]) }},
		{inspector, "at index 0, that is not of this function", func(f F, _ I, _ R) { f.Blocks()[0].SetCode(make([]I, 1)) }},
		{inspector, "Reads was used on a zero value", func(F, I, R) { I{}.Reads() }},
		{allocator, "was never assigned a register in", func(f F, in I, r R) { kept = f.Allocatable(r)[0]; in.Assign(r, kept) }},
		{allocator, "which came from another function", func(_ F, in I, r R) { in.Assign(r, kept) }},
		{allocator, "Assign was given the zero Register", func(_ F, in I, r R) { in.Assign(r, R{}) }},
		{allocator, "Assign wants a virtual register and then", func(f F, in I, r R) { in.Assign(f.Allocatable(r)[0], r) }},
		{allocator, "which is no operand of SPILL", func(f F, _ I, r R) { machine.Spill(0, f.Allocatable(r)[0]).Assign(r, f.Allocatable(r)[0]) }},
		{allocator, "Spill wants one of the target's registers", func(_ F, _ I, r R) { machine.Spill(0, r) }},
		{allocator, "slots are numbered from 0", func(f F, _ I, r R) { machine.Reload(f.Allocatable(r)[0], -1) }},
		{allocator, "Neighbours wants a virtual register", func(f F, _ I, r R) { f.Neighbours(f.Allocatable(r)[0]) }},
	} {
		misuse = test.misuse
		_, err := test.pipeline.Compile(t.Context(), "a.tig", []byte(echo), nano.Job{})
		wantError(t, err, "pass mine misused package machine", test.want)
	}

	misuse = func(f F, _ I, _ R) { f.Blocks()[len(f.Blocks())-1].SetCode(nil) }
	_, err = inspector.Compile(t.Context(), "a.tig", []byte(echo), nano.Job{})
	wantError(t, err, "pass mine gave a result that is not valid machine")
}

func TestAPassThatBreaksSSAIsNamed(t *testing.T) {
	t.Parallel()
	var b ir.Builder
	var loseTemps func(*ir.Node) *ir.Node
	loseTemps = func(n *ir.Node) *ir.Node {
		if n.Op == tree.OpTemp {
			return tree.NewTemp(&b, ir.Name{Symbol: ir.Intern("lost"), ID: 999})
		}
		return b.Map(n, loseTemps)
	}
	var change func(*ir.Node) *ir.Node
	run := func(_ *nano.Context, program *ir.Node) (*ir.Node, error) { return change(program), nil }
	p, err := loadPass(t, nano.Pass{In: "ssa", Run: run}, "{insert: {MINE}, after: to-ssa}")
	if err != nil {
		t.Fatal(err)
	}
	for _, change = range []func(*ir.Node) *ir.Node{loseTemps, func(*ir.Node) *ir.Node { return nil }} {
		_, err = p.Compile(t.Context(), "a.tig", []byte(echo), nano.Job{})
		wantError(t, err, "pass mine gave a result that is not valid ssa")
	}
}

func TestOptionsAndSpecs(t *testing.T) {
	t.Parallel()
	var options struct {
		Limit int `spec:"limit,required"`
	}
	var spec struct {
		Names []string `spec:"names"`
	}
	var fraction struct {
		Part float64 `spec:"part"`
	}
	load := func(keys string, read func(*nano.Setup) error) error {
		prepare := func(s *nano.Setup) (*nano.Step, error) {
			return nano.OnTree(func(_ *nano.Context, n *ir.Node) (*ir.Node, error) { return n, nil }), read(s)
		}
		_, err := loadPass(t, nano.Pass{In: "core", Prepare: prepare}, "{insert: {MINE, "+keys+"}, after: desugar}")
		return err
	}
	both := func(s *nano.Setup) error { return errors.Join(s.Options(&options), s.Spec(&spec)) }
	err := load("limit: 3, spec: mine.yaml", both)
	if err != nil || options.Limit != 3 || !slices.Equal(spec.Names, []string{"a", "b"}) {
		t.Errorf("got %v and %v: %v", options, spec, err)
	}
	onlyOptions := func(s *nano.Setup) error { return s.Options(&options) }
	wantError(t, load("limt: 3", onlyOptions), "p.yaml:2:", "limt")
	wantError(t, load("", onlyOptions), "p.yaml:2:", "limit is missing")
	wantError(t, load("limit: 3, spec: mine.yaml", onlyOptions), "has no spec of its own")
	wantError(t, load("spec: mine.yaml", func(s *nano.Setup) error { return s.Spec(&options) }), "mine.yaml:2:1", "names")
	wantError(t, load("", func(*nano.Setup) error { return errors.New("too low") }), "p.yaml:2:", "pass mine: too low")
	wantError(t, load("", func(s *nano.Setup) error { return s.Options(options) }), "pass mine", "wants a pointer to a struct")
	wantError(t, load("", func(s *nano.Setup) error { return s.Options(&fraction) }), "pass mine", "the field Part")

	_, err = loadPass(t, onMachine("machine", "live", nil), "{replace: liveness, with: {MINE}}")
	wantError(t, err, "pass mine works on machine code")
}
