// Package backend holds the passes from basic blocks to assembly. The target's spec drives them all.
package backend

import (
	"github.com/nano/nano/internal/dialects/asm"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/passes/backend/internal/regalloc"
	"github.com/nano/nano/passes/backend/internal/tiling"
)

func init() { pass.Phases["backend"] = pass.Phase{Passes: passes, Dialects: dialects} }

var passes = []pass.Pass{
	{Name: "select", In: []string{"cfg"}, Out: "machine", Prepare: prepareSelect, Lint: lintSelect,
		Summary: "Cover each tree with the target's cheapest tiles"},
	{Name: "copy-returns", In: []string{"machine"}, Out: "machine", Prepare: pass.NoSpec(copyReturns),
		Summary: "Give each path to a short return its own copy, and each loop one way in"},
	{Name: "liveness", In: []string{"machine"}, Out: "live", Prepare: prepareLiveness,
		Summary: "Find the registers whose values are still wanted around each block"},
	{Name: "narrow-clobbers", In: []string{"live"}, Out: "live", Prepare: pass.NoSpec(regalloc.NarrowClobbers),
		Summary: "Have each function promise to change only the registers that it needs"},
	{Name: "split-ranges", In: []string{"live"}, Out: "machine", Prepare: pass.NoSpec(regalloc.SplitRanges),
		Summary: "Save values around calls where that beats a callee-saved register"},
	{Name: "interference", In: []string{"live"}, Out: "graph", Prepare: pass.NoSpec(regalloc.Interference),
		Summary: "Join the registers that are live at once"},
	{Name: "color", In: []string{"graph"}, Out: "allocated", Prepare: pass.NoSpec(regalloc.Color),
		Summary: "Allocate registers by iterated coalescing, and spill what does not fit"},
	{Name: "frame", In: []string{"allocated"}, Out: "framed", Prepare: pass.NoSpec(frame),
		Summary: "Lay out each frame, save registers, and spell out calls and spills"},
	{Name: "peephole", In: []string{"framed"}, Out: "framed", Prepare: preparePeephole, Lint: lintPeephole,
		Summary: "Rewrite neighbouring instructions by the target's rules"},
	{Name: "straighten", In: []string{"framed"}, Out: "framed", Prepare: pass.NoSpec(straighten),
		Summary: "Go past empty blocks, and put short blocks in place of jumps to them"},
	{Name: "emit", In: []string{"framed"}, Out: "asm", Prepare: pass.NoSpec(emit),
		Summary: "Write the assembly, with branches that reach"},
}

var dialects = append(machine.Dialects(), asm.Dialect)

func prepareSelect(s *pass.Setup) (pass.Step, error) {
	tiles, err := tiling.Load(s.Settings, treedialect.Of(s.Dialect("cfg")))
	if err != nil {
		return nil, err
	}
	return pass.Unary(tiles.Select), nil
}

func lintSelect(s *pass.Setup) error {
	tiles, err := tiling.Load(s.Settings, treedialect.Of(s.Dialect("cfg")))
	if err != nil {
		return err
	}
	return tiles.Lint(s.Settings)
}
