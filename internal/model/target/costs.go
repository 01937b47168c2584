package target

import (
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Costs lets an earlier pass ask what the target's tiles will make of a tree, such as whether a constant fits in an immediate.
// The pass select fills it in when it is prepared, so it must be read only while a pass runs.
type Costs struct {
	// NewEstimator makes an Estimator for one goroutine. It is nil in a pipeline that selects no instructions.
	NewEstimator func() Estimator
}

// Estimator gives the cost of the cheapest cover of an expression, a store, a check or a branch of cfg, if it has one.
// The tree must name no data.
type Estimator func(*ir.Node) (cost int, ok bool)

// CostsOf gives the one Costs of a pipeline.
func CostsOf(s *pass.Settings) *Costs {
	costs, err := pass.Shared(s, "target", func(spec.Text) (*Costs, error) { return new(Costs), nil })
	if err != nil {
		return new(Costs) // the pipeline has no target
	}
	return costs
}
