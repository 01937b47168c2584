package target_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/machinetest"
	"github.com/nano/nano/internal/tools/blame"
)

// withFloats writes a target whose file of floats adds some YAML to that of spim.
func withFloats(t *testing.T, yaml string) string {
	t.Helper()
	path := machinetest.Extending(t, "spim", "floats: unit.yaml")
	text := "version: 1\nextends: nano:targets/spim-floats.yaml\n" + yaml + "\n"
	if err := os.WriteFile(filepath.Join(filepath.Dir(path), "unit.yaml"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// notLess exits with 1, since NaN is not less than 1.
const notLess = `(program [(function main (at 1 1) [] 0 [
  (block start.1 [] (branch (eq (lt-f64 (const-f64 +nan.0) (const-f64 1.0)) (const 0)) yes.2 no.3))
  (block no.3 [(do-call sys.exit [(const 0)])] (unreachable))
  (block yes.2 [(do-call sys.exit [(const 1)])] (unreachable))])] [])`

func readNotLess(t *testing.T, target string) (*bridge.Pipeline, bridge.Result) {
	t.Helper()
	p := machinetest.Load(t, bridge.Options{Target: target})
	start, err := machinetest.Read(t, p, "traces", notLess)
	if err != nil {
		t.Fatal(err)
	}
	return p, start
}

func TestMistakesInAFileOfFloats(t *testing.T) {
	const class = "classes: {float: {holds: [f64], allocate: [f1, f2, f3, f4], result: f1, sequences: {}}}"
	for yaml, want := range map[string]string{
		"tiles: [{name: t, match: (neg-f64 a), emit: 'move {dst}, {a}'}]":              "this operand is of the class register, but {dst} is of the class float",
		"tiles: [{name: t, match: (const-f32 x), emit: 'li {dst}, {x}'}]":              "expected li REGISTER, INTEGER",
		"tiles: [{name: t, match: (const-f32 0.0), is: $zero}]":                        "not of the class that holds the tile's value",
		"instructions: {'n {fd}': {means: (set fd 0), assembly: 'n {fd.low}'}}":        "there is no {fd.low} here",
		"instructions: {'n {d}': {means: (set d 0), assembly: 'n {d.high}'}}":          "d may be $t4, which has no alias high",
		"aliases: {high: {$f0: $f2}}":                                                  "$f2 is a part of $f0, so it cannot be a register of its own too",
		"registers: {result: $v1}":                                                     "only adds to its target",
		strings.Replace(class, "f64", "word", 1):                                       "a class holds f32 or f64",
		strings.Replace(class, ", f4", "", 1):                                          "at least 4 registers",
		strings.Replace(class, "f4", "$t0", 1):                                         "$t0 is listed twice",
		strings.Replace(class, "result: f1", "result: $v0", 1):                         "$v0 belongs to another class",
		strings.Replace(class, "result: f1", "result: f1, callee-saved: [f1]", 1):      "cannot be in a callee-saved register",
		"peepholes: [{name: p, match: ['mov.d {a}, {b}', 'move {a}, {b}'], emit: []}]": "{a} is of the class float",
		"remove: [branch-not-lt-f64, lt-f64]":                                          "no tile covers (lt-f64",
	} {
		target := withFloats(t, yaml)
		p, start := readNotLess(t, target)
		_, err := p.Continue(start, bridge.Job{})
		machinetest.WantError(t, err, ".yaml:", want)
	}
}

func TestAProgramWithoutFloatsDoesNotReadTheirFile(t *testing.T) {
	p := machinetest.Load(t, bridge.Options{Target: machinetest.Extending(t, "spim", "floats: absent.yaml")})
	if _, err := p.Compile(t.Context(), "p.tig", []byte("printi(1)"), bridge.Job{}); err != nil {
		t.Error(err)
	}
}

// A file of floats counts on its target's scratch registers, so one that changes those does not inherit it.
func TestATargetWithoutFloatsRefusesThem(t *testing.T) {
	for _, yaml := range []string{"remove: [floats]", "registers: {reserved: [$zero, $sp, $v1, $lo, $hi]}"} {
		p, start := readNotLess(t, machinetest.Extending(t, "spim", yaml))
		_, err := p.Continue(start, bridge.Job{})
		machinetest.WantError(t, err, "test:2:", "this is a float, but the target", "has no registers for f64")
	}
}

const notLessAsAtLeast = "tiles: [{name: branch-not-lt-f64, match: (branch (eq (lt-f64 a b) (const 0)) yes _), emit: ['c.ole.d {b}, {a}', 'bc1t {yes}']}]"

func TestLintKnowsNaNAndMinusZero(t *testing.T) {
	const negation = "{name: neg-f32, match: (neg-f32 a), fresh: z, emit: ['mtc1 $zero, {z}', 'sub.s {dst}, {z}, {a}']}"
	const peephole = "peepholes: [{name: same, match: 'sub.d {d}, {a}, {a}', emit: 'mtc1.d $zero, $zero, {d}'}]"
	yaml := strings.Replace(notLessAsAtLeast, "[{", "["+negation+", {", 1) + "\n" + peephole
	findings := diag.All(lint(t, withFloats(t, yaml)))
	machinetest.WantError(t, findings, "= NaN", "control goes the wrong way", "it gives 0, not -0", "rule same is wrong")
}

func TestBlameNamesATileForFloats(t *testing.T) {
	p, start := readNotLess(t, withFloats(t, notLessAsAtLeast))
	report, err := blame.Run(p, start, blame.Options{Stdin: blame.NewTape(strings.NewReader(""))})
	if err != nil || report.Verdict == nil {
		t.Fatalf("no verdict: %v", err)
	}
	report.Verdict.FindRule()
	if report.Verdict.Rule == nil || report.Verdict.Rule.Name != "branch-not-lt-f64" {
		t.Errorf("got %v", report.Verdict.Rule)
	}
}
