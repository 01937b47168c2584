package regex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/nano/nano/internal/syntax/charset"
)

const (
	// longestWrittenOut is the size up to which a repeat is written as copies: aaa and aa*, but a^{99} and (…)⁺.
	longestWrittenOut = 12
	// longestUnion is the length up to which a range is written as a union of its characters.
	longestUnion = 26
)

// A textbookWriter keeps to union, concatenation and star wherever that is not much longer.
type textbookWriter struct{ strings.Builder }

func (w *textbookWriter) write(n *Node, context int) {
	switch n.Op {
	case OpEmpty:
		w.WriteString("ε")
	case OpChars:
		w.chars(n.Set, context)
	case OpAlt:
		w.join(n.Subs, "+", bindsAlt, context)
	case OpAnd:
		w.join(n.Subs, "∩", bindsAnd, context)
	case OpConcat:
		w.join(n.Subs, "", bindsConcat, context)
	case OpNot:
		w.grouped(context == bindsAtom, func() {
			w.WriteString("¬")
			w.grouped(true, func() { w.write(n.Subs[0], bindsAlt) })
		})
	case OpRepeat:
		w.repeat(n, context)
	}
}

func (w *textbookWriter) grouped(needsParentheses bool, write func()) {
	if needsParentheses {
		w.WriteByte('(')
		defer w.WriteByte(')')
	}
	write()
}

func (w *textbookWriter) join(subs []*Node, operator string, binding, context int) {
	w.grouped(binding < context, func() {
		for i, sub := range subs {
			if i > 0 {
				w.WriteString(operator)
			}
			w.write(sub, binding)
		}
	})
}

func (w *textbookWriter) repeat(n *Node, context int) {
	sub := n.Subs[0]
	isShort := n.size <= longestWrittenOut
	switch {
	case n.Max == 0:
		w.WriteString("ε")
	case n.IsStar():
		w.postfix(sub, "*", context)
	case n.Min == 0 && n.Max == 1:
		w.write(Alt(sub, Empty()), context)
	case n.Min == 1 && n.Max == 1:
		w.write(sub, context)
	case n.Min == n.Max && isShort:
		w.write(Concat(slices.Repeat([]*Node{sub}, n.Min)...), context)
	case n.Min == n.Max:
		w.postfix(sub, fmt.Sprintf("^{%d}", n.Min), context)
	case n.Min == 1 && n.Max == Unbounded && !isShort:
		w.postfix(sub, "⁺", context)
	case n.Max == Unbounded:
		w.write(Concat(Repeat(sub, n.Min, n.Min), Star(sub)), context)
	case n.Min == 0:
		w.write(Repeat(Alt(sub, Empty()), n.Max, n.Max), context)
	default:
		w.write(Concat(Repeat(sub, n.Min, n.Min), Repeat(sub, 0, n.Max-n.Min)), context)
	}
}

func (w *textbookWriter) postfix(sub *Node, operator string, context int) {
	w.grouped(context == bindsAtom, func() {
		w.write(sub, bindsAtom)
		w.WriteString(operator)
	})
}

// chars writes a set as a union of characters and, where they are too many, of classes.
func (w *textbookWriter) chars(set charset.Set, context int) {
	if r, ok := set.Single(); ok {
		w.character(r)
		return
	}
	switch {
	case len(set) == 0:
		w.WriteString("∅")
	case set.Has(0) && set.Has(unicode.MaxRune):
		w.WriteString(set.Label())
	case len(set) == 1 && isLong(set[0]):
		w.WriteString(set.String())
	default:
		var members []*Node
		for _, r := range set {
			members = append(members, membersOf(r)...)
		}
		w.join(members, "+", bindsAlt, context)
	}
}

func isLong(r charset.Range) bool { return r.Hi-r.Lo >= longestUnion }

func membersOf(r charset.Range) (members []*Node) {
	if isLong(r) {
		return []*Node{Chars(charset.Set{r})}
	}
	for c := range (charset.Set{r}).Characters() {
		members = append(members, Chars(charset.Of(c)))
	}
	return members
}

func (w *textbookWriter) character(r rune) {
	text := string(r)
	completes := func(word string) bool {
		return strings.HasSuffix(word, text) && strings.HasSuffix(w.String(), strings.TrimSuffix(word, text))
	}
	isSign := slices.Contains(slices.Concat(emptyStringSigns, emptySetSigns, alphabetSigns, unionSigns, andSigns, concatSigns, notSigns, starSigns, plusSigns), text)
	isSpecial := isSign || strings.ContainsRune(superscriptDigits+"^, ", r)
	switch {
	case isSpecial && unicode.IsLetter(r): // a backslash before a letter would be an escape
		fmt.Fprintf(w, `\x{%X}`, r)
	case isSpecial:
		w.WriteString(`\` + text)
	case slices.ContainsFunc(emptyStringWords, completes) || slices.ContainsFunc(emptySetWords, completes):
		w.WriteString("·" + text)
	default:
		w.WriteString(charset.Of(r).String())
	}
}
