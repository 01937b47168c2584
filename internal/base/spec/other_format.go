package spec

import (
	"gopkg.in/yaml.v3"

	"github.com/nano/nano/internal/base/diag"
)

// ReadText reads the file that t refers to, for a spec that is not YAML. If it cannot be read, the error points at t.
func (t Text) ReadText() (*diag.File, error) {
	file, err := readIn(t.Files(), t.Path())
	return file, t.locate(err)
}

// PlaceIn is the place at which a span starts, in a spec that is not YAML.
func PlaceIn(file *diag.File, span diag.Span) Place {
	at := file.Position(span.Start)
	return Place{File: &File{File: file}, yaml: &yaml.Node{Line: at.Line, Column: at.Column}}
}
