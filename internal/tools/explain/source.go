package explain

import (
	"errors"
	"fmt"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// sourceListing marks what a click in the source selects: the forms of the
// first tree, or the tokens if the run ended before there was one.
func (r *run) sourceListing() *listing {
	l := &listing{text: r.context.Source.Text, syntax: sourceSyntax}
	add := func(span ir.Span) {
		if 0 <= span.Start && span.Start < span.End && int(span.End) <= len(l.text) {
			l.marks = append(l.marks, mark{start: int(span.Start), end: int(span.End), span: span})
		}
	}
	if tree, at := earliest[*pass.Tree](r); at != nil && at.Stage != r.failed {
		tree.Root.Walk(func(n *ir.Node) bool {
			if n.Op != ir.OpList {
				add(n.Span)
			}
			return true
		})
	} else {
		for _, token := range r.tokens().Tokens {
			add(token.Span)
		}
	}
	return l
}

func (r *run) tokens() *tokens.Stream {
	if stream, at := earliest[*tokens.Stream](r); at != nil && at.Stage != r.failed {
		return stream
	}
	return &tokens.Stream{}
}

// describeTokens lets the language's own scanner colour the source.
func (r *run) describeTokens() tokensModel {
	stream, model := r.tokens(), tokensModel{[][2]string{}, []int32{}}
	for _, kind := range stream.Kinds {
		model.Kinds = append(model.Kinds, [2]string{kind.Name, colourOf(kind)})
	}
	var last int32
	for _, token := range stream.Tokens {
		if token.Span.Start == token.Span.End {
			continue // it marks indentation, or was read from a dump, which keeps no lengths
		}
		at := r.origins.of(token.Span, 0)
		model.Runs, last = append(model.Runs, at[0]-last, at[1]-at[0], token.Kind), at[1]
	}
	return model
}

func colourOf(kind tokens.Kind) string {
	first, _ := utf8.DecodeRuneInString(kind.Name)
	switch {
	case kind.Carries == tokens.Name:
		return "name"
	case kind.Carries == tokens.Int || kind.Carries == tokens.Float:
		return "number"
	case kind.Carries == tokens.Text:
		return "string"
	case unicode.IsLetter(first):
		return "keyword"
	}
	return "punctuation"
}

// describeFailure gives what the command line would say, and the parts of it that have a place in the source.
func (r *run) describeFailure() (verdict string, problems []problem) {
	problems = []problem{}
	if r.failure == nil {
		return "", problems
	}
	list := diag.All(r.failure)
	if broken, ok := errors.AsType[*pass.Error](r.failure); ok {
		list, verdict = diag.All(broken.Cause), fmt.Sprintf("pass %s %s\n", broken.Pass, broken.What)
	}
	if len(list) == 0 {
		return r.failure.Error(), problems
	}
	add := func(file *diag.File, span ir.Span, message string, isNote bool) {
		if file == r.context.Source {
			from, to := r.origins.offsets.of(int(span.Start)), r.origins.offsets.of(int(span.End))
			problems = append(problems, problem{origin{from, to, none}, message, isNote})
		}
	}
	for _, e := range list[:min(len(list), diag.MaxErrors)] {
		add(e.File, e.Span, fmt.Sprintf("error: %s [%s]", e.Message, e.Class), false)
		for _, note := range e.Notes {
			add(note.File, note.Span, "note: "+note.Message, true)
		}
	}
	return verdict + list.Render(diag.Style{}), problems
}
