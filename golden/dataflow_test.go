package golden

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/engine/analysis"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/ir/dialects/ssa"
	"github.com/nano/nano/ir/dialects/tree"
)

// randomFlow gives a program of cfg whose first function has any shape of graph, with every block reachable.
// With onlyCopies no assignment computes, so constant propagation is distributive. ssa needs a reducible graph.
func randomFlow(seed uint64, onlyCopies, isReducible bool) string {
	r := rand.New(rand.NewPCG(seed, 17))
	temp := func() string { return pick(r, []string{"p", "a", "b", "c"}) }
	var expression func(depth int) string
	expression = func(depth int) string {
		switch choice := r.IntN(8); {
		case depth > 0 && choice < 4:
			return fmt.Sprintf("(%s %s %s)", pick(r, []string{"add", "add", "mul", "lt"}), expression(depth-1), expression(0))
		case depth > 0 && choice == 4:
			return fmt.Sprintf("(load %s (temp %s))", pick(r, []string{"left", "right"}), temp())
		case choice%3 == 0:
			return fmt.Sprintf("(const %d)", r.IntN(3))
		}
		return "(temp " + temp() + ")"
	}
	depth := 2
	if onlyCopies {
		depth = 0
	}
	statement := func() string {
		switch r.IntN(12) {
		case 0:
			return fmt.Sprintf("(store left (temp %s) %s)", temp(), expression(1))
		case 1:
			return fmt.Sprintf("(move-call %s f [%s])", temp(), expression(1))
		case 2:
			return fmt.Sprintf("(do-call f [%s])", expression(1))
		case 3:
			return fmt.Sprintf("(check (ne %s (const 0)) (fault bad 1 1))", expression(1))
		}
		return fmt.Sprintf("(move %s %s)", temp(), expression(depth))
	}
	count := 2 + r.IntN(5)
	goesBack := r.IntN(2) == 0
	target := func(from int) int {
		to := r.IntN(count)
		if isReducible && goesBack != (to <= from) {
			return 0 // no edge then skips into a loop
		}
		return to
	}
	var blocks strings.Builder
	for b := range count {
		fmt.Fprintf(&blocks, "(block b%d [", b)
		for range r.IntN(4) {
			blocks.WriteString(statement())
		}
		switch {
		case b+1 < count && r.IntN(4) > 0:
			fmt.Fprintf(&blocks, "] (branch (lt %s (temp p)) b%d b%d))\n", expression(1), b+1, target(b))
		case b+1 < count:
			fmt.Fprintf(&blocks, "] (jump b%d))\n", b+1)
		case r.IntN(8) == 0:
			fmt.Fprintf(&blocks, "] (jump b%d))\n", target(b))
		default:
			fmt.Fprintf(&blocks, "] (return %s))\n", expression(2))
		}
	}
	return `(program [(function f (at 1 1) [p] 0 [(block start [] (jump b0))` + blocks.String() + `])
		(function bad (at 1 1) [line column] 0 [(block start [] (unreachable))])
		(function main (at 1 1) [] 0 [(block start [(do-call f [(const 1)])] (unreachable))])] [])`
}

// withEdits loads Tiger's pipeline with some lines under the key edit.
func withEdits(t *testing.T, how setting, edits string) *bridge.Pipeline {
	t.Helper()
	path := filepath.Join(t.TempDir(), "pipeline.yaml")
	writeText(t, path, "version: 1\nextends: tiger\nedit:\n"+edits)
	p, err := builtin.Load(path, bridge.Options(how))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAnalysesAgreeWithAWalkOfAllPaths(t *testing.T) {
	t.Parallel()
	seeds, targets := uint64(10), []string{"spim"}
	if *exhaustive {
		seeds, targets = 150, []string{"spim", "riscv32-linux", "x86_64-linux"}
	}
	for _, target := range targets {
		checkAnalyses(t, setting{Target: target}, seeds, "machine", "select")
	}
	checkAnalyses(t, setting{Registers: 4}, seeds/2, "allocated", "color")
	checkAnalyses(t, setting{}, 4*seeds, "cfg", "blocks")
	checkAnalyses(t, setting{Opt: 1}, 2*seeds, "ssa", "to-ssa")
}

func checkAnalyses(t *testing.T, how setting, seeds uint64, dialect, after string) {
	t.Helper()
	names := slices.Sorted(maps.Keys(textbookAnalyses))
	edits := ""
	for _, name := range slices.Backward(names) {
		edits += fmt.Sprintf("  - {after: %s, insert: {name: %s, use: dataflow, spec: 'nano:analyses/%[2]s.yaml', in: %s, out: %[3]s}}\n", after, name, dialect)
	}
	p := withEdits(t, how, edits)
	for seed := range seeds {
		onlyCopies := seed%3 == 0
		text := randomFlow(seed, onlyCopies, dialect == "ssa")
		checked := 0
		start, err := p.Read(t.Context(), diag.NewFile("random.cfg", text), "blocks")
		if err == nil {
			_, err = p.Continue(start, bridge.Job{StopAfter: names[len(names)-1], Observe: func(r bridge.Result) error {
				if r.Facts == nil {
					return nil
				}
				checked++
				isExact := r.Stage.Name != "constant-propagation" || onlyCopies && dialect == "cfg"
				return compareWithPaths(textbookAnalyses[r.Stage.Name], r.Facts.(*analysis.Report).Solutions[0], isExact)
			}})
		}
		if err != nil || checked != len(names) {
			t.Fatalf("%s for %+v, seed %d, analysis %s: %v\n%s", dialect, how, seed, names[max(checked-1, 0)], err, text)
		}
	}
}

// stepsToWalk links the steps. But for machine code, in which a block may fall through, it goes by their labels.
func stepsToWalk(f *analysis.Function) []walkedStep {
	steps := make([]walkedStep, len(f.Steps))
	for _, block := range f.Blocks {
		for i := block.First; i < block.End; i++ {
			steps[i] = walkedStep{form: f.Steps[i].Form, label: block.Label.String(), number: f.Steps[i].Number, next: []int{i + 1}}
		}
		exit := &steps[block.End-1]
		exit.next = nil
		isInstruction := f.Steps[block.End-1].Text() != exit.form.String()
		for b, other := range f.Blocks {
			isTarget := (exit.form.Op == tree.OpJump || exit.form.Op == tree.OpBranch) && slices.ContainsFunc(exit.form.Kids, other.Label.Equal)
			if isInstruction {
				isTarget = slices.Contains(block.Successors, int32(b))
			}
			if !isTarget {
				continue
			}
			exit.next = append(exit.next, other.First)
			for i := other.First; f.Steps[i].Form.Op == ssa.OpPhi; i++ {
				exit.phis = append(exit.phis, f.Steps[i].Form)
			}
		}
	}
	return steps
}

// compareWithPaths wants the same facts at each point. Unless isExact, a constant may have been missed, but none made up.
func compareWithPaths(a textbookAnalysis, solution *analysis.Solution, isExact bool) error {
	f := solution.Function
	var params []string
	for _, param := range f.Params {
		params = append(params, param.String())
	}
	before, after, isComplete := a.walkPaths(stepsToWalk(f), params)
	if isExact && !isComplete {
		return fmt.Errorf("there are too many paths")
	}
	compare := func(where string, got []string, paths []pathFacts) error {
		want := a.meet(paths)
		isUnsound := func(fact string) bool {
			name, _, _ := strings.Cut(fact, "=")
			return !slices.Contains(got, fact) && !slices.Contains(got, name+"=varying")
		}
		slices.Sort(got)
		if len(paths) > 0 && (isExact && !slices.Equal(got, want) || slices.ContainsFunc(want, isUnsound)) {
			return fmt.Errorf("%s the solver has %v, but the paths give %v", where, got, want)
		}
		return nil
	}
	for b, block := range solution.Table(analysis.Show{Steps: true}).Blocks {
		if err := compare("before "+block.Label, block.In, before[f.Blocks[b].First]); err != nil {
			return err
		}
		if err := compare("after "+block.Label, block.Out, after[f.Blocks[b].End-1]); err != nil {
			return err
		}
		for _, row := range block.Steps {
			i := slices.IndexFunc(f.Steps, func(step analysis.Step) bool { return step.Form == row.Form })
			if err := compare("after "+row.Text, row.Out, after[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// fourKeys has the specs of the compiler's own three passes as users have copies of them, with no patterns.
var fourKeys = map[string]string{
	"liveness":         "{version: 1, direction: backward, meet: union, gen: reads, kill: writes}",
	"available-places": "{version: 1, direction: forward, meet: intersection, gen: [loads, stores], kill: may-write}",
	"live-places":      "{version: 1, direction: backward, meet: union, gen: may-read, kill: stores}",
}

const deadStore = `let type r = {x: int}
  function f(p: r, n: int) = (p.x := 1; if n > 0 then f(p, n - 1); p.x := 2; p.x := n; if n > 5 then f(p, n - 2))
  var p := r{x = 0}
in f(p, 3); printi(p.x) end`

// TestOwnPassesTakePatterns holds the patterns that are matched as a spec loads to those that are matched on trees.
// So it also holds the statements that stand for instructions to what the allocator knows of them.
func TestOwnPassesTakePatterns(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeText(t, filepath.Join(dir, "stores.tig"), deadStore)
	var onTrees, byFourKeys string
	for pass, name := range map[string]string{"liveness": "liveness", "forward-loads": "available-places", "drop-dead-stores": "live-places"} {
		edit := func(file, text string) string {
			writeText(t, filepath.Join(dir, file), text)
			return fmt.Sprintf("  - {replace: %s, with: {name: %[1]s, spec: %q}}\n", pass, filepath.Join(dir, file))
		}
		const guarded = "  - {name: needs-a-tree, match: '(jump _)', when: 'false'}\n"
		onTrees += edit(name+".yaml", readText(t, testenv.Root(t, "specs", "rules", name+".yaml"))+guarded)
		byFourKeys += edit(name+"-four.yaml", fourKeys[name])
	}
	programs := []string{
		testenv.Root(t, "examples", "words.tig"),
		testenv.Root(t, "golden", "testdata", "snapshots", "passes", "forward-loads.tig"),
		filepath.Join(dir, "stores.tig"),
	}
	for _, target := range []string{"spim", "x86_64-linux"} {
		how := setting{Target: target, Opt: 2}
		slow, old, plain := withEdits(t, how, onTrees), withEdits(t, how, byFourKeys), withEdits(t, how, "  []")
		for _, path := range programs {
			liveDump := func(p *bridge.Pipeline) string {
				result, err := p.Compile(t.Context(), path, []byte(readText(t, path)), bridge.Job{StopAfter: "liveness"})
				if err != nil {
					t.Fatal(err)
				}
				return result.Text()
			}
			want := liveDump(plain)
			if liveDump(slow) != want {
				t.Errorf("%s for %s differs when the patterns are matched on trees", path, target)
			}
			if liveDump(old) != want {
				t.Errorf("%s for %s differs with the specs of four keys", path, target)
			}
		}
	}
}

// TestRulesWithFactsKeepTheMeaning runs the example's constant propagation and dead-code removal on cfg and on ssa.
func TestRulesWithFactsKeepTheMeaning(t *testing.T) {
	rules := testenv.Root(t, "examples", "dataflow", "dead-code.yaml")
	edits := fmt.Sprintf(`  - {after: blocks, insert: {name: on-cfg, use: rewrite, spec: %q, in: cfg, out: cfg}}
  - {after: inline, insert: {name: on-ssa, use: rewrite, spec: %[1]q, in: ssa, out: ssa}}
`, rules)
	how := setting{Opt: 1}
	fits := func(s sample) bool { return runs(s) && (*exhaustive || s.Name == "queens.tig") }
	follow(t, plan{how: own}, plan{how: {language, examples}}, fits, func(t *testing.T, how setting, s sample) {
		_, outcome, err := s.Blame(t.Context(), withEdits(t, how, edits))
		s.check(t, outcome, err)
	})
}
