package spec

import (
	"fmt"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/nano/nano/internal/base/diag"
)

// Place is where a value stands. A struct that embeds one gets its own place when decoded.
type Place struct {
	File *File
	yaml *yaml.Node
}

// Text is a scalar as it was written, whatever YAML would make of it, with its place.
type Text struct {
	Place
	Value  string
	offset int // of Value in the scalar, after Slice
}

// Given tells whether the value was in the file at all.
func (p Place) Given() bool { return p.yaml != nil }

// Line is the line on which the value starts.
func (p Place) Line() int {
	if !p.Given() {
		return 0
	}
	return p.yaml.Line
}

// Where gives the place as FILE:LINE:COL.
func (p Place) Where() string {
	if !p.Given() {
		return "?"
	}
	return p.File.Where(p.Span())
}

// Source gives the lines of YAML that hold the value.
func (p Place) Source() string {
	if !p.Given() {
		return ""
	}
	last := p.yaml
	for len(last.Content) > 0 {
		last = last.Content[len(last.Content)-1]
	}
	end := p.File.Position(int32(Place{p.File, last}.offsetOf(len(last.Value)))).Line
	var lines []string
	for line := p.Line(); line <= end; line++ {
		lines = append(lines, p.File.Line(line))
	}
	return strings.Join(lines, "\n")
}

// IsFolded is true of a scalar without quotes whose lines YAML has joined, for want of a | before them.
func (p Place) IsFolded() bool {
	if !p.Given() || p.yaml.Style != 0 && p.yaml.Style != yaml.FoldedStyle {
		return false
	}
	span := p.Span()
	written := p.File.Text[span.Start:span.End]
	return strings.Count(strings.TrimSpace(written), "\n") > strings.Count(strings.TrimSpace(p.yaml.Value), "\n")
}

// Span covers a scalar, and marks the start of anything else.
func (p Place) Span() diag.Span {
	if p.yaml.Kind != yaml.ScalarNode {
		return diag.SpanOf(p.start(), p.start())
	}
	return diag.SpanOf(p.offsetOf(0), p.offsetOf(len(p.yaml.Value)))
}

// Errorf makes a spec error at the value.
func (p Place) Errorf(format string, args ...any) *diag.Error {
	if !p.Given() {
		return &diag.Error{Class: diag.Spec, Message: fmt.Sprintf(format, args...)}
	}
	return p.File.Errorf(p.Span(), diag.Spec, format, args...)
}

// ErrorAt makes a spec error at the bytes from start up to end of the text's value.
func (t Text) ErrorAt(start, end int, format string, args ...any) *diag.Error {
	e := t.Errorf(format, args...)
	if t.Given() {
		e.Span = diag.SpanOf(t.offsetOf(t.offset+start), t.offsetOf(t.offset+end))
	}
	return e
}

// Slice is a part of the text, whose errors still point into the file.
func (t Text) Slice(start, end int) Text {
	return Text{Place: t.Place, Value: t.Value[start:end], offset: t.offset + start}
}

func (p Place) start() int {
	return int(p.File.SpanAt(diag.Position{Line: p.yaml.Line, Column: p.yaml.Column}).Start)
}

// offsetOf finds a byte of a scalar's value in the file, by walking both past quotes, escapes and indentation.
func (p Place) offsetOf(index int) int {
	text, value, style := p.File.Text, p.yaml.Value, p.yaml.Style
	at := p.start()
	switch {
	case style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		at++
	case style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0 && at < len(text):
		at += strings.IndexByte(text[at:], '\n') + 1
	}
	blank := func(c byte) bool { return c == ' ' || c == '\n' || c == '\t' }
	for i := 0; i < len(value) && at < len(text); i++ {
		for !blank(value[i]) && at+1 < len(text) && blank(text[at]) {
			at++
		}
		if i >= index {
			break
		}
		backslashEscape := text[at] == '\\' && style&yaml.DoubleQuotedStyle != 0
		doubledQuote := text[at] == '\'' && style&yaml.SingleQuotedStyle != 0
		if backslashEscape || doubledQuote {
			at++
		}
		finalNewline := i+1 == len(value) && value[i] == '\n'
		if !finalNewline {
			at++
		}
	}
	return min(at, len(text))
}
