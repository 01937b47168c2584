package analysis

import (
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Hosted is the spec of one of the compiler's own passes, which acts on the facts. Just one of its fields is set.
type Hosted struct {
	// Problem is for a spec whose patterns could be matched as it loaded, as the built-in ones can. It is much faster.
	Problem  *dataflow.Problem
	Analysis *Analysis
}

// LoadHosted reads the spec of a pass that computes some properties of each step.
func LoadHosted(s *pass.Setup, host *dataflow.Host) (h Hosted, err error) {
	reference, err := s.Spec()
	if err != nil {
		return h, err
	}
	file, err := spec.Load[dataflow.File](reference)
	if err != nil {
		return h, err
	}
	h.Problem = file.Problem(host)
	if h.Problem != nil {
		return h, nil
	}
	if file.HasLattice() {
		return h, file.Meet.Errorf("pass %s needs sets of facts, so its meet is union or intersection", s.Name)
	}
	h.Analysis, err = Load(s.Settings, reference, s.In[0], host.Properties...)
	return h, err
}

// LintHosted compares the spec of such a pass with the built-in one that the pass was written for.
func LintHosted(s *pass.Setup, host *dataflow.Host, builtin, passName string) error {
	h, err := LoadHosted(s, host)
	if err != nil {
		return err
	}
	if err := dataflow.Lint(s.Written.Spec, builtin, passName, host); err != nil || h.Analysis == nil {
		return err
	}
	return h.Analysis.Lint()
}

// Around gives the facts at the start and at the end of each block by the numbers that a pass has for them.
// It leaves out those that have none.
func (s *Solution) Around(number func(fact *ir.Node) (int32, bool)) dataflow.Solution {
	renumber := func(states []state) (sets []dataflow.Set) {
		for _, at := range states {
			var set dataflow.Set
			for _, fact := range at.set.Sorted() {
				if own, ok := number(s.terms.nodes[fact]); ok {
					set = set.With(own)
				}
			}
			sets = append(sets, set)
		}
		return sets
	}
	return dataflow.Solution{In: renumber(s.blocks.In), Out: renumber(s.blocks.Out)}
}
