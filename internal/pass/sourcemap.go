package pass

import "github.com/nano/nano/ir"

// SourceMapped is a value that is only text, but which nano explain can link to the source.
type SourceMapped interface {
	Value
	// Marks may be in any order. It is called seldom, so it may do its pass's work again.
	Marks() []Mark
}

// Mark describes the bytes from Start up to End of a value's text form.
type Mark struct {
	Start, End int
	// Function is set if those bytes are the whole of that function.
	Function ir.Name
	Span     ir.Span
	Rule     ir.RuleID
}
