package flex

import (
	"strings"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
)

const (
	blanks    = " \t"
	digits    = "0123456789"
	letters   = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_"
	wordChars = letters + digits
	nameChars = wordChars + "-"
)

// A cursor reads the part of a file from pos up to end.
type cursor struct {
	file     *diag.File
	pos, end int
}

func (c *cursor) rest() string { return c.file.Text[c.pos:c.end] }

func (c *cursor) since(start int) string { return c.file.Text[start:c.pos] }

func (c *cursor) done() bool { return c.pos == c.end }

func (c *cursor) sees(prefix string) bool { return strings.HasPrefix(c.rest(), prefix) }

func (c *cursor) seesOneOf(chars string) bool {
	return !c.done() && strings.IndexByte(chars, c.file.Text[c.pos]) >= 0
}

func (c *cursor) atLineEnd() bool { return c.done() || c.sees("\n") }

func (c *cursor) accept(prefix string) bool {
	if !c.sees(prefix) {
		return false
	}
	c.pos += len(prefix)
	return true
}

func (c *cursor) next() rune {
	r, width := utf8.DecodeRuneInString(c.rest())
	c.pos += width
	return r
}

// take reads as many of chars as there are.
func (c *cursor) take(chars string) string { return c.takeUpTo(c.end, chars) }

func (c *cursor) takeUpTo(most int, chars string) string {
	start := c.pos
	for c.pos-start < most && c.seesOneOf(chars) {
		c.pos++
	}
	return c.since(start)
}

// takeLine reads up to the end of the line.
func (c *cursor) takeLine() string {
	line, _, _ := strings.Cut(c.rest(), "\n")
	c.pos += len(line)
	return line
}

// skipPast reads up to and including closer, of something that was opened at start.
func (c *cursor) skipPast(closer string, start int) *diag.Error {
	length := strings.Index(c.rest(), closer)
	if length < 0 {
		return c.errorf(start, "this is never closed by %s", strings.TrimSpace(closer))
	}
	c.pos += length + len(closer)
	return nil
}

// errorf makes an error that reaches from start to the current position.
func (c *cursor) errorf(start int, format string, args ...any) *diag.Error {
	return c.file.Errorf(diag.SpanOf(start, c.pos), diag.Spec, format, args...)
}
