package diag

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Class says what kind of mistake an Error is. It decides the exit status.
type Class string

// The classes of errors in a program, then in the other things that nano reads.
const (
	Lex    Class = "lex"
	Syntax Class = "syntax"
	Scope  Class = "scope"
	Type   Class = "type"

	Input      Class = "input" // not text, or too large
	Dump       Class = "dump"  // a malformed dump or assembly file
	Spec       Class = "spec"  // a pipeline, or a spec that it loads
	Unreadable Class = "file"  // a file that cannot be opened
	Invariant  Class = "invariant"
	Size       Class = "size" // output that is too large for SPIM, MARS or the JVM
)

// MaxErrors is how many errors one run reports.
const MaxErrors = 20

// Error is a mistake at a place in a file.
type Error struct {
	File    *File // nil when there is no place to name
	Span    Span
	Class   Class
	Message string
	Notes   []Note
	// Warning marks one that stops nothing, and leaves the exit status alone.
	Warning bool
}

// Note adds a hint, or a second place, to an Error.
type Note struct {
	File    *File // nil for a hint
	Span    Span
	Message string
}

// Errorf makes an error at a span of f.
func (f *File) Errorf(span Span, class Class, format string, args ...any) *Error {
	return &Error{File: f, Span: span, Class: class, Message: fmt.Sprintf(format, args...)}
}

// Also points to a second place in the same file, and returns e.
func (e *Error) Also(span Span, message string) *Error {
	e.Notes = append(e.Notes, Note{e.File, span, message})
	return e
}

// Hint adds a line of advice, and returns e.
func (e *Error) Hint(message string) *Error {
	e.Notes = append(e.Notes, Note{Message: message})
	return e
}

// AsWarning makes e a warning, and returns it.
func (e *Error) AsWarning() *Error {
	e.Warning = true
	return e
}

func (e *Error) severity() string {
	if e.Warning {
		return "warning"
	}
	return "error"
}

// Error gives the first line of the diagnostic.
func (e *Error) Error() string {
	if e.File == nil {
		return e.Message
	}
	return fmt.Sprintf("%s: %s: %s [%s]", e.File.Where(e.Span), e.severity(), e.Message, e.Class)
}

// List is several errors.
type List []*Error

func (l List) Error() string {
	lines := make([]string, len(l))
	for i, e := range l {
		lines[i] = e.Error()
	}
	return strings.Join(lines, "\n")
}

// Err is nil for an empty list, and otherwise the list, sorted by place and without repeats.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	name := func(e *Error) string {
		if e.File == nil {
			return ""
		}
		return e.File.Name
	}
	slices.SortStableFunc(l, func(a, b *Error) int {
		return cmp.Or(cmp.Compare(name(a), name(b)), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	// A rule that copies a part of the program copies its mistakes too.
	return slices.CompactFunc(l, func(a, b *Error) bool { return a.File == b.File && a.Span == b.Span && a.Message == b.Message })
}

// All gives the diagnostics that err holds, if it is or wraps an Error or a List.
func All(err error) List {
	if list, ok := errors.AsType[List](err); ok {
		return list
	}
	if one, ok := errors.AsType[*Error](err); ok {
		return List{one}
	}
	return nil
}
