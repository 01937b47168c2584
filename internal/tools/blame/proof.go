package blame

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Typing rules cannot be switched off one at a time, as rewrite rules can. But when a verifier
// refuses a form, the proof that the rules gave of it says which of them let it through.

// maxProofLines is how much of a proof is shown.
const maxProofLines = 24

// examineProofs looks at how each pass of typing rules, up to the guilty one, judged the place that the verifier refused.
func (v *Verdict) examineProofs() {
	refusals := diag.All(v.Broken.Cause)
	if len(refusals) == 0 || refusals[0].Class != diag.Invariant {
		return
	}
	at := refusals[0].Span
	for _, proofs := range v.prove() {
		path := pathTo(proofs.Roots, at)
		if len(path) == 0 || v.wasWellTypedAfter(proofs.stage) {
			continue
		}
		guilty := v.unsoundStep(proofs.stage, path)
		switch {
		case givesType(path[len(path)-1]) && proofs.stage != v.Stage && v.checker == nil:
			// Only the language's author knows whether the checker or the lowering is wrong.
			v.checker = guilty.Rule
		case proofs.stage == v.Stage:
			v.Rule, v.At = guilty.Rule, guilty.At
		default:
			continue
		}
		if v.proofs == nil || givesType(path[len(path)-1]) {
			v.proofs = append(v.proofs, fmt.Sprintf("pass %s proved:\n%s", proofs.stage.Name, showProof(enclosing(path), at)))
		}
	}
}

// wasWellTypedAfter tells whether the verifier of typed accepted the program between a stage and the guilty one, which clears that stage.
func (v *Verdict) wasWellTypedAfter(stage *bridge.Stage) bool {
	stages := v.search.pipeline.Stages
	between := stages[slices.Index(stages, stage):slices.Index(stages, v.Stage)]
	return slices.ContainsFunc(between, func(s *bridge.Stage) bool { return s.Out.Name() == "typed" })
}

type stageProofs struct {
	pass.Proofs
	stage *bridge.Stage
}

// prove runs the passes up to the guilty one again, and keeps the proofs of those that have typing rules.
func (v *Verdict) prove() (all []*stageProofs) {
	monitor := func(stage *bridge.Stage) pass.Monitor {
		if !stage.Pass.Proves {
			return nil
		}
		all = append(all, &stageProofs{stage: stage})
		return all[len(all)-1]
	}
	isForeign := func(s *bridge.Stage) bool { return s.Pass.Foreign }
	stages := v.search.pipeline.Stages
	from := v.search.start
	if slices.ContainsFunc(stages[:slices.Index(stages, v.Stage)], isForeign) {
		from = v.Before // another program need not be run twice
	}
	_, _ = v.search.pipeline.Continue(from, bridge.Job{StopAfter: v.Stage.Name, Monitor: monitor}) // it is known to go wrong
	return all
}

// pathTo gives the steps that lead to the innermost judgment whose subject covers a place.
func pathTo(steps []*pass.Derivation, at ir.Span) (path []*pass.Derivation) {
	for _, step := range steps {
		if step.Rule == nil {
			continue
		}
		inner := pathTo(step.Premises, at)
		covers := step.HasSubject && step.At.Start <= at.Start && at.End <= step.At.End
		if inner == nil && !covers {
			continue
		}
		candidate := append([]*pass.Derivation{step}, inner...)
		if path == nil || width(candidate) < width(path) {
			path = candidate
		}
	}
	return path
}

func width(path []*pass.Derivation) int32 {
	at := path[len(path)-1].At
	return at.End - at.Start
}

// enclosing gives the judgment of the form around the one at the end of a path.
func enclosing(path []*pass.Derivation) *pass.Derivation {
	last := path[len(path)-1]
	for _, step := range slices.Backward(path) {
		if step.HasSubject && step.At != last.At {
			return step
		}
	}
	return path[0]
}

// unsoundStep follows the type that the rules gave the refused form, to the step at which they and the verifier part.
func (v *Verdict) unsoundStep(stage *bridge.Stage, path []*pass.Derivation) *pass.Derivation {
	last := path[len(path)-1]
	misfit, isMisfit := errors.AsType[*pass.Misfit](v.Broken.Cause)
	if !isMisfit {
		return v.builder(path)
	}
	if len(path) < 2 || !givesType(last) {
		return last
	}
	given := last.Outputs[0]
	// Lowering may rename the parts of a type, so an earlier pass's is compared only if it has none.
	isVerifiersType := treedialect.Of(v.Stage.Out).Form(given.Op) != nil && (stage == v.Stage || len(given.Kids) == 0)
	if isVerifiersType && !given.Equal(misfit.Found) {
		return last // it gave the form a type that it does not have
	}
	user := path[len(path)-2]
	test := deepestTest(user.Premises[slices.Index(user.Premises, last)+1:], given)
	switch {
	case test == nil:
		return user // it never looked at the type
	case test.Rule != nil && !allEqual(test.Inputs):
		return test // it took the type for another
	}
	return enclosing(path) // it asked for the wrong type
}

// builder finds the step that built a malformed tree. That is the innermost, unless another used its outputs wrongly.
func (v *Verdict) builder(path []*pass.Derivation) *pass.Derivation {
	last := path[len(path)-1]
	malformed, isMalformed := errors.AsType[*pass.Malformed](v.Broken.Cause)
	if !isMalformed {
		return last
	}
	isTranslation := len(last.Outputs) > 0 && last.Outputs[len(last.Outputs)-1].Equal(malformed.Form)
	if isTranslation {
		return last
	}
	for _, step := range slices.Backward(path) {
		if step.Rule.ID == malformed.Builder {
			return step
		}
	}
	return last
}

// givesType is true of a step that gives something before its translation.
func givesType(step *pass.Derivation) bool { return len(step.Outputs) >= 2 }

// deepestTest finds the innermost step that compares a type with something else.
func deepestTest(steps []*pass.Derivation, given *ir.Node) *pass.Derivation {
	for _, step := range steps {
		if len(step.Inputs) < 2 || !slices.Contains(step.Inputs, given) {
			continue
		}
		inner := deepestTest(step.Premises, given)
		if inner != nil && inner.Rule != nil {
			return inner
		}
		return step
	}
	return nil
}

func allEqual(values []*ir.Node) bool {
	return !slices.ContainsFunc(values, func(n *ir.Node) bool { return !n.Equal(values[0]) })
}

// showProof writes a proof with each premise under its conclusion. Of the subjects within, it opens only those that cover a place.
func showProof(root *pass.Derivation, at ir.Span) string {
	var lines []string
	var show func(step *pass.Derivation, depth int)
	show = func(step *pass.Derivation, depth int) {
		if len(lines) > maxProofLines {
			return
		}
		line := strings.Repeat("  ", depth) + step.Conclusion()
		if step.Rule != nil {
			line += "    by " + step.Rule.Name
		}
		lines = append(lines, line)
		isElsewhere := step.At.End <= at.Start || at.End <= step.At.Start
		if step.HasSubject && isElsewhere {
			return
		}
		for _, premise := range step.Premises {
			show(premise, depth+1)
		}
	}
	show(root, 1)
	if len(lines) > maxProofLines {
		lines[maxProofLines] = "  …"
	}
	return strings.Join(lines, "\n") + "\n"
}
