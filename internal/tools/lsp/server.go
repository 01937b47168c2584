// Package lsp is nano's language server. It speaks the protocol, and package editor knows the answers.
//
// One goroutine reads the messages, and keeps the open documents up to date. A version of a document never changes,
// so checks and requests work on one in goroutines of their own. The next edit cancels them.
package lsp

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
)

// Config is what the command line says.
type Config struct {
	// Pipeline, if set, is the pipeline of every program.
	Pipeline string
	Options  bridge.Options
	Version  string
}

// server is one conversation with an editor.
type server struct {
	Config
	wire
	ctx context.Context
	// client is nil until the editor has said what it can do.
	client *protocol.ClientCapabilities
	// root is the folder that the editor has open.
	root       string
	isShutDown bool

	pipelines pipelines
	board     board
	tasks     sync.WaitGroup
	// Checks take turns, so a version that goes stale as it waits is never checked.
	// Answers have turns of their own, since an edit's errors should not wait for the colours of the text before it.
	checking, answering turn

	linting  sync.Mutex // held while lint runs
	stopLint context.CancelFunc
	asked    int // counts the requests to the editor

	lock      sync.Mutex // of what follows
	documents map[uri.URI]*document
	requests  map[jsonrpc2.ID]context.CancelCauseFunc
}

// Serve answers an editor until it says exit, or its input ends. It tells whether it was shut down first, as the protocol wants.
func Serve(ctx context.Context, in io.Reader, out io.Writer, config Config) (wasShutDown bool) {
	ctx, cancel := context.WithCancel(ctx)
	s := &server{
		Config:    config,
		wire:      wire{in: bufio.NewReader(in), out: out},
		ctx:       ctx,
		checking:  newTurn(),
		answering: newTurn(),
		documents: map[uri.URI]*document{},
		requests:  map[jsonrpc2.ID]context.CancelCauseFunc{},
		stopLint:  func() {},
	}
	s.pipelines.Config, s.pipelines.unsaved = config, s.unsaved
	s.pipelines.byName = map[string]*loaded{}
	s.board.wire, s.board.posted = &s.wire, map[string]map[uri.URI]posting{}
	for s.receive() {
	}
	cancel()
	s.tasks.Wait()
	return s.isShutDown
}

// receive handles one message, and tells whether more may come.
func (s *server) receive() bool {
	message, err := s.read()
	if bad, ok := errors.AsType[badMessage](err); ok {
		s.reply(jsonrpc2.ID{}, nil, bad.reply)
		return true
	}
	switch m := message.(type) {
	case *jsonrpc2.Call:
		if err := pass.Catch(func() error { return s.call(m) }); err != nil {
			s.reply(m.ID(), nil, err)
		}
	case *jsonrpc2.Notification:
		if m.Method() == protocol.MethodExit {
			return false
		}
		s.log(m.Method(), pass.Catch(func() error { return s.notification(m) }))
	}
	return err == nil
}

// log tells the editor of an error that no reply can carry.
func (s *server) log(during string, err error) {
	if err != nil && !errors.Is(err, context.Canceled) {
		s.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: during + ": " + err.Error()})
	}
}

// spawn runs a task beside the others. If it crashes, the server goes on.
func (s *server) spawn(name string, task func() error) {
	s.tasks.Go(func() { s.log(name, pass.Catch(task)) })
}

// call sees to it that a request is answered, unless it gives an error to answer with.
func (s *server) call(m *jsonrpc2.Call) error {
	switch {
	case m.Method() == protocol.MethodInitialize && s.client == nil:
		params, err := decode[protocol.InitializeParams](m.Params())
		if err != nil {
			return err
		}
		s.client, s.root = &params.Capabilities, rootOf(params)
		s.reply(m.ID(), s.capabilities(), nil)
	case s.client == nil:
		return jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), "the first request must be initialize")
	case m.Method() == protocol.MethodInitialize || s.isShutDown:
		return jsonrpc2.ErrInvalidRequest
	case m.Method() == protocol.MethodShutdown:
		s.isShutDown = true
		s.reply(m.ID(), nil, nil)
	default:
		return s.request(m)
	}
	return nil
}

func rootOf(params *protocol.InitializeParams) string {
	folders, _ := params.WorkspaceFolders.Get()
	if len(folders) > 0 {
		return pathOf(folders[0].URI)
	}
	folder, _ := os.Getwd() // an editor with no workspace starts its servers where it was started
	return folder
}

func (s *server) capabilities() *protocol.InitializeResult {
	yes := protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "nano", Version: protocol.NewOptional(s.Version)},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:          &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes},
			HoverProvider:             yes,
			DefinitionProvider:        yes,
			ReferencesProvider:        yes,
			DocumentHighlightProvider: yes,
			DocumentSymbolProvider:    yes,
			RenameProvider:            &protocol.RenameOptions{PrepareProvider: new(true)},
			CompletionProvider:        &protocol.CompletionOptions{TriggerCharacters: []string{"."}},
			SemanticTokensProvider:    &protocol.SemanticTokensOptions{Legend: legend(), Full: yes},
		},
	}
}

func (s *server) notification(m *jsonrpc2.Notification) error {
	if s.client == nil || s.isShutDown {
		return nil
	}
	switch m.Method() {
	case protocol.MethodInitialized:
		s.watchSpecs()
	case protocol.MethodCancelRequest:
		return handle(m, s.cancel)
	case protocol.MethodTextDocumentDidOpen:
		return handle(m, s.didOpen)
	case protocol.MethodTextDocumentDidChange:
		return handle(m, s.didChange)
	case protocol.MethodTextDocumentDidClose:
		return handle(m, s.didClose)
	case protocol.MethodTextDocumentDidSave, protocol.MethodWorkspaceDidChangeWatchedFiles:
		s.checkAll()
	}
	return nil
}

func handle[Params any](m *jsonrpc2.Notification, handler func(*Params)) error {
	params, err := decode[Params](m.Params())
	if err == nil {
		handler(params)
	}
	return err
}
