//go:build slowbuild

package passes

import (
	"testing"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dev/spectest"
	"github.com/nano/nano/internal/engine/judge"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

func TestSchema(t *testing.T) {
	rules := spec.SchemaOf[rewrite.File]("Rewrite rules")
	rules.Definitions["rule"].AnyOf = []*spec.Schema{{Required: []string{"to"}}, {Required: []string{"warn"}}}
	for kind, schema := range map[string]*spec.Schema{
		"tokens":     spec.SchemaOf[tokenspec.Spec]("A language's tokens"),
		"grammar":    spec.SchemaOf[grammar.Spec]("A language's grammar"),
		"library":    spec.SchemaOf[library.Library]("The names that a language's programs start with"),
		"operators":  spec.SchemaOf[operator.File]("Operators, with their kinds, properties and meanings"),
		"routines":   spec.SchemaOf[library.RoutinesFile]("A language's own run-time routines"),
		"dialect":    spec.SchemaOf[treedialect.Declaration]("A tree-shaped dialect"),
		"rules":      rules,
		"judge":      spec.SchemaOf[judge.File]("Typing rules"),
		"signatures": spec.SchemaOf[library.Signatures]("The types of operators and operations"),
		"dataflow":   spec.SchemaOf[dataflow.File]("A dataflow analysis"),
		"target":     spectest.WithEdits(spec.SchemaOf[target.File]("A target machine")),
	} {
		spectest.CheckSchema(t, kind, schema)
	}
}
