// Package sexpr reads the s-expression syntax that dumps, patterns, results
// and grammar actions share. It gives them no meaning.
package sexpr

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
)

// Kind says which piece of syntax a Term is.
type Kind uint8

// The kinds, each with an example.
const (
	Form     Kind = iota // (add a b)
	List                 // [a b]
	Int                  // -12
	Text                 // "two\nlines"
	Word                 // x, $1, try.5: a variable in a rule, and a name in a dump
	Name                 // :x or :"odd name": a name wherever it stands
	Computed             // {a + b}
	Float                // -1.5, 0x1p-3, +inf.0
)

// Term is one s-expression.
type Term struct {
	Kind   Kind
	Splice bool  // followed by ...
	Int    int32 // an Int's value, or the number after the dot of a Word or Name
	Float  float64
	// Text is a Form's head, a Text's bytes, a Word or Name up to its number, or a Computed's formula.
	Text       string
	Alias      string // x, in x@(const k)
	Items      []*Term
	Start, End int
	// At is the source position that the line's margin gives a Form, or zero.
	At diag.Position
}

// Walk visits t and every term in it, parents first.
func (t *Term) Walk(visit func(*Term)) {
	visit(t)
	for _, item := range t.Items {
		item.Walk(visit)
	}
}

// String writes the term on one line, so that Parse reads it back.
func (t *Term) String() string {
	items := make([]string, len(t.Items))
	for i, item := range t.Items {
		items[i] = item.String()
	}
	var text string
	switch t.Kind {
	case Form:
		text = "(" + strings.Join(append([]string{t.Text}, items...), " ") + ")"
	case List:
		text = "[" + strings.Join(items, " ") + "]"
	case Int:
		text = strconv.Itoa(int(t.Int))
	case Float:
		text = FormatFloat(t.Float)
	case Text:
		text = string(AppendText(nil, t.Text))
	case Word:
		text = string(AppendName(nil, t.Text, t.Int))
	case Name:
		text = ":" + strings.TrimPrefix(string(AppendName(nil, t.Text, t.Int)), ":")
	case Computed:
		text = "{" + t.Text + "}"
	}
	if t.Alias != "" {
		text = t.Alias + "@" + text
	}
	if t.Splice {
		text += "..."
	}
	return text
}

// AppendName writes a name and, unless it is 0, its number. It quotes a name that would not read back as a Word.
func AppendName(out []byte, text string, number int32) []byte {
	if isPlain(text) {
		out = append(out, text...)
	} else {
		out = AppendText(append(out, ':'), text)
	}
	if number != 0 {
		out = strconv.AppendInt(append(out, '.'), int64(number), 10)
	}
	return out
}

func isPlain(text string) bool {
	_, isFloat := NonFinite(text)
	looksLikeSplice := strings.Contains(text, "...") || strings.HasSuffix(text, ".")
	if text == "" || isFloat || text[0] == ':' || startsNumber(text) || looksLikeSplice {
		return false
	}
	for _, r := range text {
		delimiter := r < utf8.RuneSelf && endsWord(byte(r))
		unprintable := r == utf8.RuneError || r > '~' && !unicode.IsPrint(r)
		if delimiter || unprintable {
			return false
		}
	}
	_, number := SplitName(text)
	return number == 0
}

// SplitName parts try.5 into try and 5.
func SplitName(word string) (text string, number int32) {
	dot := strings.LastIndexByte(word, '.')
	suffix := word[dot+1:]
	numbered := dot > 0 && suffix != "" && '1' <= suffix[0] && suffix[0] <= '9'
	if !numbered {
		return word, 0
	}
	n, err := strconv.ParseInt(suffix, 10, 32)
	if err != nil {
		return word, 0
	}
	return word[:dot], int32(n)
}

// AppendText writes bytes in quotes, with \n, \t, \", \\ and \xHH for those that need them.
func AppendText(out []byte, text string) []byte {
	out = append(out, '"')
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '\n':
			out = append(out, `\n`...)
		case r == '\t':
			out = append(out, `\t`...)
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r != utf8.RuneError && unicode.IsPrint(r):
			out = append(out, text[:size]...)
		default:
			for _, c := range []byte(text[:size]) {
				out = fmt.Appendf(out, `\x%02x`, c)
			}
		}
		text = text[size:]
	}
	return append(out, '"')
}
