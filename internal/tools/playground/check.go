package playground

import (
	"context"
	"unicode/utf16"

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
			p.From, p.To = unitsBefore(e.File.Text, e.Span.Start), unitsBefore(e.File.Text, e.Span.End)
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
	text := program.File.Text
	// The token before ends after so many bytes, and so many units.
	var bytes int32
	var units int
	for _, colour := range program.Colours() {
		span := colour.Span
		from := units + unitsBefore(text[bytes:], span.Start-bytes)
		units = from + unitsBefore(text[span.Start:], span.End-span.Start)
		bytes = span.End
		tokens = append(tokens, token{from, units, colour.Kind})
	}
	return tokens
}

// unitsBefore turns an offset in bytes into one in UTF-16 units.
func unitsBefore(text string, offset int32) int {
	units := 0
	for at, r := range text {
		if at >= int(offset) {
			break
		}
		units += utf16.RuneLen(r)
	}
	return units
}
