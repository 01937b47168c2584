package target_test

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/machinetest"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/builtin"
)

// These try what only x86-64 uses of the format: modes, tables, clobbers, and calls that push.
const x86 = "x86_64-linux"

func TestMistakesInModesAndTables(t *testing.T) {
	for yaml, want := range map[string]string{
		"tiles: [{each: shift, name: t, match: (add a b), emit: 'negl {dst}'}]":    "there is no table shift; did you mean shifts?",
		"tiles: [{each: shifts, name: t, match: (<op> a b), emit: 'negl {dst}'}]":  "two tiles are named t",
		"instructions: {'turn {d}': {each: shifts, means: (set d (<op> d 1))}}":    "two instructions are named turn {d}",
		"tables: {odd: [{a: 1}, {b: 2}]}":                                          "needs just the columns of the first: a",
		"tiles: [{name: t, match: (add a b), mode: '({a}+{b})'}]":                  "this fits no entry of the key modes",
		"tiles: [{name: t, match: (add a b), mode: '0({a})', emit: 'negl {dst}'}]": "has no keys emit",
		"tiles: [{name: t, match: (const k), memory: k, emit: 'leal {k}, {dst}'}]": "k is not a variable of the pattern that stands for an address",
		"remove: [at-register]":                                         "a memory operand needs a tile that matches any address",
		"modes: {'*({base})': (load base)}":                             "a mode works out an address",
		"modes: {'({base},{index})': base}":                             "neither reads nor sets the register index",
		"instructions: {'both {s}, {d}, {mem}': (store mem (add s d))}": "up to 4 different operands",
		"instructions: {'nop': {means: (seq), clobbers: [carri]}}":      "there is no register carri; did you mean carry?",
		"registers: {link: r15d, pushed: 8}":                            "one of link and pushed",
		"registers: {alignment: 12}":                                    "a power of two",
	} {
		_, err := builtin.Load("tiger", bridge.Options{Target: machinetest.Extending(t, x86, yaml)})
		machinetest.WantError(t, err, ".yaml:", want)
	}
}

func TestLintOfModesAndFixedRegisters(t *testing.T) {
	err := lint(t, machinetest.Extending(t, x86, `tiles:
  - {name: at-sum, match: (add a b), mode: '0({a},{b},2)'}
  - {name: late, match: (lt a b), emit: ['cmpl {b}, {a}', 'negl eax', 'setl {dst}']}
  - {name: rude, match: (mulhu a b), emit: ['COPY esi, {a}', 'mulhu {b}, esi', 'COPY {dst}, esi']}
remove: [lt, mulhu]`))
	var messages []string
	for _, e := range diag.All(err) {
		messages = append(messages, e.Message)
	}
	for _, want := range []string{"tile at-sum is wrong", "tile late is wrong", "this changes esi, which may hold an argument"} {
		if got := strings.Join(messages, "\n"); !strings.Contains(got, want) {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

const indexes = `let type row = array of int  var a := row[5] of 0  var n := ord(getchar()) + 3
    function many(a: int, b: int, c: int, d: int, e: int, f: int, g: int): int = if g = 0 then a else many(b, c, d, e, f, a, g - 1) + 1
in a[n] := 7; printi(a[2] + many(1, 2, 3, 4, 5, 6, n)) end`

func blameOf(t *testing.T, yaml string, level int) *blame.Verdict {
	t.Helper()
	p := machinetest.Load(t, bridge.Options{Opt: level, Target: machinetest.Extending(t, x86, yaml)})
	report, err := blame.Run(p, p.Start(t.Context(), diag.NewFile("p.tig", indexes)), blame.Options{Stdin: blame.NewTape(strings.NewReader(""))})
	if err != nil {
		t.Fatal(err)
	}
	return report.Verdict
}

func TestBlameNamesAMode(t *testing.T) {
	verdict := blameOf(t, "tiles: [{name: at-offset, match: (add a (const k)), mode: '{k * 2}({a})'}]", 0)
	if verdict == nil {
		t.Fatal("nothing is blamed")
	}
	verdict.FindRule()
	if got, want := verdict.Summary(), "the rule to blame is at-offset"; !strings.Contains(got, want) {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

// The interpreter stops at a call from a stack that is not aligned.
func TestAlignmentOfTheStack(t *testing.T) {
	for _, level := range []int{0, 2} {
		if verdict := blameOf(t, "registers: {alignment: 32}", level); verdict != nil {
			t.Errorf("-O%d: %s", level, verdict.Summary())
		}
	}
}
