package driver

import (
	"errors"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
)

// Diagnostic is a mistake in a program, a dump or a spec.
type Diagnostic struct {
	// File is empty, and Line and Column are 0, if the mistake has no place.
	File         string
	Line, Column int
	// Class is lex, syntax, scope or type for a program, and otherwise input, dump, spec or file.
	Class   string
	Message string
}

// Diagnostics gives the mistakes that an error from [Registry.Load] or [Pipeline.Compile] reports, if it reports any.
func Diagnostics(err error) []Diagnostic {
	var list []Diagnostic
	for _, e := range diag.All(err) {
		d := Diagnostic{Class: string(e.Class), Message: e.Message}
		if e.File != nil {
			at := e.File.Position(e.Span.Start)
			d.File, d.Line, d.Column = e.File.Name, at.Line, at.Column
		}
		list = append(list, d)
	}
	return list
}

// BrokenPass names the pass that crashed, failed or gave an invalid result, if that is what an error reports.
func BrokenPass(err error) (name string, ok bool) {
	broken, ok := errors.AsType[*pass.Error](err)
	if !ok {
		return "", false
	}
	return broken.Pass, true
}
