package sexpr

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// MaxDepth is how deeply terms may nest.
const MaxDepth = 1_000_000

// Error is a mistake at some bytes of the parsed text.
type Error struct {
	Start, End int
	Message    string
}

func (e *Error) Error() string { return e.Message }

// Errorf makes an error at a term.
func (t *Term) Errorf(format string, args ...any) *Error {
	return &Error{t.Start, t.End, fmt.Sprintf(format, args...)}
}

// In places the error in the spec that held the text.
func (e *Error) In(text spec.Text) *diag.Error { return text.ErrorAt(e.Start, e.End, "%s", e.Message) }

// ParseSpec parses the one term that a spec's text holds.
func ParseSpec(text spec.Text) (*Term, error) {
	t, err := Parse(text.Value, 0)
	if err != nil {
		return nil, err.In(text)
	}
	return t, nil
}

// Parse reads the one term that text holds from an offset on. A semicolon
// starts a comment. An @ starts a line's margin, which lists a position for
// each form opened on that line; forms that it leaves out share the one before.
func Parse(text string, from int) (*Term, *Error) {
	p := &parser{text: text, at: from}
	t, err := p.term(0)
	if err != nil {
		return nil, err
	}
	if err := p.skip(); err != nil {
		return nil, err
	}
	if p.at < len(text) {
		return nil, p.errorf(p.at, "unexpected %q after the end", p.rest()[0])
	}
	p.endLine()
	return t, nil
}

type parser struct {
	text string
	at   int
	line []*Term       // forms opened on this line that have no position yet
	last diag.Position // the latest position of a margin
}

func (p *parser) rest() string { return p.text[p.at:] }

func (p *parser) errorf(start int, format string, args ...any) *Error {
	return &Error{start, max(start+1, p.at), fmt.Sprintf(format, args...)}
}

func (p *parser) term(depth int) (*Term, *Error) {
	if err := p.skip(); err != nil {
		return nil, err
	}
	t := &Term{Start: p.at}
	var err *Error
	rest := p.rest()
	switch {
	case rest == "":
		err = p.errorf(p.at, "expected a term, but the text ends")
	case depth > MaxDepth:
		err = p.errorf(p.at, "this nests deeper than the limit of %d", MaxDepth)
	case rest[0] == '(':
		p.at++
		p.line = append(p.line, t)
		t.Text = p.word()
		if t.Text == "" {
			return nil, p.errorf(t.Start, "a form starts with its name, as in (add a b); a list is written [a b]")
		}
		err = p.items(t, ')', depth)
	case rest[0] == '[':
		p.at++
		t.Kind = List
		err = p.items(t, ']', depth)
	case rest[0] == '"':
		t.Kind = Text
		t.Text, err = p.quoted()
	case rest[0] == '{':
		err = p.computed(t)
	case rest[0] == ':':
		err = p.name(t)
	case endsWord(rest[0]):
		err = p.errorf(p.at, "unexpected %q", rest[0])
	case startsNumber(rest):
		err = p.number(t)
	default:
		word := p.word()
		if strings.HasPrefix(p.rest(), "@(") || strings.HasPrefix(p.rest(), "@[") {
			return p.aliased(word, depth)
		}
		if word == "" {
			return nil, p.errorf(p.at, "... must follow its term with no space")
		}
		t.Kind = Word
		t.Text, t.Int = SplitName(word)
		if value, ok := NonFinite(word); ok {
			t.Kind, t.Text, t.Float = Float, "", value
		}
	}
	t.End = p.at
	t.Splice = strings.HasPrefix(p.rest(), "...")
	if t.Splice {
		p.at += len("...")
	}
	return t, err
}

// aliased reads what follows the x of x@(const k).
func (p *parser) aliased(alias string, depth int) (*Term, *Error) {
	p.at++
	t, err := p.term(depth + 1)
	if err != nil {
		return nil, err
	}
	t.Alias = alias
	return t, nil
}

func (p *parser) items(t *Term, closer byte, depth int) *Error {
	for {
		if err := p.skip(); err != nil {
			return err
		}
		rest := p.rest()
		switch {
		case rest == "":
			return &Error{t.Start, t.Start + 1, fmt.Sprintf("this %c is never closed", p.text[t.Start])}
		case rest[0] == closer:
			p.at++
			return nil
		case rest[0] == ')' || rest[0] == ']':
			return p.errorf(p.at, "expected %c, but found %c", closer, rest[0])
		}
		item, err := p.term(depth + 1)
		if err != nil {
			return err
		}
		t.Items = append(t.Items, item)
	}
}

func endsWord(c byte) bool { return c <= ' ' || c == 0x7f || strings.IndexByte(`()[]{}";@`, c) >= 0 }

func startsNumber(text string) bool {
	text = strings.TrimPrefix(text, "-")
	return text != "" && '0' <= text[0] && text[0] <= '9'
}

func (p *parser) word() string {
	start := p.at
	for p.at < len(p.text) && !endsWord(p.text[p.at]) && !strings.HasPrefix(p.rest(), "...") {
		p.at++
	}
	return p.text[start:p.at]
}

func (p *parser) number(t *Term) *Error {
	word := p.word()
	if strings.ContainsAny(word, ".eEpP") {
		return p.float(t, word)
	}
	value, err := strconv.ParseInt(word, 10, 32)
	if err != nil {
		return p.errorf(t.Start, "%s is not a decimal integer from %d to %d", word, math.MinInt32, math.MaxInt32)
	}
	t.Kind, t.Int = Int, int32(value)
	return nil
}

func (p *parser) float(t *Term, word string) *Error {
	value, err := ParseFloat(word, 64)
	if err != nil {
		return p.errorf(t.Start, "%s is neither a decimal integer nor a float that a double can hold", word)
	}
	t.Kind, t.Float = Float, value
	return nil
}

func (p *parser) name(t *Term) (err *Error) {
	p.at++
	t.Kind = Name
	if !strings.HasPrefix(p.rest(), `"`) {
		t.Text, t.Int = SplitName(p.word())
		if t.Text == "" {
			return p.errorf(t.Start, "expected a name after the colon")
		}
		return nil
	}
	t.Text, err = p.quoted()
	if err != nil {
		return err
	}
	suffix := p.word()
	_, t.Int = SplitName("_" + suffix)
	if suffix != "" && t.Int == 0 {
		return p.errorf(t.Start, "only a dot and a number may follow a quoted name")
	}
	return nil
}

func (p *parser) computed(t *Term) *Error {
	length := strings.IndexByte(p.rest(), '}')
	if length < 0 {
		return p.errorf(p.at, "this { is never closed")
	}
	t.Kind, t.Text = Computed, p.rest()[1:length]
	p.at += length + 1
	return nil
}

func (p *parser) quoted() (string, *Error) {
	start := p.at
	var out []byte
	p.at++
	for p.at < len(p.text) && p.text[p.at] != '\n' {
		c := p.text[p.at]
		switch c {
		case '"':
			p.at++
			return string(out), nil
		case '\\':
			value, _, tail, err := strconv.UnquoteChar(p.rest(), '"')
			if err != nil || strings.IndexByte(`nt"\x`, p.text[p.at+1]) < 0 {
				return "", p.errorf(p.at, `unknown escape; the escapes are \n, \t, \", \\ and \xHH`)
			}
			out = append(out, byte(value))
			p.at = len(p.text) - len(tail)
		default:
			out = append(out, c)
			p.at++
		}
	}
	return "", p.errorf(start, "this text has no closing quote on its line")
}

// skip passes over white space, comments and margins.
func (p *parser) skip() *Error {
	for p.at < len(p.text) {
		switch p.text[p.at] {
		case '\n':
			p.endLine()
			p.at++
		case ' ', '\t', '\f':
			p.at++
		case ';':
			comment, _, _ := strings.Cut(p.rest(), "\n")
			p.at += len(comment)
		case '@':
			if err := p.margin(); err != nil {
				return err
			}
		default:
			return nil
		}
	}
	return nil
}

func (p *parser) margin() *Error {
	p.at++
	for p.at < len(p.text) && p.text[p.at] != '\n' && p.text[p.at] != ';' {
		if p.text[p.at] == ' ' || p.text[p.at] == '\t' {
			p.at++
			continue
		}
		start := p.at
		position, ok := ParsePosition(p.word())
		if !ok {
			return p.errorf(start, "after @ a line holds only positions, each LINE:COL")
		}
		p.last = position
		if len(p.line) > 0 {
			p.line[0].At = position
			p.line = p.line[1:]
		}
	}
	return nil
}

func (p *parser) endLine() {
	for _, form := range p.line {
		form.At = p.last
	}
	p.line = p.line[:0]
}

// ParsePosition reads LINE:COL.
func ParsePosition(text string) (diag.Position, bool) {
	first, second, _ := strings.Cut(text, ":")
	line, lineErr := strconv.ParseInt(first, 10, 32)
	column, columnErr := strconv.ParseInt(second, 10, 32)
	return diag.Position{Line: int(line), Column: int(column)}, lineErr == nil && columnErr == nil && line > 0 && column > 0
}
