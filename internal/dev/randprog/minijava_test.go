package randprog_test

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/randprog/minijava"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
)

// TestMiniJavaProgramsAreValidAndEnd also checks that faults come only where they are meant to, and that calls go through tables.
func TestMiniJavaProgramsAreValidAndEnd(t *testing.T) {
	const count = 30
	pipeline, err := builtin.Load("minijava", bridge.Options{})
	if err != nil {
		t.Fatal(err)
	}
	faults, withTables := 0, 0
	for seed := range uint64(count) {
		program := minijava.Generate(seed)
		if program != minijava.Generate(seed) {
			t.Errorf("seed %d gives two programs", seed)
		}
		typed, err := pipeline.Compile(t.Context(), "random.java", []byte(program.Source), bridge.Job{StopAfter: "records"})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var output strings.Builder
		status, err := typed.Run(&pass.Process{Stdin: strings.NewReader(""), Stdout: &output, Stderr: &output, MaxSteps: 1_000_000})
		if err != nil || !program.MayFault && (status != 0 || output.Len() == 0) {
			t.Fatalf("seed %d: status %d, error %v, output %.200q", seed, status, err, output.String())
		}
		if status == pass.FaultStatus {
			faults++
		}
		if strings.Contains(typed.Text(), "(call-value") {
			withTables++
		}
	}
	if faults == 0 || faults > count/3 || withTables < count/2 {
		t.Errorf("of %d programs, %d end in a fault and %d call through a table", count, faults, withTables)
	}
}
