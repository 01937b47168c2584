package parse

import (
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
)

// remove-left-recursion: grammar → grammar.
//
//	E -> E - T {sub} | T   ⇒   E -> T E'   and   E' -> - T {sub} E' | ε
//
// The recursion is now to the right, yet a - b - c still groups to the left:
// {sub} comes before E', so a - b is built before the second minus is read.
var removeLeftRecursion = pass.Pass{
	Name:    "remove-left-recursion",
	Summary: "Turn left recursion, direct or indirect, into loops",
	In:      []string{"grammar"},
	Out:     "grammar",
	Prepare: pass.NoSpec(func(_ *pass.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
		return grammar.RemoveLeftRecursion(g, nil)
	}),
}
