package golden

import (
	"testing"

	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/extreme"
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
