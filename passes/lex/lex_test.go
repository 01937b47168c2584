package lex

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	_ "github.com/nano/nano/driver"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dialects/tokens"
)

const standardPasses = "thompson, subset, minimize"

func tigerSpec(t testing.TB) string {
	t.Helper()
	file, err := spec.Open("nano:languages/tiger/tokens.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return file.Text
}

// tryLoad loads a pipeline that scans by the given token spec, with the given passes from regex to dfa.
func tryLoad(t testing.TB, tokenSpec, toDFA string) (*bridge.Pipeline, error) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{
		"tokens.yaml":   tokenSpec,
		"pipeline.yaml": "version: 1\npasses: [{name: parse-regex, spec: tokens.yaml}, " + toDFA + ", tokenize]",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	registry := bridge.NewRegistry(bridge.Catalogue{Passes: passes, Dialects: dialects})
	return registry.Load(filepath.Join(dir, "pipeline.yaml"), bridge.Options{})
}

func load(t testing.TB, tokenSpec, passes string) *bridge.Pipeline {
	t.Helper()
	p, err := tryLoad(t, tokenSpec, passes)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func run(t testing.TB, p *bridge.Pipeline, text, stopAfter string) (bridge.Result, error) {
	return p.Continue(p.Start(t.Context(), diag.NewFile("a.tig", text)), bridge.Job{StopAfter: stopAfter, Verify: true})
}

// places gives each diagnostic of err as LINE:COL MESSAGE, on a line of its own.
func places(err error) string {
	var lines []string
	for _, e := range diag.All(err) {
		lines = append(lines, e.File.Position(e.Span.Start).String()+" "+e.Message)
	}
	return strings.Join(lines, "\n")
}

// outcome gives the tokens of text, each as its kind and its value; or else its errors.
func outcome(t *testing.T, p *bridge.Pipeline, text string) string {
	result, err := run(t, p, text, "")
	if err != nil {
		return places(err)
	}
	lines := strings.Split(strings.TrimSpace(result.Text()), "\n")
	lines = lines[len(lines)-1-result.Value.(*tokens.Stream).Size() : len(lines)-1]
	for i, line := range lines {
		_, token, _ := strings.Cut(line, " ")
		lines[i] = strings.TrimSpace(token)
	}
	return strings.Join(lines, ", ")
}

func wantOutcomes(t *testing.T, tokenSpec string, cases [][2]string) {
	t.Helper()
	p := load(t, tokenSpec, standardPasses)
	for _, c := range cases {
		if got := outcome(t, p, c[0]); got != c[1] {
			t.Errorf("%.60q gives\n%s\nwant\n%s", c[0], got, c[1])
		}
	}
}

func TestTigerTokens(t *testing.T) {
	wantOutcomes(t, tigerSpec(t), [][2]string{
		{"", ""},
		{"if iffy if8 i_f", "if, ID iffy, ID if8, ID i_f"},
		{"a:=b<>c<=d<-1", "ID a, :=, ID b, <>, ID c, <=, ID d, <, -, INT 1"},
		{"007 2147483647 00000000000000000001 1then", "INT 7, INT 2147483647, INT 1, INT 1, then"},
		{"2*/* a /* \"é */ **/3\f", "INT 2, *, INT 3"},
		{"/*/ */ x", "ID x"},
		{`"" "/* é */"`, `STRING "", STRING "/* é */"`},
		{`"\n\t\"\\ \^@\^A\^[\^?\^j \000\0651\255"`, `STRING "\n\t\"\\ \x00\x01\x1b\x7f\n \x00A1\xff"`},
		{"\"a\\ \n\t \\b\"", `STRING "ab"`},
	})
}

func TestTigerErrors(t *testing.T) {
	wantOutcomes(t, tigerSpec(t), [][2]string{
		{"2147483648", "1:1 this integer is too large; the largest is 2147483647"},
		{"a $$# b\né ?", "1:3 unexpected character '$'\n2:1 unexpected character 'é' (U+00E9)\n2:3 unexpected character '?'"},
		{"x /* a /* b */\n", "1:3 this comment is never closed"},
		{`x "abc`, "1:3 this string is never closed"},
		{"f(\"one\ntwo\")\n$", "1:3 this string is not closed on its line\n3:1 unexpected character '$'"},
		{"f(\"one\ntwo\")", "1:3 this string is not closed on its line"},
		{"\"one\n\n\"two\n", "1:1 this string is not closed on its line\n3:1 this string is not closed on its line"},
		{`"\256 \12 \ x"`, `1:2 '\256' is not the code of a byte, which goes up to 255` + "\n" +
			`1:7 a character code has three digits, as in \065` + "\n1:11 blanks after a backslash must end with another backslash"},
		{`"a\qb"`, `1:3 unknown escape '\q'; the escapes are \n, \t, \", \\, \^c and \ddd`},
		{"print(“it’s 100%!”)", "1:7 “ is a curly quote, as word processors make; type a straight one"},
		{"print(“why?\")", "1:7 “ is a curly quote, as word processors make; type a straight one"},
		{"‘?’", "1:1 ‘ is a curly quote, as word processors make; type a straight one"},
		{"a\u00a0\u00a0b", "1:2 this is a no-break space (U+00A0); type a plain space"},
		{"a – b\u200b", "1:3 – is a typographic dash (U+2013); type a plain -\n1:6 there is an invisible character (U+200B) here; delete it"},
		{"\x1b", "1:1 unexpected character U+001B"},
		{"_x != '?'", "1:1 an identifier must start with a letter\n1:4 Tiger writes '!=' as '<>'\n1:7 a string goes in double quotes"},
		{strings.Repeat("/*", 1_000_000), "1:200001 this nests deeper than the limit of 100000"},
	})
}

func TestErrorsAreCapped(t *testing.T) {
	_, err := run(t, load(t, tigerSpec(t), standardPasses), strings.Repeat("$ ", 1000), "")
	if list := diag.All(err); len(list) != diag.MaxErrors+1 || list[0].Class != diag.Lex {
		t.Errorf("got %d errors: %v", len(list), err)
	}
}

func TestRenamingAKeyword(t *testing.T) {
	renamed := strings.Replace(tigerSpec(t), "while]", "{token: while, literal: solange}]", 1)
	wantOutcomes(t, renamed, [][2]string{{"solange while", "while, ID while"}})
	result, err := run(t, load(t, renamed, standardPasses), "", "")
	if err != nil || !strings.Contains(result.Text(), `kind while nothing "'solange'"`) {
		t.Errorf("messages would not use the new spelling: %v", err)
	}
}

func TestActionsThatTigerDoesNotUse(t *testing.T) {
	wantOutcomes(t, `
rules:
  - {match: ' ', skip: true}
  - {token: N, match: '-?[0-9][0-9_]*', value: integer}
  - {token: N, match: '0[xb]\w+', value: integer}
  - {token: RAW, match: '#\p{L}*', value: text}
  - {token: S, literal: '"', value: text, push: string}
  - {token: '{', literal: '{', push: main}
  - {token: '}', literal: '}', pop: true}
modes:
  string:
    rules:
      - {literal: '"', pop: true}
      - {match: '\\[0-7]+', append: octal}
      - {match: '\\x\w\w', append: hex}
      - {match: '\\u\{\w*\}', append: unicode}
      - {literal: '!', pop: true, push: raw}
  raw:
    rules:
      - {literal: '"', pop: true}
      - {match: '.', append: match}
`, [][2]string{
		{"0x1F 0b101 1_000 010 -2147483648", "N 31, N 5, N 1000, N 10, N -2147483648"},
		{"0xZ -2147483649", "1:1 '0xZ' is not an integer\n1:5 this integer is too small; the smallest is -2147483648"},
		{`#λx "\101\xfe\u{3Bb}!\x41"`, `RAW "#λx", S "A\xfeλ\\x41"`},
		{`"\u{D800}"`, `1:2 '\u{D800}' is not the code of a Unicode character`},
		{"{{}}", "{, {, }, }"},
		{"{}} {", "1:3 '}' closes nothing\n1:5 this '{' is never closed"},
	})
}

func TestEveryConstructionGivesTheSameDFA(t *testing.T) {
	var want string
	for _, construction := range []string{"thompson, subset", "followpos", "derivatives"} {
		for _, minimizer := range []string{"minimize", "table-filling", "double-reversal"} {
			result, err := run(t, load(t, tigerSpec(t), construction+", "+minimizer), "", minimizer)
			if err != nil {
				t.Fatal(err)
			}
			if want == "" {
				want = result.Text()
			} else if result.Text() != want {
				t.Errorf("%s and %s give another DFA", construction, minimizer)
			}
		}
	}
}

func BenchmarkTigerDFA(b *testing.B) {
	p := load(b, tigerSpec(b), standardPasses)
	start, err := run(b, p, "", "parse-regex")
	for b.Loop() && err == nil {
		_, err = p.Continue(start, bridge.Job{StopAfter: "minimize", Verify: true})
	}
	if err != nil {
		b.Fatal(err)
	}
}
