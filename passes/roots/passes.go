// Package roots holds the pass that tells the garbage collector which references a program still needs.
// The collector itself is in the run-time library: specs/runtime/collector.yaml.
package roots

import "github.com/nano/nano/internal/pass"

func init() { pass.Phases["roots"] = pass.Phase{Passes: passes} }

var passes = []pass.Pass{
	{Name: "save-roots", In: []string{"cfg"}, Out: "cfg", Prepare: pass.NoSpec(saveRoots), AddsWork: true,
		Summary: "Store the live references for the garbage collector, before each call that may collect"},
}
