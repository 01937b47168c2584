package reduce

import (
	"iter"
	"slices"
	"strings"

	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/syntax/grammar"
)

const (
	// maxStock is the most tokens in a phrase that may stand in for a larger one.
	maxStock = 2
	// maxHoisted is how many of a node's descendants are tried in its place.
	maxHoisted = 12
	tidyWidth  = 100
)

// cuts gives the texts that some change at a node makes, the boldest first.
// Many will not parse, which is cheaper to find out than to foresee.
func (p *program) cuts(n *grammar.Tree, stock map[grammar.Symbol][]string) iter.Seq[string] {
	return func(yield func(string) bool) {
		// The node goes, alone or with the separator on either side.
		for _, wider := range [][2]int{{0, 0}, {0, 1}, {1, 0}} {
			from, to := n.From-wider[0], n.To+wider[1]
			if from >= 0 && to <= len(p.stream.Tokens) && !yield(p.replace(from, to, "")) {
				return
			}
		}
		for _, phrase := range stock[n.Symbol] {
			if !yield(p.replace(n.From, n.To, phrase)) {
				return
			}
		}
		for _, inner := range sameBelow(n) {
			if !yield(p.replace(n.From, n.To, p.between(inner.From, inner.To))) {
				return
			}
		}
		// One item of a list goes.
		last := len(n.Children) - 1
		if last > 0 && n.Children[0].Symbol == n.Symbol {
			yield(p.replace(n.Children[0].To, n.To, ""))
		}
	}
}

// sameBelow lists descendants of a node's own symbol, the nearest first.
func sameBelow(n *grammar.Tree) (found []*grammar.Tree) {
	for queue := slices.Clone(n.Children); len(queue) > 0 && len(found) < maxHoisted; queue = queue[1:] {
		if queue[0].Symbol == n.Symbol && queue[0].To > queue[0].From {
			found = append(found, queue[0])
		}
		queue = append(queue, queue[0].Children...)
	}
	slices.SortStableFunc(found, func(a, b *grammar.Tree) int { return (a.To - a.From) - (b.To - b.From) })
	return found
}

func (p *program) between(from, to int) string {
	span := p.input.Span(from, to)
	return p.text[span.Start:span.End]
}

// replace puts text in place of some tokens, with a space wherever two tokens might run together.
func (p *program) replace(from, to int, text string) string {
	span := p.input.Span(from, to)
	return glue(glue(p.text[:span.Start], text), p.text[span.End:])
}

func glue(left, right string) string {
	const apart = " \t\n()[]{},;"
	if left == "" || right == "" || strings.ContainsAny(left[len(left)-1:]+right[:1], apart) {
		return left + right
	}
	return left + " " + right
}

// stockOf gives the very short phrases of each nonterminal, such as 0 and () for an expression.
// Tokens are spelled as the program spells them.
func stockOf(p *program) map[grammar.Symbol][]string {
	spellings := map[grammar.Symbol][]string{}
	for i, token := range p.stream.Tokens {
		terminal, text := p.input.Terminals[i], p.between(i, i+1)
		known := spellings[terminal]
		switch {
		case p.stream.Kinds[token.Kind].Carries == tokens.Int:
			spellings[terminal] = []string{"0", "1"}
		case known == nil || len(text) < len(known[0]):
			spellings[terminal] = []string{text}
		}
	}
	stock, shortest := map[grammar.Symbol][]string{}, grammar.ShortestSentences(p.grammar)
	for _, rule := range p.grammar.Rules {
		if !shortest.Productive(rule.Right...) || shortest.Len(rule.Right...) > maxStock {
			continue
		}
		phrases := []string{""}
		for _, terminal := range shortest.Sentence(rule.Right...) {
			var longer []string
			for _, phrase := range phrases {
				for _, spelling := range spellings[terminal] {
					longer = append(longer, glue(phrase, spelling))
				}
			}
			phrases = longer
		}
		stock[rule.Left] = append(stock[rule.Left], phrases...)
	}
	return stock
}

// tidy drops comments and blank lines, and fills lines up.
func (p *program) tidy() string {
	var out strings.Builder
	column := 0
	for i, token := range p.stream.Tokens {
		text := p.between(i, i+1)
		switch {
		case i == 0 || p.stream.Tokens[i-1].Span.End == token.Span.Start:
		case column+len(text) >= tidyWidth:
			text, column = "\n"+text, 0
		default:
			text = " " + text
		}
		out.WriteString(text)
		column += len(text)
	}
	return out.String() + "\n"
}
