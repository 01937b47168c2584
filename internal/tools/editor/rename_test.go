package editor_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
)

func respelled(text string, places []diag.Span, spelling string) string {
	for _, place := range slices.Backward(places) {
		text = text[:place.Start] + spelling + text[place.End:]
	}
	return text
}

func TestRename(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ language, text, spelling, want string }{
		{"tiger", `let var ‸x := 1 in (let var y := 2 in y end) + x end`, "y", `let var y := 1 in (let var y := 2 in y end) + y end`},
		{"tiger", `let var ‸x := 1 in x + "" end`, "y", `let var y := 1 in y + "" end`},
		{"tiger", `let var ‸x := 1 var y := 2 in x + y end`, "y", "x at 1:30 would come to mean something else"},
		{"tiger", `let var y := 1 var ‸x := 2 in x + y end`, "y", "y at 1:34 would come to mean something else"},
		{"tiger", `let function ‸f(s: string) = () in print("") end`, "print", "print at 1:35 would come to mean something else"},
		{"tiger", `let var ‸x := 1 in y end`, "y", "the meaning of y at 1:19 is not known"},
		{"tiger", `let type t = {‸f: int} in unknown.f end`, "g", "the meaning of f at 1:34 is not known"},
		{"tiger", `let type t = {‸f: int, g: int} in end`, "g", "that would be an error: the field g is declared twice"},
		{"tiger", `let var ‸x := 1 in x`, "y", "the program must parse before a name can be changed safely"},
		{"tiger", `‸print("")`, "flush", "print is built into the language"},
		{"tiger", `let var ‸x := 1 in x end`, "nil", `"nil" cannot be a name here`},
		{"tiger", `let var ‸x := 1 in x end`, "y /* */", `"y /* */" cannot be a name here`},
		{"tiger", `let var ‸x := 1 in x end`, "", `"" cannot be a name here`},
		{"while", `‸a := 1; b := 2`, "b", "b at 1:9 would come to mean something else"},
		{"sysy", `int ‸main() { return 0; }`, "start", "that would be an error: the program has no function main"},
		{"minijava", javaMain + `class A { public int m() { return 1; } } class B extends A { public int ‸n() { return 2; } }`, "m", "n at 1:148 would come to mean something else"},
		{shapes, "let ‸a: int\nlet b: int\nshow A", "B", "a at 3:6 would come to mean something else"},
		{shapes, "let ‸a: int\nshow a", "quiet", "the language's rules go by this spelling, so the program's meaning would change"},
	} {
		p, cursor := open(t, c.language, c.text)
		places, err := p.Rename(t.Context(), cursor, c.spelling)
		got := respelled(p.File.Text, places, c.spelling)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%s, to %q:\n%s\nbut should be\n%s", c.text, c.spelling, got, c.want)
		}
	}
}

// samples has a program in each language, by its pipeline.
func samples(t testing.TB) map[string]string {
	t.Helper()
	texts := map[string]string{}
	for _, path := range []string{"words.tig", "while/gcd.while", "fun/parity.fun", "sysy/rows.sy", "mincaml/counters.ml", "minijava/Shapes.java"} {
		texts[builtin.PipelineFor(path)] = read(t, testenv.Root(t, "examples", path))
	}
	texts[toy] = read(t, filepath.Join(toy, "tests/primes.toy"))
	return texts
}

func read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// behaviour runs a program on the interpreter, which knows nothing of the editor.
func behaviour(t *testing.T, language, text string) string {
	t.Helper()
	result, err := pipeline(t, language).Compile(t.Context(), "test", []byte(text), bridge.Job{StopAfter: "escape"})
	if err != nil {
		return err.Error()
	}
	var out bytes.Buffer
	status, err := result.Run(&pass.Process{Stdin: strings.NewReader("12 18 to be or not to be\n"), Stdout: &out, MaxSteps: 1_000_000})
	return fmt.Sprint(out.String(), status, err)
}

// A new spelling must always do. One that the program has already may be refused, but must change nothing if it is not.
func TestRenamedProgramsDoTheSame(t *testing.T) {
	t.Parallel()
	for language, text := range samples(t) {
		p, _ := open(t, language, text)
		want := behaviour(t, language, text)
		previous, renamed := "fresh", 0
		for _, c := range p.Colours() {
			old := text[c.Span.Start:c.Span.End]
			if !c.Declares || old == "main" {
				continue
			}
			for _, spelling := range []string{"fresh", previous} {
				places, err := p.Rename(t.Context(), int(c.Span.Start), spelling)
				if err == nil {
					renamed++
				}
				if err != nil && spelling == "fresh" || err == nil && behaviour(t, language, respelled(text, places, spelling)) != want {
					t.Errorf("%s: renaming %s to %s goes wrong: %v", language, old, spelling, err)
				}
			}
			previous = old
		}
		if renamed < 3 {
			t.Errorf("%s: only %d names were changed", language, renamed)
		}
	}
}

// As a program is typed, what is declared well before the cursor must stay known.
func TestHalfWrittenPrograms(t *testing.T) {
	t.Parallel()
	for language, text := range samples(t) {
		whole, _ := open(t, language, text)
		colours := whole.Colours()
		for i := 20; i < len(colours); i += 11 {
			cut := int(colours[i].Span.End)
			p, _ := open(t, language, text[:cut])
			for _, c := range colours[:i-12] {
				if _, found := p.Definition(int(c.Span.Start)); c.Declares && !found {
					t.Fatalf("%s: cut at %s, the declaration at %s is lost", language, p.File.Position(int32(cut)), p.File.Position(c.Span.Start))
				}
			}
		}
	}
}

func FuzzQuestions(f *testing.F) {
	languages := []string{"tiger", "minijava", "mincaml", "sysy", shapes}
	for _, c := range nameCases {
		f.Add(max(slices.Index(languages, c.language), 0), c.text, len(c.text)/2)
	}
	f.Fuzz(func(t *testing.T, which int, text string, at int) {
		if which < 0 || at < 0 || !utf8.ValidString(text) {
			return
		}
		p, _ := open(t, languages[which%len(languages)], text)
		for _, e := range p.Errors {
			if e.Class == diag.Invariant {
				t.Fatal(e)
			}
		}
		at %= len(p.File.Text) + 1
		end := int32(0)
		for _, c := range p.Colours() {
			if c.Span.Start < end || c.Span.End <= c.Span.Start {
				t.Fatalf("the colour %v is out of order", c)
			}
			end = c.Span.End
		}
		p.Outline()
		p.Hover(at)
		_, _ = p.Complete(t.Context(), at)
		_, _ = p.Rename(t.Context(), at, "other")
	})
}
