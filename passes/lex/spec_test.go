package lex

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
)

func TestIgnoringCase(t *testing.T) {
	p := load(t, `rules:
  - {match: ' ', skip: true}
  - {literals: [end, é1], ignore-case: true}
  - {token: ID, match: '\w+', value: folded-name}`, standardPasses)
	if got, want := outcome(t, p, "End END É1 Ending ENDING"), "end, end, é1, ID ending, ID ending"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestMistakesInASpec(t *testing.T) {
	const stringMode = "\nmodes: {s: {rules: [{literal: b, pop: true}, "
	for _, c := range [][2]string{
		{`rules: [{token: A, match: 'ab(c'}]`, "1:30 this '(' is never closed"},
		{`rules: [{token: A, match: [a-z]}]`, "1:27 expected text"},
		{"definitions: {digit: '[0-9]'}\nrules: [{token: A, match: 'a{digt}'}]", "2:29 there is no definition of digt; did you mean digit?"},
		{"definitions: {a: 'x{a}'}\nrules: []", "1:20 a is not defined yet"},
		{"definitions: {2: x}\nrules: []", "1:15 {2} would not read as a name"},
		{"definitions: {a: 'x{1000}', b: '{a}{1000}'}\nrules: []", "1:33 the regex is too large"},
		{"alphabet: '[b-a]'\nrules: []", "1:13 the range is backwards"},
		{`rules: []`, "1:1 mode main has no rules"},
		{`rules: [{token: A}]`, "1:9 a rule needs exactly one of"},
		{`rules: [{token: A, literal: ''}]`, "1:30 this is empty"},
		{`rules: [{token: A, match: a, ignore-case: true}]`, "1:9 ignore-case is for literal and literals"},
		{`rules: [{match: a}]`, "1:9 this rule does nothing"},
		{`rules: [{match: a, skip: true, token: A}]`, "1:9 a rule that skips"},
		{`rules: [{literals: [a], push: s}]`, "1:9 literals takes no other key"},
		{`rules: [{match: a, value: name}]`, "1:9 value and show describe a token"},
		{`rules: [{match: a, token: A, error: no}]`, "1:9 a rule makes a token or reports an error"},
		{`rules: [{match: a, token: A, value: integr}]`, "1:9 value is one of name, folded-name, integer, f32, f64, text or character, not integr; did you mean integer?"},
		{`rules: [{match: a, token: A}, {match: b, token: A, value: name}]`, "1:31 an earlier rule gives token A another"},
		{`rules: [{name: x, match: a, token: A}, {name: x, match: b, token: B}]`, "1:40 each rule of a mode needs a name of its own"},
		{`rules: [{match: a, push: coment}]`, "1:9 push is one of main, not coment"},
		{`rules: [{match: a, pop: true}]`, "1:9 there is nothing to pop"},
		{"rules: [{match: a, skip: true}]\nmodes: {main: {rules: [{match: a, skip: true}]}}", "2:9 each mode needs a name of its own"},
		{`rules: [{match: a, push: s}]` + stringMode + `{match: c, append: match}]}}`, "2:46 there is no text to add to"},
		{`rules: [{match: a, token: S, value: text, push: s}]` + stringMode + `{match: c, append: all}]}}`, "2:46 append is one of"},
		{`rules: [{match: a, token: S, value: text, push: s}]` + stringMode + `{match: c, append: last, insert: x}]}}`, "2:46 a rule has append or insert"},
		{`rules: [{match: a, token: S, value: text, push: s}]` + stringMode + `{match: c, token: C}]}}`, "2:46 a rule with value: text pushes this mode"},
		{`rules: [{match: a, token: A, base: 8}]`, "1:9 base is for a rule with value: integer"},
		{`rules: [{match: a, token: A, wrap: true}]`, "1:9 wrap is for a rule with value: integer, f32 or f64"},
		{`rules: [{match: a, token: A, value: integer, base: 37}]`, "1:9 a base goes from 2 to 36"},
		{`rules: [{match: a, token: A, value: character}]`, "1:9 value: character needs push"},
		{`rules: [{match: a, join-lines: true}]`, "1:9 join-lines needs the key indentation"},
		{`rules: [{match: a, token: A, contextual-keywords: [a]}]`, "1:9 contextual-keywords is for a rule with value: name"},
		{`rules: [{match: a, token: A, value: name, contextual-keywords: [if]}, {literals: [if]}]`, "1:9 each contextual keyword needs a token"},
		{`rules: [{match: a, token: A, value: name, contextual-keywords: [a, {token: b, literal: a}]}]`, "1:9 each contextual keyword needs a spelling"},
		{"rules: [{literals: [a]}]\nindentation: {newline: a, indent: I, dedent: D}", "2:14 newline, indent and dedent each need"},
		{"rules: [{literals: [a]}]\nindentation: {newline: N, indent: I, dedent: D, brackets: {a: b}}", "2:14 no rule makes the token b"},
		{"rules: [{literals: [a]}]\nindentation: {newline: N, indent: I, dedent: D, brackets: {a: a}}", "2:14 the token a cannot both"},
		{"rules:\n- {match: a, token: A}\n- {match: '(a|b)*a(a|b){20}', token: B}", "3:3 rule B is too large: the DFA needs more than the limit of 100000 states"},
	} {
		p, err := tryLoad(t, c[0], standardPasses)
		if err == nil {
			_, err = run(t, p, "", "")
		}
		if got := places(err); !strings.HasPrefix(got, c[1]) || diag.All(err)[0].Class != diag.Spec {
			t.Errorf("%s\ngives %s\nwant  %s", c[0], got, c[1])
		}
	}
}

func TestLint(t *testing.T) {
	if err := load(t, tigerSpec(t), standardPasses).Lint(); err != nil {
		t.Errorf("Tiger's tokens: %v", err)
	}
	err := load(t, `rules:
  - {token: ID, match: '[a-z]+'}
  - literals: [if]
  - {token: NUM, match: '[0-9]*'}
  - {token: NONE, match: 'a&b'}
  - {token: EITHER, match: 'x|1'}
modes:
  island: {rules: [{match: a, push: island}]}
`, standardPasses).Lint()
	const want = `3:16 rule if can never win: earlier rules match all that it does
4:5 rule NUM matches the empty string, which is never a token
5:5 rule NONE can never win: it matches no text
6:5 rule EITHER can never win: earlier rules match all that it does
8:3 no rule pushes mode island
8:3 no rule pops mode island`
	if got := places(err); got != want {
		t.Fatalf("got\n%s\nwant\n%s", got, want)
	}
	if note := diag.All(err)[0].Notes[0]; note.Message != `rule ID takes "if"` {
		t.Errorf("the note is %q", note.Message)
	}
}

func TestLintOfContextualKeywords(t *testing.T) {
	err := load(t, `rules:
  - {token: STOP, literal: end}
  - {token: ID, match: '[a-z]+', value: name, contextual-keywords: [for, end, x1]}`, standardPasses).Lint()
	const want = `3:5 the contextual keyword end can never appear: no token ID has that name
3:5 the contextual keyword x1 can never appear: no token ID has that name`
	if got := places(err); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func FuzzSpec(f *testing.F) {
	f.Add(indentationSpec, "a:\n\tb (\n) \\\n c\nd")
	f.Add(numberSpec, `017 0xFFFFFFFFF '\n'`)
	f.Add(tigerSpec(f), `let var s := "a\065" /* b */ in 12 end`)
	f.Add("alphabet: ab\nrules: [{token: A, match: '~(a*)', push: main}, {literal: a, pop: true}]", "abba")
	f.Fuzz(func(t *testing.T, tokenSpec, text string) {
		p, err := tryLoad(t, tokenSpec, standardPasses)
		if err == nil {
			_, err = run(t, p, text, "")
		}
		if err != nil && diag.All(err) == nil {
			t.Fatalf("not a diagnostic: %v", err)
		}
	})
}
