// Package interpret runs the tree-shaped dialects, and so defines what their programs mean.
//
// It shares no logic with the passes, since a mistake made in both places would hide itself.
// Only the operators' declarations are common to both.
package interpret

import "github.com/nano/nano/internal/model/treedialect"

// Interpreters holds what a declaration may name under its key interpreter.
var Interpreters = map[string]treedialect.Interpreter{"core": Core, "typed": Typed, "tree": Tree}
