package selection

import (
	"sync"

	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// newEstimator chooses tiles as select does, but emits nothing, and shows nothing to a trace.
func (ts *tileSet) newEstimator() target.Estimator {
	forWords := ts.newSelector(new(pass.Context), nil, nil)
	forFloats := sync.OnceValue(func() *selector {
		tiles, err := ts.withFloats()
		if err != nil { // select will report it
			return forWords
		}
		return tiles.newSelector(new(pass.Context), nil, nil)
	})
	return func(n *ir.Node) (cost int, ok bool) {
		s := forWords
		if ts.Operators.UsesFloats(n) {
			s = forFloats()
		}
		s.choices = s.choices[:0]
		var root int32
		switch n.Op {
		case tree.OpCheck:
			root = s.chooseCheck(n)
		case tree.OpBranch:
			root = s.chooseBranch(n)
		default:
			root = s.choose(n)
		}
		cost = s.choices[root].cost
		return cost, cost < uncovered
	}
}
