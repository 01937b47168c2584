package golden

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/extreme"
)

// a and b meet in a parameter, so they share a region. c is passed too, but to a function that gets no other array.
func TestArraysThatNeverMeetHaveTheirOwnRegions(t *testing.T) {
	t.Parallel()
	const source = `int a[2][2], b[2], c[2];
		void f(int p[]) { p[0] = 1; }
		void g(int q[]) { q[0] = 1; }
		int main() { int d[2]; f(a[1]); f(b); g(c); a[0][0] = 1; b[0] = 1; c[0] = 1; d[0] = 1; }`
	result, err := plain.pipelineNamed(t, "sysy").Compile(t.Context(), "regions.sy", []byte(source), bridge.Job{StopAfter: "translate"})
	if err != nil {
		t.Fatal(err)
	}
	var regions []string
	for _, store := range regexp.MustCompile(`\(store view/(\w+)`).FindAllStringSubmatch(result.Text(), -1) {
		regions = append(regions, store[1])
	}
	want := []string{"a", "c", "a", "a", "c", "d"}
	if !slices.Equal(regions, want) {
		t.Errorf("the stores are to %v, want %v", regions, want)
	}
}

// TestSysYSizes takes each at a tenth, or with -exhaustive in full and on every machine.
func TestSysYSizes(t *testing.T) {
	t.Parallel()
	settings, share := []setting{optimized}, 10
	if *exhaustive {
		settings, share = []setting{plain, optimized, {Target: "mips-linux", Opt: 1}, {Target: "riscv32-linux", Opt: 2}, native}, 1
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

// TestPassesThatTraitsSwitchOn runs a program that gives each of them work, after every pass and then natively.
func TestPassesThatTraitsSwitchOn(t *testing.T) {
	t.Parallel()
	s, _ := readSample(os.DirFS("testdata/sysy"), "loops.sy")
	pipeline := native.pipelineNamed(t, "sysy")
	_, outcome, err := s.Blame(t.Context(), pipeline)
	s.check(t, outcome, err)

	result, err := s.Compile(t.Context(), pipeline, nil)
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(result.Text(), "cmov") {
		t.Error("no tile has made a conditional move")
	}
	outcome, err = toolsOf(t, native.Target).Run(result.Text(), s.Input)
	s.check(t, outcome, err)
}
