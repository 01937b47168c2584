package grammar

import "slices"

// Assoc says how the operators of one precedence level group.
type Assoc string

// The ways to group a + b + c.
const (
	Left      Assoc = "left"
	Right     Assoc = "right"
	NonAssoc  Assoc = "nonassoc"   // it is a syntax error
	Ungrouped Assoc = "precedence" // the level only ranks; a tie stays a conflict
)

// Level is one line of a precedence table. Its names are terminals, or labels
// that exist only for a rule's Prec.
type Level struct {
	Assoc Assoc    `json:"assoc"`
	Names []string `json:"names"`
}

// Verdict is what precedence says of a shift/reduce conflict.
type Verdict uint8

// The verdicts.
const (
	Undeclared Verdict = iota // the grammar does not say: a conflict
	PreferShift
	PreferReduce
	PreferError // as for a < b < c
)

// Precedence is a grammar's precedence table, ready for look-up.
type Precedence struct {
	g    *Grammar
	rank map[string]int
}

// NewPrecedence indexes the precedence table of g.
func NewPrecedence(g *Grammar) Precedence {
	p := Precedence{g, make(map[string]int)}
	for rank, level := range g.Levels {
		for _, name := range level.Names {
			p.rank[name] = rank
		}
	}
	return p
}

// Ranks reports whether the table lists a name.
func (p Precedence) Ranks(name string) bool {
	_, ranked := p.rank[name]
	return ranked
}

// Implied returns the Prec of a rule that names none: its last terminal that the table lists.
func (p Precedence) Implied(r *Rule) string {
	for _, x := range slices.Backward(r.Right) {
		if p.g.IsTerminal(x) && p.Ranks(p.g.Names[x]) {
			return p.g.Names[x]
		}
	}
	return ""
}

// Decide says what to do when the parser could reduce by r, and could also shift next.
// It is yacc's rule, and the LL and LR parsers both go by it.
func (p Precedence) Decide(r *Rule, next Symbol) Verdict {
	if r.Greedy {
		return PreferShift
	}
	ruleRank, ruleRanked := p.rank[r.Prec]
	nextRank, nextRanked := p.rank[p.g.Names[next]]
	switch {
	case !ruleRanked || !nextRanked:
		return Undeclared
	case nextRank > ruleRank:
		return PreferShift
	case nextRank < ruleRank:
		return PreferReduce
	}
	switch p.g.Levels[ruleRank].Assoc {
	case Left:
		return PreferReduce
	case Right:
		return PreferShift
	case NonAssoc:
		return PreferError
	}
	return Undeclared
}
