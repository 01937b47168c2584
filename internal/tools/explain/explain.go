// Package explain writes the page that follows a program through every pass of a pipeline.
//
// Go runs the pipeline and describes what it saw as data (model.go). The script
// in the folder page shows that data, and knows no dialect. All the links
// between views go by way of the source: whatever can be selected has an
// origin, which is a span of the source and the rule that made it.
package explain

import (
	"context"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Options shape a page. The zero Options show the whole program.
type Options struct {
	// Function narrows the page to the function of that name, as in safe or safe.6.
	Function string
	// Open names the pass at which the page opens, and Verdict is plain text to show about that pass.
	Open, Verdict string
	// Rule and At are the firing that the verdict blames, if it is known. The page opens with it selected.
	Rule ir.RuleID
	At   ir.Span
}

// Page is a finished page.
type Page struct {
	HTML []byte
	// Failure is what stopped the pipeline, if something did. The page shows it.
	Failure error
	// Undrawn says why graphs are shown as tables, if Graphviz is missing or failed.
	Undrawn error
}

// Write compiles a program, verifying after every pass, and makes its page.
// A program with errors has a page too: the error is only for bad options and interrupts.
func Write(ctx context.Context, p *bridge.Pipeline, source *diag.File, options Options) (Page, error) {
	if options.Open != "" {
		if _, err := p.Stage(options.Open); err != nil {
			return Page{}, err
		}
	}
	r := compile(ctx, p, source)
	r.findFunctions()
	if options.Function != "" {
		if err := r.narrow(options.Function); err != nil {
			return Page{}, err
		}
	}
	r.findChanges()
	undrawn := r.illustrate()
	html, err := r.html(options)
	if ctx.Err() != nil {
		err = ctx.Err()
	}
	return Page{html, r.failure, undrawn}, err
}

// run is one compilation, with everything that it made.
type run struct {
	pipeline *bridge.Pipeline
	// context has the source that spans point into.
	context *pass.Context
	origins *origins
	steps   []*step
	proofs  map[*bridge.Stage]*pass.Proofs
	// failure is what stopped the run, in the stage failed.
	failure error
	failed  *bridge.Stage

	functions []*function
	narrowed  bool
}

// step is the result of one pass.
type step struct {
	bridge.Result
	listing *listing
	// input is the step that this one carries on from, if there is one.
	input   *step
	changed bool
	views   []*view
}

func compile(ctx context.Context, p *bridge.Pipeline, source *diag.File) *run {
	start := p.Start(ctx, source)
	r := &run{pipeline: p, context: start.Context, proofs: map[*bridge.Stage]*pass.Proofs{}}
	last, err := p.Continue(start, bridge.Job{Verify: true, Monitor: r.monitor, Observe: func(result bridge.Result) error {
		if !result.Stage.Fixed {
			r.context = result.Context
		}
		s := &step{Result: result, input: r.inputOf(result.Stage)}
		r.steps = append(r.steps, s)
		if s.Stage.Pass.Foreign && s.input != nil {
			relink(s.Value, s.input.Value)
		}
		return nil
	}})
	r.failure = err
	if err != nil {
		r.failed = last.Stage
	}
	r.origins = newOrigins(r.context)
	r.each(func(s *step) {
		s.listing = &listing{text: "This value is too broken to print.\n", syntax: plainSyntax}
		s.listing = listingOf(s.Result)
	})
	return r
}

func (r *run) inputOf(stage *bridge.Stage) *step {
	for _, s := range slices.Backward(r.steps) {
		if s.Stage.Fixed == stage.Fixed && (!stage.Fixed || slices.Contains(stage.In, s.Dialect())) {
			return s
		}
	}
	return nil
}

// each works on the steps in parallel. A value that failed verification may make its printer panic, and goes without.
func (r *run) each(do func(*step)) {
	err := r.context.Each(len(r.steps), func(_, i int) error {
		err := pass.Catch(func() error { do(r.steps[i]); return nil })
		if r.steps[i].Stage == r.failed {
			return nil
		}
		return err
	})
	if err != nil && r.failure == nil {
		r.failure = err
	}
}

func (r *run) findChanges() {
	for _, s := range r.steps {
		s.changed = s.input == nil || s.Facts != nil || s.input.listing.text != s.listing.text
	}
}

// earliest finds the first value of a Go type.
func earliest[T pass.Value](r *run) (value T, at *step) {
	for _, s := range r.steps {
		if value, ok := s.Value.(T); ok {
			return value, s
		}
	}
	return value, nil
}
