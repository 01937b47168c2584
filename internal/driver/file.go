package driver

import (
	"cmp"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/internal/spec"
	"github.com/nano/nano/specs"
)

// pipelineFile is the format of a pipeline.
type pipelineFile struct {
	spec.Place
	Extends    spec.Text           `spec:"extends" doc:"A built-in pipeline's name, or a path relative to this file."`
	Extensions []string            `spec:"extensions" doc:"The endings of its programs' file names, such as .tig."`
	Dialects   []spec.Text         `spec:"dialects" doc:"Files that declare dialects. One replaces an inherited dialect of its name."`
	Specs      spec.Map[spec.Text] `spec:"specs" doc:"Files that several passes read, such as library."`
	Target     spec.Text           `spec:"target" doc:"The target to use when none is asked for."`
	Targets    spec.Map[spec.Text] `spec:"targets" doc:"The file of each target, by name."`
	Passes     []*entry            `spec:"passes" doc:"The passes, in order."`
	Edit       []edit              `spec:"edit" doc:"Changes to the inherited passes, made in order."`
}

type entry struct {
	Name    spec.Text                 `spec:"name,required,short" doc:"What flags and messages call this pass."`
	Use     spec.Text                 `spec:"use" doc:"The registered pass to run. It defaults to the name."`
	Spec    spec.Text                 `spec:"spec" doc:"The pass's YAML file."`
	In      spec.OneOrMore[spec.Text] `spec:"in" doc:"The dialects that it takes."`
	Out     spec.Text                 `spec:"out" doc:"The dialect that it gives."`
	When    spec.Text                 `spec:"when" doc:"A condition on opt, target and registers."`
	Options spec.Node                 `spec:",rest"`

	// disturbed is the latest edit that changed what comes just before the entry.
	disturbed spec.Text
}

var entryKeys = []string{"name", "use", "spec", "in", "out", "when"}

type edit struct {
	spec.Place
	Insert  spec.OneOrMore[*entry]    `spec:"insert" doc:"Passes to add, after or before another."`
	After   spec.Text                 `spec:"after" doc:"The pass after which to insert."`
	Before  spec.Text                 `spec:"before" doc:"The pass before which to insert."`
	Replace spec.Text                 `spec:"replace" doc:"A pass to put another in place of."`
	With    spec.OneOrMore[*entry]    `spec:"with" doc:"What takes its place."`
	Remove  spec.OneOrMore[spec.Text] `spec:"remove" doc:"Passes to leave out."`
}

// targetFile is the part of a target's spec that concerns the driver: a target may bring passes of its own.
type targetFile struct {
	Extends spec.Text `spec:"extends"`
	Edit    []edit    `spec:"edit"`
	Rest    spec.Node `spec:",rest"`
}

// defaultPipeline serves a file whose extension no pipeline claims.
const defaultPipeline = "tiger"

// builtinPipelines maps names to paths: pipelines/NAME.yaml and languages/NAME/pipeline.yaml.
func builtinPipelines() (names, paths []string) {
	whole, _ := fs.Glob(specs.FS, "pipelines/*.yaml")
	languages, _ := fs.Glob(specs.FS, "languages/*/pipeline.yaml")
	for _, file := range whole {
		names, paths = append(names, strings.TrimSuffix(path.Base(file), ".yaml")), append(paths, spec.BuiltinPrefix+file)
	}
	for _, file := range languages {
		names, paths = append(names, path.Base(path.Dir(file))), append(paths, spec.BuiltinPrefix+file)
	}
	return names, paths
}

// BuiltinPipelines names the pipelines that need no file.
func BuiltinPipelines() []string {
	names, _ := builtinPipelines()
	return names
}

// PipelineFor names the built-in pipeline for a program, by its file's extension.
func PipelineFor(program string) string {
	names, paths := builtinPipelines()
	for i, name := range names {
		if file, err := spec.Load[pipelineFile](spec.Text{Value: paths[i]}); err == nil && claims(file.Extensions, program) {
			return name
		}
	}
	return defaultPipeline
}

func claims(extensions []string, program string) bool {
	return slices.ContainsFunc(extensions, func(extension string) bool {
		return strings.EqualFold("."+strings.TrimPrefix(extension, "."), filepath.Ext(program))
	})
}

// locate turns the name of a built-in pipeline into its path, and a folder into its pipeline.yaml.
func locate(reference spec.Text) (spec.Text, error) {
	names, paths := builtinPipelines()
	if i := slices.Index(names, reference.Value); i >= 0 {
		reference.Value = paths[i]
	} else if info, err := os.Stat(reference.Path()); err == nil && info.IsDir() {
		reference.Value = path.Join(reference.Value, "pipeline.yaml")
	} else if err != nil && !strings.ContainsAny(reference.Value, `./\`) {
		return reference, reference.Errorf("%s is neither a file nor a built-in pipeline (%s)%s",
			reference.Value, strings.Join(names, ", "), diag.DidYouMean(reference.Value, slices.Values(names)))
	}
	return reference, nil
}

// readPipeline gives a pipeline with all that it inherits merged in, and its edits made.
func readPipeline(reference spec.Text, children []string) (*pipelineFile, error) {
	reference, err := locate(reference)
	if err != nil {
		return nil, err
	}
	if children, err = reference.Descend(children); err != nil {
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
	f.Specs, f.Targets = slices.Concat(f.Specs, parent.Specs), slices.Concat(f.Targets, parent.Targets)
	f.Target = cmp.Or(f.Target, parent.Target)
	if f.Extensions == nil {
		f.Extensions = parent.Extensions
	}
	if f.Passes == nil {
		f.Passes = parent.Passes
	}
}

// applyTarget makes the edits of a target, after those of the targets that it extends.
func (f *pipelineFile) applyTarget(reference spec.Text, children []string) error {
	children, err := reference.Descend(children)
	if err != nil {
		return err
	}
	target, err := spec.Load[targetFile](reference)
	if err != nil {
		return err
	}
	if target.Extends.Given() {
		if err := f.applyTarget(target.Extends, children); err != nil {
			return err
		}
	}
	return f.apply(target.Edit)
}

func (f *pipelineFile) apply(edits []edit) error {
	for _, e := range edits {
		var keys []string
		for key, given := range map[string]bool{
			"insert": e.Insert != nil, "after": e.After.Given(), "before": e.Before.Given(),
			"replace": e.Replace.Given(), "with": e.With != nil, "remove": e.Remove != nil,
		} {
			if given {
				keys = append(keys, key)
			}
		}
		slices.Sort(keys)
		var err error
		switch strings.Join(keys, " ") {
		case "after insert":
			err = f.splice(e.After, 1, 1, e.Insert)
		case "before insert":
			err = f.splice(e.Before, 0, 0, e.Insert)
		case "replace with":
			err = f.splice(e.Replace, 0, 1, e.With)
		case "remove":
			for _, name := range e.Remove {
				err = cmp.Or(err, f.splice(name, 0, 1, nil))
			}
		default:
			err = e.Errorf("an edit is insert with after or before, replace with with, or remove")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// splice replaces a range of passes, counted from the one named.
func (f *pipelineFile) splice(name spec.Text, from, to int, entries []*entry) error {
	names := make([]string, len(f.Passes))
	for i, e := range f.Passes {
		names[i] = e.Name.Value
	}
	i := slices.Index(names, name.Value)
	if i < 0 {
		return name.Errorf("the pipeline has no pass %s%s", name.Value, diag.DidYouMean(name.Value, slices.Values(names)))
	}
	if i+to < len(f.Passes) {
		f.Passes[i+to].disturbed = name
	}
	f.Passes = slices.Replace(f.Passes, i+from, i+to, entries...)
	return nil
}
