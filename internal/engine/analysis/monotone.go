package analysis

import (
	"cmp"
	"fmt"

	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
)

// The reports of a transfer that is not monotone. Each gives the two visits to a step that prove it.

func (s *Solution) where(step int) string {
	at := &s.Function.Steps[step]
	if s.Function.Name == (ir.Name{}) { // lint's sample
		return "take the step " + treedialect.Excerpt(at.Form)
	}
	return fmt.Sprintf("this is at step %d of %s: %s", at.Number, s.Function.Name, cmp.Or(at.listing, treedialect.Excerpt(at.Form)))
}

// culprit picks, of two rules that fired in turn, the earlier in the file: its guard has changed its answer.
func culprit(a, b *use) *use {
	if b == nil || b.pattern == nil {
		return a
	}
	if a == nil || a.pattern == nil || b.name.Span().Start < a.name.Span().Start {
		return b
	}
	return a
}

const notMonotone = "rule %s is not monotone, so the iteration might never end"

func (s *Solution) notMonotone(step int, before *stepFacts) error {
	now := &s.steps[step]
	name := culprit(before.fired, now.fired).name
	// Only the facts that tell the two visits apart are shown.
	arriving, leaving := s.differences(before.arriving, now.arriving), s.differences(before.leaving, now.leaving)
	visit := func(facts *stepFacts) string {
		return fmt.Sprintf("given %s it gives %s", braced(s.textsOf(facts.arriving, arriving)), braced(s.textsOf(facts.leaving, leaving)))
	}
	return name.Errorf(notMonotone, name.Value).Hint(s.where(step)).
		Hint(fmt.Sprintf("%s, but %s; the other facts are the same", visit(before), visit(now)))
}

// differences lists the facts on which two states disagree.
func (s *Solution) differences(a, b state) (facts []int32) {
	for _, fact := range s.terms.facts.Sorted() {
		if a.set.Has(fact) != b.set.Has(fact) || a.values.Get(fact) != b.values.Get(fact) {
			facts = append(facts, fact)
		}
	}
	return facts
}

func (s *Solution) valueRose(step int, n *ir.Node, before, now valued) error {
	name := culprit(before.by, now.by).name
	return name.Errorf(notMonotone, name.Value).Hint(s.where(step)).
		Hint(fmt.Sprintf("as the values of its names go down, that of %s goes from %s to %s, which is not below it",
			treedialect.Excerpt(n), s.Lattice.Text(before.value), s.Lattice.Text(now.value)))
}
