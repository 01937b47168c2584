// Package tokens is the dialect between the scanner and the parser.
package tokens

import "github.com/nano/nano/ir"

// Stream is the tokens of one program.
type Stream struct {
	Kinds  []Kind
	Tokens []Token
	// Symbols holds the names and texts that tokens carry.
	Symbols []ir.Symbol
	// End is the place of the end of the input.
	End ir.Span
}

// Size counts the tokens.
func (s *Stream) Size() int { return len(s.Tokens) }

// Kind is a class of tokens.
type Kind struct {
	// Name is what a grammar calls it: ID, or for a literal usually its spelling.
	Name string
	// Shown is what a message calls it: an identifier, or 'while'.
	Shown   string
	Carries Carries
}

// Carries says what a token of some kind holds.
type Carries uint8

// What a token can hold, and so which atom it becomes in a tree.
const (
	Nothing Carries = iota
	Name
	Int
	Text
)

// Token is one token. It holds no pointer, so the collector never scans a stream.
type Token struct {
	Kind int32 // index into Kinds
	// Value is an Int's value, or else an index into Symbols.
	Value int32
	Span  ir.Span
}
