// Package reduce shrinks a program while it keeps some property. It cuts along
// the parse tree of the pipeline's own grammar, so it serves any language.
package reduce

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dialects/table"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/syntax/grammar"
)

// Reducer is one job of shrinking.
type Reducer struct {
	Pipeline *bridge.Pipeline
	// Keeps tells whether a smaller program still has the property.
	Keeps func(*diag.File) bool
	// Progress hears of each program that is kept, and how many were tried.
	Progress func(tokens, tried int)

	ctx   context.Context
	name  string
	tried map[string]bool
}

// program is a text with its parse tree.
type program struct {
	text    string
	stream  *tokens.Stream
	input   *table.Input
	grammar *grammar.Grammar
	nodes   []*grammar.Tree // the nonterminals, outer ones first
}

// Reduce tries the cuts at every node, large nodes first, until none is kept.
func (r *Reducer) Reduce(ctx context.Context, source *diag.File) (string, error) {
	r.ctx, r.name, r.tried = ctx, source.Name, map[string]bool{}
	best, err := r.parse(source.Text)
	if err != nil {
		return "", err
	}
	stock := stockOf(best)
	for shrank := true; shrank; {
		shrank = false
		for i := 0; i < len(best.nodes) && ctx.Err() == nil; i++ {
			for text := range best.cuts(best.nodes[i], stock) {
				smaller := r.try(text, best)
				if smaller != nil {
					best, shrank = smaller, true
					i-- // what has taken the node's place is next
					break
				}
			}
		}
	}
	tidy := best.tidy()
	if r.Keeps(diag.NewFile(r.name, tidy)) {
		return tidy, ctx.Err()
	}
	return best.text, ctx.Err()
}

// try gives the program of a text if it parses, is smaller, and has the property.
func (r *Reducer) try(text string, best *program) *program {
	if r.tried[text] {
		return nil
	}
	r.tried[text] = true
	p, err := r.parse(text)
	if err != nil || !p.smallerThan(best) || !r.Keeps(diag.NewFile(r.name, text)) {
		return nil
	}
	r.Progress(len(p.stream.Tokens), len(r.tried))
	return p
}

// smallerThan counts tokens, then names, as a name keeps its declaration alive, then bytes.
func (p *program) smallerThan(other *program) bool {
	return slices.Compare(p.size(), other.size()) < 0
}

func (p *program) size() []int {
	names, bytes := 0, 0
	for _, token := range p.stream.Tokens {
		bytes += int(token.Span.End - token.Span.Start)
		if p.stream.Kinds[token.Kind].Carries == tokens.Name {
			names++
		}
	}
	return []int{len(p.stream.Tokens), names, bytes}
}

var errParsed = errors.New("the tokens and the table are at hand")

// parse runs the pipeline as far as the last pass that gives tokens or a table.
func (r *Reducer) parse(text string) (*program, error) {
	p, source := &program{text: text}, diag.NewFile(r.name, text)
	var parser *table.Table
	_, err := r.Pipeline.Continue(r.Pipeline.Start(r.ctx, source), bridge.Job{Observe: func(result bridge.Result) error {
		switch value := result.Value.(type) {
		case *table.Table:
			parser = value
		case *tokens.Stream:
			p.stream = value
		}
		if parser != nil && p.stream != nil {
			return errParsed
		}
		return nil
	}})
	if !errors.Is(err, errParsed) {
		return nil, cmp.Or(err, errors.New("reduce needs a pipeline that has tokens and a parse table"))
	}
	if p.input, err = parser.Bind(p.stream); err != nil {
		return nil, err
	}
	derivation, err := p.input.Parse(source)
	if err != nil {
		return nil, err
	}
	p.grammar = parser.Parser().Grammar().AsWritten()
	p.nodes = []*grammar.Tree{derivation.Tree(p.grammar, p.input.Terminals)}
	for i := 0; i < len(p.nodes); i++ {
		for _, child := range p.nodes[i].Children {
			if child.Rule != grammar.Token && child.To > child.From {
				p.nodes = append(p.nodes, child)
			}
		}
	}
	slices.SortStableFunc(p.nodes, func(a, b *grammar.Tree) int { return (b.To - b.From) - (a.To - a.From) })
	return p, nil
}
