package driver

import (
	"context"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
)

// Read takes up a dump that was made after the named pass, and verifies it.
func (p *pipeline) Read(ctx context.Context, file *diag.File, after string) (bridge.Result, error) {
	s, err := p.Stage(after)
	if err != nil {
		return bridge.Result{}, err
	}
	envelope, err := dump.Open(file)
	if err != nil {
		return bridge.Result{}, err
	}
	// Positions point into the source that the dump names, or else into the dump itself.
	c := &pass.Context{Context: ctx, Settings: p.Settings, Source: file}
	if envelope.Source != "" {
		c.Source = diag.NewFile(envelope.Source, "")
	}
	value, err := s.Out.Read(c, file)
	result := bridge.Result{Stage: s, Value: value, Context: c}
	if err != nil {
		return result, err
	}
	if err := s.Out.Verify(c, value); err != nil {
		return result, invalidDump(file, envelope.Start, s.Out, err)
	}
	return result, nil
}

// invalidDump reports a verifier's finding as a mistake in the dump: at its place if it has one there, or else at the start.
func invalidDump(file *diag.File, start int, dialect *pass.Dialect, cause error) error {
	at := diag.SpanOf(start, start)
	message := cause.Error()
	findings := diag.All(cause)
	if len(findings) > 0 {
		message = findings[0].Message
		if findings[0].File == file {
			at = findings[0].Span
		}
	}
	return file.Errorf(at, diag.Dump, "this is not valid %s: %s", dialect.Name(), message)
}
