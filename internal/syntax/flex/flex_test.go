package flex

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
)

const sample = `/* A comment
%x NOT_DECLARED */
%top{
#include <stdio.h>
}
%{
#define GIVE(kind) \
  return kind
%}
  int indented;
%option noyywrap case-insensitive
%x COMMENT STRING
%s LOOSE
NUMBER  {DIGIT}+
DIGIT   [0-9]
%%
  int local;
{NUMBER}    { yylval = atoi(yytext); /* } */ puts("}"); putchar('}');
              return (INT); }
"a b"       |
c           return token::WORD;
  /* between rules */
"/*"        BEGIN(COMMENT);
<COMMENT,STRING>{
  "*/"      { BEGIN 0; }
  <LOOSE>\n
  <<EOF>>   { yyerror("open"); }
}
<*>\x41\102 %{ return '\n'; %}
<STRING>[+] return yytext[0];
.           { yyerror("what?"); }
%%
int main() { [ }
`

func read(text string) (*Scanner, error) { return Read(diag.NewFile("f", text)) }

func TestRulesOfEachCondition(t *testing.T) {
	scanner, err := read(sample)
	if err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	for _, c := range scanner.Conditions {
		got.WriteString(c.Name + ":")
		for _, rule := range c.Rules {
			got.WriteString(" " + rule.Pattern.String())
		}
		got.WriteString("\n")
	}
	const want = `INITIAL: [0-9]+ [Aa] [Bb] [Cc] /\* [Aa][Bb] .
COMMENT: \*/ \n [Aa][Bb]
STRING: \*/ \n [Aa][Bb] \+
LOOSE: [0-9]+ [Aa] [Bb] [Cc] /\* \n [Aa][Bb] .
`
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
	if names := strings.Join(scanner.Conditions[0].RuleNames(), " "); names != "INT WORD WORD#2 \"/*\" \n ." {
		t.Errorf("the rules are called %q", names)
	}
}

func effectOf(t *testing.T, action string) Effect {
	scanner, err := read("%{\n#define GIVE(k) \\\n return k\n#define WORD GIVE(W)\n%}\n%x A\n%%\na " + action + "\n")
	if err != nil {
		t.Fatal(err)
	}
	return scanner.Conditions[0].Rules[0].Effect
}

func TestEffects(t *testing.T) {
	for action, want := range map[string]Effect{
		``:                          {},
		`{ puts("return X;"); }`:    {},
		`{ if (a) b(); return X; }`: {Token: "X"},
		`{ for (i = 0; i < 3; i++) { b(); } return(X); }`: {Token: "X"},
		`return yy::parser::make_ID(yytext, loc);`:        {Token: "ID", UsesText: true},
		`{ n = atoi(yytext); return N; }`:                 {Token: "N", UsesText: true, ConvertsInteger: true},
		`return ';';`:                                     {Token: ";"},
		`return *yytext;`:                                 {ReturnsMatch: true, UsesText: true},
		`BEGIN A;`:                                        {Begin: "A"},
		`yy_push_state(A, yyscanner);`:                    {Push: "A"},
		`yy_pop_state();`:                                 {Pop: true},
		`{ adjust(); EM_error(at, "no"); }`:               {Complains: true},
		`{ if (deep > 9) yyerror("no"); }`:                {},
	} {
		if got := effectOf(t, action); got != want {
			t.Errorf("%s: got %+v", action, got)
		}
	}
	for action, want := range map[string]string{
		`{ if (--n == 0) BEGIN(INITIAL); }`:     "this BEGIN depends on C",
		`{ if (a) { b(); return X; } }`:         "this return depends on C",
		`{ for (i = 0; i < 3; i++) return X; }`: "this return depends on C",
		`return a ? X : Y;`:                     "it returns neither",
		`return lookup(yytext);`:                "it returns neither",
		`BEGIN(caller);`:                        "no start condition caller",
		`WORD;`:                                 "the macro WORD",
		`{ yyless(1); return X; }`:              "yyless changes",
		`REJECT;`:                               "REJECT changes",
	} {
		if got := effectOf(t, action).Unknown; got == nil || !strings.Contains(got.Message, want) {
			t.Errorf("%s: got %v", action, got)
		}
	}
}

var mistakes = [][2]string{
	{"A a\n", "f:1:1: error: a flex file needs a line with %%"},
	{"%{\n%%\n", "f:1:1: error: this is never closed by %}"},
	{"%frob\n%%", "f:1:1: error: flex has no directive %frob"},
	{"%option lex-compat\n%%", "f:1:8: error: nano cannot read %option lex-compat"},
	{"A a\nA b\n%%", "f:2:1: error: A is defined twice"},
	{"A {B}\nB x{A}\n%%\n{A}", "f:2:4: error: A is defined in terms of itself"},
	{"A a /* one */\n%%\n{A}", "f:1:4: error: a blank outside quotes"},
	{"DIGIT 0\n%%\n{DIGT}", "f:3:1: error: there is no definition of DIGT; did you mean DIGIT?"},
	{"%%\n<A>a", "f:2:2: error: there is no start condition A"},
	{"%%\n<= ;", "f:2:1: error: expected start conditions"},
	{"%%\n<*>{\na", "f:2:1: error: this scope is never closed"},
	{"%%\na {\n%%", "f:2:3: error: a brace of this action is never closed"},
	{"%%\na |\n", "f:2:1: error: the action |"},
	{"%%\n(a b) ;", "f:2:1: error: this '(' is never closed"},
	{"%%\n\"a ;\n", "f:2:1: error: this string is never closed"},
	{"%%\n[z-a]", "f:2:2: error: the range is backwards"},
	{"%%\n[[:vowel:]]", "f:2:2: error: there is no class [:vowel:]"},
	{"%%\na{3,2}", "f:2:2: error: a count is written"},
	{"%%\n(a{999}){999}", "f:2:1: error: the pattern is too large"},
	{"%%\n" + strings.Repeat("(", MaxNesting+2), "f:2:1001: error: the pattern nests deeper"},
	{"%%\n" + strings.Repeat("a\n", MaxRules+1), "f:10002:1: error: there are more rules"},
	{"%%\n^a", "f:2:1: error: nano cannot read flex's anchor ^"},
	{"%%\na$ ;", "f:2:2: error: nano cannot read flex's anchor $"},
	{"%%\na/b", "f:2:2: error: nano cannot read flex's trailing context"},
	{"A a$\n%x X\n%%\n<X>{A}\n{A}", "f:1:4: error: nano cannot read flex's anchor $"},
	{"%%\n\\xe9", `f:2:1: error: nano cannot read flex's byte \xe9`},
	{"%token A\n%%\ns: A;", "f:1:1: error: this is not a flex file, but a grammar"},
	{"%%\n%class Lexer\n%%", "f:2:1: error: this is not a flex file, but one for JFlex"},
	{"type pos = int\n%%\nd=[0-9];\n%%\n{d} => (lex());", "f:5:1: error: this is not a flex file, but one for ML-Lex"},
}

func TestMistakesAndRefusals(t *testing.T) {
	for _, c := range mistakes {
		scanner, err := read(c[0])
		if err == nil {
			err = scanner.Conditions[0].Refusals()
		}
		if err == nil || !strings.HasPrefix(err.Error(), c[1]) {
			t.Errorf("%.60s\ngives %v\nwant  %s", c[0], err, c[1])
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Add("%%\n(?ix-s: a (?# b) /* c */ [^[:^alpha:]]{-}[]-])\n")
	for _, c := range mistakes {
		if len(c[0]) < 100 {
			f.Add(c[0])
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ToValidUTF8(text, "?")
		scanner, err := read(text)
		if err != nil {
			if e := diag.All(err)[0]; e.Span.Start > e.Span.End || int(e.Span.End) > len(text) {
				t.Fatalf("%v is at %v", e, e.Span)
			}
			return
		}
		for _, c := range scanner.Conditions {
			for _, rule := range c.Rules {
				if (rule.Pattern == nil) == (rule.Refusal == nil) {
					t.Fatalf("%s has the pattern %v and the refusal %v", rule.Text, rule.Pattern, rule.Refusal)
				}
			}
		}
	})
}
