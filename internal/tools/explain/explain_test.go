package explain

import (
	"bytes"
	"compress/flate"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/graphviz"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/ir"
)

// sum has a loop, a call, a rule of desugar, and characters of two, three and four bytes before them all.
const sum = `/* é ∑ 𝛑 */
let
  function twice(x: int): int = x + x
  function sum(n: int): int =
    let var total := 0
    in
      for i := 1 to n do
        total := total + twice(i) * 77;
      total
    end
in
  printi(sum(-3 + 8))
end
`

func load(t testing.TB, pipeline string, options bridge.Options) *bridge.Pipeline {
	t.Helper()
	p, err := builtin.Load(pipeline, options)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// edited loads the pipeline tiger with some edits.
func edited(t testing.TB, edits string) *bridge.Pipeline {
	t.Helper()
	path := filepath.Join(t.TempDir(), "edited.yaml")
	if err := os.WriteFile(path, []byte("extends: tiger\nedit: ["+edits+"]\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	return load(t, path, bridge.Options{})
}

func write(t testing.TB, p *bridge.Pipeline, name, text string, options Options) Page {
	t.Helper()
	page, err := Write(t.Context(), p, diag.NewFile(name, text), options)
	if err != nil {
		t.Fatal(err)
	}
	return page
}

// writeWithoutDot makes a page as on a machine that lacks Graphviz, which is also quicker.
func writeWithoutDot(t *testing.T, p *bridge.Pipeline, text string, options Options) Page {
	t.Helper()
	defer t.Setenv("PATH", os.Getenv("PATH"))
	t.Setenv("PATH", "")
	return write(t, p, "a.tig", text, options)
}

func wantParts(t *testing.T, what, got string, wanted ...string) {
	t.Helper()
	for _, part := range wanted {
		if !strings.Contains(got, part) {
			t.Errorf("%s lacks %q:\n%.2000s", what, part, got)
		}
	}
}

// reader reads a page's data back, as its script does.
type reader struct {
	*testing.T
	pageModel
	chunks [][][]byte
}

func read(t *testing.T, page Page) *reader {
	r := &reader{T: t, chunks: regexp.MustCompile(`data-chunk="(\d+)">([^<]*)<`).FindAllSubmatch(page.HTML, -1)}
	r.pageModel = unpack[pageModel](r, chunk(len(r.chunks)-1))
	return r
}

func unpack[T any](r *reader, c chunk) (value T) {
	r.Helper()
	first, _ := strconv.Atoi(string(r.chunks[c][1]))
	packed := base64.NewDecoder(base64.StdEncoding, bytes.NewReader(r.chunks[first][2]))
	if err := json.NewDecoder(flate.NewReader(packed)).Decode(&value); err != nil {
		r.Fatal(err)
	}
	return value
}

func (r *reader) pass(name string) passModel {
	return r.Passes[slices.IndexFunc(r.Passes, func(p passModel) bool { return p.Name == name })]
}

func (r *reader) listing(pass string) listingModel {
	return unpack[listingModel](r, r.pass(pass).Listing)
}

func (r *reader) figure(pass, viewName, name string) figure {
	r.Helper()
	for _, v := range r.pass(pass).Views {
		for _, f := range unpack[[]figure](r, v.Figures) {
			if v.Name == viewName && f.Name == name {
				return f
			}
		}
	}
	r.Fatalf("pass %s has no figure %s in a view %s", pass, name, viewName)
	return figure{}
}

func units(text string, start, end int32) string {
	return string(utf16.Decode(utf16.Encode([]rune(text))[start:end]))
}

// became gives what a pass marks as coming from exactly that text of the source.
func (r *reader) became(pass, source string) (parts []string) {
	l, text := r.listing(pass), unpack[listingModel](r, r.Source).Text
	var start, from int32
	for m := range slices.Chunk(l.Marks, 5) {
		if start, from = start+m[0], from+m[2]; units(text, from, from+m[3]) == source {
			parts = append(parts, units(l.Text, start, start+m[1]))
		}
	}
	return parts
}

func TestEveryPassOfTheProgramLinksToTheSource(t *testing.T) {
	testenv.Slow(t)
	const program = `/* é ∑ 𝛑 */ let var x := ord(getchar()) in printi(x / (x - 77)) end`
	for opt := range 3 {
		r := read(t, writeWithoutDot(t, load(t, "tiger", bridge.Options{Opt: opt}), program, Options{}))
		for _, pass := range r.Passes {
			source := "x - 77"
			if pass.Out == "tokens" {
				source = "77"
			}
			if !pass.Fixed {
				wantParts(t, "-O"+strconv.Itoa(opt)+", "+pass.Name, strings.Join(r.became(pass.Name, source), "\n"), "77")
			}
		}
	}
}

func TestEveryLanguageAndTargetLinksToTheSource(t *testing.T) {
	for _, c := range []struct{ pipeline, target, program string }{
		{"while", "riscv32-linux", "read x; write x - 77"},
		{"fun", "mips-linux", "fun f(x) = x - 77\nwrite(f(1))"},
		{"tiger", "llvm", "let var x := ord(getchar()) in printi(x - 77) end"},
		{testenv.Root(t, "examples", "dialect", "pipeline.yaml"), "spim", "let var x := ord(getchar()) in printi((x - 77) * (x - 77)) end"},
	} {
		page := writeWithoutDot(t, load(t, c.pipeline, bridge.Options{Target: c.target}), c.program, Options{})
		if page.Failure != nil {
			t.Fatal(page.Failure)
		}
		r := read(t, page)
		if want := []string{strings.Replace(c.pipeline, testenv.Root(t, "examples", "dialect", "pipeline.yaml"), "dialect", 1), "-O0", c.target}; !slices.Equal(r.Settings, want) {
			t.Errorf("the settings are %q, want %q", r.Settings, want)
		}
		for _, pass := range r.Passes {
			if !pass.Fixed && pass.Out != "tokens" {
				wantParts(t, c.pipeline+", "+pass.Name, strings.Join(r.became(pass.Name, "x - 77"), "\n"), "77")
			}
		}
	}
}

func TestLinksOutliveAnotherProgramsPass(t *testing.T) {
	testenv.Tool(t, "python3")
	path := filepath.Join(t.TempDir(), "foreign.yaml")
	pipeline := "extends: " + testenv.Root(t, "examples", "python-allocator", "pipeline.yaml") + "\nedit:\n" +
		"  - {insert: {name: early, use: exec, command: [cat], in: core, out: core}, after: desugar}\n" +
		"  - {insert: {name: late, use: exec, command: [sed, 's/(mul/(xor/'], in: cfg, out: cfg}, after: blocks}\n"
	if err := os.WriteFile(path, []byte(pipeline), 0o644); err != nil {
		t.Fatal(err)
	}
	p := load(t, path, bridge.Options{AllowExec: true, Registers: 4})
	page := write(t, p, "sum.tig", sum, Options{Function: "sum"})
	if page.Failure != nil {
		t.Fatal(page.Failure)
	}
	r := read(t, page)
	for pass, want := range map[string]string{"early": "(mul", "late": "(xor", "python-color": "xori", "emit": "xori"} {
		wantParts(t, pass, strings.Join(r.became(pass, "twice(i) * 77"), "\n"), want, "77")
	}
	if code := strings.Join(r.became("emit", "twice(i)"), "\n"); !strings.Contains(code, "jal twice") || strings.Contains(code, "xori") {
		t.Errorf("the call became\n%s", code)
	}
}

func TestAFunctionKeepsItsIdentity(t *testing.T) {
	const twins = `let function f(): int = let function f(): int = 111 in f() end
	                   function g(): int = let function f(): int = 222 in f() end in printi(f() + g()) end`
	p := load(t, "tiger", bridge.Options{})
	r := read(t, writeWithoutDot(t, p, twins, Options{}))
	last := r.Functions[4].Name // after main, f, f and g
	for _, pass := range r.Passes[slices.IndexFunc(r.Passes, func(p passModel) bool { return p.Name == "parse" }):] {
		l := r.listing(pass.Name)
		s := l.Sections[slices.IndexFunc(l.Sections, func(s [3]int32) bool { return s[0] == 4 })]
		if text := units(l.Text, s[1], s[2]); !strings.Contains(text, "222") || strings.Contains(text, "111") {
			t.Errorf("after %s, %s is\n%s", pass.Name, last, text)
		}
	}

	narrowed := read(t, writeWithoutDot(t, p, twins, Options{Function: last}))
	for _, pass := range []string{"parse", "blocks", "emit"} {
		if text := narrowed.listing(pass).Text; strings.Contains(text, "111") {
			t.Errorf("narrowed to %s, %s still has another function:\n%s", last, pass, text)
		}
		wantParts(t, pass, strings.Join(narrowed.became(pass, "222"), "\n"), "222")
	}
	for name, want := range map[string]string{"f": "several functions are called f", "mian": "did you mean main"} {
		if _, err := Write(t.Context(), p, diag.NewFile("a.tig", twins), Options{Function: name}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("--function %s gives %v, want %q", name, err, want)
		}
	}
}

func TestAnInlinedFunctionSaysWhereItWent(t *testing.T) {
	const program = `let function twice(x: int): int = x + x in printi(twice(ord(getchar()))) end`
	r := read(t, writeWithoutDot(t, load(t, "tiger", bridge.Options{Opt: 1}), program, Options{Function: "twice"}))
	wantParts(t, "emit", r.listing("emit").Text, "twice.1 is not in the program", "--function main")
}

func TestInlinedLibraryCodeBelongsToItsCall(t *testing.T) {
	const program = `let type row = array of int var a := row[ord(getchar())] of 7 in print("hi"); printi(a[1]) end`
	r := read(t, writeWithoutDot(t, load(t, "tiger", bridge.Options{Opt: 2}), program, Options{}))
	wantParts(t, "the array's code", strings.Join(r.became("emit", "row[ord(getchar())] of 7"), "\n"), "heap_next")
	wantParts(t, "the code of print", strings.Join(r.became("inline", `print("hi")`), "\n"), "(load length")
}

func TestAProgramWithAnErrorHasItsPage(t *testing.T) {
	p := load(t, "tiger", bridge.Options{})
	for _, c := range []struct{ source, pass, at string }{
		{`/* 𝛑 */ 1 + #`, "tokenize", "#"},
		{`/* 𝛑 */ 1 + then`, "parse", "then"},
		{`/* 𝛑 */ 1 + nope`, "resolve", "nope"},
		{`/* 𝛑 */ 1 + "s"`, "typecheck", `"s"`},
		{``, "parse", ""},
	} {
		page := writeWithoutDot(t, p, c.source, Options{Function: "unreached"})
		r := read(t, page)
		if open := r.Passes[r.Open]; page.Failure == nil || open.Name != c.pass || open.Listing != none || r.Passes[r.Open-1].Listing == none {
			t.Errorf("%q: the page opens at %+v, want the failed %s", c.source, open, c.pass)
		}
		if at := r.Problems[0].At; units(c.source, at[0], at[1]) != c.at {
			t.Errorf("%q: the error is at %v, want at %q", c.source, at, c.at)
		}
	}
}

func init() {
	register := func(name string, f func(*ir.Node) *ir.Node) {
		builtin.Register(pass.Pass{Name: name, In: []string{"cfg"}, Out: "cfg", Prepare: pass.NoSpec(func(_ *pass.Context, t *pass.Tree) (*pass.Tree, error) {
			return &pass.Tree{Root: f(t.Root)}, nil
		})})
	}
	register("idle", func(root *ir.Node) *ir.Node { return root })
	register("crash", func(*ir.Node) *ir.Node { panic("out of ideas") })
	register("lose-data", func(root *ir.Node) *ir.Node { return &ir.Node{Op: root.Op, Kids: root.Kids[:1]} })
	register("leave-hole", func(root *ir.Node) *ir.Node { return &ir.Node{Op: root.Op, Kids: []*ir.Node{nil, nil}} })
}

func TestABrokenPassHasItsPage(t *testing.T) {
	for name, want := range map[string]string{"crash": "crashed: out of ideas", "lose-data": "not valid cfg", "leave-hole": "not valid cfg"} {
		page := writeWithoutDot(t, edited(t, "{insert: "+name+", after: blocks}"), sum, Options{})
		if _, ok := errors.AsType[*pass.Error](page.Failure); !ok {
			t.Errorf("%s: the failure is %v", name, page.Failure)
		}
		r := read(t, page)
		wantParts(t, name, r.Passes[r.Open].Verdict, "pass "+name, want)
	}
}

func TestWithoutDotGraphsAreTables(t *testing.T) {
	page := writeWithoutDot(t, load(t, "tiger", bridge.Options{}), sum, Options{})
	if !errors.Is(page.Undrawn, graphviz.ErrMissing) {
		t.Errorf("Undrawn is %v", page.Undrawn)
	}
	r := read(t, page)
	for _, f := range []figure{r.figure("minimize", "automaton", "INT"), r.figure("blocks", "flow", "sum.2"), r.figure("color", "interference", "sum.2")} {
		if f.SVG != "" || len(f.Tables) != 1 || !strings.Contains(f.Note, "install Graphviz") {
			t.Errorf("the figure is %+v", f)
		}
	}
	want := [][]string{{"0", "start", "[0-9] → 1"}, {"1", "accepting", "[0-9] → 1"}}
	if got := r.figure("minimize", "automaton", "INT").Tables[0].Rows; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("the DFA of INT is %q, want %q", got, want)
	}
}

func TestAnInterruptGivesNoPage(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Write(ctx, load(t, "tiger", bridge.Options{}), diag.NewFile("a.tig", sum), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func queens(t testing.TB) string {
	t.Helper()
	text, err := os.ReadFile(testenv.Root(t, "examples", "queens.tig"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
