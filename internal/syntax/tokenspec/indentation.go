package tokenspec

import (
	"cmp"
	"fmt"

	"github.com/nano/nano/internal/base/spec"
)

// Indentation asks for tokens that mark the ends of lines and the changes in
// their indentation, as Python has them. This is also called the off-side rule.
type Indentation struct {
	Newline  IndentationToken `json:"newline"`
	Indent   IndentationToken `json:"indent"`
	Dedent   IndentationToken `json:"dedent"`
	Brackets []Brackets       `json:"brackets,omitempty"`

	Place spec.Place `json:"-"` // zero unless it came from a spec
}

// An IndentationToken is a kind of token that no rule makes.
type IndentationToken struct {
	Token string `json:"token" spec:"token,required,short" doc:"The kind of token, as the grammar names it."`
	Show  string `json:"show" spec:"show" doc:"What messages call the token."`
}

// Brackets are two kinds of token between which lines and indentation do not count.
type Brackets struct {
	Open  string `json:"open"`
	Close string `json:"close"`
}

type indentationSpec struct {
	spec.Place
	Newline  IndentationToken    `spec:"newline,required" doc:"The token after the last one of each line."`
	Indent   IndentationToken    `spec:"indent,required" doc:"The token before a line that is indented further than the one above."`
	Dedent   IndentationToken    `spec:"dedent,required" doc:"The token for each level of indentation that a line gives up."`
	Brackets spec.Map[spec.Text] `spec:"brackets" doc:"Each opening token with its closing one. Between them, lines and indentation do not count."`
}

func (s *indentationSpec) indentation() *Indentation {
	in := &Indentation{Newline: s.Newline, Indent: s.Indent, Dedent: s.Dedent, Place: s.Place}
	in.Newline.Show = cmp.Or(in.Newline.Show, "the end of the line")
	in.Indent.Show = cmp.Or(in.Indent.Show, "an indented line")
	in.Dedent.Show = cmp.Or(in.Dedent.Show, "the end of the block")
	for _, pair := range s.Brackets {
		in.Brackets = append(in.Brackets, Brackets{Open: pair.Key.Value, Close: pair.Value.Value})
	}
	return in
}

// checkIndentation says what is wrong with the indentation, or returns "".
func (c checker) checkIndentation(in *Indentation) string {
	for _, kind := range []IndentationToken{in.Newline, in.Indent, in.Dedent} {
		if !c.claim(kind.Token) {
			return fmt.Sprintf("newline, indent and dedent each need a token that nothing else makes, and %q is not one", kind.Token)
		}
	}
	isBracket := map[string]bool{}
	for _, pair := range in.Brackets {
		for _, token := range []string{pair.Open, pair.Close} {
			if _, made := c.firstRule[token]; !made {
				return fmt.Sprintf("no rule makes the token %s, so it cannot be a bracket", token)
			}
		}
		isBracket[pair.Open] = true
	}
	for _, pair := range in.Brackets {
		if isBracket[pair.Close] {
			return fmt.Sprintf("the token %s cannot both open and close brackets", pair.Close)
		}
	}
	return ""
}
