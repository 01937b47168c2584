package driver

import (
	"context"

	"github.com/nano/nano/internal/base/diag"
)

// DryRun finds the mistakes in specs that show only when passes run, such as a grammar's conflicts, or
// its use of a token that is not declared. It compiles an empty program, for as long as that goes well.
// It runs no foreign pass: it skips one that keeps the program's dialect, and stops at any other.
func (p *pipeline) DryRun(ctx context.Context) error {
	program := p.Start(ctx, diag.NewFile("<empty>", ""))
	r := run{from: program}
	for _, s := range p.stages {
		var err error
		switch {
		case s.Pass.Foreign && !s.Fixed && s.given == s.Out:
		case s.Pass.Foreign:
			return nil
		case s.Fixed:
			_, err = r.fixed(s)
		default:
			program, err = r.stage(s, program)
			if err == nil {
				err = s.verifyForNext(program)
			}
		}
		if isAboutProgram(err) {
			return nil // few languages allow an empty program
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func isAboutProgram(err error) bool {
	found := diag.All(err)
	return len(found) > 0 && found[0].Class != diag.Spec
}
