// Package selection is instruction selection: it turns the trees of cfg into the target's instructions.
package selection

import (
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/pass"
)

func init() { pass.Phases["selection"] = pass.Phase{Passes: passes, Dialects: machine.Dialects()} }

var passes = []pass.Pass{
	{Name: "select", In: []string{"cfg"}, Out: "machine", Prepare: prepareSelect, Lint: lintSelect,
		Summary: "Cover each tree with the target's cheapest tiles"},
}
