package explain

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// maxProofSteps bounds the derivations that a page holds for one pass.
const maxProofSteps = 20_000

// monitor gives a stage the monitor that makes it keep what its pictures need.
func (r *run) monitor(stage *bridge.Stage) pass.Monitor {
	if !stage.Pass.Proves {
		return recordCovers(stage)
	}
	r.proofs[stage] = &pass.Proofs{}
	return r.proofs[stage]
}

// proofView holds the derivations of a pass of typing rules. The page shows that of the selection.
func (r *run) proofView(s *step) *view {
	roots := r.proofs[s.Stage].Roots
	if r.narrowed && r.functions[0].span != (ir.Span{}) {
		roots = within(roots, r.functions[0].span)
	}
	f := &figure{Name: "proof", Function: none}
	count := countSteps(roots)
	if count > maxProofSteps {
		f.Note = fmt.Sprintf("With %d steps, the derivations are too large to hold.", count)
		if !r.narrowed {
			f.Note += " Choose one function with --function."
		}
	} else {
		f.Caption = "Each conclusion stands under its premises. Select an expression, here or in the source, for its derivation."
		r.addSteps(f, roots, none)
	}
	return &view{Name: "proof", Title: "Proof", figures: []*figure{f}}
}

// within gives the outermost derivations whose subjects lie within a span.
func within(steps []*pass.Derivation, span ir.Span) (found []*pass.Derivation) {
	for _, step := range steps {
		if step.HasSubject && span.Start <= step.At.Start && step.At.End <= span.End {
			found = append(found, step)
		} else {
			found = slices.Concat(found, within(step.Premises, span))
		}
	}
	return found
}

func countSteps(steps []*pass.Derivation) int {
	count := len(steps)
	for _, step := range steps {
		count += countSteps(step.Premises)
	}
	return count
}

func (r *run) addSteps(f *figure, steps []*pass.Derivation, parent int) {
	for _, step := range steps {
		var rule ir.RuleID
		if step.Rule != nil {
			rule = step.Rule.ID
		}
		f.Proof = append(f.Proof, proofStep{step.Conclusion(), r.origins.of(step.At, rule), parent, step.HasSubject})
		r.addSteps(f, step.Premises, len(f.Proof)-1)
	}
}
