//go:build slowbuild

package suite

import (
	"testing"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dev/spectest"
)

func TestSchema(t *testing.T) {
	spectest.CheckSchema(t, "nano-test", spec.SchemaOf[Settings]("The settings of a suite for nano test"))
}
