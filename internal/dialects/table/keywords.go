package table

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/ir"
)

// keywordChoices lists the names that are spelled like a contextual keyword of the grammar.
func (in *Input) keywordChoices() []grammar.Choice {
	type word struct {
		kind     int32
		spelling ir.Symbol
	}
	keywords := map[word]grammar.Symbol{}
	mayBeKeyword := make([]bool, len(in.stream.Kinds))
	for terminal, kind := range in.kinds {
		if kind.IsContextualKeyword() {
			nameKind := in.stream.KindNamed(kind.ScannedAs)
			keywords[word{nameKind, ir.Intern(kind.Spelling)}] = grammar.Symbol(terminal)
			mayBeKeyword[nameKind] = true
		}
	}
	if len(keywords) == 0 {
		return nil
	}
	var choices []grammar.Choice
	for at, token := range in.stream.Tokens {
		if !mayBeKeyword[token.Kind] {
			continue
		}
		if keyword, ok := keywords[word{token.Kind, in.stream.Symbols[token.Value]}]; ok {
			choices = append(choices, grammar.Choice{At: at, Keyword: keyword})
		}
	}
	return choices
}

// Parse returns the derivation of the tokens, or their syntax errors in the source.
// It first decides which names are contextual keywords, and changes Terminals to match.
func (in *Input) Parse(source *diag.File) (grammar.Derivation, error) {
	choices := in.keywordChoices()
	var chosen grammar.Chosen
	if len(choices) > 0 {
		chosen = grammar.ChooseKeywords(in.parser, in.Terminals, choices)
	}
	derivation, found := grammar.Parse(in.parser, in.Terminals)

	// No choice is made after the first error, so an error beyond the next choice may be no error at all.
	undecided := slices.IndexFunc(choices, func(c grammar.Choice) bool { return c.At > chosen.Read })
	var errs diag.List
	for _, e := range found {
		if undecided < 0 || e.At < choices[undecided].At {
			errs = append(errs, in.explain(source, e))
		}
	}
	if len(errs) > 0 && chosen.Dropped {
		errs[0] = errs[0].Hint(fmt.Sprintf("the contextual keywords before this can be read in more ways than the limit of %d; not all were tried", grammar.MaxReadings))
	}
	return derivation, errs.Err()
}
