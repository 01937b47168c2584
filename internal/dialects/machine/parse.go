package machine

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// parser reads the text form into a document, a line at a time.
type parser struct {
	target *target.Target
	doc    document
	*dump.Line
	at  diag.Span // of the line
	err error     // in the target
}

func parse(t *target.Target, d *pass.Dump) (*document, error) {
	p := &parser{target: t}
	for offset, text := range d.Lines() {
		p.Line = dump.NewLine(d.File, offset, text)
		p.at = diag.SpanOf(offset, offset+len(text))
		p.line()
		if err := cmp.Or(p.err, p.End()); err != nil {
			return nil, err
		}
	}
	return &p.doc, nil
}

func (p *parser) line() {
	switch {
	case len(p.doc.Functions) == 0 && p.Accept(floatsLine):
		p.doc.Floats = true
		p.target, p.err = p.target.WithFloats()
	case p.Accept("delayed"):
		p.doc.Delayed = true
	case p.Accept("text"):
		p.doc.Data = append(p.doc.Data, datumDoc{Name: p.name(), Text: new(dump.BytesToJSON(p.Word("a text"))), at: p.at})
	case p.Accept("space"):
		p.doc.Data = append(p.doc.Data, datumDoc{Name: p.name(), Size: new(p.number()), at: p.at})
	case p.Accept("function"):
		p.doc.Functions = append(p.doc.Functions, p.heading())
	case len(p.doc.Functions) == 0:
		p.Take(len(p.Rest))
		p.Failf("expected function, text or space")
	default:
		p.inFunction(&p.doc.Functions[len(p.doc.Functions)-1])
	}
}

func (p *parser) heading() functionDoc {
	f := functionDoc{Name: p.name(), at: p.at}
	if p.Accept("at") {
		word := p.Word("a position")
		site, ok := sexpr.ParsePosition(word)
		f.Line, f.Column = site.Line, site.Column
		if !ok && word != "0:0" {
			p.Failf("expected LINE:COLUMN")
		}
	}
	if p.Accept("params") {
		f.Params = p.number()
	}
	f.ClassParams = map[string]int32{}
	for _, class := range p.target.Classes[1:] {
		if p.Accept(class.Name) {
			f.ClassParams[class.Name] = p.number()
		}
	}
	if p.Accept("frame") {
		f.Frame = p.number()
	}
	if p.Accept("clobbers") {
		f.Clobbers = p.names()
	}
	return f
}

func (p *parser) inFunction(f *functionDoc) {
	tokens := target.Tokens(p.Rest)
	switch {
	case strings.HasPrefix(p.Rest, virtualMark):
		node := nodeDoc{Register: p.name(), InMemory: p.Accept("in-memory"), at: p.at}
		if !node.InMemory && p.Word("interferes: or in-memory") != "interferes:" {
			p.Failf("expected interferes: or in-memory")
		}
		node.Interferes = p.names()
		f.Graph = append(f.Graph, node)
	case len(f.Blocks) > 0 && p.Accept("live-in:"):
		f.Blocks[len(f.Blocks)-1].LiveIn = p.names()
	case len(f.Blocks) > 0 && p.Accept("live-out:"):
		f.Blocks[len(f.Blocks)-1].LiveOut = p.names()
	case len(tokens) == 1 && strings.HasSuffix(p.Rest, ":"):
		f.Blocks = append(f.Blocks, blockDoc{Label: strings.TrimSuffix(p.name(), ":"), at: p.at})
	case len(f.Blocks) == 0:
		p.Take(len(p.Rest))
		p.Failf("expected a label, such as entry.1:")
	default:
		block := &f.Blocks[len(f.Blocks)-1]
		block.Code = append(block.Code, p.instruction(tokens))
	}
}

func (p *parser) instruction(tokens []target.Token) instrDoc {
	p.Take(len(p.Rest))
	op, operands, mistake := p.target.Recognise(tokens, func(word target.Token, kind target.Kind) bool {
		return kindOf(p.target, word.Text) == kind
	})
	if mistake != "" {
		p.Failf("%s", mistake)
	}
	desc := p.target.Instructions[op]
	doc := instrDoc{Op: desc.Syntax, Args: make([]string, len(desc.Operands)), at: p.at}
	for i := range doc.Args {
		doc.Args[i] = operands[i].Text
	}
	return doc
}

// kindOf tells from its spelling what kind of operand a word is.
func kindOf(t *target.Target, word string) target.Kind {
	place, _, _ := strings.Cut(word, "<")
	isPlaced := place != word && t.Owner(place) != target.NoRegister // so that the reader can say what is wrong
	switch {
	case strings.HasPrefix(word, virtualMark) || t.Register(place) != target.NoRegister || isPlaced:
		return target.Register
	case strings.HasPrefix(word, symbolMark):
		return target.Symbol
	case strings.IndexAny(word, "-0123456789") == 0:
		return target.Integer
	}
	return target.Label
}

// name reads a word that may have quotes within it.
func (p *parser) name() string {
	tokens := target.Tokens(p.Rest)
	if len(tokens) == 0 {
		return p.Word("a name")
	}
	return p.Take(len(tokens[0].Text))
}

func (p *parser) names() []string {
	names := []string{}
	for _, token := range target.Tokens(p.Take(len(p.Rest))) {
		names = append(names, token.Text)
	}
	return names
}

func (p *parser) number() int32 {
	n, err := strconv.Atoi(p.Word("a number"))
	if err != nil || n < 0 || n > math.MaxInt32 {
		p.Failf("expected a number from 0 up")
	}
	return int32(n)
}
