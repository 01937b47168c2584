package golden

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/machinetest"
	"github.com/nano/nano/internal/engine/analysis"
	"github.com/nano/nano/specs"
)

func shippedAnalyses() (texts []string) {
	for _, name := range slices.Sorted(maps.Keys(textbookAnalyses)) {
		text, _ := specs.FS.ReadFile("analyses/" + name + ".yaml")
		texts = append(texts, string(text))
	}
	return texts
}

// tryAnalysis loads, solves and lints a spec. Whatever goes wrong must be an error with a place in it.
func tryAnalysis(t *testing.T, text string, seed uint64) (isRefused bool) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "analysis.yaml")
	writeText(t, path, text)
	p := machinetest.Load(t, bridge.Options{})
	program, err := machinetest.Read(t, p, "blocks", randomFlow(seed, false, false))
	if err != nil {
		t.Fatal(err)
	}
	a, err := analysis.Load(p.Settings, spec.Text{Value: path}, program.Dialect())
	var solution *analysis.Solution
	if err == nil {
		solution, err = a.Solve(t.Context(), analysis.FunctionsOf(program.Value)[0])
	}
	if err == nil {
		solution.Table(analysis.Show{Steps: true, Rounds: true})
		err = a.Lint()
	}
	if err != nil && len(diag.All(err)) == 0 {
		t.Errorf("this error has no place: %v\n%s", err, text)
	}
	return err != nil
}

func TestMutatedAnalyses(t *testing.T) {
	t.Parallel()
	count, refused := 21, 0
	if *exhaustive {
		count = 1400
	}
	texts := shippedAnalyses()
	for number := range count {
		mutant, _ := mutate(rand.New(rand.NewPCG(17, uint64(number))), texts[number%len(texts)])
		t.Run(fmt.Sprint(number), func(t *testing.T) {
			if tryAnalysis(t, mutant, uint64(number)) {
				refused++
			}
		})
	}
	if refused == 0 {
		t.Error("no mutant is refused")
	}
}

func FuzzAnalysis(f *testing.F) {
	for _, text := range shippedAnalyses() {
		f.Add(text, uint64(1))
	}
	f.Fuzz(func(t *testing.T, text string, seed uint64) { tryAnalysis(t, text, seed) })
}
