package parse_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/specs"
)

const frontEnd = `version: 1
dialects: [nano:dialects/core.yaml, nano:languages/tiger/ast.yaml]
passes:
  - {name: parse-regex, spec: 'nano:languages/tiger/tokens.yaml'}
  - thompson
  - subset
  - {name: read-grammar, spec: grammar.yaml}
  - remove-left-recursion
  - left-factor
  - TABLE
  - tokenize
  - parse
`

var tables = []string{"ll-table", "lalr-table"}

// load makes Tiger's front end, with its grammar edited by pairs of old and new text.
func load(t testing.TB, table string, edits ...string) (*bridge.Pipeline, error) {
	t.Helper()
	text, err := fs.ReadFile(specs.FS, "languages/tiger/grammar.yaml")
	gt.Must(t, err)
	edited := strings.NewReplacer(edits...).Replace(string(text))
	if edits != nil && edited == string(text) {
		t.Fatalf("the edits %q change nothing", edits)
	}
	dir := t.TempDir()
	gt.Must(t, os.WriteFile(filepath.Join(dir, "grammar.yaml"), []byte(edited), 0o600))
	gt.Must(t, os.WriteFile(filepath.Join(dir, "front.yaml"), []byte(strings.Replace(frontEnd, "TABLE", table, 1)), 0o600))
	return builtin.Load(filepath.Join(dir, "front.yaml"), bridge.Options{})
}

// parser gives the tree of a program, or its errors.
type parser func(source string) (*ir.Node, error)

func parserWith(t testing.TB, table string, edits ...string) parser {
	t.Helper()
	p, err := load(t, table, edits...)
	return func(source string) (*ir.Node, error) {
		if err != nil {
			return nil, err
		}
		result, err := p.Compile(t.Context(), "a.tig", []byte(source), bridge.Job{Verify: len(source) < 10_000})
		if err != nil {
			return nil, err
		}
		return result.Value.(*pass.Tree).Root, nil
	}
}

func withEachTable(t *testing.T, edits []string, test func(*testing.T, parser)) {
	for _, table := range tables {
		t.Run(table, func(t *testing.T) { test(t, parserWith(t, table, edits...)) })
	}
}

// brief writes the body of a program, with a for (var a) and 1 for (int 1).
func brief(root *ir.Node) string {
	text := root.Kids[0].String()
	for _, leaf := range strings.Fields("a b c d x 1 2") {
		text = strings.NewReplacer("(var "+leaf+")", leaf, "(int "+leaf+")", leaf).Replace(text)
	}
	return text
}

func checkTrees(t *testing.T, parse parser, cases map[string]string) {
	t.Helper()
	for source, want := range cases {
		if root, err := parse(source); err != nil {
			t.Errorf("%s: %v", source, err)
		} else if brief(root) != want {
			t.Errorf("%s:\n got %s\nwant %s", source, brief(root), want)
		}
	}
}

func TestTigersHardSpots(t *testing.T) {
	withEachTable(t, nil, func(t *testing.T, parse parser) {
		checkTrees(t, parse, map[string]string{
			"a - b - c":                         "(sub (sub a b) c)",
			"a | b & c < d + -x * 2":            "(or a (and b (lt c (add d (mul (negate x) 2)))))",
			"-a * b + c < d & x | 1":            "(or (and (lt (add (mul (negate a) b) c) d) x) 1)",
			"(a = b) = c":                       "(eq (eq a b) c)",
			"t [1] of 2":                        "(array t 1 2)",
			"t [a] of u [b] of c + 1":           "(array t a (array u b (add c 1)))",
			"a[1][2].f":                         "(field (index (index a 1) 2) f)",
			"a.f[1] := b := 1 + 2":              "(assign (index (field a f) 1) (assign b (add 1 2)))",
			"a & x := 1 | 2":                    "(and a (assign x (or 1 2)))",
			"if a then if b then c else d":      "(when a (if b c d))",
			"if a then while b do c else d":     "(if a (while b c) d)",
			"1 + if a then b else c + 2":        "(add 1 (if a b (add c 2)))",
			"a * for i := 1 to 2 do b + c":      "(mul a (for i 1 2 (add b c)))",
			"a = if b then c = d":               "(eq a (when b (eq c d)))",
			"()":                                "(seq [])",
			`(f(); g(a, "s"); r{}; r{p=1,q=2})`: `(seq [(call f []) (call g [a (string "s")]) (record r []) (record r [(init p 1) (init q 2)])])`,
			"let in end":                        "(let [] (seq []))",
			"let type t = u type u = array of t var a : t := nil type v = {} in end": "(let [(types [(type t (named u)) (type u (array-type (named t)))]) " +
				"(variable a (named t) (nil)) (types [(type v (record-type []))])] (seq []))",
			"let function f() = a | b function g(p: t): t = break in a; b end": "(let [(functions [(function f [] (unit-type) (or a b)) " +
				"(function g [(member p (named t))] (named t) (break))])] (seq [a b]))",
		})
	})
}

func TestEditingTheGrammarChangesTheParse(t *testing.T) {
	edits := []string{"left: '+ -'", "right: '* /'", "left: '* /'", "left: '+ -'", "nonassoc: '=", "left: '=", "(and $1 $3)", "(and $3 $1)"}
	withEachTable(t, edits, func(t *testing.T, parse parser) {
		checkTrees(t, parse, map[string]string{
			"a * b + c": "(mul a (add b c))",
			"a / b / c": "(div a (div b c))",
			"a < b < c": "(lt (lt a b) c)",
			"a & b":     "(and b a)",
		})
	})
}

func TestAListThatEndsAGreedyRuleIsGreedy(t *testing.T) {
	edits := []string{"match: 'break', build: '(break)'", "match: 'break INT*', build: '(break)', greedy: true", "'nil', build: '(nil)'", `'nil exp?', build: '(seq $2)', greedy: true`}
	withEachTable(t, edits, func(t *testing.T, parse parser) {
		checkTrees(t, parse, map[string]string{"nil - 1 - 2": "(seq [(sub (negate 1) 2)])", "nil * break 1 2": "(mul (seq []) (break))"})
	})
}

func TestListsGrowAtEitherEnd(t *testing.T) {
	edits := []string{"( exp ; exp+(;) )", "( exp ; rest )", "  init:\n", "  rest: [{match: exp, build: '[$1]'}, {match: 'exp ; rest', build: '[$1 $3... (nil)]'}]\n  init:\n"}
	withEachTable(t, edits, func(t *testing.T, parse parser) {
		checkTrees(t, parse, map[string]string{"(a; b; c; d)": "(seq [a b c d (nil) (nil)])"})
		if root, err := parse("(a" + strings.Repeat("; b", 100_000) + ")"); err != nil || (&pass.Tree{Root: root}).Size() != 200_002 {
			t.Errorf("a long list has the wrong size, or the error %v", err)
		}
	})
}

func TestNodesCoverTheirText(t *testing.T) {
	const source = "let var v := (a + 1) * b[2].f in g(); x end"
	root, err := parserWith(t, "ll-table")(source)
	gt.Must(t, err)
	var got []string
	root.Kids[0].Walk(func(n *ir.Node) bool {
		if n.Op != ir.OpList {
			got = append(got, source[n.Span.Start:n.Span.End])
		}
		return true
	})
	want := source + "|var v := (a + 1) * b[2].f||(a + 1) * b[2].f|a + 1|a|1|b[2].f|b[2]|b|2|g(); x|g()|x"
	if strings.Join(got, "|") != want {
		t.Errorf("got %s\nwant %s", strings.Join(got, "|"), want)
	}
}

func TestBothTablesAgreeOnTheCorpus(t *testing.T) {
	paths, err := filepath.Glob(testenv.Shared(t, "corpus") + "/*/*.tig")
	if err != nil || len(paths) == 0 {
		t.Fatal("there are no programs", err)
	}
	dumps := func(table string) (all []string) {
		p, err := load(t, table)
		gt.Must(t, err)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			gt.Must(t, err)
			if result, err := p.Compile(t.Context(), path, text, bridge.Job{}); err != nil {
				all = append(all, diag.All(err)[0].Error())
			} else {
				all = append(all, result.Text())
			}
		}
		return all
	}
	topDown, bottomUp := dumps("ll-table"), dumps("lalr-table")
	for i, path := range paths {
		if topDown[i] != bottomUp[i] {
			t.Errorf("%s:\n%.300s\n%.300s", path, topDown[i], bottomUp[i])
		}
	}
}

func TestLargeAndDeepPrograms(t *testing.T) {
	withEachTable(t, nil, func(t *testing.T, parse parser) {
		for name, c := range map[string]struct {
			source string
			forms  int
		}{
			"a sum":      {"1" + strings.Repeat(" + 1", 4_999), 10_000},
			"statements": {"(nil" + strings.Repeat("; nil", 99_999) + ")", 100_002},
			"else ifs":   {strings.Repeat("if 1 then 2 else ", 3_000) + "3", 9_002},
			"nesting":    {strings.Repeat("let in (", 10_000) + "1" + strings.Repeat(") end", 10_000), 20_002},
		} {
			root, err := parse(c.source)
			if err != nil || (&pass.Tree{Root: root}).Size() != c.forms {
				t.Errorf("%s: the error is %v, or there are not %d forms", name, err, c.forms)
			}
		}
		for source, want := range map[string]string{
			strings.Repeat("(", 1_100_000):              "nests too deeply",
			"1" + strings.Repeat("+1", pass.MaxDepth+1): "deeper here than the limit",
		} {
			if _, err := parse(source); len(diag.All(err)) != 1 || !strings.Contains(err.Error(), want) {
				t.Errorf("%.10s: got %v, want %s", source, err, want)
			}
		}
	})
}

func BenchmarkPasses(b *testing.B) {
	line := "  function f(a: int, b: int): int = (if a < b then v[a] := g(a + 1, b * 2); r.x - 1)\n"
	source := []byte("let\n" + strings.Repeat(line, 10_000) + "in end")
	for _, table := range tables {
		b.Run(table, func(b *testing.B) {
			spent := make(map[string]float64)
			for b.Loop() {
				p, err := load(b, table)
				gt.Must(b, err)
				_, err = p.Compile(b.Context(), "a.tig", source, bridge.Job{Observe: func(r bridge.Result) error {
					spent[r.Stage.Name] += r.Time.Seconds() * 1000
					return nil
				}})
				gt.Must(b, err)
			}
			for _, pass := range []string{"remove-left-recursion", "left-factor", table, "parse"} {
				b.ReportMetric(spent[pass]/float64(b.N), pass+"-ms")
			}
		})
	}
}

func TestLALRGivesTheSameAssembly(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lalr.yaml")
	const edits = "[{remove: remove-left-recursion}, {remove: left-factor}, {replace: ll-table, with: lalr-table}]"
	gt.Must(t, os.WriteFile(path, []byte("version: 1\nextends: tiger\nedit: "+edits), 0o600))
	programs, err := filepath.Glob(testenv.Root(t, "examples", "*.tig"))
	if len(programs) == 0 {
		t.Fatal("there are no examples", err)
	}
	assembly := func(pipeline string) (all []string) {
		p, err := builtin.Load(pipeline, bridge.Options{})
		gt.Must(t, err)
		for _, program := range programs {
			text, err := os.ReadFile(program)
			gt.Must(t, err)
			result, err := p.Compile(t.Context(), program, text, bridge.Job{})
			gt.Must(t, err)
			all = append(all, result.Text())
		}
		return all
	}
	if !slices.Equal(assembly(path), assembly("tiger")) {
		t.Error("the assembly differs")
	}
}
