package lsp

import (
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/editor"
)

// look is how the protocol shows a kind: as a colour, in an outline, and in a list of completions.
type look struct {
	kind       editor.Kind
	colour     string
	symbol     protocol.SymbolKind
	completion protocol.CompletionItemKind
}

var looks = []look{
	{editor.Variable, "variable", protocol.SymbolKindVariable, protocol.CompletionItemKindVariable},
	{editor.Parameter, "parameter", protocol.SymbolKindVariable, protocol.CompletionItemKindVariable},
	{editor.Field, "property", protocol.SymbolKindField, protocol.CompletionItemKindField},
	{editor.Function, "function", protocol.SymbolKindFunction, protocol.CompletionItemKindFunction},
	{editor.Method, "method", protocol.SymbolKindMethod, protocol.CompletionItemKindMethod},
	{editor.Type, "type", protocol.SymbolKindStruct, protocol.CompletionItemKindStruct},
	{editor.Class, "class", protocol.SymbolKindClass, protocol.CompletionItemKindClass},
	{kind: editor.Keyword, colour: "keyword"},
	{kind: editor.Operator, colour: "operator"},
	{kind: editor.Number, colour: "number"},
	{kind: editor.String, colour: "string"},
	{kind: editor.Comment, colour: "comment"},
	// This is last, as it has no colour of its own: it is a variable that is readonly.
	{editor.Constant, "", protocol.SymbolKindConstant, protocol.CompletionItemKindConstant},
}

// The bits of a colour's modifiers, in the order of the legend.
const (
	isDeclaration = 1 << iota
	isReadonly
)

func lookOf(kind editor.Kind) int {
	return slices.IndexFunc(looks, func(l look) bool { return l.kind == kind })
}

func legend() protocol.SemanticTokensLegend {
	l := protocol.SemanticTokensLegend{TokenModifiers: []string{"declaration", "readonly"}}
	for _, look := range looks[:len(looks)-1] {
		l.TokenTypes = append(l.TokenTypes, look.colour)
	}
	return l
}

// colours gives five numbers for each line of each token: how far it is from the one before, its length, and its look.
func (q question) colours() (any, error) {
	data := []uint32{}
	var previous protocol.Position
	for _, c := range q.program.Colours() {
		var modifiers uint32
		if c.Declares {
			modifiers |= isDeclaration
		}
		if c.Kind == editor.Constant {
			c.Kind, modifiers = editor.Variable, modifiers|isReadonly
		}
		start := int(c.Span.Start)
		for line := range strings.SplitSeq(q.ruler.text[c.Span.Start:c.Span.End], "\n") {
			at := q.ruler.rangeOf(diag.SpanOf(start, start+len(line)))
			start += len(line) + 1
			if line == "" {
				continue
			}
			if at.Start.Line != previous.Line {
				previous.Character = 0
			}
			data = append(data, at.Start.Line-previous.Line, at.Start.Character-previous.Character,
				at.End.Character-at.Start.Character, uint32(lookOf(c.Kind)), modifiers)
			previous = at.Start
		}
	}
	return &protocol.SemanticTokens{Data: data}, nil
}

// hover answers in plain text, since the words for types are a user's.
func (q question) hover() (any, error) {
	text, about := q.program.Hover(q.offset)
	if text == "" {
		return nil, nil
	}
	return &protocol.Hover{Contents: &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: text}, Range: new(q.ruler.rangeOf(about))}, nil
}

func (q question) location(span diag.Span) protocol.Location {
	return protocol.Location{URI: q.uri, Range: q.ruler.rangeOf(span)}
}

func (q question) definition() (any, error) {
	span, found := q.program.Definition(q.offset)
	if !found {
		return nil, nil
	}
	return new(q.location(span)), nil
}

func (q question) references() (any, error) {
	params, err := decode[protocol.ReferenceParams](q.encoded)
	if err != nil {
		return nil, err
	}
	var locations []protocol.Location
	for _, reference := range q.program.References(q.offset) {
		if !reference.Declares || params.Context.IncludeDeclaration {
			locations = append(locations, q.location(reference.Span))
		}
	}
	return locations, nil
}

func (q question) highlights() (any, error) {
	var highlights []protocol.DocumentHighlight
	for _, reference := range q.program.References(q.offset) {
		highlights = append(highlights, protocol.DocumentHighlight{Range: q.ruler.rangeOf(reference.Span), Kind: protocol.DocumentHighlightKindText})
	}
	return highlights, nil
}

func refusal(why error) error {
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), "cannot rename: "+why.Error())
}

func (q question) prepareRename() (any, error) {
	span, err := q.program.Renamable(q.offset)
	if err != nil {
		return nil, refusal(err)
	}
	return new(q.ruler.rangeOf(span)), nil
}

func (q question) rename() (any, error) {
	params, err := decode[protocol.RenameParams](q.encoded)
	if err != nil {
		return nil, err
	}
	places, err := q.program.Rename(q.ctx, q.offset, params.NewName)
	if err != nil {
		return nil, refusal(err)
	}
	var edits []protocol.TextEdit
	for _, span := range places {
		edits = append(edits, protocol.TextEdit{Range: q.ruler.rangeOf(span), NewText: params.NewName})
	}
	return &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{q.uri: edits}}, nil
}

func (q question) outline() (any, error) { return q.symbols(q.program.Outline()), nil }

func (q question) symbols(items []*editor.Item) (symbols []protocol.DocumentSymbol) {
	for _, item := range items {
		symbols = append(symbols, protocol.DocumentSymbol{
			Name:           item.Name,
			Detail:         &item.Type,
			Kind:           looks[lookOf(item.Kind)].symbol,
			Range:          q.ruler.rangeOf(item.Whole),
			SelectionRange: q.ruler.rangeOf(item.Span),
			Children:       q.symbols(item.Parts),
		})
	}
	return symbols
}

func (q question) completion() (any, error) {
	candidates, err := q.program.Complete(q.ctx, q.offset)
	var items []protocol.CompletionItem
	for i, c := range candidates {
		items = append(items, protocol.CompletionItem{
			Label:    c.Name,
			Kind:     looks[lookOf(c.Kind)].completion,
			Detail:   protocol.NewOptional(c.Type),
			SortText: protocol.NewOptional(fmt.Sprintf("%07d", i)),
		})
	}
	return items, err
}
