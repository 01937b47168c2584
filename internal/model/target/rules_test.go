package target_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/machinetest"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/ir"
)

func lint(t *testing.T, target string) error {
	t.Helper()
	p := machinetest.Load(t, bridge.Options{Target: target})
	var findings diag.List
	for _, name := range []string{"select", "peephole"} {
		stage, _ := p.Stage(name)
		findings = append(findings, diag.All(stage.Lint())...)
	}
	return findings.Err()
}

func TestBuiltInTargetsPassLint(t *testing.T) {
	for _, target := range []string{"spim", "mips-linux", "riscv32-linux", "x86_64-linux"} {
		if err := lint(t, target); err != nil {
			t.Errorf("%s: %v", target, err)
		}
	}
}

func TestLint(t *testing.T) {
	testenv.Slow(t)
	for yaml, want := range map[string]string{
		"remove: [xor]":                      "no tile covers (xor (temp a.1) (temp b.2))",
		"remove: [constant]":                 "no tile covers (const 32768)",
		"remove: [branch-if, branch-unless]": "no tile covers (branch (lt",
		"tiles: [{name: dear, match: (add a (const k)), cost: 5, emit: 'addiu {dst}, {a}, {k}'}]":                            "mine.yaml:3:16: error: tile dear can never win",
		"tiles: [{name: sub, match: (sub a b), emit: 'subu {dst}, {b}, {a}'}]":                                               "tile sub is wrong: for (sub (temp a.1) (temp b.2)) with a.1 = 0, b.2 = 1, it gives 1, not -1",
		"tiles: [{name: div, match: (div a b), emit: ['div {a}, {b}', 'mflo {dst}']}]":                                       "with a.1 = -2147483648, b.2 = -1",
		"tiles: [{name: store, match: (store _ a v), emit: 'sb {v}, 0({a})'}]":                                               "the wrong bytes in memory",
		"tiles: [{name: branch-lt-zero, match: (branch (lt a (const 0)) yes _), emit: 'blez {a}, {yes}'}]":                   "control goes the wrong way",
		"peepholes: [{name: again, match: ['lw {a}, 0({p})', 'lw {b}, 0({p})'], emit: ['lw {a}, 0({p})', 'move {b}, {a}']}]": "rule again is wrong",
	} {
		t.Run(want, func(t *testing.T) { machinetest.WantError(t, lint(t, machinetest.Extending(t, "spim", yaml)), want) })
	}
}

func TestOutdoingAnInheritedTileIsNoMistake(t *testing.T) {
	if err := lint(t, machinetest.Extending(t, "spim", "tiles: [{name: mine, match: (and a b), emit: 'and {dst}, {b}, {a}'}]")); err != nil {
		t.Error(err)
	}
}

func TestMistakesInATarget(t *testing.T) {
	for yaml, want := range map[string]string{
		"tiles: [{name: t, match: (add a b), emit: 'adu {dst}, {a}, {b}'}]":  "the target has no instruction adu",
		"tiles: [{name: t, match: (add a b), emit: 'addu {dst}, {a}, {c}'}]": "the variable c is not bound",
		"tiles: [{name: t, match: (add a b), emit: 'addu {a}, {a}, {b}'}]":   "this changes a",
		"tiles: [{name: t, match: (add a b), emit: 'mult {a}, {b}'}]":        "no instruction of this tile sets {dst}",
		"tiles: [{name: t, match: (jump l), emit: 'mflo {dst}'}]":            "jump needs none",
		"instructions: {'neg {d}, {s}': (set d (minus s))}":                  "a meaning has no form minus",
		"instructions: {'neg {d}, {s}': (set d 0)}":                          "neither reads nor sets the register s",
		"operands: {i: signed 40}":                                           "an operand is register",
		"sequences: {return: ['move $v0, $v0']}":                             "this is no return",
		"registers: {callee-saved: [$a0]}":                                   "cannot be in a callee-saved register",
		"remove: [ad]":                                                       "no tile, rule or instruction ad is inherited",
	} {
		_, err := builtin.Load("tiger", bridge.Options{Target: machinetest.Extending(t, "spim", yaml)})
		machinetest.WantError(t, err, ".yaml:", want)
	}
}

const program = `let var a := ord(getchar()) + 8
    function less(x: int, y: int): int = if x < y then 1 else 0
in printi(a * 3);
   printi(a - 20);
   printi(less(a, 7));
   printi(a / (a - 7))
end`

func TestBlameNamesTheRule(t *testing.T) {
	for _, c := range []struct{ parent, yaml, pass, rule, at string }{
		{"spim", "tiles: [{name: sub-immediate, match: (sub a (const k)), when: 'k == 20', emit: 'addiu {dst}, {a}, {k}'}]", "select", "sub-immediate", "4:11"},
		{"riscv32-linux", "tiles: [{name: sloppy, match: (branch (ge a b) yes _), emit: 'blt {b}, {a}, {yes}'}]", "select", "sloppy", "2:45"},
		{"mips-linux", "tiles: [{name: trusting, match: (check (ne a (const 0)) fault), emit: 'tne {a}, {a}, {fault}'}]", "select", "trusting", "6:11"},
		{"spim", "peepholes: [{name: twenty, match: 'addiu {a}, {b}, -20', emit: 'move {a}, {b}'}]", "peephole", "twenty", "4:11"},
	} {
		t.Run(c.rule, func(t *testing.T) {
			p := machinetest.Load(t, bridge.Options{Target: machinetest.Extending(t, c.parent, c.yaml)})
			report, err := blame.Run(p, p.Start(t.Context(), diag.NewFile("p.tig", program)), blame.Options{Stdin: blame.NewTape(strings.NewReader(""))})
			if err != nil || report.Verdict == nil {
				t.Fatalf("nothing is blamed: %v", err)
			}
			report.Verdict.FindRule()
			for _, want := range []string{"pass " + c.pass, "the rule to blame is " + c.rule, "mine.yaml:3", "at p.tig:" + c.at} {
				if got := report.Verdict.Summary(); !strings.Contains(got, want) {
					t.Errorf("got %s\nwant %s", got, want)
				}
			}
		})
	}
}

// tracer watches every rule.
type tracer struct{ lines []string }

func (m *tracer) Fire(rule *pass.Rule, _ ir.Span) bool {
	m.lines = append(m.lines, rule.Name)
	return true
}

func (*tracer) Watches(*pass.Rule) bool { return true }

func (m *tracer) Miss(rule *pass.Rule, _ ir.Span, why string) {
	m.lines = append(m.lines, rule.Name+": "+why)
}

func TestTilesAndPeepholesAreTraced(t *testing.T) {
	var m tracer
	job := bridge.Job{Monitor: func(*bridge.Stage) pass.Monitor { return &m }}
	if _, err := machinetest.Load(t, bridge.Options{}).Compile(t.Context(), "p.tig", []byte("printi(size(\"\") + 40000 + 1)"), job); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"add-immediate", "self-move", "add: the cover with add-immediate costs no more",
		"add-immediate: an integer or a symbol does not fit its operand", "self-move: an operand is not the one in the pattern",
	} {
		if !slices.Contains(m.lines, want) {
			t.Errorf("the trace lacks %q", want)
		}
	}
}

func TestARuntimeListThatLosesTheInheritedOne(t *testing.T) {
	const inherited = "runtime: [nano:runtime/library.yaml, nano:runtime/direct-io.yaml, nano:runtime/whole-messages.yaml"
	for file, want := range map[string]string{
		"library": inherited + "]",
		"linux":   inherited + ", nano:runtime/linux.yaml]",
	} {
		p, err := builtin.Load("tiger", bridge.Options{Target: machinetest.Extending(t, "spim", "runtime: ['nano:runtime/"+file+".yaml']")})
		if err == nil {
			_, err = p.Compile(t.Context(), "p.tig", []byte("printi(1)"), bridge.Job{})
		}
		machinetest.WantError(t, err, "mine.yaml:3:12", "this list takes the place of the inherited one")
		if got := diag.All(err)[0].Notes[0].Message; !strings.HasSuffix(got, want) {
			t.Errorf("got the hint %s\nwant %s", got, want)
		}
	}
}
