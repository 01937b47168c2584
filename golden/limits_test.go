package golden

import (
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/extreme"
	"github.com/nano/nano/internal/tools/blame"
)

// TestExtremeShapes runs programs that are very large in one way: at a tenth of their size, or with -exhaustive in full.
func TestExtremeShapes(t *testing.T) {
	t.Parallel()
	settings, share := []setting{plain, optimized}, 10
	if *exhaustive {
		settings, share = append(settings, setting{Target: "spim", Opt: 1}), 1
	}
	for _, shape := range extreme.Shapes {
		for _, how := range settings {
			t.Run(shape.Name+"/"+how.String(), func(t *testing.T) {
				t.Parallel()
				s := sample{Program: crosscheck.Program{Name: "extreme.tig", Input: extreme.Input}}
				s.Source, s.want.Stdout = shape.Program(shape.Size / share)
				got, _, err := s.Interpret(s.compile(t, how))
				s.check(t, got, err)
			})
		}
	}
}

// In these shapes the phis have very many operands in all. Next to none of them may become a move.
func TestManyPhisCostNothing(t *testing.T) {
	t.Parallel()
	for name, size := range map[string]int{"arms that assign": 300, "nested loop counters": 60} {
		i := slices.IndexFunc(extreme.Shapes, func(shape extreme.Shape) bool { return shape.Name == name })
		s := sample{Program: crosscheck.Program{Name: "extreme.tig"}}
		s.Source, s.want.Stdout = extreme.Shapes[i].Program(size)
		measure := func(how setting) (lines int, steps int64) {
			assembly := s.compile(t, how)
			run := blame.Observe(assembly, strings.NewReader(extreme.Input), 1_000_000)
			if run.Stdout != s.want.Stdout {
				t.Errorf("%s, %s: it prints %q, not %q", name, how, run.Stdout, s.want.Stdout)
			}
			return strings.Count(assembly.Text(), "\n"), run.Steps
		}
		plainLines, plainSteps := measure(plain)
		for _, how := range []setting{{Target: "spim", Opt: 1}, optimized} {
			lines, steps := measure(how)
			if lines > plainLines*3/2 || steps > plainSteps {
				t.Errorf("%s, %s: %d lines run %d instructions; at -O0, %d run %d", name, how, lines, steps, plainLines, plainSteps)
			}
		}
	}
}
