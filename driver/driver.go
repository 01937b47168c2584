// Package driver loads a pipeline, checks that its dialects chain, and runs it,
// verifying and timing between passes. It knows no particular pass: a [Registry] brings them.
//
// To read it, follow a pipeline's life:
//
//	file.go      reads the YAML, with what it extends; edit.go makes its edits
//	load.go      chooses the passes whose conditions hold, and has each load its spec
//	dialects.go  declares the tree dialects, and settles those of each pass
//	chain.go     checks that each pass is given the dialect that it takes
//	forms.go     checks that a pass written in Go is given no form that it does not know
//	run.go       runs the passes in turn; verify.go checks what they give
//	resume.go    starts from a dump, and dry_run.go from no program at all, for lint
//
// What Go programs see is in pipeline.go, go_pass.go and errors.go.
package driver

import "github.com/nano/nano/internal/bridge"

// Registry holds the passes that pipelines can name. Package passes gives the built-in one.
type Registry bridge.Registry

// nano's own tools see more of a pipeline than this package exports.
func init() {
	bridge.Driver.Load = load
	bridge.Driver.LoadFS = loadFS
	bridge.Driver.LoadSubmission = loadSubmission
	bridge.Driver.Pipelines = builtinNames
	bridge.Driver.PipelineFor = pipelineFor
}
