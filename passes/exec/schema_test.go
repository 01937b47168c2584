package exec

import (
	"testing"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dev/spectest"
)

func TestSchema(t *testing.T) {
	// A program may register passes with other options, so these are offered and none is refused.
	schema := spec.SchemaOf[options]("The keys that built-in passes add to an entry of a pipeline")
	schema.Type, schema.Required, schema.Others = nil, nil, nil
	delete(schema.Properties, "version")
	spectest.CheckSchema(t, "pass-options", schema)
}
