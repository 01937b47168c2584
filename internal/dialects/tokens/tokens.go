// Package tokens is the dialect between the scanner and the parser.
package tokens

import (
	"slices"

	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/ir"
)

// Stream is the tokens of one program.
type Stream struct {
	Kinds  []Kind
	Tokens []Token
	// Symbols holds the names and texts that tokens carry, and the floats as sexpr.FormatFloat spells them.
	Symbols []ir.Symbol
	// End is the place of the end of the input.
	End ir.Span
}

// Size counts the tokens.
func (s *Stream) Size() int { return len(s.Tokens) }

// KindNamed returns the index of a kind, or -1.
func (s *Stream) KindNamed(name string) int32 {
	return int32(slices.IndexFunc(s.Kinds, func(k Kind) bool { return k.Name == name }))
}

// Kind is a class of tokens.
type Kind struct {
	// Name is what a grammar calls it: ID, or for a literal usually its spelling.
	Name string
	// Shown is what a message calls it: an identifier, or 'while'.
	Shown   string
	Carries Carries

	// A contextual keyword arrives as a token of kind ScannedAs that carries
	// the name Spelling. The parser decides whether it is the keyword.
	ScannedAs, Spelling string
}

// ContextualKeyword returns the kind of a word that is a name wherever a name can stand.
func ContextualKeyword(name, scannedAs, spelling string) Kind {
	return Kind{Name: name, Shown: shownAsLiteral(spelling), ScannedAs: scannedAs, Spelling: spelling}
}

// IsContextualKeyword reports whether tokens of this kind arrive as names.
func (k Kind) IsContextualKeyword() bool { return k.ScannedAs != "" }

// Carries says what a token of some kind holds.
type Carries uint8

// What a token can hold, and so which atom it becomes in a tree.
const (
	Nothing Carries = iota
	Name
	Int
	Text
	Float
)

// Token is one token. It holds no pointer, so the collector never scans a stream.
type Token struct {
	Kind int32 // index into Kinds
	// Value is an Int's value, or else an index into Symbols.
	Value int32
	Span  ir.Span
}

// isSymbol reports whether a token's Value is an index into Symbols.
func (c Carries) isSymbol() bool { return c == Name || c == Text || c == Float }

// FloatOf gives the value of a token that carries a float.
func (s *Stream) FloatOf(t Token) (float64, error) {
	return parseFloat(s.Symbols[t.Value].String())
}

// parseFloat is the inverse of sexpr.FormatFloat.
func parseFloat(text string) (float64, error) {
	if value, ok := sexpr.NonFinite(text); ok {
		return value, nil
	}
	return sexpr.ParseFloat(text, 64)
}
