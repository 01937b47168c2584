//go:build slowbuild

package llvm

import (
	"testing"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dev/spectest"
)

func TestSchema(t *testing.T) {
	spectest.CheckSchema(t, "llvm-floats", spec.SchemaOf[floatsFile]("The floats of a target that goes through LLVM"))
	spectest.CheckSchema(t, "llvm-target", spectest.WithEdits(spec.SchemaOf[targetFile]("A target that goes through LLVM")))
}
