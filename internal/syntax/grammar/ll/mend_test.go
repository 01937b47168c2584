package ll_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

func TestMendMakesASentenceOfAnything(t *testing.T) {
	g := gt.Plain(t, `
		P -> S P | S
		S -> x = E ; | if ( E ) S else S | { P }
		E -> E + T | T
		T -> x | ( E ) | - T`)
	automaton, err := lr.Build(g, lr.LALR)
	gt.Must(t, err)
	bottomUp, err := automaton.Table()
	gt.Must(t, err)
	for _, parser := range []grammar.Parser{bottomUp, transformed(g)} {
		mend := func(input []grammar.Symbol) []grammar.Symbol {
			repairs, ok := grammar.Mend(parser, append(slices.Clip(input), grammar.End), gt.Symbols(t, g, "x")[0])
			mended := slices.Clone(input)
			for _, repair := range slices.Backward(repairs) {
				mended = slices.Replace(mended, repair.At, repair.End, repair.MadeUp...)
			}
			if _, errs := grammar.Parse(parser, append(slices.Clip(mended), grammar.End)); !ok || errs != nil {
				t.Fatalf("%s is mended as %s", g.Text(input), g.Text(mended))
			}
			return mended
		}
		for input, want := range map[string]string{
			"x = x + ; x = x ;":   "x = x + x ; x = x ;",
			"{ x = ( - x x = x ;": "{ x = ( - x ) ; x = x ; }",
			"x = x ; } x = x ;":   "x = x ; x = x ;",
		} {
			if got := mend(gt.Symbols(t, g, input)); !slices.Equal(got, gt.Symbols(t, g, want)) {
				t.Errorf("%s is mended as %s, but should be %s", input, g.Text(got), want)
			}
		}
		random := rand.New(rand.NewPCG(1, 2))
		for range 100 {
			input := make([]grammar.Symbol, random.IntN(20))
			for i := range input {
				input[i] = grammar.Symbol(1 + random.IntN(g.Terminals-1))
			}
			mend(input)
		}
	}
}
