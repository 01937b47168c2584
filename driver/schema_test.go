//go:build slowbuild

package driver

import (
	"testing"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dev/spectest"
)

func TestSchema(t *testing.T) {
	schema := spec.SchemaOf[pipelineFile]("A nano pipeline")
	// An entry's other keys are for its pass, which the driver does not know.
	schema.Definitions["entry"].AllOf = []*spec.Schema{{Ref: "pass-options.json"}}
	spectest.CheckSchema(t, "pipeline", schema)
}
