package ll

import "github.com/nano/nano/internal/syntax/grammar"

// Examples finds the shortest inputs that bring a parser to the conflicts of one grammar.
type Examples struct {
	g        *grammar.Grammar
	sets     *grammar.Sets
	prefixes *grammar.Prefixes
}

// NewExamples prepares the search.
func NewExamples(g *grammar.Grammar) *Examples {
	oneState := func(int32, grammar.Symbol) int32 { return 0 }
	return &Examples{g, grammar.Analyze(g), grammar.NewPrefixes(g, oneState)}
}

// Before returns the tokens that come before the lookahead, or false if no input
// reaches the conflict. An empty rule competes only where the lookahead really
// follows, so unless two rules read it, the example must be such a place.
func (e *Examples) Before(c Choice) ([]grammar.Symbol, bool) {
	readers := 0
	for _, r := range c.Rules {
		if e.sets.FirstOf(e.g.Rules[r].Right).Has(c.Lookahead) {
			readers++
		}
	}
	prefix, found := e.prefixes.Find(c.Lookahead, func(site grammar.Site) bool {
		return site.Nonterminal == c.Nonterminal && (site.Followed || readers > 1)
	})
	return e.prefixes.Sentence(prefix), found
}
