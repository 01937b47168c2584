package golden

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/canon"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

func minCamlProgram(name string) crosscheck.Program {
	s, _ := readSample(os.DirFS("testdata/mincaml"), name)
	return s.Program
}

// TestLocalObjectsAreNotAllocated gives each program more iterations than its heap has room for objects, and no collector.
func TestLocalObjectsAreNotAllocated(t *testing.T) {
	t.Parallel()
	runOut := func(name string, level int) bool {
		p := setting{Target: "spim", Opt: level, GC: pass.GCOff}.pipelineNamed(t, "mincaml")
		result, err := minCamlProgram(name).Compile(t.Context(), p, nil)
		if err != nil {
			t.Fatal(err)
		}
		var stderr strings.Builder
		if _, err := result.Run(&pass.Process{Stdin: strings.NewReader("20000"), Stderr: &stderr, MaxMemory: 64 << 10}); err != nil {
			t.Fatal(err)
		}
		return strings.Contains(stderr.String(), "out of memory")
	}
	for _, name := range []string{"local-tuples.ml", "local-closures.ml", "local-among-others.ml", "local-lent.ml"} {
		if runOut(name, 2) {
			t.Errorf("%s allocates at -O2", name)
		}
	}
	if runOut("local-known.ml", 0) {
		t.Error("a known function is given a closure")
	}
	if !runOut("local-closures.ml", 0) {
		t.Error("the heap is too large for this test to tell anything")
	}
}

// TestTailCallsTakeNoStack has a program whose every recursion is by tail calls. So its stack is bounded
// if, in what the back end is given, no cycle of calls has an ordinary call in it.
func TestTailCallsTakeNoStack(t *testing.T) {
	t.Parallel()
	program := minCamlProgram("tail-calls.ml")
	for level := range 3 {
		p := setting{Target: "spim", Opt: level}.pipelineNamed(t, "mincaml")
		result, err := p.Compile(t.Context(), program.Name, []byte(program.Source), bridge.Job{StopAfter: "traces"})
		if err != nil {
			t.Fatal(err)
		}
		calls := callsIn(result.Value.(*pass.Tree).Root)
		cycles := 0
		for caller, sites := range calls {
			for _, call := range sites {
				if !calls.lead(call.Subject().Name(), caller, map[ir.Name]bool{}) || caller.ID == 0 { // the library has no numbers
					continue
				}
				cycles++
				if call.Op != cfg.OpTailCall {
					t.Errorf("at -O%d, %s recurses by %s", level, caller, call)
				}
			}
		}
		if cycles == 0 && level == 0 { // the optimiser may make loops of them all
			t.Error("no recursion is found")
		}
	}
}

// callSites has the calls that each function makes.
type callSites map[ir.Name][]*ir.Node

func callsIn(program *ir.Node) callSites {
	calls := callSites{}
	for _, f := range tree.AsProgram(program).Functions() {
		name := cfg.AsFunction(f).Name()
		for _, block := range cfg.AsFunction(f).Blocks() {
			for _, n := range append(slices.Clone(cfg.AsBlock(block).Steps()), cfg.AsBlock(block).Exit()) {
				if n.Op == cfg.OpTailCall || n.Op == tree.OpDoCall || n.Op == canon.OpMoveCall {
					calls[name] = append(calls[name], n)
				}
			}
		}
	}
	return calls
}

func (c callSites) lead(from, to ir.Name, seen map[ir.Name]bool) bool {
	if from == to || seen[from] {
		return from == to
	}
	seen[from] = true
	return slices.ContainsFunc(c[from], func(call *ir.Node) bool { return c.lead(call.Subject().Name(), to, seen) })
}

// TestConvertClosures has what MinCaml cannot write: assignments, loops, groups of functions and arrays on the stack.
func TestConvertClosures(t *testing.T) {
	t.Parallel()
	text := readStored(t, "testdata/typed/shared-variables.closures").Text
	want := readStored(t, "testdata/typed/shared-variables.out").Text
	for _, how := range []setting{plain, optimized} {
		p := how.pipelineNamed(t, "mincaml")
		start, err := p.Read(t.Context(), diag.NewFile("shared-variables.closures", text), "represent-data")
		if err != nil {
			t.Fatal(err)
		}
		report, err := blame.Run(p, start, blame.Options{Stdin: blame.NewTape(strings.NewReader(""))})
		if report.Verdict != nil {
			t.Fatal(report.Verdict.Summary())
		}
		if err != nil || report.Agreed.Stdout != want {
			t.Errorf("%s gives %q, %v; want %q", how, report.Agreed.Stdout, err, want)
		}
	}
}
