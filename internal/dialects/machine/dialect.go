package machine

import (
	"bytes"

	"github.com/nano/nano/ir"
)

var stages = [...]struct{ name, summary string }{
	Selected:  {"machine", "The target's instructions over virtual registers, with generic ones for calls and copies."},
	Live:      {"live", "Machine code, and the virtual registers that are live into and out of each block."},
	Graphed:   {"graph", "Live code, and which registers cannot share a place."},
	Allocated: {"allocated", "Machine code in which each virtual register has been given one of the target's, or a spill slot."},
	Framed:    {"framed", "Only the target's own instructions and registers, with each function's frame made and given up."},
}

func (s Stage) String() string { return stages[s].name }

// Dialects gives the five dialects.
func Dialects() (dialects []*ir.Dialect) {
	for stage := range Stage(len(stages)) {
		dialects = append(dialects, ir.Define(ir.Definition[*Program]{
			Name:    stage.String(),
			Summary: stages[stage].summary,
			Print:   func(_ *ir.Context, out *bytes.Buffer, p *Program) { p.print(out, func(Mark) {}) },
		}))
	}
	return dialects
}
