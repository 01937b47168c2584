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

	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
)

// randomTrials is how many seeded trials follow those on boundary values.
const randomTrials = 3000

// testValues fires a rule on trees of known value, and compares the value of what it gives.
// It passes over a rule that has any form but constants, operators and if.
func testValues(c *pass.Context, rules *rewrite.Rules, rule *rewrite.Rule) error {
	fire := rules.Only(c, rule)
	for t := range trials(rules, rule) {
		before := t.evaluate(t.tree)
		if before == unknown {
			return nil
		}
		if before.state == mixesKinds {
			continue // a family has put a form of another kind here, which no program would
		}
		result, err := fire(t.tree)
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
	fire := rules.Only(c, rule)
	for t := range trials(rules, rule) {
		result, _ := fire(t.tree)
		if result != nil {
			return t.tree
		}
	}
	return nil
}

// trial is a tree that fits a pattern, with a value for each variable in it.
type trial struct {
	constant, variable ir.Op // the dialect's forms
	// opaque makes an expression's variable a variable of the program too, and not a constant.
	opaque    bool
	operators *operator.Table
	random    *rand.Rand
	// boundaries has the bits of the values to try, by kind. first has the indexes there for the first variables.
	boundaries map[kind.Kind][]uint64
	first      []int

	b      ir.Builder
	tree   *ir.Node
	bound  rewrite.Bindings
	names  []string
	values []outcome
}

// trials tries every boundary value for the first two variables, the small ones first, and then random ones for all.
func trials(rules *rewrite.Rules, rule *rewrite.Rule) iter.Seq[*trial] {
	return func(yield func(*trial) bool) {
		t := &trial{constant: tree.OpConst, variable: tree.OpTemp, random: rand.New(rand.NewPCG(1, 2))}
		t.operators = rules.Dialects[0].Operators
		if rules.Dialects[0].Form(tree.OpConst) == nil {
			t.constant, t.variable = core.OpInt, core.OpVar
		}
		t.boundaries = boundariesFor(rule)
		try := func(first ...int) bool {
			t.first = first
			t.bound = make(rewrite.Bindings, len(rule.Variables))
			t.names, t.values = t.names[:0], t.values[:0]
			t.tree = t.instance(rule.Pattern, kind.Word)
			return t.tree != nil && yield(t)
		}
		t.opaque = true
		for a := range t.boundaries[kind.Word] { // no kind has more
			for b := range a + 1 {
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

// boundariesFor has, for floats, NaN, the infinities, both zeros and the ends of the range.
func boundariesFor(rule *rewrite.Rule) map[kind.Kind][]uint64 {
	boundaries := map[kind.Kind][]uint64{kind.F32: operator.Samples(kind.F32), kind.F64: operator.Samples(kind.F64)}
	for _, word := range Boundaries(rule.Spec.When.Value + " " + rule.Spec.Match.Value) {
		boundaries[kind.Word] = append(boundaries[kind.Word], kind.WordBits(word))
	}
	return boundaries
}

// choose gives the bits of the next variable.
func (t *trial) choose(k kind.Kind) uint64 {
	next, boundaries := len(t.values), t.boundaries[k]
	switch {
	case next < len(t.first):
		return boundaries[t.first[next]%len(boundaries)]
	case t.random.IntN(2) == 0:
		return boundaries[t.random.IntN(len(boundaries))]
	case k.IsFloat():
		return k.Bits(math.Ldexp(t.random.NormFloat64(), t.random.IntN(64)-32))
	}
	return kind.WordBits(t.random.Int32() << t.random.IntN(2) >> t.random.IntN(32))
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

// instance builds a tree that fits a pattern, where some kind is wanted. It gives nil if a part is no number.
func (t *trial) instance(p *rewrite.Pattern, wanted kind.Kind) *ir.Node {
	switch p.Kind {
	case rewrite.Atom:
		return p.Atom
	case rewrite.Bound:
		return t.bound[p.Slot]
	case rewrite.Bind, rewrite.Wildcard:
		n := t.leaf(p, wanted)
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
		n.Kids[i] = t.instance(kid, t.kindWanted(op, i))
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

// kindWanted gives the kind of a form's ith field.
func (t *trial) kindWanted(op ir.Op, i int) kind.Kind {
	o := t.operatorOf(op)
	switch {
	case o != nil && i < len(o.Takes):
		return o.Takes[i]
	case tree.IsFloatConst(op):
		return t.operators.KindOfForm(op)
	}
	return kind.Word
}

func (t *trial) leaf(p *rewrite.Pattern, k kind.Kind) *ir.Node {
	atom, isAtom := p.Type.Atom()
	isFloat := isAtom && atom == ir.OpFloat
	isNumber := isFloat || p.Type.Name == "int" || p.Type.Name == "exp"
	if p.Type.List || !isNumber {
		return nil
	}
	if isFloat && !k.IsFloat() {
		k = kind.F64 // in a language's own form
	}
	bits := t.choose(k)
	t.names = append(t.names, p.Term.Text)
	t.values = append(t.values, valueOf(k, bits))
	name := ir.Name{Symbol: k.Mark(ir.Intern(p.Term.Text)), ID: int32(len(t.values))}
	switch {
	case isFloat:
		return t.b.Float(k.Float(bits))
	case isAtom:
		return t.b.Int(int32(bits))
	case !t.opaque && k.IsFloat():
		return operator.NewConstant(&t.b, k, bits)
	case !t.opaque:
		return t.b.Form(t.constant, t.b.Int(int32(bits)))
	case t.variable == tree.OpTemp:
		return tree.NewTemp(&t.b, name)
	}
	return core.NewVar(&t.b, name)
}

func (t *trial) describe() string {
	parts := make([]string, len(t.values))
	for i, value := range t.values {
		parts[i] = fmt.Sprintf("%s = %s", t.names[i], value)
	}
	return cmp.Or(strings.Join(parts, ", "), t.tree.String())
}
