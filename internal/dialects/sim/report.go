package sim

import "github.com/nano/nano/internal/base/diag"

func (p place) errorf(format string, args ...any) *diag.Error {
	return p.file.Errorf(p.span, diag.Dump, format, args...)
}

// describe makes a diagnostic. Inside a macro it also shows the call.
func (a *assembler) describe(at place, format string, args ...any) *diag.Error {
	e := at.errorf(format, args...)
	if len(a.calls) > 0 {
		call := a.calls[0]
		e.Notes = append(e.Notes, diag.Note{File: call.file, Span: call.span, Message: "in this call of a macro"})
	}
	return e
}

// fail reports the first mistake on a line.
func (a *assembler) fail(at place, format string, args ...any) {
	if !a.failed && !a.stopped {
		a.errors = append(a.errors, a.describe(at, format, args...))
		a.stopped = len(a.errors) == diag.MaxErrors
	}
	a.failed = true
}

// warn gives each warning once, however many lines deserve it.
func (a *assembler) warn(at place, format string, args ...any) {
	if len(a.Warnings) == diag.MaxErrors {
		return
	}
	warning := a.describe(at, format, args...).AsWarning()
	if !a.warned[warning.Message] {
		a.warned[warning.Message] = true
		a.Warnings = append(a.Warnings, warning)
	}
}

// tolerate reports a mistake that one of the simulators gets past, with the given outcome.
func (a *assembler) tolerate(at place, format, outcome string, args ...any) {
	if a.rules == StrictSPIM {
		a.fail(at, format, args...)
	} else {
		a.warn(at, format+"; "+outcome, args...)
	}
}

// onlyInMARS notes something that MARS takes and SPIM refuses, and reports whether to go on.
// The message is SPIM's objection.
func (a *assembler) onlyInMARS(at place, format string, args ...any) bool {
	switch {
	case a.rules == StrictSPIM:
		a.fail(at, format, args...)
	case !a.mars:
		a.needsMARS = true
		a.stopped = true
	}
	return a.mars
}
