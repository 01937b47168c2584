package tokens

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/pass"
)

// literalsWidth is where a line of literals is broken.
const literalsWidth = 90

func shownAsLiteral(name string) string { return "'" + name + "'" }

func printText(c *pass.Context, out *bytes.Buffer, s *Stream) {
	printKinds(out, s.Kinds)
	out.WriteByte('\n')
	for _, t := range s.Tokens {
		kind := s.Kinds[t.Kind]
		fmt.Fprintf(out, "%-7s %s", position(c, t.Span), dump.Word(kind.Name))
		switch kind.Carries {
		case Name:
			out.WriteString(" " + dump.Word(s.Symbols[t.Value].String()))
		case Int:
			fmt.Fprintf(out, " %d", t.Value)
		case Text:
			fmt.Fprintf(out, " %q", s.Symbols[t.Value].String())
		}
		out.WriteByte('\n')
	}
	fmt.Fprintf(out, "end %s\n", position(c, s.End))
}

// printKinds gives a kind a line of its own only if there is more to say than its name.
func printKinds(out *bytes.Buffer, kinds []Kind) {
	isLiteral := func(k Kind) bool { return k.Carries == Nothing && k.Shown == shownAsLiteral(k.Name) }
	for len(kinds) > 0 {
		if k := kinds[0]; !isLiteral(k) {
			fmt.Fprintf(out, "kind %s %s %q\n", dump.Word(k.Name), carriesNames[k.Carries], k.Shown)
			kinds = kinds[1:]
			continue
		}
		line := "literals"
		for ; len(kinds) > 0 && isLiteral(kinds[0]) && len(line) < literalsWidth; kinds = kinds[1:] {
			line += " " + dump.Word(kinds[0].Name)
		}
		out.WriteString(line + "\n")
	}
}

func readText(c *pass.Context, source *pass.Dump) (*Stream, error) {
	b, ended := newBuilder(c), false
	for offset, text := range source.Lines() {
		line := dump.NewLine(source.File, offset, text)
		var err error
		switch {
		case ended:
			err = errors.New("nothing may follow the end of the input")
		case line.Accept("literals"):
			for line.Rest != "" && err == nil {
				name := line.Word("")
				err = b.addKind(name, carriesNames[Nothing], shownAsLiteral(name))
			}
		case line.Accept("kind"):
			err = b.addKind(line.Word("the kind's name"), line.Word("what it carries"), line.Word("how it is shown"))
		case line.Accept("end"):
			b.End, err = b.span(line.Word("a position"))
			ended = true
		default:
			err = b.readToken(line)
		}
		if err != nil {
			err = source.Errorf(offset, offset+len(text), "%v", err)
		}
		if err := cmp.Or(err, line.End()); err != nil {
			return nil, err
		}
	}
	if !ended {
		return nil, source.Errorf(source.End, source.End, "the last line must be: end LINE:COL")
	}
	return &b.Stream, nil
}

func (b *builder) readToken(line *dump.Line) error {
	at := line.Word("")
	if line.Rest == "" {
		return errors.New("a token is written: LINE:COL KIND, and its value if it has one")
	}
	token, carries, err := b.addToken(line.Word(""), at)
	switch carries {
	case Name, Text:
		token.Value = b.symbol(line.Word("the token's " + carriesNames[carries]))
	case Int:
		value, err := strconv.ParseInt(line.Word("an integer"), 10, 32)
		if token.Value = int32(value); err != nil {
			line.Failf("expected a decimal integer of 32 bits")
		}
	}
	return err
}
