package randprog_test

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/randprog/sysy"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
)

// The interpreter of typed stops at an index out of range or a zero divisor, where C would give a program no meaning.
func TestSysYProgramsAreValidAndEnd(t *testing.T) {
	pipeline, err := builtin.Load("sysy", bridge.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var all strings.Builder
	for seed := range uint64(15) {
		program := sysy.Generate(seed)
		if program != sysy.Generate(seed) {
			t.Errorf("seed %d gives two programs", seed)
		}
		typed, err := pipeline.Compile(t.Context(), "random.sy", []byte(program.Source), bridge.Job{StopAfter: "choose-storage"})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var output, faults strings.Builder
		_, err = typed.Run(&pass.Process{Stdin: strings.NewReader(program.Input), Stdout: &output, Stderr: &faults, MaxSteps: 5_000_000})
		if err != nil || faults.Len() > 0 || output.Len() == 0 {
			t.Fatalf("seed %d: error %v, faults %q, output %.200q", seed, err, faults.String(), output.String())
		}
		all.WriteString(typed.Text())
	}
	for _, form := range []string{"(continue)", "(break)", "(view ", "(stack-array ", "(static-array ", "(div-f32", "(in-static)"} {
		if !strings.Contains(all.String(), form) {
			t.Errorf("no program has %s", form)
		}
	}
}
