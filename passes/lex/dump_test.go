package lex

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/graphviz"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dialects/lexer"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/tokenspec"
	"github.com/nano/nano/ir"
)

var stages = []string{"parse-regex", "thompson", "subset", "minimize", "tokenize"}

const program = "let var e1 := -7; in \"λ\\255 \\\"\" end"

// awkwardSpec has every name and label that a dump must quote or escape.
const awkwardSpec = `
rules:
  - literals: [';', '"', 'ε', '->', ' -> ', '/', '\/', end, kind, start, "\t"]
  - {token: two words, match: '[^a-z ]|[a-z]+&~(end)', value: name}
  - {match: ' |\n.*', skip: true}
  - {name: nothing, match: '[]', skip: true}
  - {token: ID, match: 'Q+', value: name, contextual-keywords: [QQ, {token: 'a b', literal: Q}]}
  - {token: N, match: '@@7', value: integer, base: 8, wrap: true}
  - {match: '@@\n', join-lines: true}
indentation: {newline: new line, indent: {token: indent, show: '>'}, dedent: mode, brackets: {'"': ';'}}
`

func dumpAfter(t testing.TB, p *bridge.Pipeline, stage string, format pass.Format) string {
	t.Helper()
	result, err := run(t, p, program, stage)
	if err != nil {
		t.Fatal(err)
	}
	return dumpOf(t, result, format)
}

func dumpOf(t testing.TB, result bridge.Result, format pass.Format) string {
	t.Helper()
	data, err := result.Dump(format)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestDumpsReadBack(t *testing.T) {
	for _, tokenSpec := range []string{tigerSpec(t), awkwardSpec} {
		p := load(t, tokenSpec, standardPasses)
		for i, stage := range stages {
			for _, format := range []pass.Format{pass.Text, pass.JSON} {
				read, err := p.Read(t.Context(), diag.NewFile("dump", dumpAfter(t, p, stage, format)), stage)
				if err != nil {
					t.Fatalf("%s as %s: %v", stage, format, err)
				}
				// Printing again would miss what both the printer and the reader lose, so go on to the DFA.
				last := stages[max(i, 3)]
				if read, err = p.Continue(read, bridge.Job{StopAfter: last}); err != nil {
					t.Fatal(err)
				}
				_, got, _ := strings.Cut(dumpOf(t, read, pass.JSON), `"value":`)
				if _, want, _ := strings.Cut(dumpAfter(t, p, last, pass.JSON), `"value":`); got != want || want == "" {
					t.Errorf("%s as %s leads to\n%s\nwant\n%s", stage, format, got, want)
				}
			}
		}
	}
}

func TestInfiniteFloatsReadBack(t *testing.T) {
	p := load(t, `rules: [{token: F, match: '1e[0-9]+', value: f32, wrap: true}, {literal: ' ', skip: true}]`, standardPasses)
	result, err := run(t, p, "1e2 1e39", "tokenize")
	if err != nil {
		t.Fatal(err)
	}
	for _, format := range []pass.Format{pass.Text, pass.JSON} {
		read, err := p.Read(t.Context(), diag.NewFile("dump", dumpOf(t, result, format)), "tokenize")
		if err != nil {
			t.Fatalf("as %s: %v", format, err)
		}
		text := read.Text()
		if !strings.Contains(text, "F 100.0") || !strings.Contains(text, "F +inf.0") {
			t.Errorf("as %s it reads back as\n%s", format, text)
		}
	}
}

func TestMalformedDumps(t *testing.T) {
	const states = "rule A token A\nstate 0 start\n"
	const kinds = "literals if\nkind INT integer number\n"
	const jsonKinds = `{"value": {"kinds": [{"name": "S", "carries": "text"}], "end": "1:1", "tokens": [` + "\n"
	p := load(t, awkwardSpec, standardPasses)
	for _, c := range [][3]string{
		{"parse-regex", "", "1:1 a scanner needs at least one mode"},
		{"parse-regex", "mode m\nrole A", "2:1 a line starts with"},
		{"parse-regex", "rule A /a", "1:8 this regex has no closing slash"},
		{"parse-regex", "mode m\n rule A /a(/", "2:2 bad regex"},
		{"parse-regex", "rule A token A", "1:1 rule A has no regex"},
		{"parse-regex", "rule A /a/ tokn A", "1:12 unknown action tokn"},
		{"parse-regex", "rule A /a/ token", "1:17 expected the value of token"},
		{"parse-regex", `rule A /a/ error "x`, "1:18 this text has no closing quote"},
		{"parse-regex", "rule A /a/\nrule B /b/ push x", "2:1 push is one of main"},
		{"parse-regex", "rule A /a/\nstate 0", "2:1 dialect regex has no states"},
		{"parse-regex", "rule A /a/ base x", "1:17 expected a number"},
		{"parse-regex", "rule A /a/ keyword if", "1:22 expected the keyword's spelling"},
		{"parse-regex", "indentation tabs 8", "1:13 expected newline, indent, dedent or brackets"},
		{"parse-regex", "rule A /a/\nindentation newline N n", "2:1 newline, indent and dedent each need a token"},
		{"tokenize", kinds + "keyword for INT for", "3:1 keyword for needs an earlier kind that carries a name"},
		{"tokenize", "kind ID name n\nkeyword a ID x\nkeyword b ID x", "3:1 keyword b needs a spelling of its own"},
		{"thompson", "rule A /a/", "1:1 a rule has no regex here"},
		{"thompson", "on a -> 0", "1:1 an edge must come after"},
		{"thompson", states + "on a 0", "3:1 an edge is written"},
		{"thompson", states + "on a -> 1", "3:1 there is no state 1"},
		{"thompson", states + "on ab -> 0", "3:1 bad label ab"},
		{"thompson", states + "state 0", "3:1 there is already a state 0"},
		{"thompson", states + "state 1 final", "3:9 after a state's name"},
		{"thompson", states + "state 1 accepts B", "3:1 state 1 must accept a rule"},
		{"thompson", "mode m\nstate 0", "2:1 no state is a start state"},
		{"subset", states + "on ε -> 0", "3:1 a DFA has no ε-edges"},
		{"subset", states + "state 1 start", "3:1 a DFA starts at its first state"},
		{"subset", states + "on [a-c] -> 0\non [c-e] -> 0", "4:1 state 0 already has an edge on c"},
		{"subset", `{"value": {"modes": [{"name": "m", "rules": [], "states": [` + "\n" + `{"name": "0", "start": true, "edges": [{"on": "a", "to": "0"},` + "\n" + ` {"on": "b", "to": "9"}]}]}]}}`, "3:2 there is no state 9"},
		{"tokenize", kinds + "1:1 if", "3:7 the last line must be"},
		{"tokenize", kinds + "end 1:1\n1:1 if", "4:1 nothing may follow"},
		{"tokenize", kinds + "1:1 else", "3:1 no kind of token is declared as else"},
		{"tokenize", kinds + "one if", "3:1 expected a position"},
		{"tokenize", kinds + "1:1 if 3", "3:8 expected the end of the line"},
		{"tokenize", kinds + "1:1 INT 2147483648", "3:9 expected a decimal integer"},
		{"tokenize", kinds + "literals if", "3:1 each kind needs a name of its own"},
		{"tokenize", "kind X real x", "1:1 a kind carries"},
		{"tokenize", jsonKinds + `{"kind": "S", "at": "1:1", "integer": 1}]}}`, "2:1 the keys of this token"},
		{"tokenize", jsonKinds + `{"kind": "S", "at": "1:1", "text": "λ"}]}}`, "2:1 each character of a text"},
	} {
		_, err := p.Read(t.Context(), diag.NewFile("dump", c[1]), c[0])
		if got := places(err); !strings.HasPrefix(got, c[2]) {
			t.Errorf("%s\ngives %s\nwant  %s", c[1], got, c[2])
		}
	}
}

// broken checks that the verifier catches the damage done to a fresh value of a stage.
func broken[T pass.Value](t *testing.T, stage, want string, damage func(T)) {
	t.Helper()
	result, err := run(t, load(t, tigerSpec(t), standardPasses), "x", stage)
	if err != nil {
		t.Fatal(err)
	}
	damage(result.Value.(T))
	if err := result.Verify(); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestInvariants(t *testing.T) {
	broken(t, "parse-regex", "there is no mode", func(l *tokenspec.Lexicon) { l.Modes = nil })
	broken(t, "parse-regex", "has no regex", func(l *tokenspec.Lexicon) { l.Modes[0].Rules[0].Pattern = nil })
	broken(t, "parse-regex", "mode main: each mode needs a name", func(l *tokenspec.Lexicon) { l.Modes = append(l.Modes, l.Modes[0]) })
	broken(t, "thompson", "rule comment of mode main: push is", func(s *lexer.NFAs) { s.Lexicon.Modes[1].Name = "remark" })
	broken(t, "thompson", "2 automata for 3 modes", func(s *lexer.NFAs) { s.Automata = s.Automata[1:] })
	broken(t, "thompson", "lists of edges", func(s *lexer.NFAs) { s.Automata[0].Edges = nil })
	broken(t, "thompson", "the start states are []", func(s *lexer.NFAs) { s.Automata[0].Starts = nil })
	broken(t, "thompson", "the start states are [999]", func(s *lexer.NFAs) { s.Automata[0].Starts[0] = 999 })
	broken(t, "thompson", "edge to state 999", func(s *lexer.NFAs) { s.Automata[0].AddEdge(0, nil, 999) })
	broken(t, "thompson", "accepts rule 99", func(s *lexer.NFAs) { s.Automata[1].Accept[0] = 99 })
	broken(t, "minimize", "the table has 0 cells", func(s *lexer.DFAs) { s.Automata[0].Next = nil })
	broken(t, "minimize", "state 1 has an edge to state 999", func(s *lexer.DFAs) { s.Automata[0].Row(1)[0] = 999 })
	broken(t, "minimize", "accepts rule -2", func(s *lexer.DFAs) { s.Automata[0].Accept[0] = automata.Reject - 1 })
	broken(t, "tokenize", "a name of its own", func(s *tokens.Stream) { s.Kinds[1] = s.Kinds[0] })
	broken(t, "tokenize", "unknown sort of value", func(s *tokens.Stream) { s.Kinds[0].Carries = 9 })
	broken(t, "tokenize", "is of kind 99", func(s *tokens.Stream) { s.Tokens[0].Kind = 99 })
	broken(t, "tokenize", "refers to symbol 0", func(s *tokens.Stream) { s.Symbols = nil })
	broken(t, "tokenize", "empty name", func(s *tokens.Stream) { s.Symbols[0] = ir.Symbol{} })
}

func TestGraphvizDrawsEachDialect(t *testing.T) {
	testenv.Tool(t, "dot")
	p := load(t, awkwardSpec, standardPasses)
	pictures, err := graphviz.SVG(t.Context(), dumpAfter(t, p, "parse-regex", pass.Dot), dumpAfter(t, p, "thompson", pass.Dot), dumpAfter(t, p, "minimize", pass.Dot))
	if err != nil {
		t.Fatal(err)
	}
	for i, picture := range pictures {
		if !strings.Contains(picture, ">two words<") || !strings.Contains(picture, ">[ε]<") {
			t.Errorf("picture %d lacks a rule or a label", i)
		}
	}
}

func FuzzDump(f *testing.F) {
	p := load(f, awkwardSpec, standardPasses)
	for i, stage := range stages {
		f.Add(uint8(i), dumpAfter(f, p, stage, pass.Text))
		f.Add(uint8(i), dumpAfter(f, p, stage, pass.JSON))
	}
	f.Fuzz(func(t *testing.T, i uint8, text string) {
		stage := stages[int(i)%len(stages)]
		read, err := p.Read(t.Context(), diag.NewFile("dump", strings.ToValidUTF8(text, "?")), stage)
		if err != nil {
			if list := diag.All(err); list == nil || list[0].File == nil {
				t.Fatalf("not a positioned error: %v", err)
			}
			return
		}
		again, err := p.Read(t.Context(), diag.NewFile("dump", dumpOf(t, read, pass.Text)), stage)
		if err != nil || again.Text() != read.Text() {
			t.Fatalf("%s\ndoes not read back: %v", read.Text(), err)
		}
	})
}
