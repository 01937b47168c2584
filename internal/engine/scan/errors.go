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

func quote(text string) string {
	if short := fmt.Sprintf("%.*s", longestQuote, text); short != text {
		text = short + "…"
	}
	return "'" + diag.Printable(strings.ReplaceAll(text, "\n", `\n`)) + "'"
}

// ruleError reports the error of a rule: at the match, or if the rule gives a
// mode up, at the match that opened the mode.
func (s *scanner) ruleError(r *rule, span diag.Span) {
	message := strings.ReplaceAll(r.Error, "{text}", quote(s.spelling(span)))
	if r.Pop {
		opened := s.open[len(s.open)-1]
		if s.closesBroken(opened) {
			return
		}
		s.broken, span = opened, opened.span
	}
	s.errorf(span, "%s", message)
}

// closesBroken reports whether an opener is more likely the end of the last
// mode that was given up, as the closing quote of a string with a line end in it is.
func (s *scanner) closesBroken(opened opening) bool {
	broken := s.broken
	s.broken = opening{}
	return broken.mode == opened.mode && s.file.Position(opened.span.Start).Line == s.file.Position(broken.span.Start).Line+1
}

// unclosed reports an input that ends inside a mode.
func (s *scanner) unclosed() {
	outer, inner := s.open[0], s.open[len(s.open)-1]
	if s.closesBroken(outer) {
		return
	}
	e := s.file.Errorf(outer.span, diag.Lex, "%s", cmp.Or(outer.mode.Unclosed, "this "+quote(s.spelling(outer.span))+" is never closed"))
	if inner != outer {
		e = e.Also(inner.span, "nor is this, inside it")
	}
	s.report(e)
}

const curlyQuotes = "“”„‘’"

// unexpected reports the text at an offset where no rule matches, and returns
// the offset at which to go on. One error covers all that no rule matches in a row.
func (s *scanner) unexpected(matcher *Matcher, at int) int {
	text := s.file.Text
	first, width := utf8.DecodeRuneInString(text[at:])
	end := at + width
	if strings.ContainsRune(curlyQuotes, first) {
		end += quotedLength(text[end:])
	}
	for end < len(text) {
		if rule, _ := matcher.Longest(end); rule != automata.Reject {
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
		if i = strings.IndexAny(rest[:i], curlyQuotes); i < 0 {
			return 0
		}
	}
	_, width := utf8.DecodeRuneInString(rest[i:])
	return i + width
}

// describe names a character that no rule matches. Those that come of pasting
// from slides or web pages look like ASCII or like nothing, so it says what they are.
func describe(r rune) string {
	switch {
	case strings.ContainsRune(curlyQuotes, r):
		return fmt.Sprintf("%c is a curly quote, as word processors make; type a straight one", r)
	case strings.ContainsRune("\u00a0\u2007\u202f", r):
		return fmt.Sprintf("this is a no-break space (%U); type a plain space", r)
	case r > unicode.MaxASCII && unicode.Is(unicode.Zs, r):
		return fmt.Sprintf("this is a typographic space (%U); type a plain space", r)
	case strings.ContainsRune("‐‑‒–—−", r):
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
