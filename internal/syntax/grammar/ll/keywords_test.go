package ll_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

// firstReading tries every way to take the choices, names before keywords. It returns the first that parses, or nil.
func firstReading(p grammar.Parser, tokens []grammar.Symbol, choices []grammar.Choice) []grammar.Symbol {
	if len(choices) == 0 {
		if _, errs := grammar.Parse(p, tokens); errs != nil {
			return nil
		}
		return tokens
	}
	if asName := firstReading(p, tokens, choices[1:]); asName != nil {
		return asName
	}
	asKeyword := slices.Clone(tokens)
	asKeyword[choices[0].At] = choices[0].Keyword
	return firstReading(p, asKeyword, choices[1:])
}

// disguise makes some tokens of a sentence into choices, of which one side is the right token.
func disguise(random *rand.Rand, g *grammar.Grammar, sentence []grammar.Symbol) ([]grammar.Symbol, []grammar.Choice) {
	tokens := append(slices.Clone(sentence), grammar.End)
	var choices []grammar.Choice
	for at, right := range sentence {
		other := grammar.Symbol(1 + random.IntN(g.Terminals-1))
		switch random.IntN(3) {
		case 0:
			choices = append(choices, grammar.Choice{At: at, Keyword: other})
		case 1:
			choices = append(choices, grammar.Choice{At: at, Keyword: right})
			tokens[at] = other
		}
	}
	return tokens, choices
}

// lalrTable returns nil if the grammar is refused or has conflicts.
func lalrTable(g *grammar.Grammar) *lr.Table {
	automaton, err := lr.Build(g, lr.LALR)
	if err != nil || automaton.Conflicts() != nil {
		return nil
	}
	table, err := automaton.Table()
	if err != nil {
		return nil
	}
	return table
}

func TestChooseKeywordsFindsTheFirstReading(t *testing.T) {
	checked := 0
	for seed := range uint64(2500) {
		random := rand.New(rand.NewPCG(seed, 4))
		g := gt.Plain(t, gt.Random(random, false))
		topDown := transformed(g)
		if topDown == nil {
			continue
		}
		parsers := []grammar.Parser{topDown}
		if bottomUp := lalrTable(g); bottomUp != nil {
			parsers = append(parsers, bottomUp)
		}
		sentences, _ := grammar.Sentences(g, 6)
		for _, sentence := range sentences[max(0, len(sentences)-10):] {
			tokens, choices := disguise(random, g, sentence)
			for _, p := range parsers {
				got := slices.Clone(tokens)
				grammar.ChooseKeywords(p, got, choices)
				want := firstReading(p, tokens, choices)
				if !slices.Equal(got, want) {
					t.Fatalf("%v with the choices %v: got %v, want %v with\n%s", tokens, choices, got, want, g)
				}
				checked++
			}
		}
	}
	if checked < 500 {
		t.Errorf("only %d sentences were checked", checked)
	}
}
