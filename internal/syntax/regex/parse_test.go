package regex

import (
	"errors"
	"strings"
	"testing"

	"github.com/nano/nano/internal/syntax/charset"
)

func TestPrintsWhatItRead(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "()",
		"a|":                                  "a|()",
		"((a))(b|c)":                          "a(b|c)",
		"a|b&c":                               "a|b&c",
		"(a|b)&c":                             "(a|b)&c",
		"~a*":                                 "(~(a))*",
		"a+?":                                 "(a+)?",
		"a{,3}b{2,}c{1,}":                     "a{0,3}b{2,}c+",
		"[-a][a-][a-cb-e]":                    `[\-a][\-a][a-e]`,
		`[^\n][^][]`:                          ".[^][]",
		`\x{41}\.\ ^$}`:                       `A\. ^$\}`,
		`\d[\s_]`:                             `[0-9][\t\n\x{C}\r _]`,
		`\p{Ogham}`:                           `[\x{1680}-᚜]`,
		`[\x{0}-\x{D7FF}\x{E000}-\x{10FFFF}]`: "[^]",
	} {
		if node, err := Parse(text, Options{}); err != nil || node.String() != want {
			t.Errorf("%s reads as %v, %v; want %s", text, node, err, want)
		}
	}
}

func TestAlphabetAndDefinitions(t *testing.T) {
	options := Options{
		Alphabet: charset.Of('a', 'b', 'c'),
		Lookup:   func(name string) (*Node, error) { return Alt(Literal(name), Empty()), nil },
	}
	const want = "[a-c][bc](~(a)&[a-c]*)(xy|()){2}"
	if node, err := Parse(".[^a]~(a){xy}{2}", options); err != nil || node.String() != want {
		t.Errorf("got %v, %v; want %s", node, err, want)
	}
}

func TestErrorsPointAtTheMistake(t *testing.T) {
	for _, c := range []struct{ before, mistake, after, message string }{
		{"a", "(", "b(c)", "never closed"},
		{"ab", ")", "c", "closes no group"},
		{"(a", "[", "bc)", "never closed"},
		{"a", "[", "b-", "never closed"},
		{"[]a", "]", "", "closes no class"},
		{"[a", "z-a", "]", "backwards"},
		{"[", `\d-z`, "]", "single character"},
		{"[", "[:alpha:]", "]", "POSIX"},
		{"a", "{3,2}", "b", "backwards"},
		{"a", "{1,x}", "", "a count is written"},
		{"a", "{,}", "", "a count is written"},
		{"a", "{", "2", "never closed"},
		{"a", "{digit}", "", "neither a count nor"},
		{"a|", "*", "", "nothing to repeat"},
		{"", "&", "a", "each side"},
		{"(a", "&", ")", "each side"},
		{"a", "~", "", "after it"},
		{"é", `\`, "", "ends in a backslash"},
		{"a", `\q`, "", "unknown escape"},
		{"", `\x{D800}`, "", "Unicode character"},
		{"", `\x{110000}`, "", "Unicode character"},
		{"", `\p{Elvish}`, "", "category or script"},
		{"a", "\xff", "", "UTF-8"},
		{"b", "(a{1000}){1000}", "c", "too large"},
		{"", "a{99999999999999999999}", "", "too large"},
		{strings.Repeat("(", MaxDepth), "(", "(((", "nests deeper"},
	} {
		_, err := Parse(c.before+c.mistake+c.after, Options{})
		e, ok := errors.AsType[*Error](err)
		if !ok || e.Offset != len(c.before) || e.Len != len(c.mistake) || !strings.Contains(e.Message, c.message) {
			t.Errorf("%.20s: got %#v, want %q at %q", c.before+c.mistake+c.after, err, c.message, c.mistake)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"(a|b)*abb", `[^a-z\n]{2,3}&~(.\x{3BB})`, `\p{Lu}\w+?`, "[a-", "a{1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		node, err := Parse(text, Options{})
		if e, failed := errors.AsType[*Error](err); failed {
			if e.Offset < 0 || e.Len < 0 || e.Offset+e.Len > len(text) {
				t.Fatalf("%#v is outside the text", e)
			}
			return
		}
		again, err := Parse(node.String(), Options{})
		if err != nil || again.String() != node.String() {
			t.Fatalf("%s reads back as %v, %v", node, again, err)
		}
	})
}
