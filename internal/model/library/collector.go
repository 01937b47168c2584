package library

import (
	"strings"

	"github.com/nano/nano/ir"
)

// IsCollector is true of the garbage collector's own routines.
func IsCollector(name ir.Name) bool {
	return name.ID == 0 && strings.HasPrefix(name.Symbol.String(), "gc.")
}
