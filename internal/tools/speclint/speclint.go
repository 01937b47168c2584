// Package speclint checks a pipeline and its specs, over the levels and the targets that it can be loaded for.
package speclint

import (
	"context"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
)

// Job says what to lint. No command is run, whatever the options allow.
type Job struct {
	Load func(bridge.Options) (*bridge.Pipeline, error)
	// Options names one target, or none for all.
	Options bridge.Options
	Levels  []int
	// OneTarget keeps to the pipeline's own target, if the options name none.
	OneTarget bool
	// Warn hears of a target for which the pipeline cannot compile.
	Warn func(*diag.Error)
}

// Run gives the mistakes that do not stop a compile. The error is one that would stop every compile.
func Run(ctx context.Context, job Job) (findings diag.List, err error) {
	l := &linter{Job: job, linted: map[lintKey]bool{}, tested: map[string]bool{}}
	err = l.lintTargets(ctx)
	return diag.All(l.findings.Err()), err
}

type linter struct {
	Job
	linted   map[lintKey]bool
	tested   map[string]bool // see pass.Settings
	findings diag.List
}

// lintKey is an entry of the pipeline, and the target that it was linted for.
type lintKey struct{ entry, target string }

func (l *linter) lintTargets(ctx context.Context) error {
	onlyOne := l.OneTarget || l.Options.Target != ""
	p, err := l.lintLevels(ctx)
	if err != nil || onlyOne {
		return err
	}
	done := []string{p.Settings.Target}
	for _, target := range p.Targets {
		if slices.Contains(done, target) {
			continue
		}
		done = append(done, target)
		l.Options.Target = target
		_, err := l.lintLevels(ctx)
		found := diag.All(err)
		switch {
		case err == nil:
		case len(found) == 0:
			return err
		case isInBuiltin(found[0]):
			// A pipeline with its own register allocator need not suit a target that has no use for one.
			l.Warn(found[0].Hint("so this pipeline cannot compile with --target " + target))
		default:
			found[0] = found[0].Hint("this is with --target " + target)
			return found
		}
	}
	return nil
}

func isInBuiltin(e *diag.Error) bool {
	return e.File != nil && strings.HasPrefix(e.File.Name, spec.BuiltinPrefix)
}

// lintLevels lints for the target that the flags name, and gives one of the pipelines that it loaded.
func (l *linter) lintLevels(ctx context.Context) (p *bridge.Pipeline, err error) {
	for _, level := range l.Levels {
		l.Options.Opt = level
		p, err = l.Load(l.Options)
		if err != nil {
			return nil, err
		}
		if err := p.DryRun(ctx); err != nil {
			return nil, err
		}
		if err := l.lintStages(ctx, p); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (l *linter) lintStages(ctx context.Context, p *bridge.Pipeline) error {
	p.Settings.Tested = l.tested
	for _, stage := range p.Stages {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		key := lintKey{stage.Entry().Where(), p.Settings.Target}
		if l.linted[key] {
			continue
		}
		l.linted[key] = true
		err := stage.Lint()
		if err != nil && len(diag.All(err)) == 0 {
			return err
		}
		for _, finding := range diag.All(err) {
			// Several passes may read one spec.
			if !slices.ContainsFunc(l.findings, func(e *diag.Error) bool { return e.Error() == finding.Error() }) {
				l.findings = append(l.findings, finding)
			}
		}
	}
	return nil
}
