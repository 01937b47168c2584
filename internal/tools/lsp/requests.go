package lsp

import (
	"context"
	"fmt"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/nano/nano/internal/pass"
)

// question is a request about one version of a program. Each has a document, most a position, and some more.
type question struct {
	*document
	ctx     context.Context
	offset  int
	encoded []byte
}

// answerFor gives the function that answers a kind of request, or nil.
func answerFor(method string) func(question) (any, error) {
	switch method {
	case protocol.MethodTextDocumentHover:
		return question.hover
	case protocol.MethodTextDocumentDefinition:
		return question.definition
	case protocol.MethodTextDocumentReferences:
		return question.references
	case protocol.MethodTextDocumentDocumentHighlight:
		return question.highlights
	case protocol.MethodTextDocumentPrepareRename:
		return question.prepareRename
	case protocol.MethodTextDocumentRename:
		return question.rename
	case protocol.MethodTextDocumentDocumentSymbol:
		return question.outline
	case protocol.MethodTextDocumentCompletion:
		return question.completion
	case protocol.MethodTextDocumentSemanticTokensFull:
		return question.colours
	}
	return nil
}

// request starts on the answer to a request. If that is cancelled, or an edit makes it stale, the reply says so at once.
func (s *server) request(m *jsonrpc2.Call) error {
	answer := answerFor(m.Method())
	if answer == nil {
		return jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "nano has no method %q", m.Method())
	}
	params, err := decode[protocol.TextDocumentPositionParams](m.Params())
	if err != nil {
		return err
	}
	d := s.document(params.TextDocument.URI)
	if d == nil {
		return jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the document %q is not open", params.TextDocument.URI)
	}
	ctx, cancel := context.WithCancelCause(d.ctx)
	s.lock.Lock()
	s.requests[m.ID()] = cancel
	s.lock.Unlock()
	reply := func(result any, err error) {
		s.lock.Lock()
		delete(s.requests, m.ID())
		s.lock.Unlock()
		s.reply(m.ID(), result, err)
	}
	beatCancel := context.AfterFunc(ctx, func() { reply(nil, context.Cause(ctx)) })
	s.spawn(m.Method(), func() error {
		defer cancel(nil)
		result, err := s.answer(question{document: d, ctx: ctx, encoded: m.Params()}, params.Position, answer)
		if ctx.Err() == nil && beatCancel() {
			reply(result, err)
		}
		return nil
	})
	return nil
}

// answer waits for a document's check, and then for its turn. A file that is no program has null for every answer.
func (s *server) answer(q question, at protocol.Position, answer func(question) (any, error)) (result any, err error) {
	select {
	case <-q.checked:
	case <-q.ctx.Done():
		return nil, q.ctx.Err()
	}
	if q.program == nil {
		return nil, nil
	}
	err = pass.Catch(func() error {
		return s.answering.take(q.ctx, func() (err error) {
			if err := q.program.Resolve(q.ctx); err != nil {
				return err
			}
			q.offset = q.ruler.offset(at)
			result, err = answer(q)
			return err
		})
	})
	return result, err
}

func (s *server) cancel(params *protocol.CancelParams) {
	id := jsonrpc2.NewStringID(fmt.Sprint(params.ID))
	if number, ok := params.ID.(protocol.Integer); ok {
		id = jsonrpc2.NewNumberID(int64(number))
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	cancel := s.requests[id]
	if cancel != nil {
		cancel(protocol.ErrRequestCancelled)
	}
}
