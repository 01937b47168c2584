// Package interpret runs the tree-shaped dialects, and so defines what their programs mean.
//
// It shares no logic with the passes, not even arithmetic: a mistake made in both places
// would hide itself.
package interpret

import "github.com/nano/nano/internal/shape"

// Interpreters holds what a declaration may name under its key interpreter.
var Interpreters = map[string]shape.Interpreter{"core": Core, "typed": Typed, "tree": Tree}
