package analysis

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/ir"
)

// vocabulary has the words that the formulas under each key may use. A word is offered only where its value is known already.
type vocabulary struct{ facts, boundary, kill, gen, guard, reserved []string }

func (a *Analysis) vocabulary() (v vocabulary) {
	everywhere := []string{"label", "params", "at", "without", "common"}
	v.boundary = slices.Concat(everywhere, []string{"all"})
	v.facts = slices.Concat(everywhere, a.properties, []string{"step"})
	v.kill = slices.Concat(v.facts, []string{"all", "found"})
	v.gen = slices.Concat(v.kill, []string{"killed"})
	v.reserved = slices.Concat(v.gen, []string{"has", "value", "fold", "true", "false", "nil", "in", "not", "and", "or"})
	v.guard = slices.Concat(v.kill, []string{"has"})
	if a.Lattice != nil {
		v.guard = slices.Concat(v.kill, []string{"value", "fold"}, a.ValueNames())
	}
	return v
}

// ValueNames lists the words that stand for values of the lattice.
func (a *Analysis) ValueNames() []string {
	return slices.DeleteFunc(slices.Clone(a.Lattice.Names), func(name string) bool { return name == dataflow.Integers })
}

// IntegerFunctions let a formula tell an integer from a named value, and have it as an integer.
var IntegerFunctions = []formula.Function{
	formula.Func1("isInteger", func(value any) bool {
		_, ok := value.(int)
		return ok
	}),
	formula.Fallible1(dataflow.Integers, func(value any) (int, error) {
		n, ok := value.(int)
		if !ok {
			return 0, fmt.Errorf("%s is no integer; rule it out with isInteger", describe(value))
		}
		return n, nil
	}),
}

// use is a rule at one step, with what its pattern bound.
type use struct {
	*rule
	bindings rewrite.Bindings
	// step is an index of Function.Steps, or atBoundary.
	step int

	// gen and kill do not depend on the facts, so they are worked out once.
	gen, kill dataflow.Set
	known     bool
}

const atBoundary = -1

func (s *Solution) eval(u *use, f *formula.Dynamic) (any, error) {
	values := make(formula.Values, len(f.Uses))
	for i, name := range f.Uses {
		slot := slices.IndexFunc(u.variables, func(v rewrite.Variable) bool { return v.Name == name })
		if slot >= 0 {
			values[i] = s.variable(u.bindings, slot)
		} else {
			values[i] = s.word(u, name)
		}
	}
	return f.Eval(&s.machine, values)
}

func (s *Solution) variable(bindings rewrite.Bindings, slot int) any {
	switch bindings[slot].Op {
	case ir.OpInt:
		return bindings.Int(slot)
	case ir.OpName, ir.OpLocal:
		s.terms.number(bindings[slot]) // so that its spelling leads back to it
	}
	return bindings.Value(slot)
}

// word gives the value of a word of the vocabulary.
func (s *Solution) word(u *use, name string) any {
	step := &Step{}
	if u.step != atBoundary {
		step = &s.Function.Steps[u.step]
	}
	switch name {
	case "step":
		return step.Form
	case "label":
		return s.Function.Blocks[step.Block].Label
	case "params":
		return s.terms.setOfNodes(s.Function.Params)
	case "reads":
		return s.terms.setOfNodes(step.reads())
	case "writes":
		return s.terms.setOfNodes(step.writes(s.labels))
	case "found":
		return s.steps[u.step].found
	case "killed":
		return u.kill
	case "all":
		return s.terms.facts
	case "at":
		return func(names any) (dataflow.Set, error) { return s.definitions(names, step.Number) }
	case "without":
		return s.onSets(dataflow.Set.Difference)
	case "common":
		return s.onSets(dataflow.Set.Intersection)
	case "has":
		return func(facts any) (bool, error) { return s.Has(u.step, facts) }
	case "value":
		return func(of any) (any, error) { return s.valueSoFar(u.step, of) }
	case formula.In:
		return s.isIn
	case "fold":
		return s.fold
	}
	if property, ok := s.Function.Properties[name]; ok {
		return s.terms.setOfNodes(property(u.step))
	}
	return name // a value of the lattice
}

// definitions pairs each of some names with the number of a step.
func (s *Solution) definitions(names any, number int) (pairs dataflow.Set, err error) {
	set, err := s.terms.setOf(names)
	for _, name := range set.Sorted() {
		pair := s.builder.Form(opDefinition, s.terms.nodes[name], s.builder.Int(int32(number)))
		pairs = pairs.With(s.terms.number(pair))
	}
	return pairs, err
}

func (s *Solution) onSets(operation func(a, b dataflow.Set) dataflow.Set) func(a, b any) (dataflow.Set, error) {
	return func(a, b any) (dataflow.Set, error) {
		left, leftErr := s.terms.setOf(a)
		right, rightErr := s.terms.setOf(b)
		return operation(left, right), errors.Join(leftErr, rightErr)
	}
}

// Has tells whether a fact arrives at a step, or any of several. A name stands for each fact that has it in it.
func (s *Solution) Has(step int, facts any) (bool, error) {
	asked, err := s.terms.setOf(facts)
	for _, term := range asked.Sorted() {
		if s.terms.nodes[term].Op.IsAtom() {
			asked = asked.Union(s.terms.factsWith(term))
		}
	}
	return !asked.Intersection(s.steps[step].arriving.set).IsEmpty(), err
}

// FactsWith lists the facts that arrive at a step, and that have each of some parts.
// A step that no path reaches gets none: every fact would hold there, so rules could undo each other for ever.
func (s *Solution) FactsWith(step int, parts []*ir.Node) (facts []*ir.Node) {
	if s.reachable == nil {
		s.reachable = s.Function.reachable()
	}
	if !s.reachable[s.Function.Steps[step].Block] {
		return nil
	}
	set := s.steps[step].arriving.set
	for _, part := range parts {
		set = set.Intersection(s.terms.factsWith(s.terms.number(part)))
	}
	for _, fact := range set.Sorted() {
		facts = append(facts, s.terms.nodes[fact])
	}
	return facts
}

// isIn is the operator in. Of a set it asks whether that has all of what is on the left.
func (s *Solution) isIn(item, container any) (bool, error) {
	switch container := container.(type) {
	case []any:
		return slices.ContainsFunc(container, func(other any) bool { return reflect.DeepEqual(item, other) }), nil
	case []int: // as in 1..9
		n, isInteger := item.(int)
		return isInteger && slices.Contains(container, n), nil
	case dataflow.Set:
		asked, err := s.terms.setOf(item)
		return asked.Difference(container).IsEmpty(), err
	}
	return false, errors.New("a list or a set is wanted after in, not " + describe(container))
}

// selected gives the union of some sets. A pattern chooses among the parts of the step, or with amongFacts those of the facts.
func (s *Solution) selected(u *use, selectors []*selector, amongFacts bool) (all dataflow.Set, err error) {
	for _, sel := range selectors {
		u := u
		if sel.owner != u.rule {
			u = &use{rule: sel.owner, step: u.step, kill: u.kill}
		}
		var set dataflow.Set
		switch {
		case sel.formula != nil:
			set, err = s.evalSet(u, sel)
		case u.step == atBoundary:
			set = s.matchingTerms(u, sel).Intersection(s.terms.facts)
		case amongFacts:
			set = s.matchingTerms(u, sel)
		default:
			set = s.matchingParts(u, sel)
		}
		if err != nil {
			return all, err
		}
		all = all.Union(set)
	}
	return all, nil
}

func (s *Solution) evalSet(u *use, sel *selector) (dataflow.Set, error) {
	value, err := s.eval(u, sel.formula)
	if err != nil {
		return dataflow.Set{}, err
	}
	set, err := s.terms.setOf(value)
	if err != nil {
		return set, sel.text.Errorf("%v", err)
	}
	return set, nil
}

func (sel *selector) bindingsFor(u *use) rewrite.Bindings {
	bindings := make(rewrite.Bindings, sel.slots)
	copy(bindings, u.bindings)
	return bindings
}

func (s *Solution) matchingParts(u *use, sel *selector) (set dataflow.Set) {
	bindings := sel.bindingsFor(u)
	s.Function.Steps[u.step].Form.Walk(func(n *ir.Node) bool {
		if sel.pattern.Match(n, bindings) {
			set = set.With(s.terms.number(n))
		}
		return true
	})
	return set
}

// search is a pattern, with the numbers of what its rule has bound in it.
type search struct {
	pattern *rewrite.Pattern
	bound   string
}

// matchingTerms looks through all the terms once for each search. Many steps ask the same, as each store to one region does.
func (s *Solution) matchingTerms(u *use, sel *selector) dataflow.Set {
	bindings := sel.bindingsFor(u)
	key := search{sel.pattern, s.boundIn(sel.pattern, bindings)}
	set, ok := s.searches[key]
	if ok {
		return set
	}
	for number, n := range s.terms.nodes {
		if sel.pattern.Match(n, bindings) {
			set = set.With(int32(number))
		}
	}
	s.searches[key] = set
	return set
}

func (s *Solution) boundIn(p *rewrite.Pattern, bindings rewrite.Bindings) (numbers string) {
	if p.Kind == rewrite.Bound && bindings[p.Slot] != nil {
		return fmt.Sprint(s.terms.number(bindings[p.Slot]), " ")
	}
	for _, kid := range p.Kids {
		numbers += s.boundIn(kid, bindings)
	}
	return numbers
}
