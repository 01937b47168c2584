// Package regalloc is register allocation by graph colouring with iterated coalescing, as in George and
// Appel (1996) and Appel's chapter 11. Start with liveness.go, interference.go and color.go.
// The other three passes run from -O1 on, to make calls cheaper.
package regalloc

import "github.com/nano/nano/internal/pass"

func init() { pass.Phases["regalloc"] = pass.Phase{Passes: passes} }

var passes = []pass.Pass{
	{Name: "copy-returns", In: []string{"machine"}, Out: "machine", Prepare: pass.NoSpec(copyReturns),
		Summary: "Give each path to a short return its own copy, and each loop one way in"},
	{Name: "liveness", In: []string{"machine"}, Out: "live", Prepare: prepareLiveness, Lint: lintLiveness,
		Summary: "Find the registers whose values are still wanted around each block"},
	{Name: "narrow-clobbers", In: []string{"live"}, Out: "live", Prepare: pass.NoSpec(narrowClobbers),
		Summary: "Have each function promise to change only the registers that it needs"},
	{Name: "split-ranges", In: []string{"live"}, Out: "machine", Prepare: pass.NoSpec(splitRanges),
		Summary: "Save values around calls where that beats a callee-saved register"},
	{Name: "interference", In: []string{"live"}, Out: "graph", Prepare: pass.NoSpec(interference),
		Summary: "Join the registers that are live at once"},
	{Name: "color", In: []string{"graph"}, Out: "allocated", Prepare: prepareColor,
		Summary: "Allocate registers by iterated coalescing, and spill what does not fit"},
}
