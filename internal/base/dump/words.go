package dump

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
)

// Word writes text so that Line.Word reads it back: bare if it can be, or else in quotes.
func Word(text string) string {
	odd := func(r rune) bool { return r == ' ' || r == '"' || r == utf8.RuneError || !unicode.IsPrint(r) }
	if text == "" || strings.ContainsFunc(text, odd) {
		return strconv.Quote(text)
	}
	return text
}

// Line reads one line of a text dump, word by word. After a mistake it gives
// only empty words, so the caller need ask for the error only at the End.
type Line struct {
	// Rest is what has not been read, without leading blanks.
	Rest string
	// Last is the place of what was read last.
	Last diag.Span

	file *diag.File
	end  int
	err  error
}

// NewLine starts on a trimmed line that stands at an offset of file.
func NewLine(file *diag.File, offset int, text string) *Line {
	return &Line{Rest: text, file: file, end: offset + len(text)}
}

// Take reads the next n bytes.
func (l *Line) Take(n int) string {
	start, text := l.end-len(l.Rest), l.Rest[:n]
	l.Last, l.Rest = diag.SpanOf(start, start+n), strings.TrimLeft(l.Rest[n:], " \t")
	return text
}

// Word reads a bare or a quoted word. what says what is expected there.
func (l *Line) Word(what string) string {
	if strings.HasPrefix(l.Rest, `"`) {
		quoted, err := strconv.QuotedPrefix(l.Rest)
		if err != nil {
			l.Take(len(l.Rest))
			l.Failf("this text has no closing quote, or a bad escape")
			return ""
		}
		text, _ := strconv.Unquote(l.Take(len(quoted)))
		return text
	}
	length := strings.IndexAny(l.Rest, " \t")
	if length < 0 {
		length = len(l.Rest)
	}
	word := l.Take(length)
	if word == "" {
		l.Failf("expected %s", what)
	}
	return word
}

// Accept reads the given bare word if it comes next.
func (l *Line) Accept(word string) bool {
	after, found := strings.CutPrefix(l.Rest, word)
	endsThere := after == "" || after[0] == ' ' || after[0] == '\t'
	if !found || !endsThere {
		return false
	}
	l.Take(len(word))
	return true
}

// Failf records a mistake in what was read last, unless there has been one already.
func (l *Line) Failf(format string, args ...any) {
	if l.err == nil {
		l.err = l.file.Errorf(l.Last, diag.Dump, format, args...)
	}
	l.Rest = ""
}

// End gives the line's first mistake. Text that was left unread is one.
func (l *Line) End() error {
	if l.Rest != "" {
		l.Take(len(l.Rest))
		l.Failf("expected the end of the line")
	}
	return l.err
}
