package selection

import (
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// measurement is what select must know of a function before it starts.
type measurement struct {
	operators *operator.Table
	highest   int // the highest number of a local
	forms     int
	hasFloat  bool
}

func (m *measurement) measure(n *ir.Node) {
	m.forms++
	if m.operators.KindOfForm(n.Op).IsFloat() {
		m.hasFloat = true
	}
	for i := len(n.Kids) - 1; i >= 0; i-- { // the faster way, as in MaxID
		kid := n.Kids[i]
		if kid.Op == ir.OpLocal {
			m.highest = max(m.highest, int(kid.Int))
			m.hasFloat = m.hasFloat || kind.OfSpelling(kid.Symbol).IsFloat()
		} else if len(kid.Kids) > 0 {
			m.measure(kid)
		}
	}
}

// isReentered tells whether anything jumps to the first block.
func isReentered(blocks []*ir.Node) bool {
	entry := cfg.AsBlock(blocks[0]).Label()
	for _, block := range blocks {
		exit := cfg.AsBlock(block).Exit()
		jumpsThere := exit.Op == tree.OpJump && tree.AsJump(exit).Target() == entry
		branchesThere := exit.Op == tree.OpBranch && (tree.AsBranch(exit).Yes() == entry || tree.AsBranch(exit).No() == entry)
		if jumpsThere || branchesThere {
			return true
		}
	}
	return false
}
