package generators

import (
	"maps"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

// reader holds what the notations share: a draft, and the names that have been declared and used.
type reader struct {
	*cursor
	draft         *grammar.Draft
	isToken       map[string]bool
	isNonterminal map[string]bool // those that are declared, where the notation declares them
	isRanked      map[string]bool
	uses          []grammar.Field
}

func newReader(file *diag.File, kinds comments) *reader {
	return &reader{
		cursor:        newCursor(file, kinds),
		draft:         &grammar.Draft{File: file},
		isToken:       make(map[string]bool),
		isNonterminal: make(map[string]bool),
		isRanked:      make(map[string]bool),
	}
}

// addLevel adds a line to the precedence table, tighter than those before it.
func (r *reader) addLevel(assoc string, names []grammar.Field) {
	if len(names) == 0 {
		r.expected("a token")
	}
	for _, name := range names {
		if r.isRanked[name.Text] {
			r.fail(name.Span, "%s has a precedence already", name.Text)
		}
		r.isRanked[name.Text] = true
	}
	r.draft.Levels = append(r.draft.Levels, grammar.Level{Assoc: grammar.Assoc(assoc), Names: grammar.Texts(names)})
}

// addSymbol reads a name onto the end of a rule.
func (r *reader) addSymbol(rule *grammar.DraftRule) {
	symbol := r.name("a symbol")
	r.uses = append(r.uses, symbol)
	if len(rule.Right) == 0 {
		rule.Span = symbol.Span
	}
	rule.Right = append(rule.Right, symbol.Text)
	rule.Span.End = symbol.Span.End
}

// precName reads the name after %prec.
func (r *reader) precName() string {
	name := r.name("a token after %prec")
	if !r.isToken[name.Text] && !r.isRanked[name.Text] {
		r.fail(name.Span, "%s is not declared as a token%s", name.Text, diag.DidYouMean(name.Text, maps.Keys(r.isRanked)))
	}
	return name.Text
}

// finish checks that each name is either a token or has rules.
// As in yacc, a rule with no %prec ranks with its last token.
func (r *reader) finish() (*grammar.Draft, error) {
	known := maps.Clone(r.isToken)
	for i := range r.draft.Rules {
		rule := &r.draft.Rules[i]
		if r.isToken[rule.Left] {
			r.fail(rule.Span, "%s is a token, so it cannot have rules", rule.Left)
		}
		known[rule.Left] = true
		if rule.Prec == "" {
			rule.Prec = r.lastToken(rule.Right)
		}
	}
	for _, use := range r.uses {
		switch {
		case known[use.Text] || r.err != nil:
		case r.isNonterminal[use.Text]:
			known[use.Text] = true
			r.draft.DeriveNothing(use.Text, use.Span)
		default:
			r.fail(use.Span, "%s is not declared as a token and has no rules%s", use.Text, diag.DidYouMean(use.Text, maps.Keys(known)))
		}
	}
	return r.draft, r.err
}

func (r *reader) lastToken(right []string) string {
	for _, symbol := range slices.Backward(right) {
		if r.isToken[symbol] {
			return symbol
		}
	}
	return ""
}

// unusedName makes up a name that the file does not have.
func (r *reader) unusedName(name string) string {
	for r.isToken[name] || r.isRanked[name] || r.isNonterminal[name] {
		name += "'"
	}
	return name
}
