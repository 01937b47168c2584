// Package grammartest holds what the tests of the grammar packages share.
package grammartest

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/syntax/grammar"
)

// Cases runs check on each case in one section of the theory cases,
// with the text of its grammar.
func Cases[T any](t *testing.T, section string, check func(t *testing.T, text string, want T)) {
	data, err := os.ReadFile(testenv.TheoryCases(t))
	Must(t, err)
	var sections map[string][]yaml.Node
	Must(t, yaml.Unmarshal(data, &sections))
	if len(sections[section]) == 0 {
		t.Fatalf("there are no %s cases", section)
	}
	for _, node := range sections[section] {
		var head struct{ ID, Grammar string }
		var want T
		Must(t, node.Decode(&head))
		Must(t, node.Decode(&want))
		t.Run(head.ID, func(t *testing.T) { check(t, head.Grammar, want) })
	}
}

// Must ends the test if there is an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// ReadPlain reads a grammar in the plain notation, from a file named g.
func ReadPlain(text string) (*grammar.Grammar, error) {
	draft, err := grammar.DraftPlain(diag.NewFile("g", text))
	if err != nil {
		return nil, err
	}
	return draft.Build()
}

// Plain is ReadPlain for a text that has no mistake.
func Plain(t testing.TB, text string) *grammar.Grammar {
	t.Helper()
	g, err := ReadPlain(text)
	Must(t, err)
	return g
}

// Symbols looks up names that are separated by spaces.
func Symbols(t testing.TB, g *grammar.Grammar, text string) []grammar.Symbol {
	t.Helper()
	var symbols []grammar.Symbol
	for name := range strings.FieldsSeq(text) {
		x, ok := g.Lookup(name)
		if !ok {
			t.Fatalf("the grammar has no symbol %s", name)
		}
		symbols = append(symbols, x)
	}
	return symbols
}

// SameSet checks that two lists have the same members.
func SameSet(t testing.TB, what string, got, want []string) {
	t.Helper()
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		t.Errorf("%s: got %q, want %q", what, got, want)
	}
}

// Random writes a small grammar in the plain notation, over the terminals a to d.
// With ranked, it has a precedence table and some rules have %prec.
func Random(random *rand.Rand, ranked bool) string {
	var out strings.Builder
	terminals, nonterminals := []string{"a", "b", "c", "d"}, []string{"S", "A", "B", "C"}[:1+random.IntN(4)]
	pick := func(names ...string) string { return names[random.IntN(len(names))] }
	for i, t := range random.Perm(len(terminals)) {
		if ranked && i < 3 {
			fmt.Fprintln(&out, pick("%left", "%right", "%nonassoc", "%precedence"), terminals[t])
		}
	}
	for _, left := range nonterminals {
		for range 1 + random.IntN(4) {
			right := []string{"%empty"}
			for i := range random.IntN(5) {
				right = append(right[:i], pick(pick(terminals...), pick(nonterminals...)))
			}
			if ranked && random.IntN(5) == 0 {
				right = append(right, "%prec", pick(terminals...))
			}
			fmt.Fprintln(&out, left, "->", strings.Join(right, " "))
		}
	}
	return out.String()
}

// CheckParser checks a parser against g, which is unambiguous and has no markers,
// on every string of up to four terminals. It returns how many were sentences.
func CheckParser(t testing.TB, p grammar.Parser, g *grammar.Grammar) (accepted int) {
	t.Helper()
	const maxLength = 4
	sentences, _ := grammar.Sentences(g, maxLength)
	for work := [][]grammar.Symbol{nil}; len(work) > 0; work = work[1:] {
		input := work[0]
		var want grammar.Derivation
		if slices.ContainsFunc(sentences, func(s []grammar.Symbol) bool { return slices.Equal(s, input) }) {
			parses, err := grammar.ParseAll(g, input)
			Must(t, err)
			want, accepted = parses.Derivations[0], accepted+1
		}
		got, _ := grammar.Parse(p, slices.Concat(input, []grammar.Symbol{grammar.End}))
		if !slices.Equal(got, want) {
			t.Fatalf("%s: got the derivation %v, want %v with\n%s", g.Text(input), got, want, p.Grammar())
		}
		for next := 1; next < g.Terminals && len(input) < maxLength; next++ {
			work = append(work, slices.Concat(input, []grammar.Symbol{grammar.Symbol(next)}))
		}
	}
	return accepted
}

// MustBePositioned ends the test unless an error points into a file.
func MustBePositioned(t testing.TB, err error) {
	t.Helper()
	list := diag.All(err)
	if list == nil || list[0].File == nil || list[0].Span.Start < 0 || int(list[0].Span.Start) > len(list[0].File.Text) {
		t.Fatalf("this error has no position: %v", err)
	}
}

// ParseShortest parses the shortest sentence of each rule, right or wrong, and builds its tree if it has one.
func ParseShortest(p grammar.Parser) {
	g := p.Grammar()
	shortest := grammar.ShortestSentences(g)
	for _, r := range g.Rules {
		if shortest.Productive(r.Right...) {
			tokens := append(shortest.Sentence(r.Right...), grammar.End)
			if d, errs := grammar.Parse(p, tokens); errs == nil {
				d.Tree(g, tokens)
			}
		}
	}
}

// FuzzReader checks that any text is refused with a position, or else is a grammar that prints and reads back.
func FuzzReader(f *testing.F, read func(*diag.File) (*grammar.Draft, error), seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := diag.Decode("g", []byte(text))
		if err != nil {
			t.Skip("no reader sees this")
		}
		draft, err := read(file)
		if err != nil {
			MustBePositioned(t, err)
			return
		}
		_ = draft.Warnings.Render(diag.Style{}) // it panics on a span outside the file
		g, err := draft.Build()
		if err != nil {
			MustBePositioned(t, err)
			return
		}
		again := Plain(t, g.String())
		if len(again.Rules) != len(g.Rules) || again.Terminals != g.Terminals {
			t.Errorf("%s\nreads back as\n%s", g, again)
		}
	})
}
