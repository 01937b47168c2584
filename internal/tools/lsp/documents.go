package lsp

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/editor"
)

// document is one version of an open file.
type document struct {
	uri  uri.URI
	path string // empty if it is no file
	// languageID is the editor's name for its language.
	languageID string
	version    int32
	text       string
	// ctx ends when there is a newer version, or the file is closed.
	ctx    context.Context
	cancel context.CancelCauseFunc

	// These are set by the check, which then closes checked. The program is nil if no pipeline is for this file.
	checked chan struct{}
	program *editor.Program
	ruler   *ruler
	// loaded is the pipeline that checks it, once that is known.
	loaded atomic.Pointer[loaded]
}

func (s *server) didOpen(params *protocol.DidOpenTextDocumentParams) {
	item := params.TextDocument
	s.update(s.replace(item.URI, string(item.LanguageID), item.Version, item.Text))
}

func (s *server) didChange(params *protocol.DidChangeTextDocumentParams) {
	old := s.document(params.TextDocument.URI)
	if old == nil {
		return
	}
	d := s.replace(old.uri, old.languageID, params.TextDocument.Version, edited(old.text, params.ContentChanges))
	// Not every editor tells of the specs that change on disk, so this may be the first sign.
	l := old.loaded.Load()
	if l != nil && !s.isSpec(d) && !s.pipelines.isFresh(l) {
		s.checkAll()
	} else {
		s.update(d)
	}
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) {
	d := s.document(params.TextDocument.URI)
	if d == nil {
		return
	}
	d.cancel(protocol.ErrContentModified)
	s.lock.Lock()
	delete(s.documents, d.uri)
	s.lock.Unlock()
	s.board.withdraw(s.ctx, string(d.uri))
	if s.isSpec(d) {
		s.checkAll() // what is on the disk counts again
	}
}

func (s *server) document(name uri.URI) *document {
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.documents[name]
}

func (s *server) openDocuments() []*document {
	s.lock.Lock()
	defer s.lock.Unlock()
	return slices.Collect(maps.Values(s.documents))
}

// unsaved gives the editor's text of a file, if it is open.
func (s *server) unsaved(path string) (string, bool) {
	for _, d := range s.openDocuments() {
		if d.path == path {
			return d.text, true
		}
	}
	return "", false
}

// isSpec is true of any YAML, and of a file in another format that a pipeline has read, such as a grammar for bison.
func (s *server) isSpec(d *document) bool { return isYAML(d.path) || s.pipelines.hasRead(d.path) }

// update takes in a new text. If that is a spec's, every program may have new errors.
func (s *server) update(d *document) {
	if s.isSpec(d) {
		close(d.checked) // it is no program, so requests need not wait
		s.checkAll()
	} else {
		s.spawn("check", func() error { return s.check(d) })
	}
}

func (s *server) replace(name uri.URI, languageID string, version int32, text string) *document {
	d := &document{uri: name, path: pathOf(name), languageID: languageID, version: version, text: text, checked: make(chan struct{})}
	d.ctx, d.cancel = context.WithCancelCause(s.ctx)
	s.lock.Lock()
	defer s.lock.Unlock()
	old := s.documents[name]
	if old != nil {
		old.cancel(protocol.ErrContentModified)
	}
	s.documents[name] = d
	return d
}

// checkAll checks every program again, and lints the specs.
func (s *server) checkAll() {
	for _, old := range s.openDocuments() {
		if !s.isSpec(old) && !s.pipelines.isCurrent(s.standIn(old), old.loaded.Load()) {
			d := s.replace(old.uri, old.languageID, old.version, old.text)
			s.spawn("check", func() error { return s.check(d) })
			s.refreshColours()
		}
	}
	ctx, cancel := context.WithCancel(s.ctx)
	s.stopLint()
	s.stopLint = cancel
	s.spawn("lint", func() error { return s.lint(ctx) })
}

// check finds a program's errors, and publishes them.
func (s *server) check(d *document) error {
	defer close(d.checked)
	return s.checking.take(d.ctx, func() error {
		loaded := s.pipelines.forProgram(s.standIn(d))
		if loaded == nil || s.isSpec(d) { // that may show only once the pipeline has loaded
			s.board.withdraw(d.ctx, string(d.uri)) // a pipeline may have claimed it until now
			return nil
		}
		d.loaded.Store(loaded)
		errs := loaded.complaints()
		file, err := diag.Decode(d.name(), []byte(d.text))
		if err != nil {
			errs = append(errs, editor.Diagnostics(err)...)
			file = diag.NewFile(d.name(), "")
		}
		d.ruler = newRuler(file.Text)
		if strings.HasPrefix(d.text, "\uFEFF") {
			d.ruler.mark = 1
		}
		if err == nil && loaded.language != nil {
			d.program, err = loaded.language.Check(d.ctx, file)
			if err != nil {
				return err
			}
			errs = append(errs, d.program.Errors...)
		}
		s.board.post(d.ctx, string(d.uri), map[uri.URI]posting{d.uri: {s.diagnostics(errs, d.name(), d.ruler), new(d.version)}})
		return nil
	})
}

// name is what errors call the file.
func (d *document) name() string {
	if d.path == "" {
		return string(d.uri)
	}
	return d.path
}

// watchSpecs asks to hear of specs that change outside the editor.
func (s *server) watchSpecs() {
	w := s.client.Workspace
	if w == nil || w.DidChangeWatchedFiles == nil || !isSet(w.DidChangeWatchedFiles.DynamicRegistration) {
		return
	}
	watcher := protocol.FileSystemWatcher{GlobPattern: protocol.Pattern("**/*.{yaml,yml,l,y}")}
	options, _ := protocol.Marshal(&protocol.DidChangeWatchedFilesRegistrationOptions{Watchers: []protocol.FileSystemWatcher{watcher}})
	registration := protocol.Registration{ID: "specs", Method: protocol.MethodWorkspaceDidChangeWatchedFiles, RegisterOptions: options}
	s.ask("watch", protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{Registrations: []protocol.Registration{registration}})
}

// refreshColours says that a program's colours may have changed, though its text has not.
func (s *server) refreshColours() {
	w := s.client.Workspace
	if w != nil && w.SemanticTokens != nil && isSet(w.SemanticTokens.RefreshSupport) {
		s.asked++
		s.ask("refresh-"+strconv.Itoa(s.asked), protocol.MethodWorkspaceSemanticTokensRefresh, nil)
	}
}

func isSet(option *bool) bool { return option != nil && *option }
