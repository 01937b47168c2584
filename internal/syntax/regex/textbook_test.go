package regex_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

var binary = regex.Options{Alphabet: charset.Of('0', '1')}

// textbookCases give a text, the same in nano's notation, and a part of its warning.
var textbookCases = [][3]string{
	{"(0+1)*", "(0|1)*"}, {" 0 ∪ 1 0 ∗ ", "0|10*"}, {"a U b", "a|b"}, {"a|b", "a|b"}, {`a \cup \epsilon`, "a|()"},
	{"ε+λ+ϵ+Λ+eps+(lambda)+()", "()|()|()|()|()|()|()"}, {"steps", "steps"}, {"∅+Ø+φ+{}", "[]|[]|[]|[]"},
	{"a·b∘c", "abc"}, {"a^+b⁺c^*d^{*}e?", "a+b+c*d*e?"}, {"a^2b³c^{12}", "a{2}b{3}c{12}"}, {"Σ*1", "[01]*1"},
	{"0{0,11}*", "0(0|11)*"}, {"[(0+1)0]*", "((0|1)0)*"}, {"[a-c][^0]", "[a-c]1"}, {`\+\ \x{3B5}`, `\+ ε`}, {"0*∩¬1", "0*&~(1)&[01]*"},
	{"a.b", "ab", "concatenation"}, {"(0U1)", "0U1", "this U"}, {"a{3}", "a3", "a count"}, {"(a,b)", "a,b", "comma"},
}

func TestTextbookSpellings(t *testing.T) {
	for _, c := range textbookCases {
		node, warnings, err := regex.Textbook.Parse(c[0], binary)
		if err != nil || node.String() != c[1] {
			t.Errorf("%s: got %v, %v; want %s", c[0], node, err, c[1])
		}
		if (c[2] == "") != (warnings == nil) || c[2] != "" && !strings.Contains(warnings[0].Message, c[2]) {
			t.Errorf("%s: the warnings are %v", c[0], warnings)
		}
	}
}

func TestTextbookMistakes(t *testing.T) {
	for _, c := range [][3]string{
		{"a", "+", "write ^+"}, {"(a", "+)b", "write ^+"}, {"a|", "", "missing"}, {"", "*a", "before it"}, {"a", "(b]", "never closed"},
		{"a", ")", "closes no group"}, {"", "Σ", "--alphabet"}, {"", "[ab]", "class or a group"}, {"0", "^21", "braces"}, {"a", "^n", "a number"},
		{"", "(a^{999})^{999}", "too large"}, {strings.Repeat("(", regex.MaxDepth), "(a", "nests deeper"},
	} {
		_, _, err := regex.Textbook.Parse(c[0]+c[1], regex.Options{})
		if e, ok := errors.AsType[*regex.Error](err); !ok || e.Offset != len(c[0]) || !strings.Contains(e.Message, c[2]) {
			t.Errorf("%.20s: got %#v", c[0]+c[1], err)
		}
	}
}

func TestSignsOfTextbookNotation(t *testing.T) {
	for text, want := range map[string]bool{
		"(0+1)*": true, "a+b": true, "a|ε": true, "∅": true, "0∪1": true, "a^*": true,
		"a+": false, "a+b+": false, "(ab)+c|d": false, "[0-9]+x": false, "[ε]": false, "a+.b": false, "(a|b)*": false,
	} {
		if got := regex.TextbookSign(text); (got != nil) != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

func TestTextbookPrinting(t *testing.T) {
	for _, c := range [][2]string{
		{"[ab]*c?", "(a+b)*(c+ε)"}, {"(ab)+", "ab(ab)*"}, {"a{3}b{1,2}", "aaab(b+ε)"}, {"a{99}", "a^{99}"}, {"[]|()", "∅+ε"}, {`\+eps`, `\+ep·s`},
	} {
		node, _ := regex.Parse(c[0], regex.Options{})
		if got := regex.Textbook.Format(node); got != c[1] {
			t.Errorf("%s is written %s, want %s", c[0], got, c[1])
		}
	}
}

// checkReadsBack wants node, written in textbook notation, to read back as the same language.
func checkReadsBack(t *testing.T, node *regex.Node) {
	text := regex.Textbook.Format(node)
	again, _, err := regex.Textbook.Parse(text, regex.Options{})
	if err != nil {
		t.Fatalf("%s is written %s: %v", node, text, err)
	}
	difference, err := automata.Compile(regex.Alt(regex.And(node, regex.Not(again)), regex.And(again, regex.Not(node))))
	if err != nil {
		return // too large to compare
	}
	if witness, differs := difference.Shortest(); differs {
		t.Fatalf("%s is written %s, which differs on %q", node, text, witness)
	}
}

func TestTextbookReadsBack(t *testing.T) {
	pieces := strings.Fields(`a b e ps U ε ∅ ² , ^ \+ \{ \x{20} \n . [ab] [^a] [!-~] [\x{0}-z] [+λ] [] () ( ( ) ) | & ~ * + ? {2} {2,} {1,3} {,2} {14}`)
	random := rand.New(rand.NewPCG(1, 2))
	for checked := 0; checked < 500; {
		text := ""
		for range 1 + random.IntN(7) {
			text += pieces[random.IntN(len(pieces))]
		}
		if node, err := regex.Parse(text, regex.Options{}); err == nil && node.Size() < 40 {
			checkReadsBack(t, node)
			checked++
		}
	}
}

func FuzzNotations(f *testing.F) {
	for _, c := range textbookCases {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, text string) {
		check := func(node *regex.Node, remarks []*regex.Error, err error) {
			if e, ok := errors.AsType[*regex.Error](err); ok {
				remarks = append(remarks, e)
			} else if node.Size() < 20 {
				checkReadsBack(t, node)
			}
			for _, e := range remarks {
				if e.Offset < 0 || e.Len < 0 || e.Offset+e.Len > len(text) {
					t.Fatalf("%#v is outside the text", e)
				}
			}
		}
		check(regex.Textbook.Parse(text, binary))
		check(regex.ParseJFLAP(text))
	})
}
