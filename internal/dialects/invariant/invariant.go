// Package invariant checks what the shapes of the tree dialects cannot say.
// The checks share no logic with the passes that must keep them.
package invariant

import "github.com/nano/nano/internal/model/treedialect"

// Invariants holds what a declaration may name under its key invariants.
var Invariants = map[string]treedialect.Invariant{
	"names-are-bound":     namesAreBound,
	"breaks-are-in-loops": breaksAreInLoops,
	"types-agree":         typesAgree,
	"labels-are-defined":  labelsAreDefined,
	"symbols-are-defined": symbolsAreDefined,
	"kinds-agree":         kindsAgree,
}
