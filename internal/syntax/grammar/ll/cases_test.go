package ll_test

import (
	"fmt"
	"reflect"
	"testing"

	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ll"
)

func TestLL1Cases(t *testing.T) {
	type conflict struct {
		Nonterminal, Lookahead string
		Rules                  []string
	}
	type want struct {
		LL1            bool
		Table          map[string]map[string]string
		Conflicts      []conflict
		Accept, Reject []string
	}
	gt.Cases(t, "ll1", func(t *testing.T, text string, want want) {
		g := gt.Plain(t, text)
		table, conflicts := ll.Build(g)
		var got, wanted []string
		for _, c := range conflicts {
			found := conflict{Nonterminal: g.Name(c.Nonterminal), Lookahead: g.Name(c.Lookahead)}
			for _, r := range c.Rules {
				found.Rules = append(found.Rules, g.Text(g.Rules[r].Right))
			}
			got = append(got, fmt.Sprintf("%q", found))
		}
		for _, c := range want.Conflicts {
			wanted = append(wanted, fmt.Sprintf("%q", c))
		}
		gt.SameSet(t, "conflicts", got, wanted)
		if _, isLL1 := ll.LeastK(g, 1); isLL1 != want.LL1 {
			t.Errorf("the LL(k) test says %v for k = 1", isLL1)
		}
		if want.LL1 && !reflect.DeepEqual(cells(table), want.Table) {
			t.Errorf("got the table %v, want %v", cells(table), want.Table)
		}
		for i, sentence := range append(want.Accept, want.Reject...) {
			_, errs := grammar.Parse(table, gt.Symbols(t, g, sentence+" $"))
			if accepted := errs == nil; accepted != (i < len(want.Accept)) {
				t.Errorf("%q: accepted is %v", sentence, accepted)
			}
		}
	})
}

func cells(table *ll.Table) map[string]map[string]string {
	g, rows := table.Grammar(), make(map[string]map[string]string)
	for _, a := range g.Nonterminals() {
		rows[g.Name(a)] = make(map[string]string)
		for next := range grammar.Symbol(g.Terminals) {
			if r := table.At(a, next).Rule; r != ll.None {
				rows[g.Name(a)][g.Name(next)] = g.Text(g.Rules[r].Right)
			}
		}
	}
	return rows
}

func TestLeastK(t *testing.T) {
	for text, want := range map[string]int{
		"S -> a | b":                             1,
		"S -> a b c | a b d":                     3,
		"S -> a A a a | b A b a\nA -> b | ε":     2, // LL(2), though not strong LL(2)
		"S -> A | B\nA -> a A | x\nB -> a B | y": 0,
		"S -> S a | b":                           0,
		"S -> A | ε\nA -> ε":                     0,
	} {
		if k, found := ll.LeastK(gt.Plain(t, text), 4); found != (want > 0) || found && k != want || !found && k != 4 {
			t.Errorf("%s: got %d, %v; want %d", text, k, found, want)
		}
	}
}

func TestExampleReachesTheConflict(t *testing.T) {
	for text, want := range map[string]string{
		"S -> if c then S T | x\nT -> else S | ε":      "if c then if c then x", // one if alone leaves no choice
		"S -> p q r A | p A\nA -> a b | a c":           "p",
		"S -> x A b | y y A a\nA -> a | ε":             "y y",
		"S -> L L A\nL -> l l | m\nA -> B | b\nB -> b": "m m",
	} {
		g := gt.Plain(t, text)
		_, conflicts := ll.Build(g)
		if before, found := ll.NewExamples(g).Before(conflicts[len(conflicts)-1].Choice); !found || g.Text(before) != want {
			t.Errorf("%s: got %q, want %q", text, g.Text(before), want)
		}
	}
}
