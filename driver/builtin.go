package driver

import (
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/specs"
)

// defaultPipeline serves a file whose extension no pipeline claims.
const defaultPipeline = "tiger"

// builtinPipeline is one that needs no file: pipelines/NAME.yaml or languages/NAME/pipeline.yaml under specs.
type builtinPipeline struct{ name, path string }

func builtinPipelines() []builtinPipeline {
	var all []builtinPipeline
	pipelines, _ := fs.Glob(specs.FS, "pipelines/*.yaml")
	for _, file := range pipelines {
		name := strings.TrimSuffix(path.Base(file), ".yaml")
		all = append(all, builtinPipeline{name, spec.BuiltinPrefix + file})
	}
	languages, _ := fs.Glob(specs.FS, "languages/*/pipeline.yaml")
	for _, file := range languages {
		name := path.Base(path.Dir(file))
		all = append(all, builtinPipeline{name, spec.BuiltinPrefix + file})
	}
	return all
}

func builtinNames() []string {
	var names []string
	for _, p := range builtinPipelines() {
		names = append(names, p.name)
	}
	return names
}

// pipelineFor names the built-in pipeline for a program, by its file's extension.
func pipelineFor(program string) string {
	for _, p := range builtinPipelines() {
		file, err := spec.Load[pipelineFile](spec.Text{Value: p.path})
		if err == nil && file.extensions().Match(program) {
			return p.name
		}
	}
	return defaultPipeline
}

// locate turns the name of a built-in pipeline into its path, and a folder into its pipeline.yaml.
func locate(reference spec.Text) (spec.Text, error) {
	for _, p := range builtinPipelines() {
		if p.name == reference.Value {
			reference.Value = p.path
			return reference, nil
		}
	}
	info, err := reference.Stat()
	if err == nil && info.IsDir() {
		reference.Value = path.Join(reference.Value, "pipeline.yaml")
	}
	if err != nil && !looksLikePath(reference.Value) {
		names := builtinNames()
		return reference, reference.Errorf("%s is neither a file nor a built-in pipeline (%s)%s",
			reference.Value, strings.Join(names, ", "), diag.DidYouMean(reference.Value, slices.Values(names)))
	}
	return reference, nil
}

func looksLikePath(name string) bool { return strings.ContainsAny(name, `./\`) }
