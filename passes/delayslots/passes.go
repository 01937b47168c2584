// Package delayslots holds the pass that a target with delay slots adds before emit.
package delayslots

import "github.com/nano/nano/internal/pass"

func init() { pass.Phases["delayslots"] = pass.Phase{Passes: passes} }

var passes = []pass.Pass{
	{Name: "fill-delay-slots", In: []string{"framed"}, Out: "framed", Prepare: prepareFill,
		Summary: "Give each branch, call and return a useful instruction for its delay slot"},
}
