package jvm

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// split-functions, from typed to typed, makes functions of parts of one whose code would be too large.
// This is outlining, the reverse of inlining. Parts are cut from the leaves up, so an inner loop stays whole.
//
//	(function f [n] ... (seq [s1 ... s9000]))
//	(function f [n] ... (let [frame] (seq [(call f-part [frame]) (call f-part [frame]) ...])))
//
// split_functions_parts.go deals with the variables that parts share, and with jumps out of a part.

type splitOptions struct {
	Bytes int `spec:"bytes" doc:"The most code that a method should have."`
}

const (
	// A part may always have leastForms, which is room for a few calls of other parts.
	leastForms = 100
	// An operand with fewer than leastOperand forms is no larger than the call that would replace it.
	leastOperand = 4
	// No form is taken to need more than mostBytesPerForm, so small functions are not measured.
	mostBytesPerForm = 40
)

func prepareSplitFunctions(s *pass.Setup) (pass.Step, error) {
	options := splitOptions{Bytes: jvm.MaxCodeBytes}
	if err := s.Options(&options); err != nil {
		return nil, err
	}
	if options.Bytes < 1 || options.Bytes > jvm.MaxCodeBytes {
		return nil, s.Entry().Errorf("the key bytes goes from 1 to %d", jvm.MaxCodeBytes)
	}
	rules, err := targetOf(s)
	return pass.Unary(func(c *pass.Context, tree *pass.Tree) (*pass.Tree, error) {
		unwatched := *c
		unwatched.Monitor = nil
		m := openModule(c, tree)
		f := &fitter{module: m, selector: newSelector(&unwatched, rules, m), limit: options.Bytes, weights: map[*ir.Node]int{}}
		for i, function := range slices.Clone(m.functions) {
			fitted := f.fit(function, false)
			m.functions[i] = fitted
		}
		m.main = typed.AsFunction(f.fit(m.mainFunction(), true)).Body()
		return m.close(), f.selector.err
	}), err
}

// fitter measures functions by selecting their code, so it is right for any rules.
type fitter struct {
	*module
	selector *selector
	limit    int
	weights  map[*ir.Node]int
}

// weight counts the forms in a tree.
func (f *fitter) weight(n *ir.Node) int {
	if n.Op.IsAtom() || isType(n) {
		return 0
	}
	weight, ok := f.weights[n]
	if !ok {
		if n.Op != ir.OpList {
			weight = 1
		}
		for _, kid := range n.Kids {
			weight += f.weight(kid)
		}
		f.weights[n] = weight
	}
	return weight
}

func (f *fitter) bytes(function *ir.Node) int {
	offsets := jvm.Offsets(f.selector.method(function).Code)
	return offsets[len(offsets)-1]
}

// fit gives what is left of a function, and adds its parts to the module. It tries smaller parts until all fit.
func (f *fitter) fit(function *ir.Node, isMain bool) *ir.Node {
	forms := f.weight(function)
	if forms*mostBytesPerForm <= f.limit {
		return function
	}
	for largest := f.bytes(function); largest > f.limit && f.selector.err == nil; {
		forms = max(forms*f.limit/largest*3/4, leastForms)
		s := &splitter{fitter: f, old: typed.AsFunction(function), isMain: isMain, budget: forms}
		f.b.From(function)
		made := s.split()
		largest = 0
		for _, part := range made.functions {
			largest = max(largest, f.bytes(part))
		}
		if largest <= f.limit || forms == leastForms {
			f.types = append(f.types, made.types...)
			f.globals = append(f.globals, made.globals...)
			f.functions = append(f.functions, made.functions[1:]...)
			return made.functions[0]
		}
	}
	return function
}

// cut gives an expression that is within the budget, if any can be.
func (s *splitter) cut(n *ir.Node) *ir.Node {
	if n.Op == core.OpSeq || n.Op == core.OpLet {
		return s.cutSteps(n)
	}
	n = s.mapOperands(n, s.cut)
	excess := s.weight(n) - s.budget
	if excess <= 0 {
		return n
	}
	var operands []*ir.Node
	s.mapOperands(n, func(operand *ir.Node) *ir.Node {
		operands = append(operands, operand)
		return operand
	})
	slices.SortStableFunc(operands, func(a, b *ir.Node) int { return cmp.Compare(s.weight(b), s.weight(a)) })
	isChosen := map[*ir.Node]bool{}
	for _, operand := range operands {
		if excess > 0 && s.weight(operand) >= leastOperand {
			isChosen[operand] = true
			excess -= s.weight(operand) - 1
		}
	}
	return s.mapOperands(n, func(operand *ir.Node) *ir.Node {
		if isChosen[operand] {
			return s.outline(operand)
		}
		return operand
	})
}

// mapOperands replaces the expressions in a form. The place that is assigned is not one, but has some.
func (s *splitter) mapOperands(n *ir.Node, change func(*ir.Node) *ir.Node) *ir.Node {
	isPlace := n.Op == core.OpAssign
	return s.b.Map(n, func(kid *ir.Node) *ir.Node {
		switch {
		case isType(kid):
			return kid
		case isPlace || kid.Op == core.OpInit:
			isPlace = false
			return s.mapOperands(kid, change)
		}
		return change(kid)
	})
}

// cutSteps makes a part of each run of steps that fills the budget, and then does the same with their calls.
func (s *splitter) cutSteps(n *ir.Node) *ir.Node {
	steps := s.flatten(nil, n)
	for i, step := range steps {
		if !isNothing(step) {
			steps[i] = s.cut(step)
		}
	}
	for {
		s.b.From(n)
		whole := s.seq(steps...)
		if s.weight(whole) <= s.budget || len(steps) == 1 {
			return whole
		}
		var calls []*ir.Node
		for len(steps) > 0 {
			count := s.countThatFit(steps)
			s.b.From(steps[0])
			calls, steps = append(calls, s.outline(s.seq(steps[:count]...))), steps[count:]
		}
		steps = calls
	}
}

// countThatFit is at least 1.
func (s *splitter) countThatFit(steps []*ir.Node) int {
	total := 0
	for i, step := range steps {
		total += s.weight(step)
		if total > s.budget && i > 0 {
			return i
		}
	}
	return len(steps)
}

// flatten appends the steps of nested sequences and lets. A declaration becomes an assignment, so that any run of steps can be a part.
func (s *splitter) flatten(steps []*ir.Node, n *ir.Node) []*ir.Node {
	switch {
	case n.Op == core.OpLet:
		for _, declaration := range core.AsLet(n).Declarations() {
			v := typed.AsVariable(declaration)
			s.variables = append(s.variables, v.Name())
			s.b.From(declaration)
			steps = append(steps, s.assign(v.Name(), v.Init()))
		}
		return s.flatten(steps, core.AsLet(n).Body())
	case n.Op == core.OpSeq && !isNothing(n):
		for _, step := range core.AsSeq(n).Steps() {
			steps = s.flatten(steps, step)
		}
		return steps
	}
	return append(steps, n)
}
