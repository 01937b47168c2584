package passes

import (
	"testing"

	"github.com/nano/nano/internal/dataflow"
	"github.com/nano/nano/internal/grammar"
	"github.com/nano/nano/internal/lexicon"
	"github.com/nano/nano/internal/library"
	"github.com/nano/nano/internal/passes/foreign"
	"github.com/nano/nano/internal/passes/llvm"
	"github.com/nano/nano/internal/passes/lower"
	"github.com/nano/nano/internal/rewrite"
	"github.com/nano/nano/internal/shape"
	"github.com/nano/nano/internal/spec"
	"github.com/nano/nano/internal/spec/spectest"
	"github.com/nano/nano/internal/target"
)

func TestSchema(t *testing.T) {
	// A program may register passes with other options, so these are offered and none is refused.
	options := spec.SchemaOf[foreign.Options]("The keys that built-in passes add to an entry of a pipeline")
	options.Type, options.Required, options.Others = nil, nil, nil
	delete(options.Properties, "version")

	// The driver reads a target's edits.
	withEdits := func(s *spec.Schema) *spec.Schema {
		s.Properties["edit"].Ref = "pipeline.json#/properties/edit"
		return s
	}
	for kind, schema := range map[string]*spec.Schema{
		"tokens":       spec.SchemaOf[lexicon.Spec]("A language's tokens"),
		"grammar":      spec.SchemaOf[grammar.Spec]("A language's grammar"),
		"library":      spec.SchemaOf[library.Library]("The names that a language's programs start with"),
		"dialect":      spec.SchemaOf[shape.Declaration]("A tree-shaped dialect"),
		"rules":        spec.SchemaOf[rewrite.File]("Rewrite rules"),
		"signatures":   spec.SchemaOf[library.Signatures]("The types of operators and operations"),
		"runtime":      spec.SchemaOf[lower.RuntimeFile]("A part of the run-time library"),
		"dataflow":     spec.SchemaOf[dataflow.File]("A dataflow problem"),
		"target":       withEdits(spec.SchemaOf[target.File]("A target machine")),
		"llvm-target":  withEdits(spec.SchemaOf[llvm.TargetFile]("A target that goes through LLVM")),
		"pass-options": options,
	} {
		spectest.CheckSchema(t, kind, schema)
	}
}
