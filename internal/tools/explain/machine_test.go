package explain

import (
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/randprog"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dialects/machine"
)

// eachFigure checks one view of every function of some random programs, under heavy pressure on the registers.
func eachFigure(t *testing.T, pass, name string, check func(*figure, code)) {
	t.Setenv("PATH", "") // no figure here needs dot
	checked := 0
	for seed := range 3 {
		p := load(t, "tiger", bridge.Options{Opt: seed, Registers: 4})
		r := compile(t.Context(), p, diag.NewFile("random.tig", randprog.Generate(uint64(seed)).Source))
		r.findFunctions()
		_ = r.illustrate()
		if r.failure != nil {
			t.Fatal(r.failure)
		}
		s := r.steps[slices.IndexFunc(r.steps, func(s *step) bool { return s.Stage.Name == pass })]
		for _, f := range s.views[slices.IndexFunc(s.views, func(v *view) bool { return v.Name == name })].figures {
			if f.Tilings != nil || f.Ranges != nil {
				c, _ := codeOf(s.Value.(*machine.Program), r.functions[f.Function].name)
				check(f, c)
				checked++
			}
		}
	}
	if checked < 20 {
		t.Errorf("only %d figures were drawn", checked)
	}
}

func TestTilesShowTheWholeCoverAndAllItsCode(t *testing.T) {
	testenv.Slow(t)
	eachFigure(t, "select", "tiles", func(f *figure, c code) {
		var shown, emitted []string
		bare, covered := 0, 0
		for _, tiling := range f.Tilings {
			for _, tile := range tiling.Tiles {
				shown = append(shown, tile.Code...)
			}
			for _, node := range tiling.Nodes {
				if node.Tile != none {
					covered++
				} else if node.Parent != none && !strings.HasPrefix(node.Label, "temp ") {
					bare++
				}
			}
		}
		for _, tile := range c.function.Cover {
			covered -= len(tile.Nodes)
		}
		for in := range c.instructions {
			if in.Rule != 0 {
				emitted = append(emitted, c.Listing(c.function, in))
			}
		}
		slices.Sort(shown)
		slices.Sort(emitted)
		if bare != 0 || covered != 0 || !slices.Equal(shown, emitted) {
			t.Errorf("%s: %d forms are bare, %d too many are covered, and %d of %d instructions are shown", f.Name, bare, covered, len(shown), len(emitted))
		}
	})
}

// The bars and the homes are worked out apart, so each checks the other.
func TestBarsThatShareARegisterNeverOverlap(t *testing.T) {
	testenv.Slow(t)
	spills := 0
	eachFigure(t, "color", "ranges", func(f *figure, _ code) {
		for i, a := range f.Ranges.Bars {
			for _, line := range a.Used {
				if !isLive(a, float32(line)+0.25) {
					t.Errorf("%s: %s is used on line %d, and not live there", f.Name, a.Name, line)
				}
			}
			if a.Home == "spilled" {
				spills++
				continue
			}
			for _, b := range f.Ranges.Bars[:i] {
				for _, line := range a.Defined {
					isCopy := strings.Contains(f.Ranges.Lines[line].Text, "COPY") // its two sides may share a register
					if a.Home == b.Home && !isCopy && isLive(b, float32(line)+0.75) {
						t.Errorf("%s: %s is set on line %d, while %s is live in %s", f.Name, a.Name, line, b.Name, b.Home)
					}
				}
			}
		}
	})
	if spills == 0 {
		t.Error("nothing is shown as spilled")
	}
}

func isLive(b *bar, at float32) bool {
	return slices.ContainsFunc(b.Live, func(stretch [2]float32) bool { return stretch[0] < at && at < stretch[1] })
}
