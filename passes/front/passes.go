// Package front holds the passes from a syntax tree to a well-typed program. They know no language but core.
package front

import (
	"github.com/nano/nano/internal/engine/rulepass"
	"github.com/nano/nano/internal/pass"
)

func init() { pass.Phases["front"] = pass.Phase{Passes: passes} }

var passes = []pass.Pass{
	rulepass.New("desugar", "ast", "core", "Rewrite the language's own forms as core"),
	{Name: "resolve", In: []string{"core"}, Out: "bound", Prepare: prepareResolve,
		Summary: "Bind each name to its declaration"},
	{Name: "typecheck", In: []string{"bound"}, Out: "typed", Prepare: prepareTypecheck,
		Summary: "Check the types, and write down those that translation needs"},
	{Name: "escape", In: []string{"typed"}, Out: "typed", Prepare: pass.NoSpec(escape),
		Summary: "Keep in registers the variables that no nested function uses"},
}
