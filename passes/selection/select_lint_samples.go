package selection

import (
	"iter"
	"math"
	"slices"

	"github.com/nano/nano/internal/engine/lint"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// The data that a sample may name: one within reach of any near operand, and one beyond.
var nearDatum, farDatum = ir.NameOf("near"), ir.NameOf("far")

// sampleFloats has the floats that break careless code, and some with each half of their bits zero or not.
var sampleFloats = []float64{
	0, math.Copysign(0, -1), 1, -1, 0.1, -2.5, 1e-42, 1 << 31, -1 << 31, 1<<31 - 0.5, -3e9, 1e300, math.Inf(1), math.Inf(-1), math.NaN(),
}

// sample is a tree for lint to cover, and its temporaries and integers.
type sample struct {
	tree     *ir.Node
	temps    []ir.Name
	integers []int32
}

// sampler makes the trees that fit a pattern. Each comes of a series of choices, which it counts through like an odometer.
type sampler struct {
	cfg       *treedialect.Dialect
	operators *operator.Table
	values    []int32
	sample
	builder ir.Builder
	bound   rewrite.Bindings

	picks, limits []int
	next          int
}

// maxSamples bounds the trees for one pattern. It is enough for every pair of boundary values.
const maxSamples = 10_000

// samples gives trees that fit a tile's pattern, with temporaries for its subtrees.
func (ts *tileSet) samples(t *tile) iter.Seq[sample] {
	s := &sampler{cfg: ts.cfg, operators: ts.Operators, values: lint.Boundaries(t.spec.When.Value + " " + t.spec.Match.Value)}
	return s.all(func() *ir.Node {
		s.bound = make(rewrite.Bindings, len(t.variables))
		return s.instance(t.pattern, kind.Word)
	})
}

// samplesOf gives the smallest trees with a form at the root.
func (ts *tileSet) samplesOf(op ir.Op) iter.Seq[sample] {
	s := &sampler{cfg: ts.cfg, operators: ts.Operators, values: lint.Boundaries("")}
	return s.all(func() *ir.Node { return s.form(op) })
}

func (s *sampler) all(build func() *ir.Node) iter.Seq[sample] {
	return func(yield func(sample) bool) {
		for range maxSamples {
			s.sample, s.next = sample{}, 0
			s.tree = build()
			if !yield(s.sample) || !s.advance() {
				return
			}
		}
	}
}

func (s *sampler) advance() bool {
	for i := range s.picks {
		s.picks[i]++
		if s.picks[i] < s.limits[i] {
			return true
		}
		s.picks[i] = 0
	}
	return false
}

func pick[T any](s *sampler, choices ...T) T {
	s.next++
	if s.next > len(s.picks) {
		s.picks = append(s.picks, 0)
		s.limits = append(s.limits, len(choices))
	}
	return choices[s.picks[s.next-1]%len(choices)]
}

// instance makes a tree that fits a pattern, in a place that calls for some kind of value.
func (s *sampler) instance(p *rewrite.Pattern, k kind.Kind) (n *ir.Node) {
	switch p.Kind {
	case rewrite.Bound:
		return s.bound[p.Slot]
	case rewrite.Atom:
		return p.Atom
	case rewrite.Form, rewrite.Family:
		op := pick(s, p.Heads()...)
		kids := make([]*ir.Node, len(p.Kids))
		for i, kid := range p.Kids {
			if op != tree.OpTemp {
				k = kindOfKid(s.operators, op, i)
			}
			kids[i] = s.instance(kid, k)
		}
		n = s.builder.Form(op, kids...)
	default:
		n = s.anything(p.Type, k)
	}
	for _, slot := range [...]int{p.Slot, p.Alias} {
		if slot != rewrite.NoSlot {
			s.bound[slot] = n
		}
	}
	return n
}

func (s *sampler) form(op ir.Op) *ir.Node {
	var kids []*ir.Node
	for i, field := range s.cfg.Form(op).Fields {
		kids = append(kids, s.anything(field.Type, kindOfKid(s.operators, op, i)))
	}
	return s.builder.Form(op, kids...)
}

func (s *sampler) anything(t treedialect.Type, k kind.Kind) *ir.Node {
	atom, _ := t.Atom()
	switch {
	case t.Name == "exp":
		return tree.NewTemp(&s.builder, s.newTemp(k))
	case t.Name == "test":
		return s.form(ir.OpNamed(pick(s, operator.Builtin().Family(operator.Comparison)...)))
	case t.Name == "fault":
		return tree.NewFault(&s.builder, nearDatum, 1, 1)
	case atom == ir.OpInt:
		s.integers = append(s.integers, pick(s, s.values...))
		return s.builder.Int(s.integers[len(s.integers)-1])
	case atom == ir.OpFloat:
		return s.builder.Float(pick(s, sampleFloats...))
	case atom == ir.OpLocal:
		return s.builder.Local(s.newTemp(k))
	}
	return s.builder.Name(pick(s, nearDatum, farDatum))
}

func (s *sampler) newTemp(k kind.Kind) ir.Name {
	letter := ir.Intern(string(rune('a' + len(s.temps)%26)))
	name := ir.Name{Symbol: k.Mark(letter), ID: int32(len(s.temps) + 1)}
	s.temps = append(slices.Clip(s.temps), name)
	return name
}
