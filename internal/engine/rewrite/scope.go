package rewrite

import (
	"slices"

	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
)

// Variable is a variable of a rule.
type Variable struct {
	Name string
	// Type is zero for a fresh name that no result has used yet.
	Type treedialect.Type
	// Fresh marks a name that the rule makes up each time it fires.
	Fresh bool

	symbol ir.Symbol // of a fresh name
	value  *Pattern  // what the result assigns to a fresh temporary, if anything
}

// Language is what rules may speak of.
type Language struct {
	// Dialects lists the input first. A form may be of any of them.
	Dialects []*treedialect.Dialect
	// Families adds to the families of the dialects.
	Families  spec.Map[[]string]
	Functions []formula.Function
	// Warns says that the pass runs warnings, and Blocks that it runs stepwise rules too, on the blocks of cfg or ssa.
	Warns, Blocks bool
	// SetAnalyses names those whose facts the key given may match.
	SetAnalyses []string
}

// Scope compiles the parts of one rule: its pattern first, and then what uses the pattern's variables.
type Scope struct {
	*Language
	Variables []Variable // by slot

	text   spec.Text
	result bool
}

// Pattern compiles a pattern, which must be a form, and declares its variables.
func (s *Scope) Pattern(text spec.Text) (*Pattern, error) {
	p, err := s.compile(text, false, treedialect.Type{})
	if err == nil && len(p.Heads()) == 0 {
		return nil, text.Errorf("a pattern is a form, such as (add a b)")
	}
	return p, err
}

// Guard compiles a condition. It gives nil if none was written.
func (s *Scope) Guard(text spec.Text) (*formula.Formula[bool], error) {
	if !text.Given() {
		return nil, nil
	}
	return formula.New[bool](text, s.FormulaVariables(), s.Functions...)
}

// FormulaVariables gives the variables as formulas see them through Bindings.
func (s *Scope) FormulaVariables() []formula.Variable {
	variables := make([]formula.Variable, len(s.Variables))
	for slot, v := range s.Variables {
		op, isAtom := v.Type.Atom()
		switch {
		case v.Fresh: // it has no value until the result is built
		case !isAtom:
			variables[slot] = formula.Var[*ir.Node](v.Name)
		case op == ir.OpInt:
			variables[slot] = formula.Var[int](v.Name)
		case op == ir.OpFloat:
			variables[slot] = formula.Var[float64](v.Name)
		default:
			variables[slot] = formula.Var[string](v.Name)
		}
	}
	return variables
}

// Slot finds a variable, or gives NoSlot.
func (s *Scope) Slot(name string) int {
	return slices.IndexFunc(s.Variables, func(v Variable) bool { return v.Name == name })
}

func (s *Scope) declare(name string, t treedialect.Type) int {
	s.Variables = append(s.Variables, Variable{Name: name, Type: t})
	return len(s.Variables) - 1
}
