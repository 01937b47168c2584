package handwritten_test

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/handwritten"
)

// readings holds a file, its rules with ¶ between the lines, and a part of its first warning, if it has one.
var readings = [][3]string{
	// Lecture notes
	{"E → TE′\nE′ → +TE′ | ∈\nT → (E) | id", "E -> T E' ¶ E' -> + T E' | ε ¶ T -> ( E ) | id"},
	{"S --> 0S1 | 01", "S -> 0 S 1 | 0 1"},
	{"S ⇒ AaAb\nA ⇒ Λ", "S -> A a A b ¶ A -> ε"},
	{"S -> A1A2\nA1 -> aA1 | b\nA2 -> c", "S -> A1 A2 ¶ A1 -> a A1 | b ¶ A2 -> c"},
	{"S->aA, A->b|eps", "S -> a A ¶ A -> b | ε"},
	{"E=TR\nR=+TR\nR=#\nT=i", "E -> T R ¶ R -> + T R | ε ¶ T -> i", "# is read as the empty string"},
	{"Expr -> Expr+Term | Term\nTerm -> (Expr) | id", "Expr -> Expr + Term | Term ¶ Term -> ( Expr ) | id"},
	{"1. L → L x\n2.   L → ''", "L -> L x | ε"},
	{"S -> begin S L\n  -> print\nL ->", "S -> begin S L | print ¶ L -> ε"},
	{"A -> 0A1 | B\nB -> #", `A -> 0 A 1 | B ¶ B -> "#"`, "# is read as a terminal"},
	{"S -> aSb | ε.", "S -> a S b | ε"},
	{`S \to a S b \mid \epsilon`, "S -> a S b | ε"},
	{`S -> a S b \mid c`, "S -> a S b | c"},
	{`$S \to aSb \mid \varepsilon$`, "S -> a S b | ε"},
	{"<s> ::= <d>⁺\n<d> ::= 0", "<s> -> <d> ⁺ ¶ <d> -> 0", "not as a repetition"},
	{"S -> AB,\nA -> a,\nB -> b.", "S -> A B ¶ A -> a ¶ B -> b"},
	{"S -> aA | ^\nA -> b", "S -> a A | ^ ¶ A -> b", "it may mean the empty string"},
	{"Exercise 3\n\nS->a", "S -> a", "this line is not a rule"},

	// BNF, comments and continued lines
	{"<digit list> ::= <digit list><digit> | <digit>\n<digit> ::= 0 | 1", `"<digit list>" -> "<digit list>" <digit> | <digit> ¶ <digit> -> 0 | 1`},
	{"<loop> ::= while <test> do\n           <body> end", "<loop> -> while <test> do <body> end"},
	{"/* sums */\n<sum> ::= <sum> + n | <empty>  // or none", "<sum> -> <sum> + n | ε"},
	{"S : A a\n  | b\n  ;\nA : /* empty */\n  | A c\n  ;", "S -> A a | b ¶ A -> ε | A c"},
	{"<d> ::= 0 | 1 | ... | 4", "<d> -> 0 | 1 | 2 | 3 | 4"},
	{"<a> ::= x<b <b>y\n<b> ::= y", "<a> -> x < b <b> y ¶ <b> -> y", "b is read as a terminal, and not as <b>"},
	{`decl ::= "type" name | type name` + "\ntype ::= 'int'", "decl -> 'type' name | type name ¶ type -> int"},

	{`pair ::= "(" " " 'a b' ")"`, `pair -> ( "\x20" "a b" )`},

	// EBNF
	{`row ::= cell { "," cell } ;` + "\n" + `cell ::= "-"? num ;`, "row -> cell row_1 ¶ row_1 -> , cell row_1 | ε ¶ cell -> cell_1 num ¶ cell_1 -> - | ε"},
	{"(* ISO *)\nlong name = 2 * 'a', [other name];\nother name = '\\' | ? any ?;",
		`"long name" -> a a "other name?" ¶ "other name?" -> "other name" | ε ¶ "other name" -> \ | "? any ?"`},
	{"[1] Doc ::= (#x41 | [0-1])+ [ WFC: Unique ]", "Doc -> Doc_1 Doc_2 ¶ Doc_1 -> A | 0 | 1 ¶ Doc_2 -> A Doc_2 | 0 Doc_2 | 1 Doc_2 | ε"},
	{"A ::= 'a' [b] ('c' | 'd')", "A -> a b? A_1 ¶ b? -> b | ε ¶ A_1 -> c | d", "this [ ] is read as an option"},
	{"A ::= 'a'? [id] '=' id", "A -> a? id? = id ¶ a? -> a | ε ¶ id? -> id | ε"},
	{`list = 1*DIGIT *( "," DIGIT )`, "list -> 1 * DIGIT * ( , DIGIT )", "this looks like ABNF"},
	{"Name ::= Word - 'if'\nWord ::= 'if' | 'x'+", "Name -> Word ¶ Word -> if | x x* ¶ x* -> x x* | ε", "has no exceptions"},
	{"<e> -> <t> {(+ | -) <t>}\n<t> -> ( <e> )", "<e> -> <t> <e_2> ¶ <e_1> -> + | - ¶ <e_2> -> <e_1> <t> <e_2> | ε ¶ <t> -> ( <e> )", "this looks like EBNF"},
}

// plainFiles are read as the plain notation reads them. The second string is a part of the warning, if there is one.
var plainFiles = [][2]string{
	{"block -> { stmts }\nstmts -> stmts stmt | ε\nstmt -> id [ num ] ; | block"},
	{"E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id | ID"},
	{"S -> a # b | S ; S | S || S | a // b"},
	{"S -> if ( id ) #save S else #jump S #end | id #push"},
	{`string -> " chars " | ' char '`},
	{"S -> ( X | E ] | F ) | # S #"},
	{"op -> = | # | < | >"},
	{"term -> λ x . term | x"},
	{"list -> item item*\nitem* -> item item* | ε\nitem -> x"},
	{"stmt -> id = decl ;\ndecl -> int id ;", "this ; is read as a terminal"},
	{"expr -> term { addop term }\naddop -> + | -", "{ and } are read as terminals"},
	{"S -> a S | empty", "it may mean the empty string"},
	{"S -> a S | e", "it may mean the empty string"},
	{"S -> a S b | null", "it may mean the empty string"},
	{"exp -> exp + exp | num | nil"},
	{"list -> list item ,\nitem -> x"},
	{"exp ::= id | id ( [ exp { , exp }] )", "}] is read as one terminal"},
	{"Hex ::= '0' [xX] '1'", "--notation w3c"},
	{"S -> a S / b", "/ is read as a terminal"},
	{"E -> E / T\nE -> T\nT -> id"},
	{"S -> a S | empty string", "read as two terminals"},
	{"S -> ab | ba", "ab is read as one terminal"},
	{"S -> a S b   ; the rest", "this ; and the words after it"},
}

func read(t *testing.T, text, notation, warning string) *grammar.Grammar {
	t.Helper()
	draft, err := handwritten.Read(diag.NewFile("g", text), notation)
	gt.Must(t, err)
	if got := draft.Warnings.Render(diag.Style{}); !strings.Contains(got, warning) || warning == "" && got != "" {
		t.Errorf("%q: the warnings are\n%swant %q", text, got, warning)
	}
	g, err := draft.Build()
	gt.Must(t, err)
	return g
}

func TestReadings(t *testing.T) {
	for _, c := range readings {
		g := read(t, c[0], handwritten.Guess, c[2])
		if got := strings.ReplaceAll(strings.TrimSpace(g.String()), "\n", " ¶ "); got != c[1] {
			t.Errorf("%q:\ngot  %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestThePlainReadingStands(t *testing.T) {
	for _, c := range plainFiles {
		got, want := read(t, c[0], handwritten.Guess, c[1]), gt.Plain(t, c[0])
		if got.String() != want.String() {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestANotationSettlesIt(t *testing.T) {
	for _, c := range [][3]string{
		{"S -> a { b }", handwritten.EBNF, "S -> a b*\nb* -> b b* | ε\n"},
		{"S -> a { , a } | @", handwritten.BNF, "S -> a { , a } | ε\n"},
		{"S -> idS | ab", handwritten.Textbook, "S -> id S | a b\n"},
		{"S -> idS | ab", handwritten.Letters, "S -> i d S | a b\n"},
		{"S ::= [ab]", handwritten.W3C, "S -> a | b\n"},
	} {
		if got := read(t, c[0], c[1], "").String(); got != c[2] {
			t.Errorf("%q as %s gives\n%swant\n%s", c[0], c[1], got, c[2])
		}
	}
}

func TestMistakesAndLimits(t *testing.T) {
	for text, want := range map[string]string{
		"S -> a |":                  "1:8: error: nothing follows |",
		"S -> a\nb c":               "2:1: error: expected a rule",
		`s = "a", { "b", "c" ;`:     "1:10: error: this { has no partner",
		`s = "a", 1000 * "b", ";";`: "up to the limit of 100",
		"s = " + strings.Repeat(`{ "," `, 300) + strings.Repeat("}", 300): "nested deeper than the limit of 200",
	} {
		if _, err := handwritten.Read(diag.NewFile("g", text), handwritten.Guess); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

// The length of the text chooses the notation, and half of the time it is guessed.
func FuzzRead(f *testing.F) {
	notations := append(make([]string, 6), handwritten.Textbook, handwritten.Letters, handwritten.BNF, handwritten.EBNF, handwritten.ISO, handwritten.W3C)
	var seeds []string
	for _, c := range readings {
		seeds = append(seeds, c[0])
	}
	gt.FuzzReader(f, func(file *diag.File) (*grammar.Draft, error) {
		return handwritten.Read(file, notations[len(file.Text)%len(notations)])
	}, seeds...)
}
