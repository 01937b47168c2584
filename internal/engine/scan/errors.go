package scan

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/automata"
)

// longestQuote is how many characters of the source a message repeats.
const longestQuote = 24

func (s *scanner) errorf(span diag.Span, format string, args ...any) {
	s.report(s.file.Errorf(span, diag.Lex, format, args...))
}

func (s *scanner) report(e *diag.Error) {
	if !s.stopped {
		s.errors = append(s.errors, e)
		// One more than is shown, so that the report can say that there are more.
		s.stopped = len(s.errors) > diag.MaxErrors
	}
}

// hasErrorIn reports whether the latest error is inside the token that has just ended.
func (s *scanner) hasErrorIn(token diag.Span) bool {
	return len(s.errors) > 0 && s.errors[len(s.errors)-1].Span.Start >= token.Start
}

func (s *scanner) tooManyTokens(at int) {
	s.errorf(diag.SpanOf(at, at), "the program is longer here than the limit of %d tokens", MaxTokens)
	s.stopped = true
}

func quote(text string) string {
	short := fmt.Sprintf("%.*s", longestQuote, text)
	if short != text {
		text = short + "…"
	}
	return "'" + diag.Printable(strings.ReplaceAll(text, "\n", `\n`)) + "'"
}

// ruleError reports the error of a rule: at the match, or if the rule abandons
// a mode, at the match that opened the mode.
func (s *scanner) ruleError(r *rule, span diag.Span) {
	message := strings.ReplaceAll(r.Error, "{text}", quote(s.spelling(span)))
	if r.Pop {
		opened := s.open[len(s.open)-1]
		if s.closesAbandoned(opened) {
			return
		}
		s.abandoned = opened
		span = opened.span
	}
	s.errorf(span, "%s", message)
}

// closesAbandoned reports whether an opener is more likely the end of the last mode
// that was abandoned, as the closing quote of a string with a line end in it is.
func (s *scanner) closesAbandoned(opened opening) bool {
	abandoned := s.abandoned
	s.abandoned = opening{}
	if abandoned.mode != opened.mode {
		return false
	}
	abandonedLine := s.file.Position(abandoned.span.Start).Line
	return s.file.Position(opened.span.Start).Line == abandonedLine+1
}

// unclosed reports an input that ends inside a mode.
func (s *scanner) unclosed() {
	outer, inner := s.open[0], s.open[len(s.open)-1]
	if s.closesAbandoned(outer) {
		return
	}
	message := cmp.Or(outer.mode.Unclosed, "this "+quote(s.spelling(outer.span))+" is never closed")
	e := s.file.Errorf(outer.span, diag.Lex, "%s", message)
	if inner != outer {
		e = e.Also(inner.span, "nor is this, inside it")
	}
	s.report(e)
}

// unexpected reports the text at an offset where no rule matches, and returns
// the offset at which to go on. One error covers all that no rule matches in a row.
func (s *scanner) unexpected(matcher *Matcher, at int) int {
	text := s.file.Text
	first, width := utf8.DecodeRuneInString(text[at:])
	end := at + width
	if strings.ContainsRune(diag.CurlyQuotes, first) {
		end += quotedLength(text[end:])
	}
	for end < len(text) {
		rule, _ := matcher.Longest(end)
		if rule != automata.Reject {
			break
		}
		_, width = utf8.DecodeRuneInString(text[end:])
		end += width
	}
	s.errorf(diag.SpanOf(at, end), "%s", describe(first))
	return end
}

// quotedLength measures what follows a curly quote up to its partner on the
// same line, if it has one. That was meant as a string, and not as tokens.
func quotedLength(rest string) int {
	i := strings.IndexAny(rest, "“”\"\n")
	if i < 0 {
		i = len(rest)
	}
	if i == len(rest) || rest[i] == '\n' {
		i = strings.IndexAny(rest[:i], diag.CurlyQuotes) // no double quote on this line: a single one will do
	}
	if i < 0 {
		return 0
	}
	_, width := utf8.DecodeRuneInString(rest[i:])
	return i + width
}

// describe names a character that no rule matches. Those that come of pasting
// from slides or web pages look like ASCII or like nothing, so it says what they are.
func describe(r rune) string {
	switch {
	case strings.ContainsRune(diag.CurlyQuotes, r):
		return fmt.Sprintf("%c is a curly quote, as word processors make; type a straight one", r)
	case strings.ContainsRune(diag.NoBreakSpaces, r):
		return fmt.Sprintf("this is a no-break space (%U); type a plain space", r)
	case r > unicode.MaxASCII && unicode.Is(unicode.Zs, r):
		return fmt.Sprintf("this is a typographic space (%U); type a plain space", r)
	case strings.ContainsRune(diag.TypographicDashes, r):
		return fmt.Sprintf("%c is a typographic dash (%U); type a plain -", r, r)
	case unicode.Is(unicode.Cf, r):
		return fmt.Sprintf("there is an invisible character (%U) here; delete it", r)
	case r == '\n':
		return "unexpected end of line"
	case !unicode.IsPrint(r):
		return fmt.Sprintf("unexpected character %U", r)
	case r > unicode.MaxASCII:
		return fmt.Sprintf("unexpected character '%c' (%U)", r, r)
	}
	return fmt.Sprintf("unexpected character '%c'", r)
}
