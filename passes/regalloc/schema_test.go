//go:build slowbuild

package regalloc

import (
	"testing"

	"github.com/nano/nano/internal/dev/spectest"
)

func TestSchema(t *testing.T) { spectest.CheckOptions[colorOptions](t) }
