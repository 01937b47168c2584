// Package emit holds the passes from allocated code to the text of assembly. The target's spec drives them all.
package emit

import (
	"github.com/nano/nano/internal/dialects/asm"
	"github.com/nano/nano/internal/pass"
)

func init() { pass.Phases["emit"] = pass.Phase{Passes: passes, Dialects: []*pass.Dialect{asm.Dialect}} }

var passes = []pass.Pass{
	{Name: "frame", In: []string{"allocated"}, Out: "framed", Prepare: prepareFrame,
		Summary: "Lay out each frame, save registers, and spell out calls and spills"},
	{Name: "peephole", In: []string{"framed"}, Out: "framed", Prepare: preparePeephole, Lint: lintPeephole,
		Summary: "Rewrite neighbouring instructions by the target's rules"},
	{Name: "straighten", In: []string{"framed"}, Out: "framed", Prepare: pass.NoSpec(straighten),
		Summary: "Go past empty blocks, and put short blocks in place of jumps to them"},
	{Name: "emit", In: []string{"framed"}, Out: "asm", Prepare: pass.NoSpec(emit),
		Summary: "Write the assembly, with branches that reach"},
}
