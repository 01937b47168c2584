package workbench

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

// symbolsIn reads a command-line argument, which errors call name, as symbols from among some names.
// If unspaced, it takes the longest symbol at each place, as a scanner would.
func symbolsIn(g *grammar.Grammar, name, text string, among []string, unspaced bool) ([]grammar.Symbol, error) {
	spellings := spellingsOf(g, among)
	var symbols []grammar.Symbol
	rest := strings.TrimLeftFunc(text, unicode.IsSpace)
	for rest != "" {
		x, length := longestSymbol(rest, spellings, unspaced)
		word := firstWord(rest)
		switch {
		case length > 0:
			symbols = append(symbols, x)
		case word == "ε" || word == "λ":
			length = len(word)
		default:
			start := len(text) - len(rest)
			advice := diag.DidYouMean(word, slices.Values(among))
			if !unspaced {
				advice = cmp.Or(advice, "; put spaces between the symbols")
			}
			return nil, diag.NewFile(name, text).Errorf(diag.SpanOf(start, start+len(word)), diag.Spec, "%s is not a symbol that can stand here%s", word, advice)
		}
		rest = strings.TrimLeftFunc(rest[length:], unicode.IsSpace)
	}
	return symbols, nil
}

// spellingsOf lets a symbol be written with or without quotes. Its own name comes before another's spelling.
func spellingsOf(g *grammar.Grammar, names []string) map[string]grammar.Symbol {
	symbolOf := make(map[string]grammar.Symbol)
	for x, name := range g.Names {
		symbolOf[name] = grammar.Symbol(x)
	}
	spellings := make(map[string]grammar.Symbol)
	for _, name := range names {
		text, _ := grammar.LiteralText(name)
		for _, spelling := range []string{text, `"` + text + `"`, grammar.Literal(text)} {
			spellings[spelling] = symbolOf[name]
		}
	}
	for _, name := range names {
		spellings[grammar.Spell(name)] = symbolOf[name]
	}
	for _, name := range names {
		spellings[name] = symbolOf[name]
	}
	return spellings
}

// longestSymbol gives the symbol that a text starts with, and its length, which is 0 if there is none.
// Only one in quotes or angle brackets may hold a space.
func longestSymbol(text string, spellings map[string]grammar.Symbol, unspaced bool) (grammar.Symbol, int) {
	const longestName = 300
	longest := len(firstWord(text))
	if strings.ContainsAny(text[:1], `"'<`) {
		longest = max(longest, min(len(text), longestName))
	}
	for length := longest; length > 0; length-- {
		x, isSymbol := spellings[text[:length]]
		if isSymbol && (unspaced || firstWord(text[length:]) == "") {
			return x, length
		}
	}
	return 0, 0
}

func firstWord(text string) string {
	end := strings.IndexFunc(text, unicode.IsSpace)
	if end >= 0 {
		return text[:end]
	}
	return text
}
