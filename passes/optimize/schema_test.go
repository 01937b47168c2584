//go:build slowbuild

package optimize

import (
	"testing"

	"github.com/nano/nano/internal/dev/spectest"
)

func TestSchema(t *testing.T) { spectest.CheckOptions[inlineOptions](t) }
