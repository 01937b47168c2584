package dataflow

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// Lint reports where an analysis is less cautious than a built-in one, which claims all that its pass may safely believe.
// A pass acts on the facts that hold on every path, so a must-problem is safe with fewer.
// It acts on those that hold on no path, so a may-problem is safe with more.
func Lint(reference spec.Text, builtin, passName string, h *Host) error {
	given, err := spec.Load[File](reference)
	if err != nil {
		return err
	}
	safe, err := spec.Load[File](spec.Text{Value: spec.BuiltinPrefix + builtin})
	if err != nil {
		return err
	}
	var findings diag.List
	unsound := func(at spec.Text, reason, hint string) {
		e := at.Errorf("this analysis is unsound for %s, which %s", passName, reason)
		isRepeat := slices.ContainsFunc(findings, func(old *diag.Error) bool { return old.Message == e.Message })
		if !isRepeat {
			findings = append(findings, e.Hint(hint))
		}
	}
	compare := "compare " + spec.BuiltinPrefix + builtin
	if given.Direction.Value != safe.Direction.Value {
		unsound(given.Direction, "needs facts that flow "+safe.Direction.Value, compare)
	}
	if given.Meet.Value != safe.Meet.Value {
		unsound(given.Meet, "needs the "+safe.Meet.Value+" of the paths that join", compare)
	}

	// A file with guards or formulas has no effects. It may say the same as the built-in one in other words.
	safeEffects := safe.effects(h)
	for i, has := range given.effects(h) {
		needs := safeEffects[i]
		where := "that is so at a step such as " + h.Shapes[i].Form
		if safe.IsMust() {
			for _, extra := range has.gen.without(needs.gen) {
				unsound(extra.word, "cannot rely on the facts of "+h.Properties[extra.property], where)
			}
			for _, missing := range needs.kill.without(has.kill) {
				unsound(has.placeFor(given.Kill, given.Meet), "needs "+h.Properties[missing.property]+" under kill", where)
			}
			continue
		}
		for _, missing := range needs.gen.without(has.gen) {
			unsound(has.placeFor(given.Gen, given.Meet), "needs "+h.Properties[missing.property]+" under gen", where)
		}
		// To kill what the same step generates does nothing.
		for _, extra := range has.kill.without(needs.kill).without(has.gen) {
			unsound(extra.word, "must keep the facts of "+h.Properties[extra.property], where)
		}
	}
	return findings.Err()
}

func (m mentions) without(others mentions) mentions {
	return slices.DeleteFunc(slices.Clone(m), func(one mention) bool { return others.has(one.property) })
}

// placeFor gives where a missing word belongs: in the rule that fits, or among the file's own words.
func (e *effect) placeFor(words []spec.Text, otherwise spec.Text) spec.Text {
	switch {
	case e.rule.Given():
		return e.rule
	case len(words) > 0:
		return words[0]
	}
	return otherwise
}
