package playground

import (
	"context"
	"errors"
	"sync"
	"unicode/utf16"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/explain"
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
	From   int    `json:"from"`
	To     int    `json:"to"`
	Colour string `json:"colour"`
}

// check loads the pipeline, and runs it for as long as the program may still be rejected.
func (w workspace) check(ctx context.Context, r request) checked {
	answer := checked{Problems: []problem{}}
	p, err := w.Load(".", bridge.Options{Opt: r.Opt, Target: r.Target})
	if err != nil {
		answer.add(err)
		return answer
	}
	source, err := diag.ReadFS(w, r.Program)
	if err != nil {
		answer.add(err)
		return answer
	}
	var lock sync.Mutex // passes may warn from several goroutines
	p.Settings.OnWarning = func(warning *diag.Error) {
		lock.Lock()
		defer lock.Unlock()
		answer.add(warning.AsWarning())
	}
	job := bridge.Job{Observe: func(result bridge.Result) error {
		stream, ok := result.Value.(*tokens.Stream)
		if ok && answer.Tokens == nil && result.Context.Source == source {
			answer.Tokens = colour(stream, source.Text)
		}
		return nil
	}}
	last := p.LastCheck()
	if last >= 0 {
		job.StopAfter = p.Stages[last].Name
	}
	_, err = p.Continue(p.Start(ctx, source), job)
	lock.Lock()
	defer lock.Unlock()
	answer.add(err)
	return answer
}

func (c *checked) add(err error) {
	list := diag.All(err)
	_, passBroke := errors.AsType[*pass.Error](err)
	if err != nil && (len(list) == 0 || passBroke) {
		list = diag.List{{Message: err.Error()}}
	}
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
		c.Problems = append(c.Problems, p)
	}
}

// colour lets the language's own scanner colour the source.
func colour(stream *tokens.Stream, text string) []token {
	coloured := []token{}
	var bytes int32 // where the token before ends
	units := 0
	for _, t := range stream.Tokens {
		if t.Span.Start < bytes || t.Span.Start == t.Span.End {
			continue // it marks indentation
		}
		from := units + unitsBefore(text[bytes:], t.Span.Start-bytes)
		units = from + unitsBefore(text[t.Span.Start:], t.Span.End-t.Span.Start)
		bytes = t.Span.End
		coloured = append(coloured, token{from, units, explain.ColourOf(stream.Kinds[t.Kind])})
	}
	return coloured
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
