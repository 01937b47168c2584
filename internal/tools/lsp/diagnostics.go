package lsp

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/nano/nano/internal/base/diag"
)

// board holds the diagnostics that the editor is showing. Each has an author: a program's check, or lint.
type board struct {
	*wire
	lock   sync.Mutex
	posted map[string]map[uri.URI]posting // by author
}

// posting is what one author says of one file, and of which version if it knows.
type posting struct {
	diagnostics []protocol.Diagnostic
	version     *int32
}

// post replaces all that an author has said, unless the context has ended and made it stale.
func (b *board) post(ctx context.Context, author string, postings map[uri.URI]posting) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if ctx.Err() != nil {
		return
	}
	touched := slices.AppendSeq(slices.Collect(maps.Keys(b.posted[author])), maps.Keys(postings))
	b.posted[author] = postings
	if postings == nil {
		delete(b.posted, author)
	}
	slices.Sort(touched)
	for _, file := range slices.Compact(touched) {
		params := &protocol.PublishDiagnosticsParams{URI: file, Diagnostics: []protocol.Diagnostic{}}
		for _, said := range b.posted {
			params.Diagnostics = append(params.Diagnostics, said[file].diagnostics...)
		}
		version := postings[file].version
		if version != nil {
			params.Version.Set(*version)
		}
		b.notify(protocol.MethodTextDocumentPublishDiagnostics, params)
	}
}

// withdraw takes back all that an author has said.
func (b *board) withdraw(ctx context.Context, author string) { b.post(ctx, author, nil) }

// diagnostics converts errors to be shown in one file. One that lies elsewhere stands at the top, and points there.
func (s *server) diagnostics(errs diag.List, fileName string, r *ruler) (converted []protocol.Diagnostic) {
	locate := func(file *diag.File, span diag.Span) protocol.Location {
		if file.Name == fileName {
			return protocol.Location{URI: s.uriOf(fileName), Range: r.rangeOf(span)}
		}
		return protocol.Location{URI: s.uriOf(file.Name), Range: newRuler(file.Text).rangeOf(span)}
	}
	for _, e := range errs {
		d := protocol.Diagnostic{Severity: protocol.DiagnosticSeverityError, Source: protocol.NewOptional("nano"), Code: protocol.String(e.Class)}
		if e.Warning {
			d.Severity = protocol.DiagnosticSeverityWarning
		}
		message, notes := e.Message, e.Notes
		if e.File != nil && e.File.Name == fileName {
			d.Range = r.rangeOf(e.Span)
		} else if e.File != nil {
			message = e.File.Where(e.Span) + ": " + message
			notes = append([]diag.Note{{File: e.File, Span: e.Span, Message: "the mistake is here"}}, notes...)
		}
		for i, note := range notes {
			switch {
			case note.File == nil:
				message += "\nhint: " + note.Message
			case note.File.Name == fileName || isOnDisk(note.File):
				related := protocol.DiagnosticRelatedInformation{Location: locate(note.File, note.Span), Message: note.Message}
				d.RelatedInformation = append(d.RelatedInformation, related)
			case i >= len(notes)-len(e.Notes): // a built-in spec, which the editor cannot open
				message += "\n" + note.File.Where(note.Span) + ": " + note.Message
			}
		}
		d.Message = protocol.String(message)
		converted = append(converted, d)
	}
	return converted
}

func isOnDisk(file *diag.File) bool { return file != nil && filepath.IsAbs(file.Name) }

// pathOf gives the path of a file, or "" if the document is none.
func pathOf(name uri.URI) string {
	parsed, err := uri.Parse(string(name))
	if err != nil || !parsed.IsFile() || strings.TrimRight(string(name), "/") == "file:" { // the last is a buffer with no name, in Neovim
		return ""
	}
	return filepath.Clean(parsed.FsPath())
}

// uriOf gives a file's URI, as the editor spells it if the file is open.
func (s *server) uriOf(fileName string) uri.URI {
	for _, d := range s.openDocuments() {
		if d.name() == fileName {
			return d.uri
		}
	}
	return uri.File(fileName)
}
