package table

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/ir"
)

// Input is a stream of tokens as the terminals of a table's grammar.
type Input struct {
	// Terminals has one for each token, and then grammar.End. A token of a kind that no rule has is grammar.Unknown.
	Terminals []grammar.Symbol

	stream *tokens.Stream
	parser grammar.Parser
	kinds  []tokens.Kind // by terminal
}

// Bind matches the grammar's terminals with the kinds of token, by name.
func (t *Table) Bind(stream *tokens.Stream) (*Input, error) {
	g := t.Parser().Grammar()
	in := &Input{make([]grammar.Symbol, len(stream.Tokens)+1), stream, t.Parser(), make([]tokens.Kind, g.Terminals)}
	terminalOf := slices.Repeat([]grammar.Symbol{grammar.Unknown}, len(stream.Kinds))
	for x := grammar.End + 1; g.IsTerminal(x); x++ {
		kind := slices.IndexFunc(stream.Kinds, func(k tokens.Kind) bool { return k.Name == g.Names[x] })
		if kind < 0 && g.IsOptional(x) {
			continue
		}
		if kind < 0 {
			return nil, noSuchToken(g.AsWritten(), x, stream.Kinds)
		}
		terminalOf[kind], in.kinds[x] = x, stream.Kinds[kind]
	}
	for i, token := range stream.Tokens {
		in.Terminals[i] = terminalOf[token.Kind]
	}
	return in, nil
}

func noSuchToken(g *grammar.Grammar, x grammar.Symbol, kinds []tokens.Kind) error {
	known := slices.Clone(g.Names[g.Terminals:])
	for _, kind := range kinds {
		known = append(known, kind.Name)
	}
	var at diag.Span
	i := slices.IndexFunc(g.Rules, func(r grammar.Rule) bool { return slices.Contains(r.Right, x) })
	if i >= 0 {
		at = g.Rules[i].Span
		offset := strings.Index(" "+g.File.Text[at.Start:at.End]+" ", " "+g.Names[x]+" ")
		if offset >= 0 {
			at = diag.SpanOf(int(at.Start)+offset, int(at.Start)+offset+len(g.Names[x]))
		}
	}
	err := g.Errorf(at, "%s is neither a token nor a nonterminal%s", g.Names[x], diag.DidYouMean(g.Names[x], slices.Values(known)))
	if g.Names[x] == "|" {
		return err.Hint("each alternative is a rule of its own, in the nonterminal's list")
	}
	return g.HintAtGroups(err)
}

// explain puts a syntax error in the user's words.
func (in *Input) explain(source *diag.File, e grammar.SyntaxError) *diag.Error {
	at := in.Span(e.At, min(e.At+1, len(in.stream.Tokens)))
	if e.TooDeep {
		return source.Errorf(at, diag.Syntax, "the program nests too deeply here: the parser's stack is at its limit of %d entries", grammar.MaxStack)
	}
	g := *in.parser.Grammar()
	g.Words = slices.Clone(g.Words)
	for _, kind := range in.stream.Kinds {
		g.Words = append(g.Words, grammar.Word{Symbol: kind.Name, Called: kind.Shown})
	}
	found := g.Called(grammar.End)
	if e.At < len(in.stream.Tokens) {
		found = in.stream.Kinds[in.stream.Tokens[e.At].Kind].Shown
	}
	if len(in.stream.Tokens) == 0 {
		return source.Errorf(at, diag.Syntax, "%s; expected %s", emptiness(source), g.Expected(e.Expected))
	}
	if g.DoesNotChain(in.Terminals[e.At], e.Expected) {
		return source.Errorf(at, diag.Syntax, "%s does not chain with the operator before it; add parentheses", found)
	}
	err := source.Errorf(at, diag.Syntax, "expected %s, but found %s", g.Expected(e.Expected), found)
	opener, closer, ok := g.Opener(in.Terminals, e)
	if ok && !hasArticle(g.Called(in.Terminals[opener])) && !hasArticle(g.Called(closer)) {
		err = err.Also(in.Span(opener, opener+1), "this "+g.Called(in.Terminals[opener])+" still needs its "+g.Called(closer))
	}
	return err
}

// hasArticle tells a token such as "an indented line" from a bracket, which can follow "this" or "its".
func hasArticle(called string) bool {
	first, _, _ := strings.Cut(called, " ")
	return first == "a" || first == "an" || first == "the"
}

// emptiness says why a source has no tokens.
func emptiness(source *diag.File) string {
	if strings.TrimSpace(source.Text) == "" {
		return "the file is empty"
	}
	return "the file holds only comments"
}

// Span covers the tokens from one index up to another. If there are none it is where they would be.
func (in *Input) Span(from, to int) ir.Span {
	all := in.stream.Tokens
	if from == len(all) {
		return in.stream.End
	}
	span := all[from].Span
	span.End = span.Start
	if from < to {
		span.End = all[to-1].Span.End
	}
	return span
}

// Atoms returns the kind of atom that each terminal becomes.
func (in *Input) Atoms() []ir.Op {
	ops := [...]ir.Op{tokens.Nothing: ir.OpName, tokens.Name: ir.OpName, tokens.Int: ir.OpInt, tokens.Text: ir.OpText, tokens.Float: ir.OpFloat}
	atoms := make([]ir.Op, len(in.kinds))
	for x, kind := range in.kinds {
		atoms[x] = ops[kind.Carries]
	}
	return atoms
}

// Atom makes the atom of what a token carries. One that carries nothing gives the name of its kind.
func (in *Input) Atom(b *ir.Builder, index int) *ir.Node {
	token := in.stream.Tokens[index]
	kind := &in.kinds[in.Terminals[index]] // not the token's own, if it is a contextual keyword
	switch kind.Carries {
	case tokens.Int:
		return b.Int(token.Value)
	case tokens.Float:
		value, _ := in.stream.FloatOf(token) // the verifier refuses any other spelling
		return b.Float(value)
	case tokens.Text:
		return b.Text(in.stream.Symbols[token.Value])
	case tokens.Name:
		return b.Name(ir.Name{Symbol: in.stream.Symbols[token.Value]})
	default:
		return b.Name(ir.Name{Symbol: ir.Intern(kind.Name)})
	}
}
