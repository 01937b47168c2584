package randprog_test

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/randprog"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
)

func TestSeedDecidesTheProgram(t *testing.T) {
	first, again, other := randprog.Generate(1), randprog.Generate(1), randprog.Generate(2)
	if first != again || first.Input+first.Source[30:] == other.Input+other.Source[30:] {
		t.Error("one seed must give one program, and another seed another")
	}
}

// TestProgramsAreValidAndEnd also checks that faults come only where they are meant to, and do come.
func TestProgramsAreValidAndEnd(t *testing.T) {
	testenv.Slow(t)
	const count = 400
	pipeline, err := builtin.Load("tiger", bridge.Options{})
	if err != nil {
		t.Fatal(err)
	}
	faults, messages := 0, ""
	for seed := range uint64(count) {
		program := randprog.Generate(seed)
		typed, err := pipeline.Compile(t.Context(), "random.tig", []byte(program.Source), bridge.Job{StopAfter: "typecheck"})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var output strings.Builder
		status, err := typed.Run(&pass.Process{Stdin: strings.NewReader(program.Input), Stdout: &output, Stderr: &output, MaxSteps: 200_000})
		if err != nil || status != 0 && !program.MayFault || output.Len() == 0 && !program.MayFault {
			t.Fatalf("seed %d: status %d, error %v, output %q", seed, status, err, output.String())
		}
		if status == pass.FaultStatus {
			faults++
			messages += output.String()
		}
	}
	if faults < count/20 || faults > count/3 {
		t.Errorf("%d of %d programs end in a fault", faults, count)
	}
	for _, kind := range []string{"nil record", "index out of range", "negative array size", "division by zero", "chr", "substring"} {
		if !strings.Contains(messages, "runtime error: "+kind) {
			t.Errorf("no program ends in the fault %q", kind)
		}
	}
}
