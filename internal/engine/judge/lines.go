package judge

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
)

// line is one premise or conclusion, as its words and terms. A symbol such as |- or : counts as a word.
type line []*sexpr.Term

const turnstile = "|-"

// maxNesting is how deeply a term of a rule may nest.
const maxNesting = 200

// readLines splits a rule's text. A # starts a comment, and a line that is indented continues the one before.
func readLines(text spec.Text) ([]line, error) {
	var lines []line
	source := text.Value
	for at := 0; at < len(source); {
		rest := source[at:]
		switch rest[0] {
		case ' ', '\t', '\n':
			at++
		case '#':
			comment, _, _ := strings.Cut(rest, "\n")
			at += len(comment)
		default:
			item, next, err := readItem(source, at)
			if err != nil {
				return nil, err.In(text)
			}
			if len(lines) == 0 || source[at-1] == '\n' {
				lines = append(lines, make(line, 0, 8))
			}
			lines[len(lines)-1] = append(lines[len(lines)-1], item)
			at = next
		}
	}
	return lines, nil
}

// readItem reads a word, a punctuation mark or a term.
func readItem(source string, at int) (item *sexpr.Term, next int, err *sexpr.Error) {
	rest := source[at:]
	length := strings.IndexFunc(rest, endsWord)
	if length < 0 {
		length = len(rest)
	}
	if rest[0] == ',' || rest[0] == ';' {
		length = 1
	}
	word := rest[:length]
	if word == "" || startsAtom(word) || strings.HasPrefix(rest[length:], "@") {
		return sexpr.ParseNext(source, at)
	}
	if word == "⊢" {
		word = turnstile
	}
	word, isRepeated := strings.CutSuffix(word, "...")
	return &sexpr.Term{Kind: sexpr.Word, Text: word, Splice: isRepeated, Start: at, End: at + length}, at + length, nil
}

// startsAtom is true of a number or a :name, but not of a symbol such as :, := or ->.
func startsAtom(word string) bool {
	if name, ok := strings.CutPrefix(word, ":"); ok {
		return isVariable(name)
	}
	if _, isFloat := sexpr.NonFinite(word); isFloat {
		return true
	}
	digits := strings.TrimPrefix(word, "-")
	return digits != "" && '0' <= digits[0] && digits[0] <= '9'
}

func endsWord(c rune) bool {
	switch c {
	case ' ', '\t', '\n', ',', ';', '(', ')', '[', ']', '{', '}', '"', '@':
		return true
	}
	return false
}

// isUnseen is true of a character such as a no-break space, which would make two variables of what looks like one.
func isUnseen(c rune) bool { return unicode.IsSpace(c) || unicode.Is(unicode.Cf, c) }

func isVariable(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return first == '_' || unicode.IsLetter(first)
}

// is tells whether the line has a certain word at an index.
func (l line) is(i int, word string) bool {
	return i < len(l) && l[i].Kind == sexpr.Word && l[i].Text == word
}

func (l line) isText(i int) bool { return i < len(l) && l[i].Kind == sexpr.Text }

// startsWithBar is true of the dashes between the premises and the conclusion.
func (l line) startsWithBar() bool { return isBar(l[0]) || len(l) == 1 && isDashes(l[0]) }

// isBar wants three dashes, since fewer may be a symbol of a notation.
func isBar(t *sexpr.Term) bool { return isDashes(t) && utf8.RuneCountInString(t.Text) >= 3 }

func isDashes(t *sexpr.Term) bool {
	return t.Kind == sexpr.Word && t.Text != "" && strings.Trim(t.Text, "-─") == ""
}

// joinsSymbol is true of a word such as e: or S|-, in which a variable runs into a symbol.
func joinsSymbol(t *sexpr.Term) bool {
	hasLetter := strings.ContainsFunc(t.Text, unicode.IsLetter)
	return t.Kind == sexpr.Word && hasLetter && strings.ContainsAny(t.Text, ":|⊢~=")
}

// isMistakenBar is true of a line that is drawn with something else, such as a word processor's dashes.
func (l line) isMistakenBar() bool {
	return len(l) == 1 && l[0].Kind == sexpr.Word && !l.startsWithBar() && strings.Trim(l[0].Text, "-─–—―━_=") == ""
}

// index finds the first of some words, or gives the line's length.
func (l line) index(words ...string) int {
	for i := range l {
		for _, word := range words {
			if l.is(i, word) {
				return i
			}
		}
	}
	return len(l)
}

// in gives the part of a rule's text that the line covers. The line is not empty.
func (l line) in(text spec.Text) spec.Text { return text.Slice(l[0].Start, l[len(l)-1].End) }
