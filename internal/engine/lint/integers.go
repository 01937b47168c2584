package lint

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/dialects/interpret"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
)

// randomTrials is how many seeded trials follow those on boundary values.
const randomTrials = 3000

// testIntegers fires a rule on trees of known value, and compares the value of what it gives.
// It passes over a rule that has any form but constants, operators and if.
func testIntegers(c *pass.Context, rules *rewrite.Rules, rule *rewrite.Rule) error {
	for t := range trials(rules, rule) {
		before := t.evaluate(t.tree)
		if before == unknown {
			return nil
		}
		result, err := rules.Fire(c, rule, t.tree)
		if err != nil {
			return err
		}
		// In tree a check stands before each division, so a zero divisor never comes.
		impossible := before == fault && t.constant == tree.OpConst
		if result == nil || impossible {
			continue
		}
		after := t.evaluate(result)
		if after != unknown && after != before {
			return rule.Spec.To.Errorf("rule %s is wrong: counterexample %s", rule.Name, t.describe()).
				Hint(fmt.Sprintf("%s is %s, but %s is %s", t.tree, before, result, after))
		}
	}
	return nil
}

// firstThatFires gives a tree on which the rule fires, if trials can make one.
func firstThatFires(c *pass.Context, rules *rewrite.Rules, rule *rewrite.Rule) *ir.Node {
	for t := range trials(rules, rule) {
		result, _ := rules.Fire(c, rule, t.tree)
		if result != nil {
			return t.tree
		}
	}
	return nil
}

// trial is a tree that fits a pattern, with a value for each variable in it.
type trial struct {
	rule               *rewrite.Rule
	constant, variable ir.Op // the dialect's forms
	// opaque makes an expression's variable a variable of the program too, and not a constant.
	opaque bool
	choose func() int32
	random *rand.Rand

	b      ir.Builder
	tree   *ir.Node
	bound  rewrite.Bindings
	names  []string
	values []int32
}

// trials tries every boundary value for the first two variables, the small ones first, and then random ones for all.
func trials(rules *rewrite.Rules, rule *rewrite.Rule) iter.Seq[*trial] {
	return func(yield func(*trial) bool) {
		t := &trial{rule: rule, constant: tree.OpConst, variable: tree.OpTemp, random: rand.New(rand.NewPCG(1, 2))}
		if rules.Dialects[0].Form(tree.OpConst) == nil {
			t.constant, t.variable = core.OpInt, core.OpVar
		}
		values := Boundaries(rule.Spec.When.Value + " " + rule.Spec.Match.Value)
		try := func(first ...int32) bool {
			t.choose = func() int32 {
				next := len(t.values)
				switch {
				case next < len(first):
					return first[next]
				case t.random.IntN(2) == 0:
					return values[t.random.IntN(len(values))]
				}
				return t.random.Int32() << t.random.IntN(2) >> t.random.IntN(32)
			}
			t.bound = make(rewrite.Bindings, len(rule.Variables))
			t.names, t.values = t.names[:0], t.values[:0]
			t.tree = t.instance(rule.Pattern)
			return t.tree != nil && yield(t)
		}
		t.opaque = true
		for i, a := range values {
			for _, b := range values[:i+1] {
				if !try(a, b) {
					return
				}
				if len(t.values) < 2 {
					break // b was not used
				}
				if !try(b, a) {
					return
				}
			}
		}
		for i := range randomTrials {
			if !try() {
				return
			}
			t.opaque = i%2 == 0
		}
	}
}

// Boundaries gives small numbers, the powers of two and their neighbours, and the neighbours of those in a rule.
func Boundaries(rule string) []int32 {
	values := []int32{0}
	near := func(v int32) {
		for _, v := range [...]int32{v, -v, v + 1, -v - 1, v - 1, 1 - v} {
			if !slices.Contains(values, v) {
				values = append(values, v)
			}
		}
	}
	for _, shift := range [...]int{0, 1, 2, 3, 4, 5, 8, 11, 15, 16, 30, 31} {
		near(1 << shift)
	}
	for _, digits := range regexp.MustCompile(`\d+`).FindAllString(rule, -1) {
		n, _ := strconv.Atoi(digits)
		near(int32(n))
	}
	return values
}

// instance builds a tree that fits a pattern. It gives nil if the pattern has a part that is no integer.
func (t *trial) instance(p *rewrite.Pattern) *ir.Node {
	switch p.Kind {
	case rewrite.Atom:
		return p.Atom
	case rewrite.Bound:
		return t.bound[p.Slot]
	case rewrite.Bind, rewrite.Wildcard:
		n := t.leaf(p)
		if p.Kind == rewrite.Bind {
			t.bound[p.Slot] = n
		}
		return n
	}
	op := ir.OpList
	heads := p.Heads()
	if len(heads) > 0 {
		op = heads[t.random.IntN(len(heads))]
	}
	n := t.b.Blank(op, len(p.Kids))
	for i, kid := range p.Kids {
		n.Kids[i] = t.instance(kid)
		if n.Kids[i] == nil {
			return nil
		}
	}
	for _, slot := range [...]int{p.Slot, p.Alias} {
		if slot != rewrite.NoSlot {
			t.bound[slot] = n
		}
	}
	return n
}

func (t *trial) leaf(p *rewrite.Pattern) *ir.Node {
	isInteger := p.Type.Name == "int" || p.Type.Name == "exp"
	if p.Type.List || !isInteger {
		return nil
	}
	value := t.choose()
	t.names = append(t.names, p.Term.Text)
	t.values = append(t.values, value)
	name := ir.Name{Symbol: ir.Intern(p.Term.Text), ID: int32(len(t.values))}
	switch {
	case p.Type.Name == "int":
		return t.b.Int(value)
	case !t.opaque:
		return t.b.Form(t.constant, t.b.Int(value))
	case t.variable == tree.OpTemp:
		return tree.NewTemp(&t.b, name)
	}
	return core.NewVar(&t.b, name)
}

func (t *trial) describe() string {
	parts := make([]string, len(t.values))
	for i, value := range t.values {
		parts[i] = fmt.Sprintf("%s = %d", t.names[i], value)
	}
	return cmp.Or(strings.Join(parts, ", "), t.tree.String())
}

// outcome is a 32-bit value, or one of two things that are not.
type outcome int64

const (
	unknown outcome = math.MaxInt64 - iota
	fault
)

func (o outcome) String() string {
	if o == fault {
		return "a division by zero"
	}
	return strconv.Itoa(int(o))
}

func (t *trial) isOperator(op ir.Op) bool {
	if core.IsArithmetic(op) || core.IsComparison(op) {
		return true
	}
	return t.constant == tree.OpConst && (tree.IsArithmetic(op) || tree.IsComparison(op))
}

func (t *trial) evaluate(n *ir.Node) outcome {
	switch {
	case n.Op == t.constant:
		return outcome(tree.AsConst(n).Value())
	case n.Op == t.variable:
		id := int(tree.AsTemp(n).Name().ID)
		if id >= 1 && id <= len(t.values) {
			return outcome(t.values[id-1])
		}
	case n.Op == core.OpIf && len(n.Kids) == 3: // core's, and not typed's
		test := t.evaluate(core.AsIf(n).Test())
		switch test {
		case unknown, fault:
			return test
		case 0:
			return t.evaluate(core.AsIf(n).Else())
		}
		return t.evaluate(core.AsIf(n).Then())
	case t.isOperator(n.Op):
		left, right := t.evaluate(tree.AsArithmetic(n).Left()), t.evaluate(tree.AsArithmetic(n).Right())
		if max(left, right) >= fault {
			return max(left, right)
		}
		if value, ok := interpret.Operate(n.Op, int32(left), int32(right)); ok {
			return outcome(value)
		}
		return fault
	}
	return unknown
}
