package regex

import (
	"strings"

	"github.com/nano/nano/internal/syntax/charset"
)

// A Notation is a way to write regexes.
type Notation uint8

// The notations.
const (
	Nano     Notation = iota // as in token specs, where + is "one or more"
	Textbook                 // as in courses on automata, where + is union
)

// Parse reads an expression. The warnings point at what may be meant another way. Any error is an *Error.
func (notation Notation) Parse(text string, options Options) (node *Node, warnings []*Error, err error) {
	if notation == Textbook {
		return parseTextbook(text, options)
	}
	node, err = Parse(text, options)
	return node, nil, err
}

// Format writes n so that Parse reads it back as the same language.
func (notation Notation) Format(n *Node) string {
	if notation == Nano {
		return n.String()
	}
	var w textbookWriter
	w.write(n, bindsAlt)
	return w.String()
}

// Union returns the sign of union.
func (notation Notation) Union() string {
	if notation == Textbook {
		return "+"
	}
	return "|"
}

// IsUnion reports whether n is written as a union, and so needs parentheses in a concatenation.
func (notation Notation) IsUnion(n *Node) bool {
	if notation == Nano {
		return n.Op == OpAlt
	}
	var w textbookWriter
	w.write(n, bindsAnd)
	return w.String() != notation.Format(n)
}

// Operator returns the symbol that labels n in a syntax tree.
func (notation Notation) Operator(n *Node) string {
	switch {
	case notation == Nano:
		return n.Operator()
	case n.Op == OpChars:
		return notation.Format(n)
	case n.Op == OpAlt:
		return notation.Union()
	case n.Op == OpAnd:
		return "∩"
	case n.Op == OpNot:
		return "¬"
	case n.Op == OpRepeat && n.Min == 1 && n.Max == Unbounded:
		return "⁺"
	case n.Op == OpRepeat && n.Min == n.Max:
		return "^" + n.Operator()
	}
	return n.Operator()
}

// IsTextbook reports whether a text reads cleanly in textbook notation, over some alphabet.
func IsTextbook(text string) bool {
	_, warnings, err := parseTextbook(text, Options{Alphabet: charset.All()})
	return err == nil && warnings == nil
}

// TextbookSign finds what suggests that a text is in textbook notation, and says what nano's own
// notation makes of it. It returns nil if there is no such sign.
func TextbookSign(text string) *Error {
	// Whoever writes a class or an escape knows nano's notation.
	if strings.ContainsAny(text, `[\`) || !IsTextbook(text) {
		return nil
	}
	for _, signs := range [][]string{emptyStringSigns, emptySetSigns, {"∪", "∩", "Σ", "⁺", "∗", "·", "∘", "^*", "^+", " U "}} {
		for _, sign := range signs {
			at := strings.Index(text, sign)
			if at >= 0 {
				return &Error{at, len(sign), "'" + sign + "' does not mean here what it does in textbooks"}
			}
		}
	}
	at := strings.Index(text, "+")
	if at >= 0 && !strings.ContainsAny(text, "|?.{&~") {
		return &Error{at, 1, "'+' means one or more here, and not union"}
	}
	return nil
}
