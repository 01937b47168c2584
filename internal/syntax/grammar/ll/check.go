package ll

import (
	"slices"

	"github.com/nano/nano/internal/syntax/grammar"
)

// Check verifies a table that was made elsewhere: the parser must end, each cell
// must hold only rules that predict its terminal, and none that could be filled may be empty.
func (t *Table) Check() error {
	g, sets := t.g, grammar.Analyze(t.g)
	alternatives := g.Alternatives()
	recursive := grammar.LeftRecursive(g)
	if len(recursive) > 0 {
		return g.Errorf(g.Rules[alternatives[recursive[0]][0]].Span, "%s is left-recursive, so a top-down parser would never end", g.Names[recursive[0]])
	}
	for i := range g.Rules {
		r := &g.Rules[i]
		predicts := Predicts(r, sets)
		for next := range grammar.Symbol(g.Terminals) {
			cell := t.At(r.Left, next)
			switch {
			case predicts.Has(next) && cell.Rule == None:
				return g.Errorf(r.Span, "%s predicts %s, but that cell is empty", g.RuleText(r), g.Names[next])
			case !predicts.Has(next) && slices.Contains([]int32{cell.Rule, cell.Yield}, int32(i)):
				return g.Errorf(r.Span, "%s is in the cell of %s, which it does not predict", g.RuleText(r), g.Names[next])
			case cell.Yield == int32(i) && !sets.AllNullable(r.Right):
				return g.Errorf(r.Span, "%s yields on %s, but cannot be empty", g.RuleText(r), g.Names[next])
			}
		}
	}
	return nil
}
