// Package bridge is how nano's own tools reach into the driver. What package driver exports is promised
// for good, so it shows little; the tools also need each stage of a pipeline, and each pass's raw value.
// The types here are that wider view. Package driver fills them in, and does all the work.
package bridge

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
)

// Pipeline is a loaded and checked list of passes. It may run many programs at once.
type Pipeline struct {
	Runner
	// Path is the pipeline's file.
	Path     string
	Stages   []*Stage
	Dialects []*pass.Dialect
	Settings *pass.Settings
	// Targets names those that it could have been loaded for.
	Targets []string
	// Extensions are the endings of its programs' file names.
	Extensions Extensions
	// Skipped holds the condition of each pass that the options left out, by its name.
	Skipped map[string]string
	// Warnings are about the pipeline itself, whatever the program.
	Warnings []*diag.Error
}

// Runner is the driver's side of a Pipeline.
type Runner interface {
	// Read takes up a dump that was made after the named pass, and verifies it.
	Read(ctx context.Context, file *diag.File, after string) (Result, error)
	// Continue runs the stages that follow a result, and gives the last one's.
	Continue(from Result, job Job) (Result, error)
	// DryRun finds the mistakes in specs that show only when passes run, such as a grammar's conflicts.
	DryRun(ctx context.Context) error
}

// Compile runs a program's text through the pipeline.
func (p *Pipeline) Compile(ctx context.Context, name string, text []byte, job Job) (Result, error) {
	file, err := diag.Decode(name, text)
	if err != nil {
		return Result{}, err
	}
	return p.Continue(p.Start(ctx, file), job)
}

// Start gives the value from which a run of a source file begins.
func (p *Pipeline) Start(ctx context.Context, source *diag.File) Result {
	return Result{Value: &pass.Source{File: source}, Context: &pass.Context{Context: ctx, Settings: p.Settings, Source: source}}
}

// Dialect finds a dialect by name, or gives nil.
func (p *Pipeline) Dialect(name string) *pass.Dialect { return pass.FindDialect(p.Dialects, name) }

// Stage finds a stage by name.
func (p *Pipeline) Stage(name string) (*Stage, error) {
	var names []string
	for _, s := range p.Stages {
		if s.Name == name {
			return s, nil
		}
		names = append(names, s.Name)
	}
	message := fmt.Sprintf("the pipeline has no pass %s%s", name, diag.DidYouMean(name, slices.Values(names)))
	if condition, skipped := p.Skipped[name]; skipped {
		message = fmt.Sprintf("pass %s runs only when %s", name, condition)
	}
	return nil, &diag.Error{Class: diag.Spec, Message: message}
}

// LastCheck gives the index of the stage after which a program has no errors or warnings left to find.
// With no typing rules, any stage may be the type checker, so that is the last.
func (p *Pipeline) LastCheck() int {
	last := len(p.Stages) - 1
	hasRules, isTyped := false, false
	for i, s := range p.Stages {
		hasRules = hasRules || s.Pass.Proves
		mayCheckTypes := s.Pass.Foreign && !isTyped
		if hasRules && (s.Diagnoses || mayCheckTypes) {
			last = i
		}
		isTyped = isTyped || s.Out.Name() == "typed"
	}
	return last
}

// Claims tells whether a file's name has one of the pipeline's extensions.
func (p *Pipeline) Claims(program string) bool { return p.Extensions.Match(program) }

// Lint gives the findings of the first stage that has any.
func (p *Pipeline) Lint() error {
	for _, s := range p.Stages {
		if err := s.Lint(); err != nil {
			return err
		}
	}
	return nil
}

// Stage is one pass of a loaded pipeline.
type Stage struct {
	*pass.Setup
	Pass *pass.Pass
	// Fixed marks a stage that does not depend on the program. It runs once.
	Fixed bool
	// Own marks a stage that the pipeline's own file lists, or a target beside that file. The others are inherited.
	Own bool
}

// Lint asks the pass for the mistakes in its spec that did not stop it from loading.
func (s *Stage) Lint() error {
	if s.Pass.Lint == nil {
		return nil
	}
	err := pass.Catch(func() error { return s.Pass.Lint(s.Setup) })
	return pass.Attribute(s.Name, err)
}

// Extensions are endings of file names, with or without the dot.
type Extensions []string

// Match tells whether a file's name has one of the endings, in upper or lower case.
func (e Extensions) Match(file string) bool {
	return slices.ContainsFunc(e, func(extension string) bool {
		return strings.EqualFold("."+strings.TrimPrefix(extension, "."), filepath.Ext(file))
	})
}
