package optimize

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/engine/lint"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// algebra is a file of rewrite rules over constants and operators, indexed for SSA values.
type algebra struct {
	*rewrite.Rules
	Operators *operator.Table
	byOp      [ssa.Ops][]candidate // but for Apply1 and Apply2, whose rules are found by form
	lint      func() error         // once, though many passes share the rules
}

// candidate is a rule, and the operations that each of its root's operands may be: a bit for each.
type candidate struct {
	*rewrite.Rule
	left, right uint64
}

// loadAlgebra reads the entry's spec, or else the one that the pipeline names algebra.
func loadAlgebra(s *pass.Setup) (*algebra, error) {
	load := func(reference spec.Text) (*algebra, error) {
		rules, err := rewrite.Load(s.Settings, reference, []*treedialect.Dialect{treedialect.Of(s.Dialect("cfg"))}, divisionFunctions...)
		if err != nil {
			return nil, err
		}
		a, err := indexRules(rules)
		if err == nil {
			a.lint = sync.OnceValue(func() error { return lint.Rules(s.Settings, rules) })
		}
		return a, err
	}
	if s.Dialect("cfg") == nil {
		return nil, s.Entry().Errorf("pass %s needs the dialect cfg, in whose forms its rules are written", s.Name)
	}
	reference, err := s.Spec()
	if err == nil {
		return load(reference)
	}
	return pass.Shared(s.Settings, "algebra", load)
}

func lintAlgebra(s *pass.Setup) error {
	a, err := loadAlgebra(s)
	if err != nil {
		return err
	}
	return a.lint()
}

func indexRules(rules *rewrite.Rules) (*algebra, error) {
	a := &algebra{Rules: rules, Operators: rules.Dialects[0].Operators}
	for _, rule := range rules.All {
		root := rule.Pattern
		if !a.isAlgebra(root) || slices.ContainsFunc(root.Heads(), isConstantForm) || root.Alias != rewrite.NoSlot {
			return nil, rule.Spec.Match.Errorf("over ssa, a pattern is an operator on variables, constants and other operators")
		}
		if !a.isAlgebra(rule.Result) || len(rule.Spec.Fresh) > 0 {
			return nil, rule.Spec.To.Errorf("over ssa, a result has only the pattern's variables, constants and operators")
		}
		for _, form := range root.Heads() {
			op := ssa.OpOf(form)
			if op.IsOperator() {
				a.byOp[op] = append(a.byOp[op], candidate{rule, possibleOps(root.Kids[0]), possibleOps(root.Kids[1])})
			}
		}
	}
	return a, nil
}

func isConstantForm(form ir.Op) bool { return ssa.OpOf(form).IsConstant() }

func (a *algebra) isAlgebra(p *rewrite.Pattern) bool {
	foreign := func(form ir.Op) bool { return !isConstantForm(form) && a.Operators.Get(form) == nil }
	return p.Tree == nil && !slices.ContainsFunc(p.Heads(), foreign) &&
		!slices.ContainsFunc(p.Kids, func(kid *rewrite.Pattern) bool { return !a.isAlgebra(kid) })
}

func possibleOps(p *rewrite.Pattern) (ops uint64) {
	for _, form := range p.Heads() {
		op := ssa.OpOf(form)
		if op == ssa.Removed {
			ops |= 1<<ssa.Apply1 | 1<<ssa.Apply2
		} else {
			ops |= 1 << op
		}
	}
	if ops == 0 {
		return math.MaxUint64 // a variable matches anything
	}
	return ops
}

// divisionFunctions give the numbers with which a multiplication divides by d, for d from 3 up
// (Granlund and Montgomery, 1994). The multiplier is 2^(32+shift) / d, rounded up.
var divisionFunctions = []formula.Function{
	formula.Func1("magic", func(d int) int { return 1<<(32+magicShift(d))/max(d, 1) + 1 }),
	formula.Func1("magicShift", magicShift),
}

// magicShift gives the least shift for which the multiplier's error cannot reach the quotient of any word.
func magicShift(d int) int {
	largest := bits.Len(uint(max(d, 1))) - 1
	for shift := range largest {
		roundingError := d - (1<<(32+shift))%d
		if roundingError <= 2<<shift {
			return shift
		}
	}
	return largest
}
