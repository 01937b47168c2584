//go:build slowbuild

package lower

import (
	"testing"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dev/spectest"
)

func TestSchema(t *testing.T) {
	spectest.CheckSchema(t, "runtime", spec.SchemaOf[runtimeFile]("A part of the run-time library"))
}
