package grammar

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/nano/nano/internal/base/diag"
)

// Field is one word of a line in the plain notation.
type Field struct {
	Text   string
	Quoted bool // so it is a name, whatever it looks like
	Span   diag.Span
}

// Is reports whether the field is one of these pieces of notation.
func (f Field) Is(notation ...string) bool { return !f.Quoted && slices.Contains(notation, f.Text) }

// IsDirective reports whether the field is a word such as %start.
func (f Field) IsDirective() bool {
	return !f.Quoted && len(f.Text) > 1 && f.Text[0] == '%' && unicode.IsLetter(rune(f.Text[1]))
}

func (f Field) isArrow() bool { return f.Is("->", "→", "::=") }
func (f Field) isEmpty() bool { return f.Is("ε", "ϵ", "%empty") }

// isNotation reports whether a word has a meaning of its own, and must be quoted to be a name.
func isNotation(word string) bool {
	f := Field{Text: word}
	return f.isArrow() || f.isEmpty() || f.Is("|", "=>") || f.IsDirective()
}

// Lines splits part of a file into lines of fields, leaving out blank lines and
// comments, which start with # or ;. What follows => on a line is one field.
func Lines(file *diag.File, from, to int) ([][]Field, error) {
	var lines [][]Field
	for line := range strings.Lines(file.Text[from:to]) {
		text := strings.TrimSpace(line)
		if text != "" && text[0] != '#' && text[0] != ';' {
			fields, err := splitLine(file, from, from+len(strings.TrimRightFunc(line, unicode.IsSpace)))
			if err != nil {
				return nil, err
			}
			lines = append(lines, fields)
		}
		from += len(line)
	}
	return lines, nil
}

func splitLine(file *diag.File, at, end int) ([]Field, error) {
	var fields []Field
	for at < end {
		rest := strings.TrimLeftFunc(file.Text[at:end], unicode.IsSpace)
		at = end - len(rest)
		length := strings.IndexFunc(rest, unicode.IsSpace)
		if length < 0 {
			length = len(rest)
		}
		field := Field{Text: rest[:length]}
		switch {
		case len(fields) > 0 && fields[0].Is("%rule") && fields[len(fields)-1].Is("=>"):
			field, length = Field{Text: rest, Quoted: true}, len(rest)
		case rest[0] == '"' && length > 1:
			quoted, err := strconv.QuotedPrefix(rest)
			if err != nil {
				return nil, file.Errorf(diag.SpanOf(at, end), diag.Spec, "this quoted name is not closed, or has an unknown escape")
			}
			field.Text, _ = strconv.Unquote(quoted)
			field.Quoted, length = true, len(quoted)
		case length > 2 && rest[0] == '\'' && rest[length-1] == '\'':
			field = Field{Text: rest[1 : length-1], Quoted: true}
		}
		field.Span = diag.SpanOf(at, at+length)
		fields = append(fields, field)
		at = at + length
	}
	return fields, nil
}

// SpanOfFields covers some fields of one line.
func SpanOfFields(fields []Field) diag.Span {
	return diag.Span{Start: fields[0].Span.Start, End: fields[len(fields)-1].Span.End}
}

// Texts returns the text of each field.
func Texts(fields []Field) []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Text
	}
	return names
}
