package pass

import (
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
)

// Holds evaluates a condition of a pipeline file, such as 'opt >= 1'. If none is given, the answer is byDefault.
func (s *Settings) Holds(condition spec.Text, byDefault bool) (bool, error) {
	if !condition.Given() {
		return byDefault, nil
	}
	// Many entries share one text, which is compiled once.
	if holds, ok := s.conditions.Load(condition.Value); ok {
		return holds.(bool), nil
	}
	variables := []formula.Variable{formula.Var[int]("opt"), formula.Var[string]("target"), formula.Var[int]("registers")}
	targetHas := formula.Func1("targetHas", s.TargetHas).Vetting(CheckTrait)
	compiled, err := formula.New[bool](condition, variables, targetHas)
	if err != nil {
		return false, err
	}
	holds, err := compiled.Eval(new(formula.Machine), formula.Values{s.Opt, s.Target, s.Registers})
	if err != nil {
		return false, err
	}
	s.conditions.Store(condition.Value, holds)
	return holds, nil
}
