package bridge

import (
	"bytes"
	"time"

	"github.com/nano/nano/internal/pass"
)

// Job says what one run of a pipeline should do. The zero Job compiles.
type Job struct {
	// StopAfter names the last pass to run.
	StopAfter string
	// Verify checks each pass's result against its dialect.
	Verify bool
	// Observe, if set, sees each result in order, even one that then fails verification. An error ends the run.
	Observe func(Result) error
	// Monitor, if set, gives the monitor of a stage's rules, or nil.
	Monitor func(*Stage) pass.Monitor
}

// Result is the value after one stage.
type Result struct {
	// Stage is nil for the source.
	Stage   *Stage
	Value   pass.Value
	Context *pass.Context
	Time    time.Duration
	// Facts are nil unless the stage is an analysis.
	Facts pass.Facts
}

// Dialect is the dialect of the value.
func (r Result) Dialect() *pass.Dialect {
	if r.Stage == nil {
		return pass.SourceDialect
	}
	return r.Stage.Out
}

// Dump writes the value down so that Pipeline.Read can take it up again.
func (r Result) Dump(format pass.Format) ([]byte, error) {
	after := ""
	if r.Stage != nil {
		after = r.Stage.Name
	}
	return r.Dialect().Write(r.Context, pass.Analyzed{Value: r.Value, Facts: r.Facts}, format, after)
}

// Text gives the value's text form, with no header.
func (r Result) Text() string {
	var facts bytes.Buffer
	if r.Facts != nil {
		r.Facts.Comments(&facts)
	}
	return facts.String() + r.Dialect().Text(r.Context, r.Value)
}

// Run runs the value as a program, and gives its exit status.
func (r Result) Run(p *pass.Process) (int, error) { return r.Dialect().Run(r.Context, r.Value, p) }

// Verify checks the value against its dialect. The error is a *pass.Error.
func (r Result) Verify() error { return r.Invalid(r.Dialect().Verify(r.Context, r.Value)) }

// Invalid makes a verifier's finding the fault of the pass that gave the value. It gives nil for nil.
func (r Result) Invalid(finding error) error {
	if finding == nil {
		return nil
	}
	return &pass.Error{Pass: r.Stage.Name, What: "gave a result that is not valid " + r.Dialect().Name(), Cause: finding}
}
