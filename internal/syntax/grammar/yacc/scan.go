package yacc

import (
	"strings"
	"unicode"

	"github.com/nano/nano/internal/base/diag"
)

type kind uint8

const (
	end       kind = iota // of the file, or of its rules
	name                  // expr, api.pure, an-id
	character             // '+'
	alias                 // "<=", or _("number")
	number
	tag       // <type>
	code      // { ... }, or %?{ ... }
	directive // %token
	prologue  // %{ ... %}
	section   // the first %%
	colon
	bar
	semicolon
)

type token struct {
	kind kind
	text string
	span diag.Span
}

type scanner struct {
	file     *diag.File
	at       int
	sections int
}

// scan splits a file into tokens, up to its second %%. It drops what has no
// bearing on the grammar: comments, [named] references, commas and equals signs.
func scan(file *diag.File) ([]token, error) {
	s := scanner{file: file}
	var tokens []token
	for {
		if err := s.skipBlanks(); err != nil {
			return nil, err
		}
		start := s.at
		kind, err := s.next()
		if err != nil {
			return nil, err
		}
		tokens = append(tokens, token{kind, file.Text[start:s.at], diag.SpanOf(start, s.at)})
		if kind == end {
			return tokens, nil
		}
	}
}

func (s *scanner) rest() string { return s.file.Text[s.at:] }

func (s *scanner) take(prefix string) bool {
	found := strings.HasPrefix(s.rest(), prefix)
	if found {
		s.at += len(prefix)
	}
	return found
}

// through moves past the next closer. The error points at what opened at start.
func (s *scanner) through(closer string, start int) error {
	length := strings.Index(s.rest(), closer)
	if length < 0 {
		return s.unclosed(start)
	}
	s.at += length + len(closer)
	return nil
}

func (s *scanner) unclosed(start int) error {
	return s.file.Errorf(diag.SpanOf(start, start+1), diag.Spec, "this is never closed")
}

func (s *scanner) skipBlanks() (err error) {
	for err == nil && s.at < len(s.file.Text) {
		start := s.at
		switch {
		case s.take("/*"):
			err = s.through("*/", start)
		case s.take("//"), s.take("#line"):
			s.skipLine()
		case s.take("["):
			err = s.through("]", start)
		case strings.IndexByte(" \t\n\f\v,=", s.rest()[0]) >= 0:
			s.at++
		default:
			return nil
		}
	}
	return err
}

func (s *scanner) skipLine() {
	line, _, _ := strings.Cut(s.rest(), "\n")
	s.at += len(line)
}

func (s *scanner) next() (kind, error) {
	start := s.at
	switch {
	case s.rest() == "":
		return end, nil
	case s.take("%%"):
		s.sections++
		if s.sections > 1 {
			return end, nil
		}
		return section, nil
	case s.take("%{"):
		return prologue, s.skipCode("%}", start)
	case s.take("{"), s.take("%?{"):
		return code, s.skipCode("}", start)
	case s.take("<"):
		return tag, s.skipTag(start)
	case s.take(":"):
		return colon, nil
	case s.take("|"):
		return bar, nil
	case s.take(";"):
		return semicolon, nil
	case strings.HasPrefix(s.rest(), `_("`):
		s.at += len("_(")
		if !s.skipQuoted() || !s.take(")") {
			return end, s.unclosed(start)
		}
		return alias, nil
	case s.rest()[0] == '"' || s.rest()[0] == '\'':
		return s.literal()
	}
	return s.word()
}

func (s *scanner) literal() (kind, error) {
	start := s.at
	if !s.skipQuoted() {
		return end, s.unclosed(start)
	}
	if s.file.Text[start] == '"' {
		return alias, nil
	}
	return character, nil
}

func (s *scanner) word() (kind, error) {
	start, found := s.at, name
	if s.take("%") {
		found = directive
	} else if unicode.IsDigit(rune(s.rest()[0])) {
		found = number
	}
	letters := s.at
	for s.at < len(s.file.Text) && isNameByte(s.rest()[0]) {
		s.at++
	}
	if s.at == letters {
		return end, s.file.Errorf(diag.SpanOf(start, start+1), diag.Spec, "this character has no meaning in a yacc grammar")
	}
	return found, nil
}

func isNameByte(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '_' || c == '.' || c == '-'
}

// skipQuoted moves past a string or a character, if it is closed on its line.
func (s *scanner) skipQuoted() bool {
	text := s.rest()
	for i := 1; i < len(text) && text[i] != '\n'; i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			s.at += i + 1
			return true
		}
	}
	return false
}

// skipTag moves past a type such as <std::vector<int>>.
func (s *scanner) skipTag(start int) error {
	for depth := 1; depth > 0; {
		switch {
		case s.rest() == "":
			return s.unclosed(start)
		case s.take("->"):
		case s.take("<"):
			depth++
		case s.take(">"):
			depth--
		default:
			s.at++
		}
	}
	return nil
}

// skipCode moves past C, C++, Java or Go, in whose strings and comments a brace does not count.
func (s *scanner) skipCode(closer string, opened int) (err error) {
	for depth := 0; err == nil; {
		skip := strings.IndexAny(s.rest(), "{}<%/\"'`")
		if skip < 0 {
			return s.unclosed(opened)
		}
		s.at += skip
		switch {
		case (depth <= 0 || closer != "}") && s.take(closer):
			return nil
		case s.take("{"), s.take("<%"):
			depth++
		case s.take("}"), s.take("%>"):
			depth--
		default:
			err = s.skipCodeElement()
		}
	}
	return err
}

// skipCodeElement moves past a comment, a string, or else one byte.
func (s *scanner) skipCodeElement() error {
	start := s.at
	switch {
	case s.take("/*"):
		return s.through("*/", start)
	case s.take("//"):
		s.skipLine()
	case s.take("`"):
		return s.through("`", start)
	case s.rest()[0] != '"' && s.rest()[0] != '\'' || !s.skipQuoted():
		s.at++
	}
	return nil
}
