//go:build slowbuild

package jvm

import (
	"testing"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dev/spectest"
)

func TestSchema(t *testing.T) {
	spectest.CheckSchema(t, "jvm-runtime", spec.SchemaOf[runtimeFile]("The run-time library of a target for the JVM"))
	spectest.CheckSchema(t, "jvm-target", spectest.WithEdits(spec.SchemaOf[targetFile]("A target for the JVM")))
	spectest.CheckOptions[trampolineOptions](t)
	spectest.CheckOptions[splitOptions](t)
	spectest.CheckOptions[peepholeOptions](t)
}
