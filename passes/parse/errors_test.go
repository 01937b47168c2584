package parse_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/dev/testenv"
)

// summary gives each error as LINE:COL MESSAGE, with its notes in brackets.
func summary(err error) string {
	var lines []string
	for _, e := range diag.All(err) {
		line := fmt.Sprintf("%s %s", e.File.Position(e.Span.Start), e.Message)
		for _, note := range e.Notes {
			line += fmt.Sprintf(" [%s %s]", e.File.Position(note.Span.Start), note.Message)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func TestSyntaxErrors(t *testing.T) {
	withEachTable(t, nil, func(t *testing.T, parse parser) {
		for source, want := range map[string]string{
			"":                    "1:1 the file is empty; expected an expression",
			"/* a */":             "1:8 the file holds only comments; expected an expression",
			"1 +":                 "1:4 expected an expression, but found the end of the input",
			"f((1), 2":            "1:9 expected ')', ',' or an operator, but found the end of the input [1:2 this '(' still needs its ')']",
			"let var a := 1 end":  "1:16 expected 'in', a declaration or an operator, but found 'end' [1:1 this 'let' still needs its 'in']",
			"if 1 do 2":           "1:6 expected 'then' or an operator, but found 'do' [1:1 this 'if' still needs its 'then']",
			"a.1":                 "1:3 expected an identifier, but found an integer",
			"a < b = c":           "1:7 '=' does not chain with the operator before it; add parentheses",
			"if a then b = c = d": "1:17 '=' does not chain with the operator before it; add parentheses",
			"f() := 1":            "1:5 expected an operator or the end of the input, but found ':='",
		} {
			if _, err := parse(source); summary(err) != want {
				t.Errorf("%s:\n got %s\nwant %s", source, summary(err), want)
			}
		}
	})
}

func TestRecoveryFindsEachErrorOnce(t *testing.T) {
	const source = `let
  var a = 1 /*!*/
  function f(x: int y: int) = x + y /*!*/
  type t = {p: int, q: int}
  var b := a * * 2 /*!*/
  function g() = then do of ] ] to /*!*/
  var c := t {p = 1, q = 2}
in
  if a > b f(1, 2); /*!*/
  while a < 3 do a := a + 1;
  print("done"; /*!*/
  a := 2
end`
	var want []int
	for i, line := range strings.Split(source, "\n") {
		if strings.Contains(line, "/*!*/") {
			want = append(want, i+1)
		}
	}
	withEachTable(t, nil, func(t *testing.T, parse parser) {
		_, err := parse(source)
		var got []int
		for _, e := range diag.All(err) {
			got = append(got, e.File.Position(e.Span.Start).Line)
		}
		if !slices.Equal(got, want) {
			t.Errorf("want errors on the lines %v, but got\n%s", want, summary(err))
		}
		if _, err := parse("(" + strings.Repeat("f(1, 2) + * 3; ", 1000) + "1)"); len(diag.All(err)) != diag.MaxErrors {
			t.Errorf("got %d errors, want the limit", len(diag.All(err)))
		}
	})
}

// One mistake should give one error. Each token of a program is dropped in turn, and then doubled.
func TestRecoverySeldomCascades(t *testing.T) {
	text, err := os.ReadFile(testenv.Root(t, "examples", "queens.tig"))
	gt.Must(t, err)
	source := regexp.MustCompile(`(?s)/\*.*?\*/`).ReplaceAllString(string(text), "")
	for _, table := range tables {
		p, err := load(t, table)
		gt.Must(t, err)
		refused, cascades := 0, 0
		for _, at := range regexp.MustCompile(`"[^"]*"|\w+|:=|\S`).FindAllStringIndex(source, -1) {
			for _, mutant := range []string{source[:at[0]] + " " + source[at[1]:], source[:at[1]] + " " + source[at[0]:]} {
				_, err := p.Compile(t.Context(), "a.tig", []byte(mutant), bridge.Job{})
				refused, cascades = refused+min(len(diag.All(err)), 1), cascades+min(len(diag.All(err))/2, 1)
			}
		}
		if t.Logf("%s: %d of %d mistakes gave more than one error", table, cascades, refused); refused < 200 || cascades*20 > refused {
			t.Fail()
		}
	}
}

func TestMistakesInTheGrammar(t *testing.T) {
	for _, c := range []struct{ old, new, at, want string }{
		{"(add $1 $3)", "(ad $1 $3)", "(ad $1 $3)", "dialect ast has no form ad; did you mean add?"},
		{"(add $1 $3)", "(add $1)", "(add $1)", "this has 1 field, but the form is (add left:exp right:exp)"},
		{"(add $1 $3)", "(add $1 $4)", "$4", "there is no $4: the rule has 3 symbols"},
		{"(add $1 $3)", "(add $1 $2)", "$2", "dialect ast wants exp here, but this is the token +"},
		{"(add $1 $3)", "(add $1 nil)", "nil", "write $n for a symbol of the rule, (nil) for a form"},
		{"(add $1 $3)", "(add $1 (inferred))", "(inferred)", "wants exp here, but this is a form of sort type"},
		{"(add $1 $3)", "(add $1 $3...)", "$3", "... can follow only an item of a list"},
		{"(add $1 $3)", "(add $1 $3", "(", "never closed"},
		{"(int $1)", "(string $1)", "$1", "wants text here, but this is the token INT"},
		{"[$2 $4...]", "[$4... $4...]", "$4", "$4 is spliced, so the action cannot use it again"},
		{"[$2 $4...]", "[$2 $4]", "exp*(;)", "wants exp here, but this is a list"},
		{"while exp do exp", "while epx do exp", "$2", "the token epx; did you mean exp?"},
		{"while exp do exp", "while exp doo exp", "doo", "doo is neither a token nor a nonterminal; did you mean do?"},
		{", build: '(seq [])'", "", "( )", "this rule has 2 symbols, so it needs a build"},
		{"name: subtract", "name: add", "exp - exp", "two rules are named add"},
		{"prec: negation", "prec: minus", "minus", "minus is not in the precedence table"},
		{"left: '&'", "left: '& +'", "+", "+ is in the precedence table twice"},
		{"left: '&'", "left: '& &&'", "&&", "no rule has && as a token or as its prec"},
		{"  exp: an", "  exb: an", "exb", "no rule has the symbol exb; did you mean exp?"},
		{"match: 'ID : type-name'", "match: 'member : type-name'", "", "member derives no sentence"},
		{"(when $2 $4)', greedy: true", "(when $2 $4)'", "", "make this rule greedy, or rank both it and"},
		{"(types $1)', greedy: true", "(types $1)'", "", "make this rule greedy, or rank both it and type"},
		{"  - left: '&'\n", "", "", "conflict: on "},
		{"match: 'break'", "match: 'nil'", "nil", "conflict: on "},
	} {
		for _, table := range tables {
			_, err := parserWith(t, table, c.old, c.new)("1")
			if list := diag.All(err); list == nil || list[0].Class != diag.Spec || !strings.Contains(summary(err), c.want) {
				t.Errorf("%s with %s:\n got %v\nwant %s", c.new, table, err, c.want)
			} else if at := list[0].File.Text[list[0].Span.Start:list[0].Span.End]; c.at != "" && at != c.at {
				t.Errorf("%s: the error is at %q, want %q", c.new, at, c.at)
			}
		}
	}
}

func TestLintFindsAnUnusedNonterminal(t *testing.T) {
	lint := func(edits ...string) string {
		p, err := load(t, "ll-table", edits...)
		gt.Must(t, err)
		stage, err := p.Stage("read-grammar")
		gt.Must(t, err)
		return summary(stage.Pass.Lint(stage.Setup))
	}
	if got := lint(); got != "" {
		t.Errorf("Tiger's grammar gives %s", got)
	}
	if got := lint("  init:\n", "  spare: [ID]\n  init:\n"); !strings.HasSuffix(got, "no rule that the start symbol leads to uses spare") {
		t.Errorf("got %q", got)
	}
}
