package golden

import (
	"testing"

	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/testenv"
)

// TestRandomLanguages tries a sample of what go run ./bench/random -language tries in any number.
func TestRandomLanguages(t *testing.T) {
	t.Parallel()
	if !*exhaustive {
		t.Skip("outside compilers are too slow to start without -exhaustive")
	}
	settings := []setting{plain, {Target: "spim", Opt: 1}, optimized, stressedOptimized}
	for name, l := range crosscheck.Languages {
		if l.Judge == nil {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, tool := range l.Tools {
				testenv.Tool(t, tool)
			}
			cases, err := l.Cases(0, 24)
			if err != nil {
				t.Fatal(err)
			}
			for i, c := range cases {
				how := settings[i%len(settings)]
				outcome, err := c.Agree(t.Context(), how.pipelineNamed(t, name), false)
				if err == nil {
					err = c.Check(outcome)
				}
				if err != nil {
					t.Errorf("%s, %s: %v", c.Name, how, err)
				}
			}
		})
	}
}
