package dataflow

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// Lint reports where a problem is less cautious than a built-in one, which claims all that its pass may safely believe.
// A pass acts on the facts that hold on every path, so a must-problem is safe with fewer.
// It acts on those that hold on no path, so a may-problem is safe with more.
func Lint(reference spec.Text, builtin, passName string, properties []string) error {
	given, err := spec.Load[File](reference)
	if err != nil {
		return err
	}
	safe, err := spec.Load[File](spec.Text{Value: spec.BuiltinPrefix + builtin})
	if err != nil {
		return err
	}
	var findings diag.List
	unsound := func(at spec.Text, reason string) {
		findings = append(findings, at.Errorf("this analysis is unsound for %s, which %s", passName, reason))
	}
	if given.Direction.Value != safe.Direction.Value {
		unsound(given.Direction, "needs facts that flow "+safe.Direction.Value)
	}
	if given.Meet.Value != safe.Meet.Value {
		unsound(given.Meet, "needs the "+safe.Meet.Value+" of the paths that join")
	}
	if given.Problem(properties) == nil {
		return findings.Err() // patterns and formulas may say the same in other words
	}

	if safe.Meet.Value == "intersection" {
		for _, extra := range without(given.Gen, safe.Gen) {
			unsound(extra, "cannot rely on the facts of "+extra.Value)
		}
		for _, missing := range without(safe.Kill, given.Kill) {
			unsound(firstOr(given.Kill, given.Meet), "needs "+missing.Value+" under kill")
		}
		return findings.Err()
	}
	for _, missing := range without(safe.Gen, given.Gen) {
		unsound(firstOr(given.Gen, given.Meet), "needs "+missing.Value+" under gen")
	}
	// To kill what the same step generates does nothing.
	for _, extra := range without(without(given.Kill, safe.Kill), given.Gen) {
		unsound(extra, "must keep the facts of "+extra.Value)
	}
	return findings.Err()
}

func without(words, others []spec.Text) []spec.Text {
	return slices.DeleteFunc(slices.Clone(words), func(word spec.Text) bool {
		return slices.ContainsFunc(others, func(other spec.Text) bool { return other.Value == word.Value })
	})
}

func firstOr(words []spec.Text, otherwise spec.Text) spec.Text {
	if len(words) == 0 {
		return otherwise
	}
	return words[0]
}
