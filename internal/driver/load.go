package driver

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/internal/formula"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/shape"
	"github.com/nano/nano/internal/spec"
)

// Registry is the Go side of pipelines: what their entries and declarations may name.
type Registry struct {
	Passes []Pass
	// Dialects are those that Go defines. A pipeline declares the tree-shaped ones.
	Dialects []*pass.Dialect
	Hooks    shape.Hooks
}

// Options are the choices that shape a pipeline as it is loaded.
type Options struct {
	// Opt is the level of optimisation, from 0 to 2.
	Opt int
	// Target is one of the pipeline's targets, or the path of a target's spec. Empty means the pipeline's own choice.
	Target string
	// Registers limits the allocator to that many registers, unless it is 0.
	Registers int
	// AllowExec lets the pipeline run commands.
	AllowExec bool
}

// Pipeline is a loaded and checked list of passes. It may run many programs at once.
type Pipeline struct {
	// Path is the pipeline's file.
	Path     string
	Stages   []*Stage
	Dialects []*pass.Dialect
	Settings *pass.Settings
	// Targets names those that it could have been loaded for.
	Targets []string

	extensions []string
	skipped    []*entry // by their conditions
}

// Stage is one pass of a loaded pipeline.
type Stage struct {
	*Setup
	Pass *Pass
	// Fixed marks a stage that does not depend on the program. It runs once.
	Fixed bool

	step    Step
	sources []*Stage // for each input, the fixed stage that gives it, or nil for the program
	once    sync.Once
	result  Result
	err     error
}

// Load reads a pipeline, by its built-in name or its path, with every spec that it needs.
func (r *Registry) Load(nameOrPath string, options Options) (*Pipeline, error) {
	if options.Opt < 0 || options.Opt > 2 || options.Registers < 0 {
		return nil, errors.New("the level of optimisation goes from 0 to 2, and the number of registers cannot be negative")
	}
	file, err := readPipeline(spec.Text{Value: nameOrPath}, nil)
	if err != nil {
		return nil, err
	}
	p := &Pipeline{Path: file.File.Name, Targets: file.Targets.Keys(), extensions: file.Extensions}
	if p.Settings, err = file.settings(options); err != nil {
		return nil, err
	}
	err = concurrently(
		func() error { return p.declareDialects(r, file.Dialects) },
		func() error {
			if target, ok := p.Settings.Specs["target"]; ok {
				return file.applyTarget(target, nil)
			}
			return nil
		})
	if err != nil {
		return nil, err
	}
	if err := p.chooseStages(r, file.Passes, options); err != nil {
		return nil, err
	}
	if err := p.chain(r); err != nil {
		return nil, err
	}
	return p, p.prepare()
}

// concurrently runs all the tasks, and gives the error of the first in order that has one.
func concurrently(tasks ...func() error) error {
	errs := make([]error, len(tasks))
	var group sync.WaitGroup
	for i, task := range tasks {
		group.Go(func() { errs[i] = task() })
	}
	group.Wait()
	return cmp.Or(errs...)
}

func (f *pipelineFile) settings(options Options) (*pass.Settings, error) {
	s := &pass.Settings{Opt: options.Opt, Registers: options.Registers, Specs: map[string]spec.Text{}}
	for _, shared := range slices.Backward(f.Specs) {
		s.Specs[shared.Key.Value] = shared.Value
	}
	asked := f.Target
	if options.Target != "" {
		asked = spec.Text{Value: options.Target}
	}
	if s.Target = asked.Value; s.Target == "" {
		return s, nil
	}
	reference, ok := f.Targets.Get(s.Target)
	if !ok && !strings.ContainsAny(s.Target, `./\`) {
		names := f.Targets.Keys()
		return nil, asked.Errorf("unknown target %s; the targets are %s%s",
			s.Target, diag.Join(names, "and"), diag.DidYouMean(s.Target, slices.Values(names)))
	}
	s.Specs["target"] = cmp.Or(reference, asked)
	return s, nil
}

// A name becomes part of a file's name, and of a list with commas.
var passName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\w[\w.+-]*$`) })

func (p *Pipeline) chooseStages(r *Registry, entries []*entry, options Options) error {
	conditions := conditions{settings: p.Settings, known: map[string]bool{}}
	for _, e := range entries {
		name := e.Name.Value
		if !passName().MatchString(name) || name == "all" || name == "changed" {
			return e.Name.Errorf("a pass's name has only letters, digits and _ . + -, and is neither all nor changed")
		}
		if wanted, err := conditions.hold(e.When); err != nil {
			return err
		} else if !wanted {
			p.skipped = append(p.skipped, e)
			continue
		}
		if slices.ContainsFunc(p.Stages, func(s *Stage) bool { return s.Name == name }) {
			return e.Name.Errorf("two passes are named %s; give this one another name, and use: %s", name, cmp.Or(e.Use, e.Name).Value)
		}
		stage := &Stage{Setup: &Setup{Settings: p.Settings, Name: name, AllowExec: options.AllowExec, entry: e, pipeline: p}}
		var err error
		if stage.Pass, err = r.pass(cmp.Or(e.Use, e.Name)); err != nil {
			return err
		}
		if err := stage.chooseDialects(); err != nil {
			return err
		}
		p.Stages = append(p.Stages, stage)
	}
	if len(p.Stages) == 0 {
		return entries[0].Name.Errorf("the conditions leave no pass to run")
	}
	return nil
}

// conditions evaluates the when of entries. Many share one text, which is compiled once.
type conditions struct {
	settings *pass.Settings
	machine  formula.Machine
	known    map[string]bool
}

func (c *conditions) hold(when spec.Text) (bool, error) {
	if holds, ok := c.known[when.Value]; ok || !when.Given() {
		return holds || !when.Given(), nil
	}
	variables := []formula.Variable{formula.Var[int]("opt"), formula.Var[string]("target"), formula.Var[int]("registers")}
	condition, err := formula.New[bool](when, variables)
	if err != nil {
		return false, err
	}
	c.known[when.Value], err = condition.Eval(&c.machine, formula.Values{c.settings.Opt, c.settings.Target, c.settings.Registers})
	return c.known[when.Value], err
}

func (r *Registry) pass(name spec.Text) (*Pass, error) {
	var names []string
	for i, pass := range r.Passes {
		if names = append(names, pass.Name); pass.Name == name.Value {
			return &r.Passes[i], nil
		}
	}
	return nil, name.Errorf("no pass is registered as %s%s", name.Value, diag.DidYouMean(name.Value, slices.Values(names))).
		Hint("a pass of your own says what it runs with use: rewrite or use: exec")
}

// prepare loads the specs of all the stages, so that every mistake in them is known before anything runs.
func (p *Pipeline) prepare() error {
	tasks := make([]func() error, len(p.Stages))
	for i, s := range p.Stages {
		tasks[i] = func() error {
			err := pass.Catch(func() (err error) {
				s.step, err = s.Pass.Prepare(s.Setup)
				return err
			})
			if err == nil && !s.tookOptions {
				err = s.entry.Options.RefuseKeys(entryKeys)
			}
			if err == nil && !s.tookSpec && s.entry.Spec.Given() {
				err = s.entry.Spec.Errorf("pass %s has no spec of its own", s.Pass.Name).
					Hint("what drives it, if anything, is in the target's spec or under the pipeline's key specs")
			}
			return s.blame(err)
		}
	}
	return concurrently(tasks...)
}

// Stage finds a stage by name.
func (p *Pipeline) Stage(name string) (*Stage, error) {
	var names []string
	for _, s := range p.Stages {
		if names = append(names, s.Name); s.Name == name {
			return s, nil
		}
	}
	message := fmt.Sprintf("the pipeline has no pass %s%s", name, diag.DidYouMean(name, slices.Values(names)))
	for _, e := range p.skipped {
		if e.Name.Value == name {
			message = fmt.Sprintf("pass %s runs only when %s", name, e.When.Value)
		}
	}
	return nil, &diag.Error{Class: diag.Spec, Message: message}
}

// Claims tells whether a file's name has one of the pipeline's extensions.
func (p *Pipeline) Claims(program string) bool { return claims(p.extensions, program) }

// Lint asks the pass for the mistakes in its spec that did not stop it from loading.
func (s *Stage) Lint() error {
	if s.Pass.Lint == nil {
		return nil
	}
	return s.blame(pass.Catch(func() error { return s.Pass.Lint(s.Setup) }))
}

// Lint gives the findings of the first stage that has any.
func (p *Pipeline) Lint() error {
	for _, s := range p.Stages {
		if err := s.Lint(); err != nil {
			return err
		}
	}
	return nil
}
