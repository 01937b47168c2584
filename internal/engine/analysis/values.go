package analysis

import (
	"errors"
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
)

// valued is an expression's value in the lattice, with the rule that gave it, if one did.
type valued struct {
	value dataflow.Value
	by    *use
}

// transferValues sends what a rule kills to the bottom, and then makes its assignments. Those all read the facts that arrive.
func (s *Solution) transferValues(u *use, values dataflow.Map) (dataflow.Map, error) {
	values = s.assign(values, u.kill, s.Lattice.Bottom)
	for _, a := range u.set {
		names, err := s.selected(u, []*selector{a.names}, false)
		if err != nil {
			return values, err
		}
		if err := s.checkAreFacts(names, a.names.text, u.step); err != nil {
			return values, err
		}
		value, err := s.evalValue(u, a.value)
		if err != nil {
			return values, err
		}
		values = s.assign(values, names, value)
	}
	return values, nil
}

func (s *Solution) assign(values dataflow.Map, names dataflow.Set, value dataflow.Value) dataflow.Map {
	for _, name := range names.Sorted() {
		values = values.With(name, value)
	}
	return values
}

// evalWithValues evaluates a formula that may ask for the values of the step's expressions.
func (s *Solution) evalWithValues(u *use, f *formula.Dynamic) (any, error) {
	if s.Lattice != nil && slices.Contains(f.Uses, "value") {
		if err := s.evaluateStep(u.step); err != nil {
			return nil, err
		}
	}
	return s.eval(u, f)
}

func (s *Solution) evalValue(u *use, f *formula.Dynamic) (dataflow.Value, error) {
	result, err := s.evalWithValues(u, f)
	if err != nil {
		return 0, err
	}
	n, isInteger := result.(int)
	if isInteger && s.Lattice.HasIntegers() {
		return dataflow.Integer(int32(n)), nil
	}
	name, _ := result.(string)
	index := slices.Index(s.Lattice.Names, name)
	if index < 0 || name == dataflow.Integers {
		return 0, f.Text.Errorf("this must be a value of the lattice, but is %s", describe(result)).
			Hint("the values are " + diag.Join(s.Lattice.Names, "and"))
	}
	return dataflow.Value(index), nil
}

// evaluateStep gives a value to each expression of a step, from the leaves up, unless that is done.
func (s *Solution) evaluateStep(i int) error {
	step := &s.steps[i]
	if step.evaluated {
		return nil
	}
	before := step.values
	step.evaluated, step.values = true, map[*ir.Node]valued{}
	for _, field := range s.Function.Steps[i].Form.Kids {
		if err := s.evaluate(i, field, before); err != nil {
			return err
		}
	}
	return nil
}

// evaluate gives a value to n and its parts. None may be above the one that it had before.
func (s *Solution) evaluate(step int, n *ir.Node, before map[*ir.Node]valued) error {
	for _, kid := range n.Kids {
		if err := s.evaluate(step, kid, before); err != nil {
			return err
		}
	}
	if n.Op.IsAtom() || n.Op == ir.OpList {
		return nil
	}
	u, err := s.choose(matching(s.values, n, step))
	now := valued{s.Lattice.Bottom, u}
	if u != nil {
		now.value, err = s.evalValue(u, u.is)
	}
	s.steps[step].values[n] = now
	if err == nil && s.Lattice.Meet(now.value, before[n].value) != now.value {
		return s.valueRose(step, n, before[n], now)
	}
	return err
}

// Value gives the value of a name or an expression as the facts arrive at a step: an integer, or the name of a value.
func (s *Solution) Value(step int, of any) (any, error) {
	if n, isTree := of.(*ir.Node); isTree {
		// It may have been rewritten since, so it need not be a part of the step.
		s.steps[step].evaluated, s.steps[step].values = true, map[*ir.Node]valued{}
		if err := s.evaluate(step, n, nil); err != nil {
			return nil, err
		}
	}
	return s.valueSoFar(step, of)
}

// valueSoFar is Value for what has been evaluated already.
func (s *Solution) valueSoFar(step int, of any) (any, error) {
	value, err := s.lookUp(step, of)
	if n, ok := value.Integer(); ok {
		return int(n), err
	}
	return s.Lattice.Names[value], err
}

// lookUp gives the meet of the values of several names or expressions. A name that the analysis does not follow has the bottom.
func (s *Solution) lookUp(step int, of any) (met dataflow.Value, err error) {
	n, isTree := of.(*ir.Node)
	if isTree && !n.Op.IsAtom() {
		return s.lookUpTree(step, n)
	}
	names, err := s.terms.setOf(of)
	for _, name := range names.Sorted() {
		if !s.terms.facts.Has(name) {
			return s.Lattice.Bottom, nil
		}
		met = s.Lattice.Meet(met, s.steps[step].arriving.values.Get(name))
	}
	return met, err
}

func (s *Solution) lookUpTree(step int, n *ir.Node) (met dataflow.Value, err error) {
	if n.Op != ir.OpList {
		found, ok := s.steps[step].values[n]
		if !ok {
			return met, fmt.Errorf("%s has no value yet; a rule may ask only for those of its form's parts", treedialect.Excerpt(n))
		}
		return found.value, nil
	}
	for _, item := range n.Kids {
		value, err := s.lookUp(step, item)
		if err != nil {
			return met, err
		}
		met = s.Lattice.Meet(met, value)
	}
	return met, nil
}

// fold applies the operator of a form to two integers. Where that would fault, it gives the bottom.
func (s *Solution) fold(form, left, right any) (any, error) {
	n, isTree := form.(*ir.Node)
	if !isTree || s.operators.Get(n.Op) == nil || s.operators.Get(n.Op).HasFloat() {
		return nil, errors.New("fold first takes a form whose operator works on words, not " + describe(form))
	}
	a, isLeftInteger := left.(int)
	b, isRightInteger := right.(int)
	if !isLeftInteger || !isRightInteger {
		return nil, fmt.Errorf("fold needs two integers, not %s and %s; rule others out with isInteger", describe(left), describe(right))
	}
	result, ok := s.operators.Get(n.Op).OnWords(int32(a), int32(b))
	if !ok {
		return s.Lattice.Names[s.Lattice.Bottom], nil
	}
	return int(result), nil
}
