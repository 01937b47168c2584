package grammar_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar"
)

func TestPlainNotation(t *testing.T) {
	g := gt.Plain(t, "# sums\nE → E '|' T\n   | T\n\nT ::= \"a b\" | %empty | # %\n")
	if want := "E -> E \"|\" T | T\nT -> \"a b\" | ε | \"#\" %\n"; g.String() != want {
		t.Errorf("got\n%swant\n%s", g, want)
	}
}

func TestPlainMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"# nothing":        "1:1: error: the grammar has no rules",
		"S->a":             "1:1: error: expected a rule such as",
		"| a":              "1:1: error: expected a rule such as",
		"S -> a |":         "1:8: error: nothing follows |; write ε",
		"S -> a ε":         "1:8: error: ε cannot stand here",
		"S -> a -> b":      "1:8: error: -> cannot stand here",
		"S -> a\na S -> b": "2:1: error: a context-free rule has one symbol",
		"S -> \"a":         "1:6: error: this quoted name is not closed",
		"%lift +":          "1:1: error: expected %start",
		"%start T\nS -> a": "1:8: error: the start symbol T has no rules",
		"$ -> a":           "1:6: error: $ cannot have rules",
	} {
		if _, err := gt.ReadPlain(text); err == nil || !strings.HasPrefix(err.Error(), "g:"+want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestLeftRecursionRefusals(t *testing.T) {
	doubling := "A0 -> A30 x | y\n"
	for i := range 30 {
		doubling += fmt.Sprintf("A%d -> A%d a | A%[2]d b\n", i+1, i)
	}
	for text, want := range map[string]string{
		"S -> O S x | y\nO -> o | ε": "g:1:6: error: hidden left recursion: in S -> O S x, O can be empty",
		"S -> T | s\nT -> S | t":     "g:1:6: error: the grammar has a cycle",
		"S -> a | B\nB -> B b":       "g:2:6: error: every rule of B starts with B",
		doubling:                     "makes more than 100000 rules",
	} {
		if _, err := grammar.RemoveLeftRecursion(gt.Plain(t, text), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestTransformationsKeepSentencesAndTrees(t *testing.T) {
	transformed := 0
	for seed := range uint64(500) {
		g := gt.Plain(t, gt.Random(rand.New(rand.NewPCG(seed, 4)), false))
		result, err := grammar.RemoveLeftRecursion(g, nil)
		if err != nil {
			continue
		}
		transformed++
		result = grammar.LeftFactorDeeply(result, nil)
		checkFactored(t, result)
		gt.SameSet(t, "left-recursive in\n"+result.String(), result.NamesOf(grammar.LeftRecursive(result)), nil)
		_, byLength := sentences(t, g, 5)
		checkSentences(t, g, result, byLength)
		if marked, err := grammar.RemoveLeftRecursion(g.Marked(), nil); err == nil {
			gt.Must(t, grammar.CheckMarkers(grammar.LeftFactorDeeply(marked, nil)))
		}
	}
	if transformed < 150 {
		t.Errorf("only %d grammars were transformed", transformed)
	}
}

func TestDeepFactoringGivesUpOnEndlessPrefixes(t *testing.T) {
	g := gt.Plain(t, "S -> A | B\nA -> a A x | c\nB -> a B y | d\n")
	if got := grammar.LeftFactorDeeply(g, nil); got.String() != g.String() {
		t.Errorf("got\n%s", got)
	}
}

func TestTreeCoversTheTokens(t *testing.T) {
	g := gt.Plain(t, "S -> a O L\nO -> ε\nL -> b | L b")
	sentence := gt.Symbols(t, g, "a b b")
	parses, err := grammar.ParseAll(g, sentence)
	gt.Must(t, err)
	tree, got := parses.Derivations[0].Tree(g, sentence), ""
	for _, child := range tree.Children {
		got += fmt.Sprintf("%s[%d:%d] ", g.Name(child.Symbol), child.From, child.To)
	}
	for _, form := range tree.Forms(true) {
		got += "=> " + g.Text(form) + " "
	}
	if want := "a[0:1] O[1:1] L[1:3] => S => a O L => a O L b => a O b b => a b b "; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
