// Package operator holds the declarations of the operators: the kinds that each takes and gives, its properties and its meaning.
// The built-in ones are in specs/rules/operators.yaml, and a pipeline may add its own.
package operator

import (
	"slices"
	"sync"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Operator is a function of one or two values, with no effect.
type Operator struct {
	Op          ir.Op
	Name        string
	Takes       []kind.Kind
	Gives       kind.Kind
	Commutative bool
	// MayFault says that some operands have no result, so that it cannot be moved above the check that rules those out.
	MayFault bool
	// Opposite holds just when this one does not. Only comparisons of words have one.
	Opposite *Operator
	// Mirror means the same when the operands change places. A commutative operator is its own, and most others have none.
	Mirror *Operator
	// Place is where a pipeline declares it. A built-in one has none.
	Place spec.Place
	// Means is the formula, as it is written.
	Means string
	// Apply computes on bits: see kind.Kind.Bits. A unary operator ignores b. It fails only where the operator faults.
	Apply func(a, b uint64) (result uint64, ok bool)

	opposite, mirror string // until they are looked up
}

// OnWords is Apply for an operator that takes and gives words.
func (o *Operator) OnWords(a, b int32) (result int32, ok bool) {
	bits, ok := o.Apply(kind.WordBits(a), kind.WordBits(b))
	return int32(bits), ok
}

// HasFloat tells whether an operand or the result is a float.
func (o *Operator) HasFloat() bool {
	return o.Gives.IsFloat() || slices.ContainsFunc(o.Takes, kind.Kind.IsFloat)
}

// The families of forms that operators fall into.
const (
	Arithmetic  = "arithmetic"
	Comparison  = "comparison"
	FloatBinary = "float-binary"
	Unary       = "unary-operator"
)

// Family follows from the operator's kinds and properties.
func (o *Operator) Family() string {
	switch {
	case len(o.Takes) == 1:
		return Unary
	case o.Opposite != nil:
		return Comparison
	case o.HasFloat():
		return FloatBinary
	}
	return Arithmetic
}

// IsInTyped tells whether the dialect typed has the operator from its declaration. Its arithmetic on words is core's.
func (o *Operator) IsInTyped() bool { return o.Family() == FloatBinary || o.Family() == Unary }

// Table is the operators of a pipeline.
type Table struct {
	// All are in the order of their declaration, the built-in ones first.
	All  []*Operator
	byOp []*Operator
}

// Get gives the operator of a form, or nil.
func (t *Table) Get(op ir.Op) *Operator {
	if int(op) < len(t.byOp) {
		return t.byOp[op]
	}
	return nil
}

// Family lists the names of the operators in a family.
func (t *Table) Family(family string) (names []string) {
	for _, o := range t.All {
		if o.Family() == family {
			names = append(names, o.Name)
		}
	}
	return names
}

func (t *Table) named(name string) *Operator {
	for _, o := range t.All {
		if o.Name == name {
			return o
		}
	}
	return nil
}

// with gives a table that has some more operators.
func (t *Table) with(added []*Operator) *Table {
	t = &Table{All: slices.Concat(t.All, added), byOp: slices.Clone(t.byOp)}
	for _, o := range added {
		o.Op = ir.OpNamed(o.Name)
		o.Opposite = t.named(o.opposite)
		o.Mirror = t.named(o.mirror)
		if o.Commutative {
			o.Mirror = o
		}
		for int(o.Op) >= len(t.byOp) {
			t.byOp = append(t.byOp, nil)
		}
		t.byOp[o.Op] = o
	}
	return t
}

// Builtin gives the operators that every pipeline has.
var Builtin = sync.OnceValue(func() *Table { return new(Table).with(generated()) })

// Of gives the built-in operators, and those of the pipeline's shared spec "operators".
func Of(settings *pass.Settings) (*Table, error) {
	if settings == nil || !settings.Specs["operators"].Given() {
		return Builtin(), nil
	}
	return pass.Shared(settings, "operators", load)
}

// In is Of for a running pass. The driver has loaded the operators by then, and has stopped at any mistake in them.
func In(c *pass.Context) *Table {
	table, err := Of(c.Settings)
	if err != nil {
		panic(err)
	}
	return table
}
