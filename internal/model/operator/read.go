package operator

import (
	"regexp"
	"sync"

	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/kind"
)

// File is the format of a file of operators.
type File struct {
	Operators spec.Map[Declaration] `spec:"operators,required" doc:"The operators, by the names of their forms."`
}

// Declaration is an operator as it is written.
type Declaration struct {
	Takes       []spec.Text `spec:"takes,required" doc:"The kinds of its one or two operands: word, f32 or f64."`
	Gives       spec.Text   `spec:"gives,required" doc:"The kind of its result."`
	Means       spec.Text   `spec:"means,required" doc:"The result, as a formula of the operands a and b."`
	FaultsWhen  spec.Text   `spec:"faults-when" doc:"A condition on a and b under which there is no result."`
	Commutative bool        `spec:"commutative" doc:"Whether the operands can change places."`
	Mirror      spec.Text   `spec:"mirror" doc:"The operator that means the same when the operands change places."`
	Opposite    spec.Text   `spec:"opposite" doc:"For a built-in comparison, the one that holds just when it does not."`
}

// load gives the built-in operators and those of a file.
func load(reference spec.Text) (*Table, error) {
	file, err := spec.Load[File](reference)
	if err != nil {
		return nil, err
	}
	var added []*Operator
	for _, entry := range file.Operators {
		name, d := entry.Key, entry.Value
		_, isOwnMirror := file.Operators.Get(d.Mirror.Value)
		switch {
		case Builtin().named(name.Value) != nil:
			return nil, name.Errorf("%s is a built-in operator, and cannot be declared anew", name.Value)
		case d.Opposite.Given():
			return nil, d.Opposite.Errorf("only the built-in comparisons have opposites; to branch on this, compare it with 0")
		case d.Mirror.Given() && !isOwnMirror && Builtin().named(d.Mirror.Value) == nil:
			return nil, d.Mirror.Errorf("there is no operator %s", d.Mirror.Value)
		}
		o, err := Compile(name, d)
		if err != nil {
			return nil, err
		}
		added = append(added, o)
	}
	table := Builtin().with(added)
	for i, o := range added {
		if err := o.tryProperties(file.Operators[i].Key); err != nil {
			return nil, err
		}
	}
	return table, nil
}

// tryProperties looks for operands that prove a declaration wrong, since the optimiser will rely on it.
func (o *Operator) tryProperties(name spec.Text) error {
	if o.Mirror != nil && !o.mirrorsOnSamples() {
		return name.Errorf("%s does not give what %s does when the operands change places", o.Mirror.Name, o.Name)
	}
	for _, a := range Samples(o.Takes[0]) {
		for _, b := range Samples(o.Takes[len(o.Takes)-1]) {
			if _, ok := o.Apply(a, b); !ok && !o.MayFault {
				return name.Errorf("the formula of %s fails for some operands, so it needs faults-when", o.Name)
			}
		}
	}
	return nil
}

// Compile makes an operator whose Apply evaluates its formulas.
func Compile(name spec.Text, d Declaration) (*Operator, error) {
	o := &Operator{
		Name: name.Value, Place: name.Place, Commutative: d.Commutative, MayFault: d.FaultsWhen.Given(), Means: d.Means.Value,
		opposite: d.Opposite.Value, mirror: d.Mirror.Value,
	}
	switch {
	case !regexp.MustCompile(`^[a-z][a-z0-9-]*$`).MatchString(o.Name):
		return nil, name.Errorf("an operator's name has small letters, digits and hyphens, and starts with a letter")
	case len(d.Takes) < 1 || len(d.Takes) > 2:
		return nil, name.Errorf("an operator takes one operand or two")
	}
	for _, text := range append(d.Takes, d.Gives) {
		k, ok := kind.Named(text.Value)
		if !ok || k == kind.Reference {
			return nil, text.Errorf("an operator takes and gives word, f32 or f64")
		}
		o.Takes = append(o.Takes, k)
	}
	o.Takes, o.Gives = o.Takes[:len(d.Takes)], o.Takes[len(d.Takes)]
	if o.Commutative && (len(o.Takes) != 2 || o.Takes[0] != o.Takes[1]) {
		return nil, name.Errorf("only an operator with two operands of one kind can be commutative")
	}
	m := &meaning{Operator: o}
	o.Apply = m.apply
	return o, m.compile(d)
}

// meaning is an operator's formulas. It has one of word and float, by the kind of the result.
type meaning struct {
	*Operator
	faults *formula.Formula[bool]
	word   *formula.Formula[int]
	float  *formula.Formula[float64]
}

func (m *meaning) compile(d Declaration) (err error) {
	var operands []formula.Variable
	for i, k := range m.Takes {
		name := [...]string{"a", "b"}[i]
		if k.IsFloat() {
			operands = append(operands, formula.Var[float64](name))
		} else {
			operands = append(operands, formula.Var[int](name))
		}
	}
	if m.MayFault {
		m.faults, err = formula.New[bool](d.FaultsWhen, operands)
		if err != nil {
			return err
		}
	}
	if m.Gives.IsFloat() {
		m.float, err = formula.New[float64](d.Means, operands)
	} else {
		m.word, err = formula.New[int](d.Means, operands)
	}
	return err
}

// machines lets functions be compiled in parallel.
var machines = sync.Pool{New: func() any { return new(formula.Machine) }}

// apply takes a formula that fails, as quot does on a zero, for a fault.
func (m *meaning) apply(a, b uint64) (result uint64, ok bool) {
	machine := machines.Get().(*formula.Machine)
	defer machines.Put(machine)
	var operands formula.Values
	for i, k := range m.Takes {
		bits := [...]uint64{a, b}[i]
		if k.IsFloat() {
			operands = append(operands, k.Float(bits))
		} else {
			operands = append(operands, int(int32(bits)))
		}
	}
	if m.MayFault {
		faults, err := m.faults.Eval(machine, operands)
		if faults || err != nil {
			return 0, false
		}
	}
	if m.Gives.IsFloat() {
		value, err := m.float.Eval(machine, operands)
		return m.Gives.Bits(value), err == nil
	}
	value, err := m.word.Eval(machine, operands)
	return kind.WordBits(int32(value)), err == nil
}
