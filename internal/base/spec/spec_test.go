package spec

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/nano/nano/internal/base/diag"
)

type sample struct {
	When  Text            `spec:"when"`
	Cost  int             `spec:"cost"`
	Skip  bool            `spec:"skip"`
	Names OneOrMore[Text] `spec:"names"`
	Table Map[int]        `spec:"table"`
	Inner *struct {
		Name string `spec:"name,required,short"`
	} `spec:"inner"`
}

func load(text string) (*sample, error) {
	file, err := Parse(diag.NewFile("s.yaml", text))
	if err != nil {
		return nil, err
	}
	s := &sample{}
	return s, file.Decode(s)
}

func TestDecode(t *testing.T) {
	s, err := load("version: 1\nwhen: 010\ncost: 0x10\nnames: one\ntable: {b: &n 2, a: *n}\ninner: short\n")
	if err != nil {
		t.Fatal(err)
	}
	if s.When.Value != "010" || s.Cost != 16 || s.Names[0].Value != "one" || s.Table[1].Key.Value != "a" || s.Table[1].Value != 2 || s.Inner.Name != "short" {
		t.Errorf("got %+v", s)
	}
}

func TestWhatYAMLLetsThroughIsRefused(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x]\n"
	for i := '1'; i <= '9'; i++ {
		bomb += "a" + string(i) + ": &a" + string(i) + " [" + strings.Repeat("*a"+string(i-1)+", ", 8) + "]\n"
	}
	for text, want := range map[string]string{
		"when: !pure(x)":                  "1:7: error: YAML reads a leading ! as a tag",
		"when: ! pure(x)":                 "1:7: error: YAML reads a leading ! as a tag",
		"when: [a-z]":                     "1:7: error: expected text, but YAML reads a list here; if it is meant as text, quote it",
		"when: {dst}":                     "reads a mapping here; if it is meant as text, quote it",
		"when: a #b":                      "1:7: error: YAML reads the # after this as a comment",
		"when:":                           "reads nothing here",
		"when: “a”":                       "curly quote",
		"cost: 010":                       "no leading zero",
		"cost: 1.5":                       "1:7: error: expected a whole number",
		"skip: yes":                       "expected true or false",
		"cost: 1\ncost: 2":                "2:1: error: the key cost is given twice",
		"cots: 1":                         "1:1: error: unknown key cots; did you mean cost?",
		"inner: {naem: a}":                "1:9: error: unknown key naem; did you mean name?",
		"inner: {}":                       "1:8: error: the key name is missing",
		"cost: 1\n---\ncost: 2":           "a second starts here",
		"names: &a [*a]":                  "stands inside the value that it names",
		bomb:                              "more than the limit of 1000000 values",
		"table:\n\ta: 1":                  "2:1: error: YAML is indented with plain spaces",
		"cost: 1\nwhen: 'open\n":          "2:1: error: this line opens a quote",
		"version: 2\nfuture: thing":       "1:10: error: format version 2 needs a newer nano",
		"":                                "the file is empty",
		"table: {a: 1,000}":               "1:14: error: YAML reads 000 as a key, since a comma ends a value",
		"inner: {name: a, or b}":          "1:18: error: YAML reads or b as a key, since a comma ends a value",
		"#\u2028\u2028\ntable: {a: 1, b}": "expected a whole number", // YAML counts lines that the file lacks
		"table: {a:1}":                    "1:9: error: YAML reads a:1 as one word; put a space after the colon",
		"inner: {<<: {name: a}}":          "1:9: error: a spec cannot merge keys with <<",
		"- a":                             "expected keys and values",
	} {
		if _, err := load(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

// yaml.v3 names the line on which the surrounding mapping or list starts, or no line at all.
func TestSyntaxErrorsAreOnTheirLine(t *testing.T) {
	const before = "# A comment.\nrules:\n  - name: a\n    to: [b,\n      c]\n\n  - name: d\n"
	const after = "\n\n  - name: e\n    to: 'f'\n"
	for mistake, want := range map[string]string{
		"  when: x":        "8:3: error: this is not valid YAML: did not find expected '-' indicator",
		"   when: x":       "8:4: error: this is not valid YAML: did not find expected '-' indicator",
		" when: x":         "8:2: error: this is not valid YAML: did not find expected key",
		"      when: x":    "8:7: error: this is not valid YAML: mapping values",
		"    when: 'x' y'": "8:5: error: this is not valid YAML: did not find expected key",
		"    when: 'x":     "8:5: error: this line opens a quote and does not close it",
		"    when: \"x":    "8:5: error: this line opens a quote and does not close it",
		"    when:x":       "8:5: error: this is not valid YAML: could not find expected ':'",
		"    when: [x":     "8:5: error: this is not valid YAML: did not find expected ',' or ']'",
		"    when: *x":     "8:5: error: this is not valid YAML: unknown anchor",
		"    when: \x1b":   "8:5: error: this is not valid YAML: control characters",
		"\twhen: x":        "8:1: error: YAML is indented with plain spaces",
	} {
		if _, err := load(before + mistake + after); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", mistake, err, want)
		}
	}
}

func TestIsFolded(t *testing.T) {
	for text, want := range map[string]bool{
		"when: a\ncost: 1":             false,
		"when: |\n  a\n  b\n":          false,
		"when: >\n  a\ncost: 1":        false,
		"when: >\n  a\n  b\ncost: 1":   true,
		"when:\n  a\n  b\n":            true,
		"when: >\n  a\n    b\ncost: 1": false, // YAML keeps the break before an indented line
	} {
		s, err := load(text)
		if err != nil || s.When.IsFolded() != want {
			t.Errorf("%q: want %v; the error is %v", text, want, err)
		}
	}
}

func TestErrorsPointInsideAScalar(t *testing.T) {
	for text, want := range map[string]string{
		`when: a HERE`:                   "1:9",
		`when: 'it''s HERE'`:             "1:14",
		`when: "a\\\"b HERE"`:            "1:15",
		"when: |\n  first\n    (HERE)\n": "3:6",
		"when: é HERE":                   "1:9",
	} {
		s, err := load(text)
		if err != nil {
			t.Fatal(err)
		}
		at := strings.Index(s.When.Value, "HERE")
		if got := s.When.Slice(at, at+4).ErrorAt(0, 4, "x").Error(); !strings.HasPrefix(got, "s.yaml:"+want+":") {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestChainOfExtends(t *testing.T) {
	type link struct {
		Extends Text `spec:"extends"`
	}
	files := fstest.MapFS{"0.yaml": {Data: []byte("version: 1")}, "cycle.yaml": {Data: []byte("extends: cycle.yaml")}}
	for i := range MaxExtends {
		files[fmt.Sprintf("%d.yaml", i+1)] = &fstest.MapFile{Data: fmt.Appendf(nil, "extends: %d.yaml", i)}
	}
	loadChain := func(name string) ([]*link, error) {
		return LoadChain(Within(files, name), func(l *link) Text { return l.Extends })
	}
	chain, err := loadChain("63.yaml")
	if err != nil || len(chain) != MaxExtends || chain[0].Extends.Given() || chain[1].Extends.Value != "0.yaml" {
		t.Errorf("got %d files and %v, want all of them, with the oldest first", len(chain), err)
	}
	for name, want := range map[string]string{"64.yaml": "limit of 64 files", "cycle.yaml": "cycle.yaml → cycle.yaml"} {
		if _, err := loadChain(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}

func FuzzSpec(f *testing.F) {
	f.Add("version: 1\nwhen: |\n  a\nnames: [&a x, *a]\ntable: {a: 1}\ninner: {name: 'b'}\n")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := diag.Decode("s.yaml", []byte(text))
		if err != nil {
			return
		}
		s, err := load(file.Text)
		if err == nil {
			err = s.When.ErrorAt(0, len(s.When.Value), "%s %v", s.When.Source(), s.When.IsFolded())
		}
		if diag.All(err).Render(diag.Style{}) == "" {
			t.Fatalf("no diagnostic: %v", err)
		}
	})
}
