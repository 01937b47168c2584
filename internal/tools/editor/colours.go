package editor

import (
	"strings"
	"unicode"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/tokens"
)

// Colour is the kind of one token or comment, which may have several lines.
type Colour struct {
	Span     diag.Span
	Kind     Kind
	Declares bool
}

// Colours gives the kind of each token, in order, by what the token spec says that it carries.
// What the scanner skips, and is not blank, is a comment.
func (p *Program) Colours() []Colour {
	ns := p.resolved()
	stream := p.first.stream()
	if len(stream.Kinds) == 0 {
		return nil
	}
	colours := make([]Colour, 0, len(stream.Tokens))
	keywords := map[string]bool{}
	for _, kind := range stream.Kinds {
		keywords[kind.Spelling] = kind.IsContextualKeyword()
	}
	end := 0
	for _, token := range stream.Tokens {
		if token.Span.Start == token.Span.End || int(token.Span.Start) < end {
			continue
		}
		colours = p.appendComment(colours, end, int(token.Span.Start))
		end = int(token.Span.End)
		c := Colour{Span: token.Span, Kind: kindOfToken(stream.Kinds[token.Kind].Carries, p.File.Text[token.Span.Start:end])}
		i := ns.at[token.Span.Start]
		if i > 0 && c.Kind == Variable {
			n := ns.all[i-1]
			if n.means != nil {
				c.Kind, c.Declares = n.means.classify(), n.declares()
			} else if n.form == nil && keywords[n.spelling.String()] {
				c.Kind = Keyword
			}
		}
		colours = append(colours, c)
	}
	if len(p.Errors) >= diag.MaxErrors && p.Errors[0].Class == diag.Lex {
		return colours // the scanner may have given up
	}
	return p.appendComment(colours, end, len(p.File.Text))
}

func kindOfToken(carries tokens.Carries, text string) Kind {
	isQuoted := text[0] == '\'' || text[0] == '"'
	switch {
	case carries == tokens.Name:
		return Variable
	case carries == tokens.Text || isQuoted:
		return String
	case carries == tokens.Int || carries == tokens.Float || unicode.IsDigit(rune(text[0])):
		return Number
	case strings.ContainsFunc(text, unicode.IsLetter):
		return Keyword
	}
	return Operator
}

// appendComment colours the text between two tokens, unless it is blank, or the scanner has found an error there.
func (p *Program) appendComment(colours []Colour, from, to int) []Colour {
	gap := strings.TrimLeftFunc(p.File.Text[from:to], unicode.IsSpace)
	if gap == "" {
		return colours
	}
	from = to - len(gap)
	span := diag.SpanOf(from, from+len(strings.TrimRightFunc(gap, unicode.IsSpace)))
	for _, e := range p.Errors {
		if e.Class == diag.Lex && covers(span, e.Span) {
			return colours
		}
	}
	return append(colours, Colour{Span: span, Kind: Comment})
}
