package analysis

import (
	"math/rand/v2"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/engine/lint"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/ssa"
	"github.com/nano/nano/ir/dialects/tree"
)

// How much lint tries: steps for each pattern, and descents for each step.
const samplesPerRule, descents = 12, 8

// sampleIntegers are few, so that two are often equal.
var sampleIntegers = []int32{0, 1, -1, 2}

// Lint reports each rule that an earlier one hides. Then it tries the rules on steps that it makes up,
// for a formula that fails or a transfer that is not monotone.
func (a *Analysis) Lint() error {
	findings := slices.Concat(hidden(a.transfers[:len(a.transfers)-1]), hidden(a.values))
	random := rand.New(rand.NewPCG(1, 1))
	for _, r := range a.transfers {
		for range samplesPerRule {
			err := a.descend(random, (&sampler{Analysis: a, random: random}).function(r))
			if err != nil {
				return append(findings, diag.All(err)...).Err()
			}
		}
	}
	return findings.Err()
}

func hidden(rules []*rule) (findings diag.List) {
	for i, r := range rules {
		first := slices.IndexFunc(rules[:i], func(earlier *rule) bool { return earlier.guard == nil && lint.Covers(earlier.pattern, r.pattern) })
		if first >= 0 {
			findings = append(findings, r.name.Errorf("rule %s can never fire on %s, as rule %s hides it", r.name.Value, r.pattern.Term, rules[first].name.Value).
				Also(rules[first].name.Span(), "this comes first, and matches all that it matches"))
		}
	}
	return findings
}

// descend takes facts through each step again and again, from the top down to the bottom, a fact at a time.
func (a *Analysis) descend(random *rand.Rand, f *Function) error {
	s, _, err := a.prepare(f)
	if err != nil {
		return err
	}
	facts := s.terms.facts.Sorted()
	for i := range f.Steps {
		for range descents {
			s.steps[i].fired, s.steps[i].values = nil, nil
			arriving := s.top()
			for range 3*len(facts) + 1 {
				if _, err := s.transfer(i, arriving); err != nil {
					return err
				}
				if len(facts) > 0 {
					arriving = s.lowered(random, arriving, pick(random, facts))
				}
			}
		}
	}
	return nil
}

// lowered gives a state that differs in one fact at most, and is not above the one given.
func (s *Solution) lowered(random *rand.Rand, at state, fact int32) state {
	switch {
	case s.Lattice == nil && s.File.IsMust():
		return state{set: at.set.Without(fact)}
	case s.Lattice == nil:
		return state{set: at.set.With(fact)}
	}
	value := dataflow.Value(random.IntN(len(s.Lattice.Names)))
	if s.Lattice.Names[value] == dataflow.Integers {
		value = dataflow.Integer(pick(random, sampleIntegers))
	}
	return state{values: at.values.With(fact, s.Lattice.Meet(at.values.Get(fact), value))}
}

func pick[T any](random *rand.Rand, choices []T) T { return choices[random.IntN(len(choices))] }

// sampler makes up trees over three temporaries.
type sampler struct {
	*Analysis
	builder ir.Builder
	random  *rand.Rand
}

// function gives one with a step that fits a rule, and an assignment, which brings some more facts.
func (m *sampler) function(r *rule) *Function {
	assignment := m.builder.Form(tree.OpMove, m.atom(ir.OpLocal), m.expression(1))
	f := &Function{Params: []*ir.Node{m.atom(ir.OpLocal)}, Steps: []Step{{Form: assignment, Number: 1}}}
	if r.pattern != nil {
		f.Steps = append(f.Steps, Step{Form: m.instance(r.pattern, make(rewrite.Bindings, len(r.variables)), 2), Number: 2})
	}
	f.Blocks = []Block{{Label: m.builder.Local(ir.NameOf("entry")), End: len(f.Steps)}}
	f.Properties = map[string]func(int) []*ir.Node{}
	for _, name := range m.properties {
		f.Properties[name] = func(int) []*ir.Node { return f.Params }
	}
	return f
}

// instance gives a tree that fits a pattern. Its expressions may nest to some depth.
func (m *sampler) instance(p *rewrite.Pattern, bindings rewrite.Bindings, depth int) *ir.Node {
	var n *ir.Node
	switch p.Kind {
	case rewrite.Atom:
		return p.Atom
	case rewrite.Bound:
		return bindings[p.Slot]
	case rewrite.Bind, rewrite.Wildcard:
		n = m.ofType(p.Type, depth)
	default:
		n = &ir.Node{Op: ir.OpList}
		if p.Kind != rewrite.List {
			n.Op = pick(m.random, p.Heads())
		}
		for _, kid := range p.Kids {
			part := m.instance(kid, bindings, depth)
			if kid.Splice {
				n.Kids = append(n.Kids, part.Kids...)
			} else {
				n.Kids = append(n.Kids, part)
			}
		}
	}
	for _, slot := range []int{p.Slot, p.Alias} {
		if slot != rewrite.NoSlot {
			bindings[slot] = n
		}
	}
	return n
}

func (m *sampler) ofType(t treedialect.Type, depth int) *ir.Node {
	if op, isAtom := t.Atom(); isAtom {
		return m.atom(op)
	}
	if t.List {
		return m.builder.List(m.ofType(t.Item(), depth), m.ofType(t.Item(), depth))
	}
	for _, d := range m.language.Dialects {
		sort := d.Sort(t.Name)
		if t.Name == "exp" || depth < 0 || sort == nil || len(sort.Forms) == 0 {
			continue
		}
		form := pick(m.random, sort.Forms)
		n := m.builder.Blank(form.Op, len(form.Fields))
		for i, field := range form.Fields {
			n.Kids[i] = m.ofType(field.Type, depth-1)
		}
		return n
	}
	return m.expression(depth)
}

// expression favours those for which the analysis has rules.
func (m *sampler) expression(depth int) *ir.Node {
	switch {
	case depth > 0 && len(m.values) > 0:
		r := pick(m.random, m.values)
		if r.pattern.Heads()[0] != ssa.OpFrom {
			return m.instance(r.pattern, make(rewrite.Bindings, len(r.variables)), depth-1)
		}
	case depth > 0 && m.random.IntN(2) == 0:
		return m.builder.Form(tree.OpAdd, m.expression(depth-1), m.expression(depth-1))
	case m.random.IntN(4) == 0:
		return m.builder.Form(tree.OpConst, m.atom(ir.OpInt))
	}
	return m.builder.Form(tree.OpTemp, m.atom(ir.OpLocal))
}

func (m *sampler) atom(op ir.Op) *ir.Node {
	switch op {
	case ir.OpInt:
		return m.builder.Int(pick(m.random, sampleIntegers))
	case ir.OpFloat:
		return m.builder.Float(float64(pick(m.random, sampleIntegers)))
	case ir.OpLocal:
		return m.builder.Local(ir.NameOf(pick(m.random, []string{"a", "b", "c"})))
	}
	return m.builder.Atom(op, ir.NameOf("name"))
}
