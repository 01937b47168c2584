package grammar

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/base/diag"
)

// maxExpected is the most alternatives that a message lists.
const maxExpected = 10

// Called returns what a message calls a symbol: the grammar's word for it, or its name in quotes.
func (g *Grammar) Called(x Symbol) string {
	if x == End {
		return "the end of the input"
	}
	i := slices.IndexFunc(g.Words, func(w Word) bool { return w.Symbol == g.Names[x] })
	if i >= 0 {
		return g.Words[i].Called
	}
	return "'" + g.Names[x] + "'"
}

// Expected puts a set of terminals in the user's words. A nonterminal that has a word
// stands for its FIRST set, and "an operator" for the infix operators.
func (g *Grammar) Expected(terminals Set) string {
	g = g.AsWritten()
	sets := Analyze(g)
	rest := slices.Clone(terminals)
	var groups []string
	group := func(called string, members Set) {
		if terminals.Includes(members) && members.Meets(rest) {
			groups = append(groups, called)
			for t := range members.All() {
				rest.Remove(t)
			}
		}
	}
	for _, a := range g.wordedNonterminals(sets) {
		group(g.Called(a), sets.First[a])
	}
	operators := NewSet(g.Terminals)
	operators.AddCommon(rest, g.infixOperators())
	if operators.Len() > 2 {
		group("an operator", operators)
	}
	var words []string
	for t := range rest.All() {
		if t != End {
			words = append(words, g.Called(t))
		}
	}
	words = append(words, groups...)
	if rest.Has(End) {
		words = append(words, g.Called(End))
	}
	if len(words) > maxExpected {
		words = append(words[:maxExpected-1], diag.Count(len(words)-maxExpected+1, "other token"))
	}
	return cmp.Or(diag.Join(words, "or"), "nothing")
}

// wordedNonterminals lists the nonterminals that have a word, the widest first.
func (g *Grammar) wordedNonterminals(sets *Sets) []Symbol {
	var worded []Symbol
	for _, word := range g.Words {
		x, ok := g.Lookup(word.Symbol)
		if ok && g.IsNonterminal(x) {
			worded = append(worded, x)
		}
	}
	slices.SortStableFunc(worded, func(a, b Symbol) int { return sets.First[b].Len() - sets.First[a].Len() })
	return worded
}

// infixOperators returns each ranked op of a rule A -> A op B.
func (g *Grammar) infixOperators() Set {
	operators := NewSet(g.Terminals)
	precedence := NewPrecedence(g)
	for _, r := range g.Rules {
		if len(r.Right) == 3 && r.Right[0] == r.Left && g.IsTerminal(r.Right[1]) && precedence.Ranks(g.Names[r.Right[1]]) {
			operators.Add(r.Right[1])
		}
	}
	return operators
}

// DoesNotChain reports whether an operator is wrong only because it is nonassoc,
// as the second < of a < b < c is: an operand has just ended, since others could come.
func (g *Grammar) DoesNotChain(found Symbol, expected Set) bool {
	operators := g.AsWritten().infixOperators()
	if !g.IsTerminal(found) || !operators.Has(found) || !operators.Meets(expected) {
		return false
	}
	return slices.ContainsFunc(g.Levels, func(l Level) bool { return l.Assoc == NonAssoc && slices.Contains(l.Names, g.Names[found]) })
}

// Opener finds the bracket that a syntax error leaves open: the last token
// before the error whose closer is expected there and has not been seen.
func (g *Grammar) Opener(tokens []Symbol, e SyntaxError) (at int, closer Symbol, ok bool) {
	at = -1
	for t := range e.Expected.All() {
		opener, paired := g.openerOf(t)
		for i, depth := e.At-1, 0; paired && i > at; i-- {
			switch {
			case tokens[i] == t:
				depth++
			case tokens[i] == opener && depth == 0:
				at, closer = i, t
			case tokens[i] == opener:
				depth--
			}
		}
	}
	return at, closer, at >= 0
}

// arePaired is true of two terminals such as ( and ), or let and end: each rule has both or neither, once, with the opener first.
func (g *Grammar) arePaired(opener, closer Symbol) bool {
	if opener <= End || closer <= End || !g.IsTerminal(opener) {
		return false
	}
	unpaired := func(r Rule) bool {
		both := slices.DeleteFunc(slices.Clone(r.Right), func(x Symbol) bool { return x != opener && x != closer })
		return len(both) > 0 && !slices.Equal(both, []Symbol{opener, closer})
	}
	return !slices.ContainsFunc(g.AsWritten().Rules, unpaired)
}

// openerOf finds the terminal that a closer pairs with.
func (g *Grammar) openerOf(closer Symbol) (Symbol, bool) {
	rules := g.AsWritten().Rules
	first := slices.IndexFunc(rules, func(r Rule) bool { return slices.Contains(r.Right, closer) })
	if first < 0 {
		return End, false
	}
	for _, opener := range rules[first].Right[:slices.Index(rules[first].Right, closer)] {
		if g.arePaired(opener, closer) {
			return opener, true
		}
	}
	return End, false
}
