package golden

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/randcfg"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/dialects/sim"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/blame"
)

// randomFloats reads the random cfg of a seed, and gives what its interpreter prints.
func randomFloats(t *testing.T, p *bridge.Pipeline, seed uint64) (start bridge.Result, output string) {
	t.Helper()
	start, err := p.Read(t.Context(), diag.NewFile("random.cfg", randcfg.Program(seed)), "traces")
	if err != nil {
		t.Fatal(err)
	}
	var stdout strings.Builder
	if _, err := start.Run(&pass.Process{Stdin: strings.NewReader(""), Stdout: &stdout}); err != nil {
		t.Fatal(err)
	}
	return start, stdout.String()
}

// TestFloatsInRegisters verifies and runs random programs after every pass of the back end, and then has SPIM or qemu run them.
func TestFloatsInRegisters(t *testing.T) {
	t.Parallel()
	seeds := uint64(1)
	if *exhaustive {
		seeds = 20
	}
	for _, target := range allocatingTargets {
		for i, how := range []setting{{Target: target}, {Target: target, Opt: 2}, {Target: target, Opt: 2, Registers: 4}} {
			for n := range seeds {
				seed := 3*n + uint64(i)
				t.Run(fmt.Sprintf("%s/seed%d", how, seed), func(t *testing.T) {
					t.Parallel()
					judgeFloats(t, how, seed)
				})
			}
		}
	}
}

func judgeFloats(t *testing.T, how setting, seed uint64) {
	p := how.pipeline(t)
	start, want := randomFloats(t, p, seed)
	report, err := blame.Run(p, start, blame.Options{Stdin: blame.NewTape(strings.NewReader(""))})
	if err != nil {
		t.Fatal(err)
	}
	if report.Verdict != nil {
		t.Fatal(report.Verdict.Summary())
	}
	if how.Target == "spim" {
		checkByMARSRules(t, report.Last.Text(), want)
	}
	got, err := toolsOf(t, how.Target).Run(report.Last.Text(), "")
	if err == nil {
		err = got.Compare(toolchain.Outcome{Stdout: want})
	}
	if err != nil {
		t.Error(err)
	}
}

// MARS wants doubles aligned, and converts NaN in its own way.
func checkByMARSRules(t *testing.T, assembly, want string) {
	program, err := sim.Assemble(diag.NewFile("random.s", assembly), sim.Config{Rules: sim.MARS})
	var stdout strings.Builder
	if err == nil {
		_, err = program.Run(sim.Options{Stdout: &stdout})
	}
	if err == nil {
		err = toolchain.Outcome{Stdout: stdout.String()}.Compare(toolchain.Outcome{Stdout: want})
	}
	if err != nil {
		t.Errorf("by MARS's rules: %v", err)
	}
}

func TestResumeWithFloats(t *testing.T) {
	t.Parallel()
	p := setting{Target: "mips-linux", Opt: 2, Registers: 4}.pipeline(t)
	start, _ := randomFloats(t, p, 1)
	var results []bridge.Result
	last, err := p.Continue(start, bridge.Job{Observe: func(r bridge.Result) error {
		results = append(results, r)
		return nil
	}})
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range results[:len(results)-1] {
		for _, format := range []pass.Format{pass.Text, pass.JSON} {
			if resume(t, p, r, format) != last.Text() {
				t.Errorf("resuming from %s after %s changes the assembly", format, r.Stage.Name)
			}
		}
	}
}

func TestPythonAllocatorWithFloats(t *testing.T) {
	t.Parallel()
	p := pythonAllocator(t, setting{Registers: 4}, "", "")
	start, _ := randomFloats(t, p, 1)
	report, err := blame.Run(p, start, blame.Options{Stdin: blame.NewTape(strings.NewReader(""))})
	if err != nil || report.Verdict != nil {
		t.Errorf("got %v, %v", report.Verdict, err)
	}
}
