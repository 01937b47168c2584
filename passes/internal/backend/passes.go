// Package backend holds the passes from basic blocks to assembly. The target's spec drives them all.
package backend

import (
	"github.com/nano/nano/driver"
	"github.com/nano/nano/internal/dialects/asm"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/shape"
	"github.com/nano/nano/passes/internal/backend/regalloc"
	"github.com/nano/nano/passes/internal/backend/tiling"
)

// Passes lists this stage's passes.
var Passes = []driver.Pass{
	{Name: "select", In: []string{"cfg"}, Out: "machine", Prepare: prepareSelect, Lint: lintSelect,
		Summary: "Cover each tree with the target's cheapest tiles"},
	{Name: "liveness", In: []string{"machine"}, Out: "live", Prepare: prepareLiveness,
		Summary: "Find the registers whose values are still wanted around each block"},
	{Name: "interference", In: []string{"live"}, Out: "graph", Prepare: driver.Plain(regalloc.Interference),
		Summary: "Join the registers that are live at once"},
	{Name: "color", In: []string{"graph"}, Out: "allocated", Prepare: driver.Plain(regalloc.Color),
		Summary: "Allocate registers by iterated coalescing, and spill what does not fit"},
	{Name: "frame", In: []string{"allocated"}, Out: "framed", Prepare: driver.Plain(frame),
		Summary: "Lay out each frame, save registers, and spell out calls and spills"},
	{Name: "peephole", In: []string{"framed"}, Out: "framed", Prepare: preparePeephole, Lint: lintPeephole,
		Summary: "Rewrite neighbouring instructions by the target's rules"},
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
