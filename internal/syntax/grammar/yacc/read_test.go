package yacc_test

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/yacc"
)

const everything = `%{
#include <stdio.h> /* %} */
static const char *s = "%} %%";
%}
%define api.value.type {union { int n; }}
%name-prefix="base_yy"
%code requires { struct s { int a; }; // }
}
%token <std::vector<int>> NUM 300 "number" ID _("identifier"), LE "<="
%token END 0 "end of file"
%type <n> exp
%left '+' "<="
%right <n> '\'' UMINUS
%destructor { free($$); } <*> ID
%start input
%%
exp[result] : exp[l] '+' exp { $$ = '}' + "}\"" /* } */; }
    | exp "<=" exp { x := ` + "`}\n`" + ` } ;
    | '-' exp %prec UMINUS
    | exp '+' "identifier"
    | <n>{ one(); } "number" { two(); } { three(); }
    | '\047' '\n' 'a' %dprec 1 %merge <pick>
%token LATE;
input: %empty | input exp ';' | error LATE END
%%
int main() { '
`

func read(text string) (*grammar.Grammar, error) {
	draft, err := yacc.Read(diag.NewFile("a.y", text))
	if err != nil {
		return nil, err
	}
	return draft.Build()
}

func TestReadsBisonsNotation(t *testing.T) {
	g, err := read(everything)
	gt.Must(t, err)
	const want = `%start input
%left + LE
%right '\'' UMINUS

exp -> exp + exp | exp LE exp | - exp %prec UMINUS | exp + ID %prec ID
$@1 -> ε
$@2 -> ε
exp -> $@1 NUM $@2 | '\'' '\n' 'a' %prec 'a'
input -> ε | input exp ; | error LATE $
`
	if got := g.String(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestQuirks(t *testing.T) {
	for text, want := range map[string]string{
		"%start a b %start a %% a: '+'; b: '-';": "%start $start\n\na -> +\nb -> -\n$start -> YY_PARSE_a a | YY_PARSE_b b\n",
		"%nterm <t> b %% a: '+' | b;":            "a -> + | b\nb -> b\n",
		`%token A "x" B "x" %% a: "x" B;`:        "a -> A B\n",
		"%pure_parser %% a: '+' { <% } %> };":    "a -> +\n",
	} {
		g, err := read(text)
		gt.Must(t, err)
		if got := g.String(); got != want {
			t.Errorf("%s gives\n%swant\n%s", text, got, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "1:1: error: expected a declaration",
		"%%\n":                        "1:1: error: the grammar has no rules",
		"%{ int x;\n%%\na: ;":         "1:1: error: this is never closed",
		"%%\na: { \"}\" ;":            "2:4: error: this is never closed",
		"%%\na: 'x ;":                 "2:4: error: this is never closed",
		"%%\nexp: epx ;":              "2:6: error: epx is not declared as a token and has no rules; did you mean exp?",
		"%token A\n%%\nA: ;":          "3:2: error: A is a token, so it cannot have rules",
		"%%\na: %prec ;":              "2:10: error: expected a token after %prec",
		"%%\n| a":                     "2:1: error: expected a rule",
		"%start b\n%%\na: ;":          "1:8: error: the start symbol b has no rules",
		"%%\na: 'x' @ 'y' ;":          "2:8: error: this character has no meaning",
		"%start a b\n%%\na: ;":        "1:10: error: b is not declared as a token and has no rules",
		"%lefft A\n%%\na: ;":          "1:1: error: there is no declaration %lefft; did you mean %left?",
		"%left A\n%right A\n%%\na: ;": "2:1: error: A has a precedence already",
		"%%\na: %empty 'x';":          "2:4: error: this rule is not empty",
		"%%\na: %prec A %prec B;":     "2:18: error: this rule has a %prec already",
	} {
		if _, err := read(text); err == nil || !strings.HasPrefix(err.Error(), "a.y:"+want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(everything)
	f.Fuzz(func(t *testing.T, text string) {
		g, err := read(text)
		if err != nil {
			gt.MustBePositioned(t, err)
		} else if again := gt.Plain(t, g.String()); len(again.Rules) != len(g.Rules) {
			t.Errorf("it reads back as\n%s", again)
		}
	})
}
