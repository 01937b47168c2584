// Package builtin gives the tools and the tests the built-in registry, as package bridge shows it.
package builtin

import (
	"io/fs"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/passes"
)

var registry = (*bridge.Registry)(passes.Builtin())

// Load loads a pipeline, by its built-in name or its path.
func Load(nameOrPath string, options bridge.Options) (*bridge.Pipeline, error) {
	return registry.Load(nameOrPath, options)
}

// LoadFS is Load with an fs.FS in place of the disk.
func LoadFS(files fs.FS, nameOrPath string, options bridge.Options) (*bridge.Pipeline, error) {
	return registry.LoadFS(files, nameOrPath, options)
}

// LoadSubmission loads a pipeline whose own entries take their files from a student's folder.
func LoadSubmission(path, folder string, options bridge.Options) (*bridge.Pipeline, error) {
	return bridge.Driver.LoadSubmission(registry.Catalogue(), path, folder, options)
}

// Register adds a pass over any dialect. It panics if the name is taken.
func Register(p pass.Pass) { registry.Register(p) }

// Registered lists the passes that pipelines can name.
func Registered() []pass.Pass { return registry.Catalogue().Passes }

// Pipelines names the pipelines that need no file.
func Pipelines() []string { return bridge.Driver.Pipelines() }

// PipelineFor names the built-in pipeline for a program, by its file's extension.
func PipelineFor(program string) string { return bridge.Driver.PipelineFor(program) }
