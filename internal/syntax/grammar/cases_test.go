package grammar_test

import (
	"slices"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar"
)

func TestFirstFollowCases(t *testing.T) {
	type want struct {
		Nullable      []string
		First, Follow map[string][]string
		FirstOf       map[string][]string `yaml:"first_of"`
	}
	gt.Cases(t, "first_follow", func(t *testing.T, text string, want want) {
		g := gt.Plain(t, text)
		sets := grammar.Analyze(g)
		var nullable []string
		for _, a := range g.Nonterminals() {
			name := g.Name(a)
			if sets.Nullable[a] {
				nullable = append(nullable, name)
			}
			gt.SameSet(t, "FIRST "+name, g.NamesOf(sets.First[a].Symbols()), want.First[name])
			gt.SameSet(t, "FOLLOW "+name, g.NamesOf(sets.Follow[a].Symbols()), want.Follow[name])
		}
		gt.SameSet(t, "nullable", nullable, want.Nullable)
		for symbols, first := range want.FirstOf {
			gt.SameSet(t, "FIRST "+symbols, g.NamesOf(sets.FirstOf(gt.Symbols(t, g, symbols)).Symbols()), first)
		}
	})
}

type transformCase struct {
	LeftRecursive []string `yaml:"left_recursive"`
	ByLength      []int    `yaml:"sentences_by_length"`
	MayRefuse     bool     `yaml:"may_refuse"`
}

// sentences lists those of at most some length as text, and counts them by length.
func sentences(t *testing.T, g *grammar.Grammar, maxLength int) (texts []string, byLength []int) {
	t.Helper()
	all, complete := grammar.Sentences(g, maxLength)
	if !complete {
		t.Fatalf("too many sentences in\n%s", g)
	}
	byLength = make([]int, maxLength+1)
	for _, sentence := range all {
		texts = append(texts, g.Text(sentence))
		byLength[len(sentence)]++
	}
	return texts, byLength
}

// checkSentences goes by way of the printed result, which must read back.
func checkSentences(t *testing.T, before, after *grammar.Grammar, byLength []int) {
	t.Helper()
	want, _ := sentences(t, before, len(byLength)-1)
	got, counts := sentences(t, gt.Plain(t, after.String()), len(byLength)-1)
	gt.SameSet(t, "sentences", got, want)
	if !slices.Equal(counts, byLength) {
		t.Errorf("sentences by length: got %v, want %v in\n%s", counts, byLength, after)
	}
}

func TestLeftRecursionCases(t *testing.T) {
	gt.Cases(t, "left_recursion", func(t *testing.T, text string, want transformCase) {
		g := gt.Plain(t, text)
		gt.SameSet(t, "left-recursive", g.NamesOf(grammar.LeftRecursive(g)), want.LeftRecursive)
		result, err := grammar.RemoveLeftRecursion(g, nil)
		if err != nil && want.MayRefuse {
			return
		}
		gt.Must(t, err)
		gt.SameSet(t, "still left-recursive", result.NamesOf(grammar.LeftRecursive(result)), nil)
		checkSentences(t, g, result, want.ByLength)
	})
}

func TestLeftFactoringCases(t *testing.T) {
	gt.Cases(t, "left_factoring", func(t *testing.T, text string, want transformCase) {
		g := gt.Plain(t, text)
		for _, result := range []*grammar.Grammar{grammar.LeftFactor(g, nil), grammar.LeftFactorDeeply(g, nil)} {
			checkFactored(t, result)
			checkSentences(t, g, result, want.ByLength)
		}
	})
}

func checkFactored(t *testing.T, g *grammar.Grammar) {
	t.Helper()
	seen := make(map[[2]grammar.Symbol]bool)
	for _, r := range g.Rules {
		if len(r.Right) == 0 {
			continue
		}
		start := [2]grammar.Symbol{r.Left, r.Right[0]}
		if seen[start] {
			t.Errorf("two rules of %s start with %s in\n%s", g.Name(r.Left), g.Name(r.Right[0]), g)
		}
		seen[start] = true
	}
}

func TestAmbiguityCases(t *testing.T) {
	type want struct {
		Ambiguous bool
		Witness   string
		Trees     map[string]int
	}
	gt.Cases(t, "ambiguity", func(t *testing.T, text string, want want) {
		g := gt.Plain(t, text)
		search := grammar.FindAmbiguity(g, 9)
		if search.Found != want.Ambiguous || len(search.Witness) != len(gt.Symbols(t, g, want.Witness)) {
			t.Errorf("got the witness %q, want one as long as %q", g.Text(search.Witness), want.Witness)
		}
		if search.Found {
			parses, err := grammar.ParseAll(g, search.Witness)
			gt.Must(t, err)
			if d := parses.Derivations; len(d) != 2 || slices.Equal(d[0], d[1]) {
				t.Errorf("the witness has the derivations %v", d)
			}
		}
		for sentence, trees := range want.Trees {
			if got, err := grammar.ParseAll(g, gt.Symbols(t, g, sentence)); err != nil || got.Trees != trees {
				t.Errorf("%s: got %d trees and the error %v, want %d", sentence, got.Trees, err, trees)
			}
		}
	})
}

func TestChomskyCases(t *testing.T) {
	type want struct {
		Type   int
		Strict bool `yaml:"strict_regular"`
	}
	gt.Cases(t, "chomsky", func(t *testing.T, text string, want want) {
		draft, err := grammar.DraftPlain(diag.NewFile("g", text))
		gt.Must(t, err)
		u, err := draft.Unrestricted()
		gt.Must(t, err)
		if got := u.Classify(); got.Type != want.Type || got.Strict != want.Strict || got.Strict != (got.Obstacles == nil) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	})
}
