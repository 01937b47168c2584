package regexlab

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/diagram"
	"github.com/nano/nano/internal/syntax/regex"
)

// addTransition adds what JFLAP lets a transition read: nothing, a range such
// as [0-9], or a string, which here takes a state between each two characters.
func (b *diagramBuilder) addTransition(from, read, to string) {
	if read == "" || isJFLAPRange(read) {
		b.addEdge(from, cmp.Or(read, diagram.Epsilon), to)
		return
	}
	chars := []rune(read)
	for i, r := range chars {
		next := to
		if i < len(chars)-1 {
			next = b.unusedName(to)
		}
		b.addEdge(from, charset.Of(r).Label(), next)
		from = next
	}
}

func isJFLAPRange(read string) bool {
	chars := []rune(read)
	if len(chars) != len("[0-9]") || chars[0] != '[' || chars[2] != '-' {
		return false
	}
	_, err := regex.ParseLabel(read)
	return err == nil
}

// doubtAboutLabel words the warning for a label that JFLAP reads otherwise than it was probably meant, or gives "".
func doubtAboutLabel(read string) string {
	chars := []rune(read)
	const emptyStringSigns = "εϵɛλΛ"
	switch {
	case len(chars) == 1 && strings.Contains(emptyStringSigns, read):
		return fmt.Sprintf("as in JFLAP, the label %s is a character to read; for the empty string, leave the label blank", read)
	case len(chars) < 2 || isJFLAPRange(read):
		return ""
	}
	// An operator at an end is more likely part of a token, such as ++ or -1.
	inside := string(chars[1 : len(chars)-1])
	isListOrRange := strings.ContainsAny(inside, ",;|+/-–…∪") || strings.Contains(inside, "..")
	isClass := inside != "" && chars[0] == '[' && chars[len(chars)-1] == ']'
	hasStrayMark := strings.ContainsFunc(read, unicode.IsSpace) || strings.ContainsAny(read, ","+emptyStringSigns)
	if isListOrRange || isClass || hasStrayMark {
		return fmt.Sprintf("as in JFLAP, the label %.40q is one string of %d characters, and not a choice; "+
			"draw a transition for each character, or write a range as [0-9]", read, len(chars))
	}
	return ""
}

// labelSpan finds what a transition reads, or else gives the transition's own place.
func (e jflapElement) labelSpan(file *diag.File) diag.Span {
	body, _, _ := strings.Cut(file.Text[e.span.End:], "</transition>")
	before, _, found := strings.Cut(body, ">"+e.Read+"</")
	if !found {
		return e.span
	}
	start := int(e.span.End) + len(before) + len(">")
	return diag.SpanOf(start, start+len(e.Read))
}
