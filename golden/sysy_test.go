package golden

import (
	"testing"

	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/extreme"
)

// TestSysYSizes takes each at a tenth, or with -exhaustive in full and on every kind of machine.
func TestSysYSizes(t *testing.T) {
	t.Parallel()
	settings, share := []setting{optimized}, 10
	if *exhaustive {
		settings, share = []setting{plain, optimized, {Target: "mips-linux", Opt: 1}, {Target: "riscv32-linux", Opt: 2}}, 1
	}
	for _, shape := range extreme.SysYShapes {
		for _, how := range settings {
			t.Run(shape.Name+"/"+how.String(), func(t *testing.T) {
				t.Parallel()
				s := sample{Program: crosscheck.Program{Name: "extreme.sy", Input: extreme.Input}}
				s.Source, s.want.Stdout = shape.Program(shape.Size / share)
				result, err := s.Compile(t.Context(), how.pipelineNamed(t, "sysy"), nil)
				if err != nil {
					t.Fatal(err)
				}
				if how.Target == "spim" {
					got, _, err := s.Interpret(result)
					s.check(t, got, err)
					return
				}
				got, err := toolsOf(t, how.Target).Run(result.Text(), s.Input)
				s.check(t, got, err)
			})
		}
	}
}
