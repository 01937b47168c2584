package golden

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/builtin"
)

// These tests are of the forms that typed has for other languages than Tiger. Each program is a dump written by hand.
// Its .out file has its standard output, its standard error and its exit status.
const typedFolder = "testdata/typed"

// typedPipeline is Tiger's, with the routines of the folder if they are asked for.
func typedPipeline(t *testing.T, how setting, withRoutines bool) *bridge.Pipeline {
	t.Helper()
	if !withRoutines {
		return how.pipeline(t)
	}
	p, err := builtin.Load(filepath.Join(typedFolder, "pipeline.yaml"), bridge.Options(how))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func readTyped(t *testing.T, p *bridge.Pipeline, name string) bridge.Result {
	t.Helper()
	text := readStored(t, filepath.Join(typedFolder, name+".typed")).Text
	start, err := p.Read(t.Context(), diag.NewFile(name+".typed", text), "typecheck")
	if err != nil {
		t.Fatal(err)
	}
	return start
}

func TestTypedPrograms(t *testing.T) {
	t.Parallel()
	settings := []setting{plain, {Target: "mips-linux", Opt: 2}, native}
	if *exhaustive {
		settings = []setting{{Target: "spim", Opt: 2, Registers: 4}}
		for how := range everywhere(nil, 0, allTargets...) {
			settings = append(settings, how)
		}
	}
	names := []string{"arrays", "classes", "control", "floats", "functions", "large", "nil", "optimised", "own-error", "routines"}
	if *exhaustive {
		names = append(names, "float-library")
	}
	for _, name := range names {
		for _, how := range settings {
			t.Run(name+"/"+how.String(), func(t *testing.T) { runTyped(t, name, how) })
		}
	}
}

func runTyped(t *testing.T, name string, how setting) {
	t.Parallel()
	want := readStored(t, filepath.Join(typedFolder, name+".out")).Text
	input, _ := os.ReadFile(filepath.Join(typedFolder, name+".in")) // most have none
	check := func(judge string, outcome toolchain.Outcome, err error) {
		got := fmt.Sprintf("%s%sexit %d\n", outcome.Stdout, outcome.Stderr, outcome.Exit)
		if err != nil || got != want {
			t.Errorf("%s gives %q, %v; want %q", judge, got, err, want)
		}
	}

	p := typedPipeline(t, how, name == "routines")
	start := readTyped(t, p, name)
	report, err := blame.Run(p, start, blame.Options{Stdin: blame.NewTape(strings.NewReader(string(input)))})
	if report.Verdict != nil {
		t.Fatal(report.Verdict.Summary())
	}
	agreed := report.Agreed
	check("every pass", toolchain.Outcome{Stdout: agreed.Stdout, Stderr: agreed.Stderr, Exit: agreed.Status}, err)
	if err != nil {
		return
	}

	assembly := report.Last.Text()
	for _, format := range []pass.Format{pass.Text, pass.JSON} {
		if resume(t, p, start, format) != assembly {
			t.Errorf("its dump as %s compiles to something else", format)
		}
	}
	fitsSpim := name != "large"
	if how.Target != "spim" || *exhaustive && fitsSpim {
		outcome, err := toolsOf(t, how.Target).Run(assembly, string(input))
		check(how.Target, outcome, err)
	}
}

// dumpAfter gives a program as it is after some pass.
func dumpAfter(t *testing.T, name string, how setting, stage string) string {
	t.Helper()
	p := typedPipeline(t, how, name == "routines")
	var text string
	_, err := p.Continue(readTyped(t, p, name), bridge.Job{Observe: func(r bridge.Result) error {
		if r.Stage.Name == stage {
			text = r.Text()
		}
		return nil
	}})
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// Of the three calls of a value, only that of size through the type methods has several callees.
func TestACallWithOneCalleeIsDirect(t *testing.T) {
	t.Parallel()
	text := dumpAfter(t, "classes", plain, "translate")
	for call, want := range map[string]int{"call apply.": 1, "(do-call show.16": 1, "(call volume.14": 2} {
		if got := strings.Count(text, call); got != want {
			t.Errorf("%s is there %d times, not %d", call, got, want)
		}
	}
}

func TestTheFormsOfTypedAreOptimised(t *testing.T) {
	t.Parallel()
	before := dumpAfter(t, "optimised", optimized, "to-ssa")
	after := dumpAfter(t, "optimised", optimized, "from-ssa")
	for text, why := range map[string]string{
		"(function width.":   "a method that nobody overrides is inlined",
		"(function area.":    "so are the arms of the search for one that is overridden",
		"(function triple.":  "and a function that is passed as an argument",
		"(function apply.":   "no call of a value is left",
		"(function find.":    "return and continue do not prevent inlining",
		"methods/width":      "an entry of a table that no call needs is not even stored",
		"fault rt.bad_index": "a loop up to the length needs no check",
		"(frame)":            "a stack array with constant indexes lives in registers",
		"(address total.":    "so does a global",
	} {
		if !strings.Contains(before, text) || strings.Contains(after, text) {
			t.Errorf("%s: %s should be there only before the optimiser", why, text)
		}
	}
}

func TestOnlyTheRoutinesReachedAreLinked(t *testing.T) {
	t.Parallel()
	text := dumpAfter(t, "routines", plain, "translate")
	for name, want := range map[string]bool{"getint.": true, "unread.": true, "unreached.": false, "unused.": false} {
		if strings.Contains(text, name) != want {
			t.Errorf("whether %s is linked should be %v", name, want)
		}
	}
}

// A language that goes through core names its routines in its library spec.
func TestRoutinesRunFromCoreOn(t *testing.T) {
	t.Parallel()
	program := crosscheck.Program{Name: "test.tig", Source: "(printi(getint()); putch(getch()))", Input: " 42!"}
	_, outcome, err := program.Blame(t.Context(), typedPipeline(t, optimized, true))
	if err != nil || outcome != (toolchain.Outcome{Stdout: "42 !"}) {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

func TestZerosTakeNoRoomInAnExecutable(t *testing.T) {
	t.Parallel()
	reserves := map[string]string{"mips-linux": ".pushsection .bss", "riscv32-linux": ".pushsection .bss", "x86_64-linux": ", 200000000, 8"}
	for target, directive := range reserves {
		p := setting{Target: target}.pipeline(t)
		last, err := p.Continue(readTyped(t, p, "large"), bridge.Job{})
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Count(last.Text(), directive); got != 2 {
			t.Errorf("%s has %d of the 2 arrays in .bss", target, got)
		}
	}
}
