package generators

import (
	"strings"
	"unicode/utf8"
)

// maxCharacter is the length of the longest character literal, such as '\u00e9', in bytes.
const maxCharacter = 10

// skipComment moves past a comment of these kinds, if one starts here.
func (c *cursor) skipComment(kinds comments) bool {
	rest := c.rest()
	switch {
	case kinds.c && strings.HasPrefix(rest, "//"):
		line, _, _ := strings.Cut(rest, "\n")
		c.offset += len(line)
	case kinds.c && strings.HasPrefix(rest, "/*"):
		c.skipThrough("/*", "*/")
	case kinds.ml && strings.HasPrefix(rest, "(*"):
		c.skipNestedComment()
	default:
		return false
	}
	return true
}

// skipThrough moves past an opener and the first closer after it.
func (c *cursor) skipThrough(opener, closer string) {
	length := strings.Index(c.rest()[len(opener):], closer)
	if length < 0 {
		c.unclosed(c.offset)
		return
	}
	c.offset += len(opener) + length + len(closer)
}

func (c *cursor) skipNestedComment() {
	start, depth := c.offset, 0
	for !c.done() {
		switch {
		case strings.HasPrefix(c.rest(), "(*"):
			depth++
			c.offset += len("(*")
		case strings.HasPrefix(c.rest(), "*)"):
			depth--
			c.offset += len("*)")
		default:
			c.offset++
		}
		if depth == 0 {
			return
		}
	}
	c.unclosed(start)
}

// code moves past the host language's code in brackets. Those in its strings and comments do not count.
func (c *cursor) code(opener, closer string) {
	start, depth := c.offset, 0
	for !c.done() {
		switch {
		case strings.HasPrefix(c.rest(), closer):
			depth--
			c.offset += len(closer)
		case strings.HasPrefix(c.rest(), "(*") && c.comments.ml && depth > 0:
			c.skipNestedComment()
		case strings.HasPrefix(c.rest(), opener):
			depth++
			c.offset += len(opener)
		default:
			c.skipCodeElement()
		}
		if depth == 0 {
			c.advance(0)
			return
		}
	}
	c.unclosed(start)
}

// skipCodeElement moves past a comment, a string, a character or a name of the host language, or else one byte.
func (c *cursor) skipCodeElement() {
	isML := c.comments.ml
	if c.skipComment(comments{c: !isML, ml: isML}) {
		return
	}
	length := len(c.nextName()) // whole, since the prime of x' starts no character
	rest := c.rest()
	switch {
	case rest[0] == '\'' && isML:
		length = characterLength(rest)
	case rest[0] == '"' || rest[0] == '\'':
		length = quotedLength(rest, isML)
	}
	c.offset += max(length, 1)
}

// quotedLength measures the string that a text starts with, or gives 0 if it is not closed.
func quotedLength(text string, spansLines bool) int {
	for i := 1; i < len(text) && (spansLines || text[i] != '\n'); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i + 1
		}
	}
	return 0
}

// characterLength measures '}' or '\n', and gives 0 for the type variable 'a.
func characterLength(text string) int {
	length := quotedLength(text[:min(len(text), maxCharacter)], false)
	if utf8.RuneCountInString(text[:length]) == len("'x'") || strings.HasPrefix(text, `'\`) {
		return length
	}
	return 0
}

// angles moves past a type such as <Map<K, V>> or <int -> [> `A]>.
func (c *cursor) angles() {
	start, depth := c.offset, 0
	for !c.done() {
		rest := c.rest()
		switch {
		case strings.HasPrefix(rest, "->"), strings.HasPrefix(rest, "[>"), strings.HasPrefix(rest, "[<"):
			c.offset++
		case rest[0] == '<':
			depth++
		case rest[0] == '>':
			depth--
		}
		c.offset++
		if depth == 0 {
			c.advance(0)
			return
		}
	}
	c.unclosed(start)
}
