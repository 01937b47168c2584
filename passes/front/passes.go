// Package front holds the passes from a syntax tree to a well-typed program. They know no particular language.
package front

import (
	"github.com/nano/nano/internal/engine/rulepass"
	"github.com/nano/nano/internal/pass"
)

func init() { pass.Phases["front"] = pass.Phase{Passes: passes} }

var passes = []pass.Pass{
	rulepass.New("desugar", "ast", "core", "Rewrite the language's own forms as core"),
	typingRules{builtin: "rules/resolve.yaml"}.as(pass.Pass{Name: "resolve", In: []string{"core"}, Out: "bound",
		Summary: "Bind each name to its declaration"}),
	typingRules{builtin: "rules/typecheck.yaml"}.as(pass.Pass{Name: "typecheck", In: []string{"bound"}, Out: "typed",
		Summary: "Check the types, and write down those that translation needs"}),
	typingRules{}.as(pass.Pass{Name: "judge", Summary: "Check and translate by a file of typing rules"}),
	{Name: "escape", In: []string{"typed"}, Out: "typed", Prepare: pass.NoSpec(escape),
		Summary: "Keep in registers the variables that no nested function uses"},
}
