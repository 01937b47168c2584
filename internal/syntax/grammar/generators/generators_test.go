package generators_test

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/generators"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

type reader func(*diag.File) (*grammar.Draft, error)

func (read reader) grammarOf(text string) (*grammar.Grammar, error) {
	draft, err := read(diag.NewFile("g", text))
	if err != nil {
		return nil, err
	}
	return draft.Build()
}

const mlyacc = `val percent = "%%" (* %% (* nested *) *) fun id (x' : 'a) = #")"
%%
%term EOF | ID of string | NUM of {value: int, at: int * int} | MINUS | TIMES | UMINUS
%nonterm exp of Absyn.exp list | exp' | program | unused
%pos int  %verbose  %name Calc  %eop EOF  %noshift EOF
%header (functor F (structure Token : TOKEN))
%arg (file) : string
%change -> MINUS | ID -> NUM
%value ID ("100%")
%start program
%left MINUS
%left TIMES
%left UMINUS
%%
exp : exp MINUS exp (exp1 (* ) *) - exp2)
    | MINUS exp %prec UMINUS (print ")\n"; op* (1, 2))
    | ID exp' ()
exp' : (nil) | TIMES NUM (#"(")
program : exp (exp)
`

const cup = `package a.b; import java_cup.runtime.*;
parser code {: String s = "terminal"; :}
scan with {: return next(); :};
terminal Integer NUM;
terminal PLUS, IF, ELSE;
non terminal java.util.Map<String, List<Exp>>[] exp;
nonterminal top;
precedence left PLUS; // not ELSE
start with top;
exp ::= exp:a PLUS {: one(); :} {: two(); :} exp:b {: RESULT = a; :}
      | IF exp {: :} %prec PLUS | NUM | error | ;
top ::= exp ;
`

const menhir = `%{ let brace = "%}" and f (x : 'a) = '"' %}
%token <int -> [> ` + "`A" + `] list> NUM
%token PLUS "+" TIMES COMMA LP RP [@cost 1]
%left "+"
%left TIMES
%start <int> main
%type <int list> args(exp)
%%
main: | es = args(exp); { es } ;
exp:
  | a = exp; op; b = exp { (* } *) '}' }
  | NUM | LP NUM? RP { 0 } %prec TIMES
%inline op: "+" { (+) } | TIMES { ( * ) }
let args(X) := | LP; ~ = separated_list(COMMA, X); RP; <>
%%
let trailer = "
`

const antlr = `/** Sums. */ grammar Calc;
options { language = Java; }
@parser::members { int depth = '}'; }
stat returns [int[] v] @init { v = 0; } : x+=ID '=' e # Assign | 'stat' ~(ID | '^' | INT | '-' | '=' | 'stat' | '+') # Other ;
file : stat+ EOF ;
e : <assoc=right> e '^' e | '-' e | e op=(MUL | '/') e | e '+' e | e '*' '*' | INT {act();} ;
catch [Exception x] { }
MUL : '*' ; PLUS : '+' ;
ID : [a-z;'\]]+ ; INT : DIGIT+ ; fragment DIGIT : '0'..'9' ;
WS : [ \t]+ -> skip ;
`

func TestReadsEachNotation(t *testing.T) {
	for _, c := range []struct {
		read       reader
		text, want string
	}{
		{generators.ReadMLYacc, mlyacc, `%start program
%left MINUS
%left TIMES
%left UMINUS

exp -> exp MINUS exp | MINUS exp %prec UMINUS | ID exp'
exp' -> ε | TIMES NUM %prec NUM
program -> exp
`},
		{generators.ReadCUP, cup, `%start top
%precedence IF NUM error lowest
%left PLUS

NT$0 -> ε %prec lowest
exp -> exp PLUS NT$0 exp | IF exp %prec PLUS | NUM | error | ε %prec lowest
top -> exp %prec lowest
`},
		{generators.ReadMenhir, menhir, `%left PLUS
%left TIMES

main -> args(exp)
exp -> exp PLUS exp | exp TIMES exp | NUM %prec TIMES | LP option(NUM) RP %prec TIMES
args(exp) -> LP loption(separated_nonempty_list(COMMA,exp)) RP
option(NUM) -> ε | NUM
loption(separated_nonempty_list(COMMA,exp)) -> ε | separated_nonempty_list(COMMA,exp)
separated_nonempty_list(COMMA,exp) -> exp | exp COMMA separated_nonempty_list(COMMA,exp)
`},
		{generators.ReadANTLR, antlr, `%start file
%left e#5
%left +
%left / MUL
%left e#2
%right ^

stat -> ID = e | 'stat' stat_1
stat_1 -> / %prec none | MUL %prec none
file -> stat stat*
stat* -> stat stat* | ε
e -> e ^ e | - e %prec e#2 | e e_1 e %prec / | e + e | e MUL MUL %prec e#5 | INT
e_1 -> MUL %prec none | / %prec none
`},
		{generators.ReadANTLR, "grammar Three; tokens { ADD = '+'; } s : (ID '+')=> a=ID ADD^ ID -> ^(ADD $a) | ( options {greedy=true;} : '+'! )* ;",
			"s -> ID ADD ID | ADD*\nADD* -> ADD ADD* | ε\n"},
		{generators.ReadMenhir, "%token A %start a b %% a: A {} b: {} a: A A {}",
			"%start $start\n\na -> A | A A\nb -> ε\n$start -> YY_PARSE_a a | YY_PARSE_b b\n"},
	} {
		g, err := c.read.grammarOf(c.text)
		gt.Must(t, err)
		if got := g.String(); strings.Join(strings.Fields(got), " ") != strings.Join(strings.Fields(c.want), " ") {
			t.Errorf("%.40q gives\n%swant\n%s", c.text, got, c.want)
		}
	}
}

// The counts are those that CUP 0.11b and Menhir report. ANTLR orders its operators, and so leaves no conflict among them.
func TestPrecedenceSettlesWhatTheToolDoes(t *testing.T) {
	for _, c := range []struct {
		read reader
		text string
		want int
	}{
		{generators.ReadCUP, "terminal I, E, X; non terminal s; precedence left E; s ::= I s | I s E s | X;", 0},
		{generators.ReadCUP, "terminal I, E, X; non terminal s; precedence left X; s ::= I s | I s E s | X;", 1},
		{generators.ReadMenhir, "%token I E X %left E %start <unit> s %% s: I s {} | I s E s {} | X {}", 1},
		{generators.ReadMenhir, "%token P X %left P %start <unit> e %% e: e op e {} | X {} op: P {}", 1},
		{generators.ReadMenhir, "%token P X %left P %start <unit> e %% e: e op e {} | X {} %inline op: P {}", 0},
		{generators.ReadANTLR, "grammar G; e : e '[' e ']' | '-' e | e op e | e '-' e | X ; op : '*' | '/' ;", 0},
	} {
		g, err := c.read.grammarOf(c.text)
		gt.Must(t, err)
		a, err := lr.Build(g, lr.LALR)
		gt.Must(t, err)
		if got := len(a.Conflicts()); got != c.want {
			t.Errorf("%s has %d conflicts, want %d", c.text, got, c.want)
		}
	}
}

func TestMistakesAndLimits(t *testing.T) {
	const mlyHead = "%token A\n%%\n"
	for _, c := range []struct {
		read       reader
		text, want string
	}{
		{generators.ReadMLYacc, "%%\n%term A\n%%\ns : A", "4:6: error: expected an action in parentheses"},
		{generators.ReadMLYacc, "%%\n%lefft A\n%%", "2:1: error: there is no declaration %lefft; did you mean %left?"},
		{generators.ReadMLYacc, "%%\n%term A\n%%\ns : A (f (", "4:7: error: this is never closed"},
		{generators.ReadCUP, "terminal NUM;\ns ::= NUN;", "2:7: error: NUN is not declared as a token and has no rules; did you mean NUM?"},
		{generators.ReadCUP, "terminal A;\ns ::= A\nt ::= A;", "3:1: error: expected ;"},
		{generators.ReadCUP, "terminal A;\nprecedence left A, A;", "2:20: error: A has a precedence already"},
		{generators.ReadMenhir, mlyHead + "s: list(A, A) {}", "3:4: error: list takes 1 argument"},
		{generators.ReadMenhir, mlyHead + "s: t {} %inline t: t {}", "is inline, so it cannot be recursive"},
		{generators.ReadMenhir, mlyHead + "s: f(A) {} f(X): f(list(X)) {}", "grow past the limit of 1000 characters"},
		{generators.ReadMenhir, mlyHead + "s:" + strings.Repeat(" ioption(A)", 40) + " {}", "more than the limit of 500000 symbols"},
		{generators.ReadMenhir, mlyHead + "s: " + strings.Repeat("list(", 300), "nested deeper than the limit of 200"},
		{generators.ReadANTLR, "grammar G; s : " + strings.Repeat("(", 300), "nested deeper than the limit of 200"},
		{generators.ReadANTLR, "grammar G;\nsum : term\nterm : A ;", "3:1: error: expected ; before the next rule"},
		{generators.ReadANTLR, "grammar G;\nsum : trem ; term : A ;", "2:7: error: there is no rule trem; did you mean term?"},
		{generators.ReadANTLR, "lexer grammar L; A : 'a' ;", "has no parser rules"},
	} {
		if _, err := c.read.grammarOf(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %v, want %s", c.text, err, c.want)
		}
	}
}

func FuzzMLYacc(f *testing.F) { gt.FuzzReader(f, generators.ReadMLYacc, mlyacc) }
func FuzzCUP(f *testing.F)    { gt.FuzzReader(f, generators.ReadCUP, cup) }
func FuzzMenhir(f *testing.F) { gt.FuzzReader(f, generators.ReadMenhir, menhir) }
func FuzzANTLR(f *testing.F)  { gt.FuzzReader(f, generators.ReadANTLR, antlr) }
