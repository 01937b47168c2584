package ll_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ll"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

// transformed does what a pipeline does, and returns nil if the grammar is refused.
func transformed(g *grammar.Grammar) *ll.Table {
	g, err := grammar.RemoveLeftRecursion(g.Marked(), nil)
	if err != nil {
		return nil
	}
	if table, conflicts := ll.Build(grammar.LeftFactorDeeply(g, nil)); conflicts == nil {
		return table
	}
	return nil
}

func TestMarkersGiveTheTreeAsWritten(t *testing.T) {
	checked := 0
	for seed := range uint64(2500) {
		g := gt.Plain(t, gt.Random(rand.New(rand.NewPCG(seed, 2)), false))
		if table := transformed(g); table != nil {
			checked += gt.CheckParser(t, table, g)
		}
	}
	if checked < 500 {
		t.Errorf("only %d sentences were checked", checked)
	}
}

// Infix, prefix, postfix and mixfix operators, under random precedence tables.
func TestPrecedenceMeansTheSameToLLAndLALR(t *testing.T) {
	const rules = `
		E -> E + E | E * E | E < E | - E | E ! | ( E ) | x | if E then E | if E then E else E | do E %greedy | T
		T -> E ? E : E`
	accepted, refused := 0, 0
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 3))
		operators := strings.Fields("+ * < - ! then else ? :")
		random.Shuffle(len(operators), func(i, j int) { operators[i], operators[j] = operators[j], operators[i] })
		text := ""
		for level := range slices.Chunk(operators, 1+random.IntN(3)) {
			text += fmt.Sprintln([]string{"%left", "%right", "%nonassoc"}[random.IntN(3)], strings.Join(level, " "))
		}
		g := gt.Plain(t, text+rules)
		automaton, err := lr.Build(g, lr.LALR)
		gt.Must(t, err)
		bottomUp, err := automaton.Table()
		gt.Must(t, err)
		topDown := transformed(g)
		if topDown == nil || automaton.Conflicts() != nil {
			t.Fatalf("conflicts are left in\n%s", g)
		}
		for range 50 {
			input := append(randomSentence(random, g, g.Start, 4), grammar.End)
			got, gotErrors := grammar.Parse(topDown, input)
			want, wantErrors := grammar.Parse(bottomUp, input)
			if !slices.Equal(got, want) || want == nil && gotErrors[0].At != wantErrors[0].At {
				t.Fatalf("%s: LL gives %v %v and LALR %v %v with\n%s", g.Text(input), got, gotErrors, want, wantErrors, g)
			}
			if want == nil {
				refused++
			} else {
				accepted++
			}
		}
	}
	if accepted < 1000 || refused < 100 {
		t.Errorf("%d inputs were accepted and %d refused", accepted, refused)
	}
}

func randomSentence(random *rand.Rand, g *grammar.Grammar, x grammar.Symbol, depth int) (sentence []grammar.Symbol) {
	if depth == 0 || g.IsTerminal(x) {
		return grammar.ShortestSentences(g).Sentence(x)
	}
	rules := g.Alternatives()[x]
	for _, y := range g.Rules[rules[random.IntN(len(rules))]].Right {
		sentence = append(sentence, randomSentence(random, g, y, depth-1)...)
	}
	return sentence
}
