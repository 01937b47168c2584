package driver

import (
	"cmp"
	"errors"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"sync"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
)

// pipeline is a loaded pipeline, with what only the driver needs to know of it.
type pipeline struct {
	*bridge.Pipeline
	catalogue bridge.Catalogue
	// stages has an element for each of Stages.
	stages []*stage
	// submission is the folder of a student's files, if there are any.
	submission string
}

// stage is one pass of a loaded pipeline.
type stage struct {
	*bridge.Stage
	entry *entry
	step  pass.Step
	// sources has, for each input, the fixed stage that gives it, or nil for the program.
	sources []*stage
	// given is the dialect in which the program comes to it, or nil if it is fixed.
	given *pass.Dialect

	// A fixed stage runs once, and keeps what it gave.
	once   sync.Once
	result bridge.Result
	err    error
}

// load reads a pipeline, by its built-in name or its path, with every spec that it needs.
func load(catalogue bridge.Catalogue, nameOrPath string, options bridge.Options) (*bridge.Pipeline, error) {
	return loadFrom(catalogue, spec.Text{Value: nameOrPath}, "", options)
}

// loadFS is load with an fs.FS in place of the disk.
func loadFS(catalogue bridge.Catalogue, files fs.FS, nameOrPath string, options bridge.Options) (*bridge.Pipeline, error) {
	if files == nil {
		return nil, errors.New("there is no file system to load the pipeline from")
	}
	return loadFrom(catalogue, spec.Within(files, nameOrPath), "", options)
}

// loadSubmission is load with a student's files, unless their folder is "". Its path must be absolute.
func loadSubmission(catalogue bridge.Catalogue, nameOrPath, folder string, options bridge.Options) (*bridge.Pipeline, error) {
	return loadFrom(catalogue, spec.Text{Value: nameOrPath}, folder, options)
}

func loadFrom(catalogue bridge.Catalogue, reference spec.Text, submission string, options bridge.Options) (*bridge.Pipeline, error) {
	if options.Opt < 0 || options.Opt > 2 || options.Registers < 0 {
		return nil, errors.New("the level of optimisation goes from 0 to 2, and the number of registers cannot be negative")
	}
	file, err := readPipeline(reference, nil)
	if err != nil {
		return nil, err
	}
	settings, err := file.settings(options, reference.Files())
	if err != nil {
		return nil, err
	}
	p := &pipeline{catalogue: catalogue, submission: submission}
	p.Pipeline = &bridge.Pipeline{
		Runner:     p,
		Path:       file.File.Name,
		Settings:   settings,
		Targets:    file.Targets.Keys(),
		Extensions: file.extensions(),
		Skipped:    map[string]string{},
	}
	declareDialects := func() error { return p.declareDialects(file.Dialects) }
	applyTarget := func() error {
		target, ok := settings.Specs["target"]
		if !ok {
			return nil
		}
		return file.applyTarget(settings, target)
	}
	if err := concurrently(declareDialects, applyTarget); err != nil {
		return nil, err
	}
	p.Warnings, err = file.cutOffWarnings(settings)
	if err != nil {
		return nil, err
	}
	p.Warnings = slices.Concat(p.Warnings, file.extensionWarnings(), p.sortWarnings())
	if err := p.chooseStages(file.Passes, options); err != nil {
		return nil, err
	}
	if err := p.chain(); err != nil {
		return nil, err
	}
	if err := p.checkForms(); err != nil {
		return nil, err
	}
	err = p.prepare()
	p.Warnings = append(p.Warnings, settings.SpecWarnings()...)
	return p.Pipeline, err
}

// concurrently runs the tasks, and gives the error of the first in order that has one.
// They share a goroutine for each core, since a new one must first grow its stack.
func concurrently(tasks ...func() error) error {
	return new(pass.Context).Each(len(tasks), func(_, i int) error { return tasks[i]() })
}

// settings gathers what all the passes share: the options, the target, and the specs that several read.
func (f *pipelineFile) settings(options bridge.Options, files fs.FS) (*pass.Settings, error) {
	s := &pass.Settings{Opt: options.Opt, Registers: options.Registers, Specs: map[string]spec.Text{}}
	switch options.GC {
	case "", "on":
	case pass.GCOff, pass.GCStress:
		s.GC = options.GC
	default:
		return nil, errors.New("the garbage collector can be on, off or stress")
	}
	for _, shared := range slices.Backward(f.Specs) {
		s.Specs[shared.Key.Value] = shared.Value
	}
	asked := f.chooseTarget(spec.Within(files, options.Target))
	s.Target = asked.Value
	if s.Target == "" {
		return s, nil
	}
	reference, listed := f.Targets.Get(s.Target)
	if !listed && !looksLikePath(s.Target) {
		names := f.Targets.Keys()
		return nil, asked.Errorf("unknown target %s; the targets are %s%s",
			s.Target, diag.Join(names, "and"), diag.DidYouMean(s.Target, slices.Values(names)))
	}
	s.Specs["target"] = cmp.Or(reference, asked)
	return s, nil
}

// A name becomes part of a file's name, and of a list with commas.
var passName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\w[\w.+-]*$`) })

// chooseStages makes a stage of each entry whose condition holds.
func (p *pipeline) chooseStages(entries []*entry, options bridge.Options) error {
	for _, e := range entries {
		name := e.Name.Value
		if !passName().MatchString(name) || name == "all" || name == "changed" {
			return e.Name.Errorf("a pass's name has only letters, digits and _ . + -, and is neither all nor changed")
		}
		wanted, err := p.Settings.Holds(e.When, true)
		if err != nil {
			return err
		}
		if !wanted {
			p.Skipped[name] = e.When.Value
			continue
		}
		if err := p.addStage(e, options); err != nil {
			return err
		}
	}
	if len(p.stages) == 0 {
		return entries[0].Name.Errorf("the conditions leave no pass to run")
	}
	return nil
}

func (p *pipeline) addStage(e *entry, options bridge.Options) error {
	name := e.Name.Value
	use := cmp.Or(e.Use, e.Name)
	if slices.ContainsFunc(p.stages, func(s *stage) bool { return s.Name == name }) {
		return e.Name.Errorf("two passes are named %s; give this one another name, and use: %s", name, use.Value)
	}
	registered, err := p.findPass(use)
	if err != nil {
		return err
	}
	setup := &pass.Setup{
		Settings:  p.Settings,
		Name:      name,
		AllowExec: options.AllowExec,
		Written:   pass.Entry{Place: e.Name.Place, Spec: e.Spec, Options: e.Options},
		Dialects:  p.Dialects,
	}
	isOwn := p.isOwn(e.Name.File.Name)
	if p.submission != "" && isOwn {
		useSubmission(setup, p.submission)
	}
	s := &stage{Stage: &bridge.Stage{Setup: setup, Pass: registered, Own: isOwn}, entry: e}
	p.stages = append(p.stages, s)
	p.Stages = append(p.Stages, s.Stage)
	return p.chooseDialects(s)
}

// isOwn tells whether a file is the pipeline's, or that of a target beside it.
func (p *pipeline) isOwn(file string) bool {
	return file == p.Path || filepath.Dir(file) == filepath.Dir(p.Path) && file == p.Settings.Specs["target"].Path()
}

// useSubmission makes an entry look for its files in a student's folder.
func useSubmission(setup *pass.Setup, folder string) {
	setup.Submission = folder
	if setup.Written.HasSpecBeside() {
		setup.Written.Spec.Value = filepath.Join(folder, setup.Written.Spec.Value)
	}
}

func (p *pipeline) findPass(name spec.Text) (*pass.Pass, error) {
	i := slices.IndexFunc(p.catalogue.Passes, func(registered pass.Pass) bool { return registered.Name == name.Value })
	if i >= 0 {
		return &p.catalogue.Passes[i], nil
	}
	var names []string
	for _, registered := range p.catalogue.Passes {
		names = append(names, registered.Name)
	}
	return nil, name.Errorf("no pass is registered as %s%s", name.Value, diag.DidYouMean(name.Value, slices.Values(names))).
		Hint("a pass of your own says what it runs with use: rewrite, judge, dataflow or exec")
}

// prepare loads the specs of all the stages, so that a mistake in them is found before anything runs.
func (p *pipeline) prepare() error {
	tasks := make([]func() error, len(p.stages))
	for i, s := range p.stages {
		tasks[i] = func() error { return s.attribute(pass.Catch(s.prepare)) }
	}
	return concurrently(tasks...)
}

// attribute names the stage in an error that would not say where it comes from.
func (s *stage) attribute(err error) error {
	found := diag.All(err)
	if len(found) == 1 && found[0].Class == diag.Spec && found[0].File == nil {
		placed := s.Entry().Errorf("%s", found[0].Message)
		placed.Notes = found[0].Notes
		return placed
	}
	return pass.Attribute(s.Name, err)
}

func (s *stage) prepare() error {
	step, err := s.Pass.Prepare(s.Setup)
	if err != nil {
		return err
	}
	s.step = step
	return s.RefuseUnread(s.Pass.Name, entryKeys)
}
