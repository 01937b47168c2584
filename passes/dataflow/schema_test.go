//go:build slowbuild

package dataflow

import (
	"testing"

	"github.com/nano/nano/internal/dev/spectest"
)

func TestSchema(t *testing.T) { spectest.CheckOptions[options](t) }
