//go:build slowbuild

package emit

import (
	"testing"

	"github.com/nano/nano/internal/dev/spectest"
)

func TestSchema(t *testing.T) { spectest.CheckOptions[frameOptions](t) }
