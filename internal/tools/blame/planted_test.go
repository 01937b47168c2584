package blame_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/specs"
)

// victim reaches every planted fault. 4242 is the constant that exec passes alter.
const victim = `let
  type ints = array of int
  type pair = {left: int, right: int}
  var seven := ord(getchar()) - ord("0")
  var a := ints [seven] of 3
  var p := pair {left = 4242, right = -seven}
  function show(n: int) = (printi(n); print(" "))
  function bump(): int = (seven := seven + 1; seven)
  function three(x: int, y: int, z: int): int = x * 100 + y * 10 + z
  function crowd(n: int): int =
    let var b := n + 1 var c := n * 3 var d := n - 5 var e := n * n var f := b * c var g := d * e
    in show(g - f); b - c + d * e - f + g end
in
  show(p.left); show(p.right / 2); show(seven - bump()); show(seven * 8); show(seven <= 8);
  show(three(seven, bump(), seven)); show(crowd(seven));
  for i := 1 to 6 do a[i] := a[i - 1] + i;
  let var i := 2 in a[i] := (i := 4; 50); show(a[2]); show(i + (i := 9; 1)) end;
  show(a[6]); show(seven > 3 & p.right); show(a[seven])
end`

// fault is an edit to a copy of the specs, and who should be blamed for it.
type fault struct {
	pass, rule     string
	file, old, new string
	options        bridge.Options
}

// inserted plants a pass of one wrong rule, after an innocent one.
func inserted(after, dialect, match, to string) fault {
	return fault{pass: "planted", rule: "wrong", file: "planted.yaml", old: "EDIT",
		new: fmt.Sprintf("{insert: {name: planted, use: rewrite, spec: rules.yaml, in: %s, out: %[1]s}, after: %s}\n#rule {name: wrong, match: '%s', to: '%s'}",
			dialect, after, match, to)}
}

// edited plants a pass that runs sed over a text dump.
func edited(after, dialect, script string) fault {
	return fault{pass: "planted", file: "planted.yaml", old: "EDIT",
		new: fmt.Sprintf("{insert: {name: planted, use: exec, command: [sed, -E, %q], in: %s, out: %[2]s}, after: %s}", script, dialect, after)}
}

func tile(pass, rule, old, new string) fault {
	return fault{pass: pass, rule: rule, file: "targets/spim.yaml", old: old, new: new}
}

func canonical(rule, old, new string) fault {
	return fault{pass: "canonicalize", rule: rule, file: "rules/canonicalize.yaml", old: old, new: new}
}

func (f fault) with(options bridge.Options) fault {
	f.options = options
	return f
}

var faults = []fault{
	inserted("parse", "ast", "(sub a (int 1))", "(add a (int 0))"),
	inserted("desugar", "core", "(sub (int 0) x)", "x"),
	inserted("resolve", "bound", "(gt a b)", "(lt a b)"),
	inserted("escape", "typed", "(index t a (int 6))", "(index t a (int 5))"),
	inserted("escape", "typed", "(variable n t (in-frame) init)", "(variable n t (in-register) init)"),
	inserted("translate", "tree", "(div x (const 2))", "(sar x (const 1))"),
	inserted("translate", "tree", "(check (ult _ _) _)", "(seq [])"),
	inserted("canonicalize", "canon", "(move t (add x@(temp t) (const 1)))", "(move t x)"), // a loop that never ends
	inserted("blocks", "cfg", "(branch (lt a b) yes no)", "(branch (ge a b) yes no)"),

	canonical("lift-past-left", "when: 'commutes(s, a)'\n    to: '(eseq s (binary", "to: '(eseq s (binary"),
	canonical("lift-past-argument", "when: 'commutes(s, a)'\n    to: '(calling", "to: '(calling"),
	canonical("save-address", "[(move t address) s (storing", "[s (move t address) (storing"),
	{pass: "translate", file: "runtime/library.yaml", old: "(store-byte buffer at 45)", new: "(store-byte buffer at 43)"},

	edited("number-values", "ssa", "s/4242/4243/").with(bridge.Options{Opt: 1}),
	{pass: "number-values", rule: "subtract-constant", file: "rules/algebra.yaml",
		old: "(add x (const {-k}))", new: "(add x (const {k}))", options: bridge.Options{Opt: 2}},

	tile("select", "sub", "emit: 'subu {dst}, {a}, {b}'", "emit: 'subu {dst}, {b}, {a}'"),
	tile("select", "le-immediate", "emit: 'slti {dst}, {a}, {k + 1}'", "emit: 'slti {dst}, {a}, {k}'"),
	tile("select", "mul-by-shift", "{log2(k)}", "{log2(k) - 1}"),
	tile("peephole", "self-move", "match: 'move {r}, {r}'", "match: 'move {r}, {other}'"),
	tile("frame", "", "- 'sw {src}, {offset}($sp)'", "- 'sw {src}, {offset + 4}($sp)'"),
	tile("emit", "", ".word {length}", ".word 0"),

	edited("ll-table", "source", "s/4242/4243/"),
	edited("tokenize", "tokens", "s/4242/4243/"),
	edited("parse", "ast", "s/4242/4243/"),
	edited("desugar", "core", "s/4242/4243/"),
	edited("typecheck", "typed", "s/4242/4243/"),
	edited("traces", "cfg", "s/4242/4243/"),
	edited("select", "machine", "s/4242/4243/"),
	edited("interference", "graph", `/%b\.[0-9]+ interferes/s/ %c\.[0-9]+//; /%c\.[0-9]+ interferes/s/ %b\.[0-9]+//`), // one lost edge
	edited("color", "allocated", "s/4242/4243/"),
	edited("frame", "framed", "s/4242/4243/"),
	edited("emit", "asm", "s/4242/4243/"),
}

func load(t *testing.T, f fault) *bridge.Pipeline {
	dir := t.TempDir()
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.CopyFS(dir, specs.FS); err != nil {
		t.Fatal(err)
	}
	pipeline := "pipelines/tiger.yaml"
	if f.file == "planted.yaml" {
		pipeline = f.file
		write(pipeline, "extends: pipelines/tiger.yaml\nedit:\n  - EDIT\n")
		_, rule, _ := strings.Cut(f.new, "#rule ")
		write("rules.yaml", "rules:\n  - {name: innocent, match: '(mul x y)', when: 'same(x, y) && false', to: x}\n  - "+rule)
	}
	text, err := os.ReadFile(filepath.Join(dir, f.file))
	if err != nil || !strings.Contains(string(text), f.old) {
		t.Fatalf("%s does not hold %q: %v", f.file, f.old, err)
	}
	write(f.file, strings.Replace(string(text), f.old, f.new, 1))
	if strings.Contains(f.new, "use: exec") {
		testenv.Tool(t, "sed")
	}
	f.options.AllowExec = true
	p, err := builtin.Load(filepath.Join(dir, pipeline), f.options)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func run(t *testing.T, p *bridge.Pipeline, program string) (blame.Report, error) {
	options := blame.Options{Stdin: blame.NewTape(strings.NewReader("7")), MaxSteps: 1_000_000}
	return blame.Run(p, p.Start(t.Context(), diag.NewFile("victim.tig", program)), options)
}

func TestPlantedFaultsAreBlamed(t *testing.T) {
	for i, f := range faults {
		t.Run(fmt.Sprint(i, "-", f.pass, "-", f.rule), func(t *testing.T) {
			t.Parallel()
			report, err := run(t, load(t, f), victim)
			if err != nil || report.Verdict == nil {
				t.Fatalf("%s: no verdict: %v", f.new, err)
			}
			v, rule := report.Verdict, ""
			if v.FindRule(); v.Rule != nil {
				rule = v.Rule.Name
			}
			if v.Stage.Name != f.pass || rule != f.rule {
				t.Errorf("%s\n%s", f.new, v)
			}
		})
	}
}

func TestACopyIsNeverBlamed(t *testing.T) {
	testenv.Slow(t)
	testenv.Tool(t, "cat")
	for _, options := range []bridge.Options{{}, {Opt: 2, Registers: 4}} {
		for _, format := range []string{"text", "json"} {
			t.Run(fmt.Sprint(options.Opt, format), func(t *testing.T) {
				t.Parallel()
				plain, err := builtin.Load("tiger", options)
				if err != nil {
					t.Fatal(err)
				}
				edits := []string{"{insert: {name: copy-source, use: exec, command: [cat], in: source, out: source}, before: tokenize}"}
				for _, s := range plain.Stages {
					edits = append(edits, fmt.Sprintf("{insert: {name: copy-%s, use: exec, command: [cat], format: %s, in: %s, out: %[3]s}, after: %[1]s}",
						s.Name, format, s.Out.Name()))
				}
				want, _ := run(t, plain, victim)
				got, err := run(t, load(t, fault{file: "planted.yaml", old: "EDIT", new: strings.Join(edits, "\n  - "), options: options}), victim)
				if err != nil || got.Verdict != nil || want.Verdict != nil {
					t.Fatal(err, got.Verdict, want.Verdict)
				}
				if got.Last.Text() != want.Last.Text() {
					t.Error(blame.Diff("plain", "copied", want.Last.Text(), got.Last.Text()))
				}
			})
		}
	}
}

func TestProgramsWithNoEndBlameNoPass(t *testing.T) {
	testenv.Slow(t)
	p, err := builtin.Load("tiger", bridge.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, program := range []string{"while 1 do ()", `while 1 do print("again")`, "let function f(): int = 1 + f() in f() end"} {
		report, err := run(t, p, program)
		if _, ok := errors.AsType[*blame.Endless](err); !ok || report.Verdict != nil {
			t.Errorf("%s: got %v, %v", program, err, report.Verdict)
		}
	}
}
