package driver

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
)

// pipelineFile is the format of a pipeline.
type pipelineFile struct {
	spec.Place
	Extends    spec.Text           `spec:"extends" doc:"A built-in pipeline's name, or a path relative to this file."`
	Extensions []spec.Text         `spec:"extensions" doc:"The endings of its programs' file names, such as .tig."`
	Dialects   []spec.Text         `spec:"dialects" doc:"Files that declare dialects. One replaces an inherited dialect of its name."`
	Specs      spec.Map[spec.Text] `spec:"specs" doc:"Files that several passes read, such as library."`
	Target     spec.Text           `spec:"target" doc:"The target to use when none is asked for."`
	Targets    spec.Map[spec.Text] `spec:"targets" doc:"The file of each target, by name."`
	Native     spec.Map[spec.Text] `spec:"native" doc:"The target that nano build uses on each system, as Go names it, such as linux/amd64; and under other, on the rest."`
	Passes     []*entry            `spec:"passes" doc:"The passes, in order."`
	Edit       []edit              `spec:"edit" doc:"Changes to the inherited passes, made in order."`

	// cutOff holds the passes that a target's replace-from has left out.
	cutOff []*entry
}

type entry struct {
	Name    spec.Text                 `spec:"name,required,short" doc:"What flags and messages call this pass."`
	Use     spec.Text                 `spec:"use" doc:"The registered pass to run. It defaults to the name."`
	Spec    spec.Text                 `spec:"spec" doc:"The pass's YAML file."`
	In      spec.OneOrMore[spec.Text] `spec:"in" doc:"The dialects that it takes."`
	Out     spec.Text                 `spec:"out" doc:"The dialect that it gives."`
	When    spec.Text                 `spec:"when" doc:"A condition on opt, target and registers."`
	Options spec.Node                 `spec:",rest"`

	// editBefore is the latest edit that changed what comes just before the entry. A gap in the chain is reported there.
	editBefore spec.Text
}

var entryKeys = []string{"name", "use", "spec", "in", "out", "when"}

// targetFile is the part of a target's spec that concerns the driver: a target may bring passes of its own.
type targetFile struct {
	Extends spec.Text   `spec:"extends"`
	Edit    []edit      `spec:"edit"`
	Traits  []spec.Text `spec:"traits"`
	Rest    spec.Node   `spec:",rest"`
}

// readPipeline gives a pipeline with all that it inherits merged in, and its edits made.
func readPipeline(reference spec.Text, children []string) (*pipelineFile, error) {
	reference, err := locate(reference)
	if err != nil {
		return nil, err
	}
	children, err = reference.Descend(children)
	if err != nil {
		return nil, err
	}
	file, err := spec.Load[pipelineFile](reference)
	if err != nil {
		return nil, err
	}
	if file.Extends.Given() {
		parent, err := readPipeline(file.Extends, children)
		if err != nil {
			return nil, err
		}
		file.inherit(parent)
	}
	if len(file.Passes) == 0 {
		return nil, file.Errorf("a pipeline needs the key passes, or extends")
	}
	return file, file.apply(file.Edit)
}

// inherit puts the file's own specs and targets first, where a look-up finds them.
func (f *pipelineFile) inherit(parent *pipelineFile) {
	f.Dialects = slices.Concat(parent.Dialects, f.Dialects)
	f.Specs = slices.Concat(f.Specs, parent.Specs)
	f.Targets = slices.Concat(f.Targets, parent.Targets)
	if !f.Target.Given() { // one that chooses a target means to build for that too
		f.Native = slices.Concat(f.Native, parent.Native)
	}
	f.Target = cmp.Or(f.Target, parent.Target)
	if f.Extensions == nil {
		f.Extensions = parent.Extensions
	}
	if f.Passes == nil {
		f.Passes = parent.Passes
	}
}

// chooseTarget gives the target that an option asks for. A pipeline that names none for this machine keeps its usual one.
func (f *pipelineFile) chooseTarget(option spec.Text) spec.Text {
	_, isListed := f.Targets.Get(option.Value)
	switch {
	case option.Value == "":
		return f.Target
	case option.Value != bridge.NativeTarget || isListed:
		return option
	}
	here, _ := f.Native.Get(runtime.GOOS + "/" + runtime.GOARCH)
	other, _ := f.Native.Get("other")
	return cmp.Or(here, other, f.Target)
}

// applyTarget makes the edits of a target and notes its traits, after those of the targets that it extends.
func (f *pipelineFile) applyTarget(s *pass.Settings, reference spec.Text) error {
	targets, err := spec.LoadChain(reference, func(t *targetFile) spec.Text { return t.Extends })
	if err != nil {
		return err
	}
	for _, target := range targets {
		if err := target.noteTraits(s); err != nil {
			return err
		}
		if err := f.applyNotingCuts(target.Edit); err != nil {
			return err
		}
	}
	return nil
}

func (t *targetFile) noteTraits(s *pass.Settings) error {
	if t.Traits != nil {
		s.Traits = nil // the list replaces the inherited one
	}
	for _, trait := range t.Traits {
		if err := pass.CheckTrait(trait.Value); err != nil {
			return trait.Errorf("%v", err)
		}
		s.Traits = append(s.Traits, trait.Value)
	}
	return nil
}
