package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
)

func (a *app) lintCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "lint [PIPELINE]",
		Short: "Check a pipeline and its specs, and test their rules",
		Long: "Check a pipeline and its specs, at every level and for every target unless one is given, and test their rules.\n" +
			"Exit 2 if a spec would stop every compile, and 1 if it has some other mistake.",
		Example: a.examples("nano lint -p mine.yaml", "nano lint --target riscv32-linux"),
		Args:    arguments(0, 1, "at most one PIPELINE"),
	}
	flags := a.addPipelineFlags(c)
	c.RunE = func(c *cobra.Command, args []string) error {
		if len(args) > 0 {
			flags.pipeline = args[0]
		}
		flags.AllowExec = true // no command is run
		formula.Eager = true
		l := &linter{flags: flags, levels: []int{2, 1, 0}, linted: map[lintKey]bool{}, tested: map[string]bool{}}
		if c.Flags().Changed("opt") {
			l.levels = []int{flags.Opt}
		}
		if err := l.lintTargets(c.Context()); err != nil {
			return err
		}
		a.say("%s", diag.All(l.findings.Err()).Render(a.style()))
		return exitWith(min(len(l.findings), statusNo))
	}
	return c
}

// linter gathers the findings of one pipeline, over the levels and the targets that it can be loaded for.
type linter struct {
	flags    *pipelineFlags
	levels   []int
	linted   map[lintKey]bool
	tested   map[string]bool // see pass.Settings
	findings diag.List
}

// lintKey is an entry of the pipeline, and the target that it was linted for.
type lintKey struct{ entry, target string }

func (l *linter) lintTargets(ctx context.Context) error {
	onlyOne := l.flags.Target != ""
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
		l.flags.Target = target
		_, err := l.lintLevels(ctx)
		found := diag.All(err)
		switch {
		case err == nil:
		case len(found) == 0:
			return err
		case isInBuiltin(found[0]):
			// A pipeline with its own register allocator need not suit a target that has no use for one.
			l.flags.warn(found[0].Hint("so this pipeline cannot compile with --target " + target))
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
	for _, level := range l.levels {
		l.flags.Opt = level
		p, err = l.flags.load("")
		if err != nil {
			return nil, err
		}
		if err := p.DryRun(ctx); err != nil {
			return nil, err
		}
		if err := l.lintStages(p); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (l *linter) lintStages(p *bridge.Pipeline) error {
	p.Settings.Tested = l.tested
	for _, stage := range p.Stages {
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
