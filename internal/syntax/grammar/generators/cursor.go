// Package generators reads the grammars of parser generators other than yacc: ML-Yacc, CUP,
// ocamlyacc with Menhir, and ANTLR. It takes their rules, start symbols and precedence, and skips their code.
package generators

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ebnf"
)

// comments says which kinds of comment a notation has.
type comments struct {
	c  bool // /* … */ and //
	ml bool // (* … *), which nest
}

// cursor is a place in a file. Between calls it stands at a token, past any spaces and comments.
// The first error moves it to the end of the file, so that every loop ends.
type cursor struct {
	file     *diag.File
	comments comments
	offset   int
	lastEnd  int // of the token before
	depth    int
	err      error
}

func newCursor(file *diag.File, kinds comments) *cursor {
	c := &cursor{file: file, comments: kinds}
	c.advance(0)
	return c
}

func (c *cursor) rest() string { return c.file.Text[c.offset:] }
func (c *cursor) done() bool   { return c.rest() == "" }

func (c *cursor) fail(at diag.Span, format string, args ...any) {
	if c.err == nil {
		c.err = c.file.Errorf(at, diag.Spec, format, args...)
	}
	c.offset = len(c.file.Text)
}

func (c *cursor) expected(what string) {
	c.fail(diag.SpanOf(c.offset, c.offset+len(c.nextName())), "expected %s", what)
}

func (c *cursor) unclosed(start int) { c.fail(diag.SpanOf(start, start+1), "this is never closed") }

// since covers the tokens from an offset to here.
func (c *cursor) since(start int) diag.Span { return diag.SpanOf(start, max(start, c.lastEnd)) }

// advance moves past a token of some length, and on to the next.
func (c *cursor) advance(length int) {
	c.offset += length
	c.lastEnd = c.offset
	for {
		c.offset = len(c.file.Text) - len(strings.TrimLeftFunc(c.rest(), unicode.IsSpace))
		if !c.skipComment(c.comments) {
			return
		}
	}
}

// sees reports whether one of these comes next. A keyword does not match the start of a longer name.
func (c *cursor) sees(tokens ...string) bool {
	for _, token := range tokens {
		after, found := strings.CutPrefix(c.rest(), token)
		last, _ := utf8.DecodeLastRuneInString(token)
		next, _ := utf8.DecodeRuneInString(after)
		if found && (!isNameRune(last) || !isNameRune(next)) {
			return true
		}
	}
	return false
}

// take moves past the first of these that comes next.
func (c *cursor) take(tokens ...string) bool {
	for _, token := range tokens {
		if c.sees(token) {
			c.advance(len(token))
			return true
		}
	}
	return false
}

func (c *cursor) need(token string) {
	if !c.take(token) {
		c.expected(token)
	}
}

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// nextName gives the name that comes next, if one does. ML's names may have primes.
func (c *cursor) nextName() string {
	after := strings.TrimLeftFunc(c.rest(), isNameRune)
	if c.comments.ml && len(after) < len(c.rest()) {
		after = strings.TrimLeftFunc(after, func(r rune) bool { return r == '\'' || isNameRune(r) })
	}
	return c.rest()[:len(c.rest())-len(after)]
}

func (c *cursor) seesName() bool { return c.nextName() != "" }

// seesNameThen looks past a name for one of these.
func (c *cursor) seesNameThen(tokens ...string) bool {
	ahead := *c
	ahead.advance(len(c.nextName()))
	return c.seesName() && ahead.sees(tokens...)
}

// name reads a name. The error calls it what.
func (c *cursor) name(what string) grammar.Field {
	start, text := c.offset, c.nextName()
	if text == "" {
		c.expected(what)
	}
	c.advance(len(text))
	return grammar.Field{Text: text, Span: c.since(start)}
}

// quoted reads a string that ends on its line, and gives what is between the quotes.
func (c *cursor) quoted() grammar.Field {
	start, length := c.offset, quotedLength(c.rest(), false)
	if length == 0 {
		c.unclosed(start)
		return grammar.Field{}
	}
	c.advance(length)
	return grammar.Field{Text: c.file.Text[start+1 : start+length-1], Quoted: true, Span: c.since(start)}
}

// enter counts a level of nesting, and leave ends it.
func (c *cursor) enter() {
	c.depth++
	if c.depth > ebnf.MaxDepth {
		c.fail(diag.SpanOf(c.offset, c.offset), "this is nested deeper than the limit of %d", ebnf.MaxDepth)
	}
}

func (c *cursor) leave() { c.depth-- }
