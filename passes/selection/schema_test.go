//go:build slowbuild

package selection

import (
	"testing"

	"github.com/nano/nano/internal/dev/spectest"
)

func TestSchema(t *testing.T) { spectest.CheckOptions[selectOptions](t) }
