package playground

import (
	"context"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/editor"
)

// checked is what the editors show after an edit. Offsets count UTF-16 units, as JavaScript does.
type checked struct {
	Problems []problem `json:"problems"`
	// Tokens is nil if the program could not be scanned.
	Tokens []token `json:"tokens"`
}

// problem is an error or a warning, in the program or in a spec. One that has no place has no File.
type problem struct {
	File    string   `json:"file"`
	From    int      `json:"from"`
	To      int      `json:"to"`
	Message string   `json:"message"`
	Notes   []string `json:"notes"`
	Warning bool     `json:"warning"`
}

type token struct {
	From int         `json:"from"`
	To   int         `json:"to"`
	Kind editor.Kind `json:"kind"`
}

// check finds the errors in the specs, or else those in a program, and its colours.
func (w workspace) check(ctx context.Context, r request) checked {
	program, err := w.checkProgram(ctx, r)
	if err != nil {
		return checked{Problems: problemsOf(editor.Diagnostics(err))}
	}
	return checked{problemsOf(program.Errors), tokensOf(program)}
}

func (w workspace) checkProgram(ctx context.Context, r request) (*editor.Program, error) {
	p, err := w.Load(".", bridge.Options{Opt: r.Opt, Target: r.Target})
	if err != nil {
		return nil, err
	}
	source, err := diag.ReadFS(w, r.Program)
	if err != nil {
		return nil, err
	}
	return editor.NewLanguage(p, false).Check(ctx, source)
}

func problemsOf(list diag.List) []problem {
	problems := []problem{}
	for _, e := range list[:min(len(list), diag.MaxErrors)] {
		p := problem{Message: e.Message, Notes: []string{}, Warning: e.Warning}
		if e.File != nil {
			p.File = e.File.Name
			units, size := diag.UTF16Of(e.File.Text), len(e.File.Text)
			// A span may lie past the end, for what the text lacks.
			p.From = units.Before(min(int(e.Span.Start), size))
			p.To = units.Before(min(int(e.Span.End), size))
		}
		for _, note := range e.Notes {
			if note.File != nil {
				note.Message = note.File.Where(note.Span) + ": " + note.Message
			}
			p.Notes = append(p.Notes, note.Message)
		}
		problems = append(problems, p)
	}
	return problems
}

func tokensOf(program *editor.Program) (tokens []token) {
	units := diag.UTF16Of(program.File.Text)
	for _, colour := range program.Colours() {
		from, to := units.Before(int(colour.Span.Start)), units.Before(int(colour.Span.End))
		tokens = append(tokens, token{from, to, colour.Kind})
	}
	return tokens
}
