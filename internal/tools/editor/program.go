// Package editor answers an editor's questions about a program, for any pipeline: what is wrong with it, what colour
// each token has, what a name means, and where else it stands.
//
// It knows no language. Tokens come from the token spec, and names and types from the index that typing rules keep
// as they run. A program with syntax errors is mended first, so the rules always have a tree to work on.
// Places are offsets in bytes. Package lsp speaks the protocol.
package editor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dialects/table"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Language is the part of a pipeline that checks programs. It may check many at once.
type Language struct {
	pipeline *bridge.Pipeline
	// lastCheck is the last stage that may find errors, or nil if none may run. Barred is the exec pass, if any, that cuts the checks short.
	lastCheck, barred *bridge.Stage
	// typed is the last stage that may go by names, such as rules that lower. A rename compares the trees that it gives.
	typed *bridge.Stage
	// last is the later of lastCheck and typed.
	last *bridge.Stage
}

// NewLanguage takes the stages that check a program, and any typing rules that follow them.
// Without allowExec it stops before the first exec pass, whatever the pipeline was loaded with.
func NewLanguage(p *bridge.Pipeline, allowExec bool) *Language {
	l := &Language{pipeline: p}
	lastCheck := p.LastCheck()
	isTyped := false
	for i, s := range p.Stages {
		checks := i <= lastCheck
		if s.Pass.Name == "exec" && !allowExec {
			if checks {
				l.barred = s
			}
			break
		}
		if checks {
			l.lastCheck, l.last = s, s
		}
		if s.Pass.Proves || checks && !isTyped {
			l.typed, l.last = s, s
		}
		isTyped = isTyped || s.Out.Name() == "typed"
	}
	return l
}

// Program is one version of a text, with what is known of it. Only one goroutine at a time may use it.
type Program struct {
	File *diag.File
	// Errors holds the warnings too. One that is about a spec or a pass has another file, or none.
	Errors diag.List

	language *Language
	first    *outcome // of the text as it is
	names    *names   // nil until a question needs them
}

// outcome is what the stages gave on one run, as far as they got.
type outcome struct {
	scanned bridge.Result // the last that has tokens
	table   *table.Table
	tree    *ir.Node // as the parser built it
	latest  *ir.Node // the tree that the last pass gave
	dialect *treedialect.Dialect
	// indexes are kept only if isIndexed asks for them.
	isIndexed bool
	indexes   []*pass.Index
	checked   pass.Value // what the stage typed gave, if all went well
	errors    diag.List
}

// Check runs the checks on a file. The only error is that of the context: a pass that fails is one more of Errors.
func (l *Language) Check(ctx context.Context, file *diag.File) (*Program, error) {
	return l.check(ctx, file, &outcome{}) // with no index, since errors should come soonest
}

// resolve is Check and Resolve in one run.
func (l *Language) resolve(ctx context.Context, file *diag.File) (*Program, error) {
	p, err := l.check(ctx, file, &outcome{isIndexed: true})
	if err != nil {
		return nil, err
	}
	return p, p.Resolve(ctx)
}

func (l *Language) check(ctx context.Context, file *diag.File, o *outcome) (*Program, error) {
	p := &Program{File: file, language: l}
	p.first = l.run(l.pipeline.Start(ctx, file), o)
	p.Errors = p.first.errors
	for i, e := range p.Errors {
		if e.File != nil && e.File != file && e.File.Name == file.Name {
			p.Errors[i] = &diag.Error{Class: e.Class, Warning: e.Warning, Message: fmt.Sprintf("at %s of the text that a pass has made: %s", e.File.Position(e.Span.Start), e.Message)}
		}
	}
	if l.barred != nil {
		warning := file.Errorf(diag.Span{}, diag.Spec, "the checks stop before pass %s, which runs another program; allow that with --allow-exec", l.barred.Name)
		p.Errors = append(slices.Clip(p.Errors), warning.AsWarning())
	}
	return p, ctx.Err()
}

// run goes on from a result, and adds what it sees to an outcome.
func (l *Language) run(from bridge.Result, o *outcome) *outcome {
	if l.lastCheck == nil {
		return o
	}
	var warnings diag.List
	var lock sync.Mutex // passes may warn from several goroutines
	source := from.Context.Source
	from.Context.OnOwnWarning = func(warning *diag.Error) {
		lock.Lock()
		defer lock.Unlock()
		warnings = append(warnings, warning)
	}
	last := l.lastCheck
	if o.isIndexed {
		last = l.last
		from.Context.OnIndex = func(index *pass.Index) { o.indexes = append(o.indexes, index) }
	}
	var typed pass.Value
	observe := func(r bridge.Result) error {
		if r.Stage == l.typed {
			typed = r.Value
		}
		o.observe(r, source)
		return nil
	}
	result := from
	err := pass.Catch(func() (err error) {
		result, err = l.pipeline.Continue(from, bridge.Job{StopAfter: last.Name, Observe: observe})
		return err
	})
	if err == nil {
		o.checked = typed
	} else if stream, isScanned := result.Value.(*tokens.Stream); isScanned && stream != nil {
		o.observe(result, source) // the scanner goes on after an error
	}
	o.errors = append(Diagnostics(err), warnings...)
	return o
}

func (o *outcome) observe(r bridge.Result, source *diag.File) {
	// After a preprocessor, places are no longer those of the text in the editor.
	if !r.Stage.Fixed && r.Context.Source != source {
		return
	}
	switch value := r.Value.(type) {
	case *table.Table:
		o.table = value
	case *tokens.Stream:
		o.scanned = r
	case *pass.Tree:
		if o.tree == nil {
			o.tree, o.dialect = value.Root, treedialect.Of(r.Dialect())
		} else if r.Stage.Pass.Name == "exec" {
			restoreSpans(o.latest, value.Root)
		}
		o.latest = value.Root
	}
}

// stream gives the tokens, of which there are none if the pipeline has no scanner of nano's.
func (o *outcome) stream() *tokens.Stream {
	if o.scanned.Value == nil {
		return &tokens.Stream{}
	}
	return o.scanned.Value.(*tokens.Stream)
}

// Diagnostics gives any error as a list. That of a pass which has failed has no place.
func Diagnostics(err error) diag.List {
	if err == nil {
		return nil
	}
	list := diag.All(err)
	broken, isPass := errors.AsType[*pass.Error](err)
	switch {
	case len(list) == 0:
		return diag.List{{Class: diag.Invariant, Message: err.Error()}}
	case isPass:
		cause := diag.Note{File: list[0].File, Span: list[0].Span, Message: list[0].Message}
		return diag.List{{Class: diag.Invariant, Message: broken.Error(), Notes: append([]diag.Note{cause}, list[0].Notes...)}}
	}
	return slices.Clip(list[:min(len(list), diag.MaxErrors)])
}

// mended gives an outcome with indexes, and with a tree if repairs can get one.
func (p *Program) mended(ctx context.Context) *outcome {
	o := p.first
	blanked := withoutLexErrors(p.File, o.errors)
	if blanked != nil {
		o = p.language.run(p.language.pipeline.Start(ctx, blanked), &outcome{isIndexed: true})
	} else if o.tree != nil && !o.isIndexed {
		o = p.language.run(p.language.pipeline.Start(ctx, p.File), &outcome{isIndexed: true})
	}
	if o.tree != nil || o.table == nil || o.scanned.Value == nil {
		return o
	}
	return cmp.Or(p.language.runMended(ctx, o, o.stream()), o)
}

// runMended mends some tokens, and runs on with them in place of an outcome's own. It gives nil if they cannot be mended.
func (l *Language) runMended(ctx context.Context, o *outcome, stream *tokens.Stream) *outcome {
	input, err := o.table.Bind(stream)
	if err != nil {
		return nil
	}
	stream = input.Mend()
	if stream == nil {
		return nil
	}
	from := l.pipeline.Start(ctx, o.scanned.Context.Source)
	from.Stage, from.Value = o.scanned.Stage, stream
	return l.run(from, &outcome{scanned: from, table: o.table, isIndexed: true})
}

// withoutLexErrors puts spaces over what the scanner has refused, so that all else keeps its place. It gives nil if there is no need.
func withoutLexErrors(file *diag.File, errs diag.List) *diag.File {
	if len(errs) == 0 || errs[0].Class != diag.Lex || errs[0].File != file {
		return nil
	}
	text := []byte(file.Text)
	for _, e := range errs {
		for i := e.Span.Start; i < e.Span.End && e.Class == diag.Lex; i++ {
			if text[i] != '\n' {
				text[i] = ' '
			}
		}
	}
	return diag.NewFile(file.Name, string(text))
}
