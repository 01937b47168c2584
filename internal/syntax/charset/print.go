package charset

import (
	"fmt"
	"strings"
	"unicode"
)

// The characters that need a backslash, outside and inside brackets.
const (
	operators      = `\|&~*+?.()[]{}`
	classOperators = `\[]^-`
)

// String writes the set in regex syntax: a character, a dot or a class.
func (s Set) String() string {
	if r, ok := s.Single(); ok {
		return escape(r, operators)
	}
	isShorterNegated := s.Has(0) && s.Has(unicode.MaxRune)
	if !isShorterNegated {
		return "[" + s.items() + "]"
	}
	missing := s.Complement()
	r, isSingle := missing.Single()
	if isSingle && r == '\n' {
		return "."
	}
	return "[^" + missing.items() + "]"
}

// Label writes the set as the label of an edge. It differs from String where
// that would be invisible, or be taken for the empty string or for a full stop.
func (s Set) Label() string {
	r, isSingle := s.Single()
	if isSingle && (r == ' ' || r == 'ε') {
		return "[" + string(r) + "]"
	}
	text := s.String()
	if text != "." {
		return text
	}
	return `[^\n]`
}

func (s Set) items() string {
	var b strings.Builder
	for _, r := range s {
		b.WriteString(escape(r.Lo, classOperators))
		if r.Hi > r.Lo+1 {
			b.WriteByte('-')
		}
		if r.Hi > r.Lo {
			b.WriteString(escape(r.Hi, classOperators))
		}
	}
	return b.String()
}

func escape(r rune, special string) string {
	switch {
	case r == '\n':
		return `\n`
	case r == '\t':
		return `\t`
	case r == '\r':
		return `\r`
	case !unicode.IsPrint(r) || r == unicode.ReplacementChar:
		return fmt.Sprintf(`\x{%X}`, r)
	case strings.ContainsRune(special, r):
		return `\` + string(r)
	}
	return string(r)
}
