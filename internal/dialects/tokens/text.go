package tokens

import (
	"bytes"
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
		case Float:
			out.WriteString(" " + s.Symbols[t.Value].String())
		case Text:
			fmt.Fprintf(out, " %q", s.Symbols[t.Value].String())
		}
		out.WriteByte('\n')
	}
	fmt.Fprintf(out, "end %s\n", position(c, s.End))
}

// isLiteral reports whether a kind's name says all that there is to say.
func (k Kind) isLiteral() bool { return k == literal(k.Name) }

func literal(name string) Kind { return Kind{Name: name, Shown: shownAsLiteral(name)} }

func printKinds(out *bytes.Buffer, kinds []Kind) {
	for len(kinds) > 0 {
		k := kinds[0]
		printed := 1
		switch {
		case k.isLiteral():
			printed = printLiterals(out, kinds)
		case k.IsContextualKeyword():
			fmt.Fprintf(out, "keyword %s %s %s\n", dump.Word(k.Name), dump.Word(k.ScannedAs), dump.Word(k.Spelling))
		default:
			fmt.Fprintf(out, "kind %s %s %q\n", dump.Word(k.Name), carriesNames[k.Carries], k.Shown)
		}
		kinds = kinds[printed:]
	}
}

// printLiterals fills one line with the literals that kinds starts with, and returns how many it took.
func printLiterals(out *bytes.Buffer, kinds []Kind) int {
	line := "literals"
	count := 0
	for count < len(kinds) && kinds[count].isLiteral() && len(line) < literalsWidth {
		line += " " + dump.Word(kinds[count].Name)
		count++
	}
	out.WriteString(line + "\n")
	return count
}

func readText(c *pass.Context, source *pass.Dump) (*Stream, error) {
	b := newBuilder(c)
	ended := false
	for offset, text := range source.Lines() {
		line := dump.NewLine(source.File, offset, text)
		var err error
		switch {
		case ended:
			err = errors.New("nothing may follow the end of the input")
		case line.Accept("literals"):
			err = b.readLiterals(line)
		case line.Accept("kind"):
			err = b.readKind(line)
		case line.Accept("keyword"):
			err = b.readKeyword(line)
		case line.Accept("end"):
			b.End, err = b.span(line.Word("a position"))
			ended = true
		default:
			err = b.readToken(line)
		}
		if err != nil {
			return nil, source.Errorf(offset, offset+len(text), "%v", err)
		}
		if err := line.End(); err != nil {
			return nil, err
		}
	}
	if !ended {
		return nil, source.Errorf(source.End, source.End, "the last line must be: end LINE:COL")
	}
	return &b.Stream, nil
}

func (b *builder) readLiterals(line *dump.Line) error {
	for line.Rest != "" {
		if err := b.addKind(literal(line.Word(""))); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) readKind(line *dump.Line) error {
	name := line.Word("the kind's name")
	carries, err := parseCarries(line.Word("what it carries"))
	if err != nil {
		return err
	}
	shown := line.Word("how it is shown")
	return b.addKind(Kind{Name: name, Shown: shown, Carries: carries})
}

func (b *builder) readKeyword(line *dump.Line) error {
	name := line.Word("the keyword's name")
	scannedAs := line.Word("the kind that it is scanned as")
	spelling := line.Word("its spelling")
	return b.addKind(ContextualKeyword(name, scannedAs, spelling))
}

func (b *builder) readToken(line *dump.Line) error {
	at := line.Word("")
	if line.Rest == "" {
		return errors.New("a token is written: LINE:COL KIND, and its value if it has one")
	}
	token, carries, err := b.addToken(line.Word(""), at)
	if err != nil {
		return err
	}
	switch carries {
	case Name, Text:
		token.Value = b.symbol(line.Word("the token's " + carriesNames[carries]))
	case Int:
		value, err := strconv.ParseInt(line.Word("an integer"), 10, 32)
		if err != nil {
			line.Failf("expected a decimal integer of 32 bits")
		}
		token.Value = int32(value)
	case Float:
		value, err := parseFloat(line.Word("a float"))
		if err != nil {
			line.Failf("expected a float that a double can hold")
		}
		token.Value = b.float(value)
	}
	return nil
}
