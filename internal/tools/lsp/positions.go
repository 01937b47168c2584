package lsp

import (
	"slices"
	"strings"
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"github.com/nano/nano/internal/base/diag"
)

// ruler converts between offsets in a text and the protocol's positions, whose columns count units of UTF-16.
// A line may end in LF, CRLF or CR.
type ruler struct {
	text       string
	lineStarts []int
	units      diag.UTF16
	// mark is 1 if the editor's text starts with a byte-order mark, which this one lacks.
	mark int
}

func newRuler(text string) *ruler {
	r := &ruler{text: text, lineStarts: []int{0}, units: diag.UTF16Of(text)}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i:], "\r\n") {
			r.lineStarts = append(r.lineStarts, i+1)
		}
	}
	return r
}

func (r *ruler) position(at int32) protocol.Position {
	offset := max(0, min(int(at), len(r.text)))
	next, _ := slices.BinarySearch(r.lineStarts, offset+1)
	line := next - 1
	column := r.units.Before(offset) - r.units.Before(r.lineStarts[line])
	if line == 0 {
		column += r.mark
	}
	return protocol.Position{Line: uint32(line), Character: uint32(column)}
}

func (r *ruler) rangeOf(span diag.Span) protocol.Range {
	return protocol.Range{Start: r.position(span.Start), End: r.position(span.End)}
}

// offset is the inverse of position. A column past the end of its line stands for that end, and a line past the last for the text's.
func (r *ruler) offset(p protocol.Position) int {
	if int64(p.Line) >= int64(len(r.lineStarts)) {
		return len(r.text)
	}
	start := r.lineStarts[p.Line]
	left := int64(p.Character)
	if p.Line == 0 {
		left -= int64(r.mark)
	}
	for i, character := range r.text[start:] {
		if left <= 0 || character == '\n' || character == '\r' {
			return start + i
		}
		left -= int64(utf16.RuneLen(character))
	}
	return len(r.text)
}

// edited gives a text with some changes made, each to the result of the one before.
func edited(text string, changes []protocol.TextDocumentContentChangeEvent) string {
	for _, change := range changes {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			text = change.Text
		case *protocol.TextDocumentContentChangePartial:
			r := newRuler(text)
			start := r.offset(change.Range.Start)
			text = text[:start] + change.Text + text[max(start, r.offset(change.Range.End)):]
		}
	}
	return text
}
