// Package backend holds the passes from basic blocks to assembly. The target's spec drives them all.
package backend

import (
	"github.com/nano/nano/internal/dialects/asm"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/driver"
	"github.com/nano/nano/internal/passes/backend/regalloc"
	"github.com/nano/nano/internal/passes/backend/tiling"
	"github.com/nano/nano/internal/shape"
)

// Passes lists this stage's passes.
var Passes = []driver.Pass{
	{Name: "select", In: []string{"cfg"}, Out: "machine", Prepare: prepareSelect, Lint: lintSelect,
		Summary: "Cover each tree with the target's cheapest tiles"},
	{Name: "copy-returns", In: []string{"machine"}, Out: "machine", Prepare: driver.Plain(copyReturns),
		Summary: "Give each path to a short return its own copy, and each loop one way in"},
	{Name: "liveness", In: []string{"machine"}, Out: "live", Prepare: prepareLiveness,
		Summary: "Find the registers whose values are still wanted around each block"},
	{Name: "narrow-clobbers", In: []string{"live"}, Out: "live", Prepare: driver.Plain(regalloc.NarrowClobbers),
		Summary: "Have each function promise to change only the registers that it needs"},
	{Name: "split-ranges", In: []string{"live"}, Out: "machine", Prepare: driver.Plain(regalloc.SplitRanges),
		Summary: "Save values around calls where that beats a callee-saved register"},
	{Name: "interference", In: []string{"live"}, Out: "graph", Prepare: driver.Plain(regalloc.Interference),
		Summary: "Join the registers that are live at once"},
	{Name: "color", In: []string{"graph"}, Out: "allocated", Prepare: driver.Plain(regalloc.Color),
		Summary: "Allocate registers by iterated coalescing, and spill what does not fit"},
	{Name: "frame", In: []string{"allocated"}, Out: "framed", Prepare: driver.Plain(frame),
		Summary: "Lay out each frame, save registers, and spell out calls and spills"},
	{Name: "peephole", In: []string{"framed"}, Out: "framed", Prepare: preparePeephole, Lint: lintPeephole,
		Summary: "Rewrite neighbouring instructions by the target's rules"},
	{Name: "straighten", In: []string{"framed"}, Out: "framed", Prepare: driver.Plain(straighten),
		Summary: "Go past empty blocks, and put short blocks in place of jumps to them"},
	{Name: "emit", In: []string{"framed"}, Out: "asm", Prepare: driver.Plain(emit),
		Summary: "Write the assembly, with branches that reach"},
}

// Dialects lists the dialects that this stage brings.
var Dialects = append(machine.Dialects(), asm.Dialect)

func prepareSelect(s *driver.Setup) (driver.Step, error) {
	tiles, err := tiling.Load(s.Settings, shape.Of(s.Dialect("cfg")))
	if err != nil {
		return nil, err
	}
	return driver.Unary(tiles.Select), nil
}

func lintSelect(s *driver.Setup) error {
	tiles, err := tiling.Load(s.Settings, shape.Of(s.Dialect("cfg")))
	if err != nil {
		return err
	}
	return tiles.Lint(s.Settings)
}
