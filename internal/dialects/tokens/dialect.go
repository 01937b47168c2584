package tokens

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Dialect is the dialect tokens.
var Dialect = pass.Define(pass.Definition[*Stream]{
	Name:    "tokens",
	Summary: "A program's tokens with their positions and values, and the kinds that they may have.",
	Describe: func() string {
		return "literals NAME...                  kinds that carry nothing and are shown as 'NAME'\n" +
			"kind NAME nothing|name|integer|float|text SHOWN\n" +
			"keyword NAME KIND SPELLING        a contextual keyword: the parser may read that name of kind KIND as NAME\n" +
			"LINE:COL KIND [VALUE]             a token\n" +
			"end LINE:COL                      the end of the input\n"
	},
	Verify:   verify,
	Print:    printText,
	Read:     readText,
	ToJSON:   toJSON,
	FromJSON: fromJSON,
})

// carriesNames are what dumps call each Carries.
var carriesNames = []string{Nothing: "nothing", Name: "name", Int: "integer", Text: "text", Float: "float"}

func verify(c *pass.Context, s *Stream) error {
	b := newBuilder(c)
	for _, kind := range s.Kinds {
		if int(kind.Carries) >= len(carriesNames) {
			return c.Broken(ir.Span{}, "kind %s carries an unknown sort of value", kind.Name)
		}
		if err := b.addKind(kind); err != nil {
			return c.Broken(ir.Span{}, "%v", err)
		}
	}
	for i, t := range s.Tokens {
		if t.Kind < 0 || int(t.Kind) >= len(s.Kinds) {
			return c.Broken(t.Span, "token %d is of kind %d, and there are only %d kinds", i, t.Kind, len(s.Kinds))
		}
		kind := s.Kinds[t.Kind]
		switch {
		case !kind.Carries.isSymbol():
		case t.Value < 0 || int(t.Value) >= len(s.Symbols):
			return c.Broken(t.Span, "this %s refers to symbol %d, and there are only %d", kind.Name, t.Value, len(s.Symbols))
		case kind.Carries == Name && s.Symbols[t.Value].String() == "":
			return c.Broken(t.Span, "this %s has an empty name", kind.Name)
		case kind.Carries == Float:
			if _, err := s.FloatOf(t); err != nil {
				return c.Broken(t.Span, "this %s carries %q, which is not a float", kind.Name, s.Symbols[t.Value])
			}
		}
	}
	return nil
}

// A builder makes a stream from a dump. Its errors have no place; the reader gives them one.
type builder struct {
	Stream
	context  *pass.Context
	kinds    map[string]int32
	symbols  map[string]int32
	keywords map[[2]string]bool // by kind and spelling
}

func newBuilder(c *pass.Context) *builder {
	return &builder{context: c, kinds: map[string]int32{}, symbols: map[string]int32{}, keywords: map[[2]string]bool{}}
}

func parseCarries(name string) (Carries, error) {
	index := slices.Index(carriesNames, name)
	if index < 0 {
		return Nothing, fmt.Errorf("a kind carries nothing, name, integer, float or text, not %q", name)
	}
	return Carries(index), nil
}

func (b *builder) addKind(kind Kind) error {
	_, taken := b.kinds[kind.Name]
	if taken || kind.Name == "" {
		return fmt.Errorf("each kind needs a name of its own, and %q is not one", kind.Name)
	}
	if kind.ScannedAs != "" || kind.Spelling != "" {
		if err := b.addKeyword(kind); err != nil {
			return err
		}
	}
	b.kinds[kind.Name] = int32(len(b.Kinds))
	b.Kinds = append(b.Kinds, kind)
	return nil
}

func (b *builder) addKeyword(kind Kind) error {
	scannedAs, known := b.kinds[kind.ScannedAs]
	word := [2]string{kind.ScannedAs, kind.Spelling}
	switch {
	case !known || b.Kinds[scannedAs].Carries != Name:
		return fmt.Errorf("keyword %s needs an earlier kind that carries a name, and %q is not one", kind.Name, kind.ScannedAs)
	case kind.Spelling == "" || b.keywords[word]:
		return fmt.Errorf("keyword %s needs a spelling of its own, and %q is not one", kind.Name, kind.Spelling)
	case kind != ContextualKeyword(kind.Name, kind.ScannedAs, kind.Spelling):
		return fmt.Errorf("keyword %s must carry nothing, and be shown as its spelling in quotes", kind.Name)
	}
	b.keywords[word] = true
	return nil
}

// addToken adds a token and returns it, so that the reader can fill in what it carries.
func (b *builder) addToken(kind, at string) (*Token, Carries, error) {
	span, err := b.span(at)
	if err != nil {
		return nil, Nothing, err
	}
	index, known := b.kinds[kind]
	if !known {
		return nil, Nothing, fmt.Errorf("no kind of token is declared as %s", kind)
	}
	b.Tokens = append(b.Tokens, Token{Kind: index, Span: span})
	return &b.Tokens[len(b.Tokens)-1], b.Kinds[index].Carries, nil
}

func (b *builder) span(at string) (ir.Span, error) {
	position, ok := sexpr.ParsePosition(at)
	if !ok {
		return ir.Span{}, fmt.Errorf("expected a position, LINE:COL, but found %q", at)
	}
	return b.context.Source.SpanAt(position), nil
}

func (b *builder) symbol(text string) int32 {
	if _, known := b.symbols[text]; !known {
		b.symbols[text] = int32(len(b.Symbols))
		b.Symbols = append(b.Symbols, ir.Intern(text))
	}
	return b.symbols[text]
}

// float gives the Value of a token that carries one.
func (b *builder) float(value float64) int32 { return b.symbol(sexpr.FormatFloat(value)) }

func position(c *pass.Context, span ir.Span) string { return c.Source.Position(span.Start).String() }
