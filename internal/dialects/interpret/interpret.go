// Package interpret runs the tree-shaped dialects. The interpreters are the
// specification of those dialects, and share no logic with the passes.
package interpret

import "github.com/nano/nano/internal/shape"

// Interpreters holds what a declaration may name under its key interpreter.
var Interpreters = map[string]shape.Interpreter{"core": nil, "tree": nil}
