package editor_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/internal/tools/editor"
)

const (
	toy    = "../scaffold/starter"
	shapes = "testdata/shapes"
)

var loaded sync.Map

func pipeline(t testing.TB, name string) *bridge.Pipeline {
	t.Helper()
	load, _ := loaded.LoadOrStore(name, sync.OnceValues(func() (*bridge.Pipeline, error) { return builtin.Load(name, bridge.Options{}) }))
	p, err := load.(func() (*bridge.Pipeline, error))()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// open checks a text in which ‸ marks the cursor.
func open(t testing.TB, language, text string) (p *editor.Program, cursor int) {
	t.Helper()
	file := diag.NewFile("test", strings.Replace(text, "‸", "", 1))
	p, err := editor.NewLanguage(pipeline(t, language), false).Check(context.Background(), file)
	if err != nil {
		t.Fatal(err)
	}
	return p, strings.Index(text, "‸")
}

const (
	javaMain = "class M { public static void main(String[] a) { System.out.println(1); } } "
	classes  = "class A:\n  w: int\n  def m(x: int): x\nclass B(A):\n  s: A\n  def m(y: int): y\nlet b: B\n"
)

// In each case «» marks the definition, and ‹› the other references.
var nameCases = []struct{ language, text, hover string }{
	{"tiger", `let var x := 1 var «x» := "" in print(‹‸x›); let var x := 2 in x end; ‹x› end`, "variable x: a string"},
	{"tiger", `let function g() = ‹‸f›(1) function «f»(n: int) = ‹f›(n) in end`, "function f: (an int) → no value"},
	{"tiger", `let type «t» = {t: ‹t›} var t := ‹‸t›{t = nil} in t.t end`, "type t: a record of type t"},
	{"tiger", `let type a = {«f»: int} type b = {f: int} var v := a{‹f› = 1} var w := b{f = 2} in v.‹‸f› + w.f end`, "field f: an int"},
	{"tiger", `for «i» := 1 to 2 do printi(‹‸i›)`, "constant i: an int"},
	{"tiger", `let function f(«p»: int) = (q; 1 + ""; printi(‹‸p›)) in end`, "parameter p: an int"},
	{"tiger", `let var «x» := 1 var y := function f( = 2 in if ‹‸x› then (y + ; ‹x›`, "variable x: an int"},
	{"tiger", "let var «x» := 1 ? in print(\"open\n; ‹‸x› end /*", "variable x: an int"},
	{"while", `read «n»; m := ‹n›; write ‹‸n›`, "variable n: an int"},
	{"fun", `val «K» : Int = 1; def f(K: Int) = K; def g() = ‹‸K›; f(‹K›)`, "constant K: an Int"},
	{"fun", `def «f»(x: Double) : Double = ‹f›(x; ‹‸f›(1.0)`, "function f: (a Double) → a Double"},
	{"sysy", `int x; int main() { float «x»[2]; { int x; x = 1; } return ‹‸x›[0]; }`, "variable x: an array float[2]"},
	{"sysy", `const int «n» = 2; int a[‹n›]; int main() { if (a[0] { return ‹‸n› } }`, "constant n: an int"},
	{"mincaml", `let rec «f» x = ‹f› (x +. 1.0) + 1 in let g = ‹‸f› in let f = 1 in ()`, "function f: float -> int"},
	{"mincaml", `let (a, «b») = (1, true) in if ‹‸b› then print_int (a + `, "variable b: bool"},
	{"minijava", javaMain + `class «A» { ‹A› next; } class B extends ‹A› { public ‹A› m() { return new ‹‸A›(); } }`, "class A"},
	{"minijava", javaMain + `class A { int «f»; } class B extends A { public int m(int g) { ‹f› = g; return ‹‸f›; } public int n(int f) { return f; } }`, "field f: int"},
	{"minijava", javaMain + `class A { public int «m»() { return this.‹‸m›(); } } class B extends A { public int ‹m›() { return this.‹m›(); } } class C { public int m() { return 1; } }`, "method m: () → int"},
	{"minijava", javaMain + `class A { public int m(boolean «b») { if ( < 1) x = ; return ‹‸b›; }`, "parameter b: boolean"},
	{toy, "fn «f»(f: int): bool { return ‹f›(f); }\nlet f = ‹‸f›(1);", "function f: (an int) → a bool"},
	{toy, "let «n» = 1;\nwhile ‹n› < { ‹n› = ‹‸n› + 1", "variable n: an int"},
	{shapes, "class A:\n  «w»: int\nclass B:\n  w: A\nlet a: A\nlet b: B\nshow a.‹‸W› + b.w.‹w›", "field W: int"},
	{shapes, "class A:\n  def «m»(x: int): x\nclass B(A):\n  def ‹‸m›(y: int): y\nlet b: B\nshow b.‹m›(1)", "method m: (int) → int"},
	{shapes, "let «show»: int\nshow ‹‸show› +\nshow ‹show›", "variable show: int"},
}

func TestNames(t *testing.T) {
	t.Parallel()
	unmark := strings.NewReplacer("«", "", "»", "", "‹", "", "›", "")
	for _, c := range nameCases {
		p, cursor := open(t, c.language, unmark.Replace(c.text))
		definition, _ := p.Definition(cursor)
		marked, copied := "", int32(0)
		for _, r := range p.References(cursor) {
			format := "%s‹%s›"
			if r.Span == definition {
				format = "%s«%s»"
			}
			marked += fmt.Sprintf(format, p.File.Text[copied:r.Span.Start], p.File.Text[r.Span.Start:r.Span.End])
			copied = r.Span.End
		}
		if got := marked + p.File.Text[copied:]; got != strings.Replace(c.text, "‸", "", 1) {
			t.Errorf("the references are\n%s\nbut should be\n%s", got, c.text)
		}
		if got, _ := p.Hover(cursor); got != c.hover {
			t.Errorf("%s: the hover is %q, but should be %q", c.text, got, c.hover)
		}
	}
}

// In this copy of a language the words tell nothing, so the kinds are those that its rules state.
func TestStatedKinds(t *testing.T) {
	t.Parallel()
	obscure := strings.NewReplacer("method", "verb", "params", "takes", "variable", "noun", "signature", "shape")
	files := fstest.MapFS{}
	for _, name := range []string{"ast", "grammar", "pipeline", "rules", "tokens"} {
		text, _ := os.ReadFile(shapes + "/" + name + ".yaml")
		files[name+".yaml"] = &fstest.MapFile{Data: []byte(obscure.Replace(string(text)))}
	}
	files["base.yaml"] = &fstest.MapFile{Data: append(files["rules.yaml"].Data, "kinds: {type: class}"...)}
	for kinds, want := range map[string]string{
		"{}":                               "type A {field w, variable m, variable x}, variable b",
		"{method: verb, parameter: takes}": "type A {field w, method m}, variable b",
		"{class: class, constant: noun, function: shape}":     "class A {field w, function m {constant x}}, constant b",
		"{field: noun, constant: int-type, parameter: [let]}": "type A {field w, variable m, constant x}",
	} {
		files["rules.yaml"] = &fstest.MapFile{Data: []byte("{extends: base.yaml, rules: {}, kinds: " + kinds + "}")}
		loaded, err := builtin.LoadFS(files, "pipeline.yaml", bridge.Options{})
		if err != nil {
			t.Fatal(err)
		}
		p, _ := editor.NewLanguage(loaded, false).Check(t.Context(), diag.NewFile("test", "class A:\n  w: int\n  def m(x: int): x\nlet b: A\n"))
		if got := listed(p.Outline()); got != want {
			t.Errorf("%s: the outline is\n%s\nbut should be\n%s", kinds, got, want)
		}
	}
}

func TestHover(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ language, text, want string }{
		{"tiger", `print(if 1 ‸< 2 then "a" else "b")`, "1 < 2: an int"},
		{"tiger", `print(‸if 1 < 2 then "a" else "b")`, `if 1 < 2 then "a" else "b": a string`},
		{"tiger", `‸substring("a", 0, 1)`, "substring: function substring: (a string, an int, an int) → a string"},
		{"tiger", `let var x: ‸int := 1 in end`, "int: type int: an int"},
		{"sysy", `int main() { return 1 ‸+ 2.0; }`, "1 + 2.0: a float"},
		{"mincaml", `let a = ‸Array.make 1 2.0 in ()`, "Array.make 1 2.0: float array"},
		{"minijava", strings.Replace(javaMain, "a)", "‸a)", 1), "a: parameter a: String[]"},
		{toy, "fn g() {} fn ‸g(a: int) {}", "g: function g: (an int) → nothing"},
		{toy, "fn g(a: int, ‸a: bool) {}", "a: parameter a: a bool"},
		{toy, "print(1‸);", "print(1): nothing"},
		{"tiger", `1 /* ‸1 */`, ""},
		{"tiger", `‸unknown`, ""},
	} {
		p, cursor := open(t, c.language, c.text)
		got, about := p.Hover(cursor)
		if got != "" {
			got = p.File.Text[about.Start:about.End] + ": " + got
		}
		if got != c.want {
			t.Errorf("%s: the hover is %q, but should be %q", c.text, got, c.want)
		}
	}
}

func TestColours(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ language, text, want string }{
		{"tiger", `let function f(p: int) = /* a /* b */ */ f(1 ? "s"`, "keyword keyword function operator parameter operator type operator operator comment function operator number string"},
		{shapes, "let show: int # c\nshow show", "keyword variable operator keyword comment keyword variable"},
	} {
		p, _ := open(t, c.language, c.text)
		var kinds []string
		for _, colour := range p.Colours() {
			kinds = append(kinds, string(colour.Kind))
		}
		if got := strings.Join(kinds, " "); got != c.want {
			t.Errorf("%s: the colours are\n%s\nbut should be\n%s", c.text, got, c.want)
		}
	}
}

func listed(items []*editor.Item) string {
	var words []string
	for _, item := range items {
		word := string(item.Kind) + " " + item.Name
		if item.Parts != nil {
			word += " {" + listed(item.Parts) + "}"
		}
		words = append(words, word)
	}
	return strings.Join(words, ", ")
}

func TestOutline(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ language, text, want string }{
		{"tiger", `let type t = {a: int} function f(p: int) = let var x := in end var y := 1 in end`, "type t {field a}, function f {variable x}, variable y"},
		{"mincaml", `let rec f p = let x = p in x in let rec g q = q in let y = 1 in ()`, "function f {variable x}, function g, variable y"},
		{"minijava", javaMain + `class A { int f; public int m(int p) { int x; return 1; } }`, "class M, class A {field f, method m {variable x}}"},
		{"sysy", `const int n = 1; int main() { int x; return 0; }`, "constant n, function main {variable x}"},
		{toy, "fn f(p: int) { let x = 1; }\nlet y = 2; let z = 3;", "function f {variable x}, variable y, variable z"},
		{shapes, classes, "class A {field w, method m}, class B {field s, method m}, variable b"},
	} {
		p, _ := open(t, c.language, c.text)
		if got := listed(p.Outline()); got != c.want {
			t.Errorf("%s: the outline is\n%s\nbut should be\n%s", c.text, got, c.want)
		}
	}
}

// In a list, … stands for the library.
func TestCompletion(t *testing.T) {
	t.Parallel()
	const record = `let type p = {a: int, b: string} var q := p{a = 1, b = ""} `
	const method = javaMain + "class A { int f; public int g() { return 1; } } class B extends A { public int h(int p) { A o;\n"
	for _, c := range []struct{ language, text, want string }{
		{"tiger", record + `in q.‸ end`, "b a"},
		{"tiger", record + `function f(z: int) = printi(‸ var later := 1 in end`, "z f q exit …"},
		{"tiger", record + `in let var inner := 1 in end; q‸ end`, "q exit …"},
		{"tiger", record + `var index := 1 in in‸`, "index q exit …"},
		{"tiger", record + `var r := ‸ in end`, "q exit … p string int"},
		{"tiger", `let type row = array of int in ro‸`, "exit … row string int"},
		{"tiger", record + `var r: ‸`, "p string int"},
		{"tiger", record + `in /* ‸ */ end`, ""},
		{"tiger", record + `in print("‸") end`, ""},
		{"tiger", record + `function f() = () function ‸`, ""},
		{"minijava", method + "p = o.‸\n return 1; } }", "g"},
		{"minijava", method + "p = this.‸; return 1; } }", "h g"},
		{"minijava", method + "p = 1;\n‸\n return 1; } }", "o p this f"},
		{"minijava", method + "‸\n p = 1; return p; } }", "B A M o p this f"},
		{"minijava", method + "‸", "B A M o p this f"},
		{"minijava", method + "‸\n } public int i(int other) { return other; } }", "B A M o p this f"},
		{"minijava", method + "o = new ‸\n return 1; } }", "B A M"},
		{"sysy", "int g; int main() { int x; { int y; }\n‸\n int z; }", "x main g stoptime …"},
		{"mincaml", "let rec f x = x + ‸ in let y = 2 in ()", "x f atan …"},
		{"fun", "val K : Int = 1; def f(a: Int) = ‸; f(1)", "a f K skip …"},
		{"while", "abc := 1; write ‸", "abc"},
		{toy, "fn f() {}\nlet a = 1;\n‸", "a f exit read say print"},
		{toy, "let a = 1;\nprint(‸", "a exit read say print"},
		{toy, "fn f() {}\nlet a = r‸;", "f exit read say print"},
		{shapes, classes + "show b.‸", "w s m"},
	} {
		p, cursor := open(t, c.language, c.text)
		candidates, err := p.Complete(t.Context(), cursor)
		var names []string
		for _, candidate := range candidates {
			names = append(names, candidate.Name)
		}
		got := strings.Join(names, " ")
		start, end, goesOn := strings.Cut(c.want, "…")
		if err != nil || !strings.HasPrefix(got, start) || !strings.HasSuffix(got, end) || !goesOn && got != c.want {
			t.Errorf("%s: the names are %q (%v), but should be %q", c.text, got, err, c.want)
		}
	}
}
