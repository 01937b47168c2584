package front

import (
	"iter"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// dataType is a type. Two are the same only if they are the same pointer.
type dataType struct {
	kind    kind
	name    ir.Name // of a record or an array
	fields  []field
	byName  map[ir.Name]*dataType
	element *dataType
}

type field struct {
	name ir.Name
	of   *dataType
}

// kind is a set of kinds of type.
type kind uint8

const (
	intKind kind = 1 << iota
	stringKind
	unitKind
	nilKind
	recordKind
	arrayKind

	referenceKind = nilKind | recordKind | arrayKind
)

var (
	intType    = &dataType{kind: intKind}
	stringType = &dataType{kind: stringKind}
	unitType   = &dataType{kind: unitKind}
	nilType    = &dataType{kind: nilKind}
	// brokenType is that of what has an error. It fits everywhere, so one mistake makes one message.
	brokenType = &dataType{}
)

// fits tells whether a value of type t can stand where want is wanted.
func (t *dataType) fits(want *dataType) bool {
	return t == want || t == brokenType || want == brokenType || t == nilType && want.kind == recordKind
}

// join is the type that two values can both be given, or nil.
func join(a, b *dataType) *dataType {
	switch {
	case a == brokenType || b == brokenType:
		return brokenType
	case a.fits(b):
		return b
	case b.fits(a):
		return a
	}
	return nil
}

func (t *dataType) String() string {
	switch t.kind {
	case intKind:
		return "an int"
	case stringKind:
		return "a string"
	case unitKind:
		return "no value"
	case nilKind:
		return "nil"
	case recordKind:
		return "a record of type " + t.name.Symbol.String()
	}
	return "an array of type " + t.name.Symbol.String()
}

func (t *dataType) fieldNames() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, f := range t.fields {
			if !yield(f.name.Symbol.String()) {
				return
			}
		}
	}
}

// spell writes a type as a form of the dialect typed.
func (t *dataType) spell(b *ir.Builder) *ir.Node {
	switch t.kind {
	case intKind:
		return core.NewIntType(b)
	case stringKind:
		return core.NewStringType(b)
	case nilKind:
		return typed.NewNilType(b)
	case recordKind, arrayKind:
		return core.NewNamed(b, t.name)
	}
	return core.NewUnitType(b)
}

// meaning gives the type that a form stands for, or nil for (inferred).
func (k *checker) meaning(n *ir.Node) *dataType {
	switch n.Op {
	case core.OpIntType:
		return intType
	case core.OpStringType:
		return stringType
	case core.OpUnitType:
		return unitType
	case core.OpNamed:
		return k.types.Get(core.AsNamed(n).Name())
	}
	return nil
}

// stated is meaning, where there is nothing to infer a type from.
func (k *checker) stated(n *ir.Node) *dataType {
	if t := k.meaning(n); t != nil {
		return t
	}
	return k.fail(n, "a type must be given here")
}

// defineTypes takes a group in three rounds, so that its members can name each other in any order.
func (k *checker) defineTypes(group []*ir.Node) {
	aliases := map[ir.Name]*ir.Node{}
	for _, n := range group {
		switch d := core.AsType(n); d.Meaning().Op {
		case core.OpRecordType:
			k.types.Set(d.Name(), &dataType{kind: recordKind, name: d.Name(), byName: map[ir.Name]*dataType{}})
		case core.OpArrayType:
			k.types.Set(d.Name(), &dataType{kind: arrayKind, name: d.Name()})
		default:
			aliases[d.Name()] = n
		}
	}
	for _, n := range group {
		k.followAlias(core.AsType(n).Name(), aliases)
	}
	for _, n := range group {
		if d := core.AsType(n); aliases[d.Name()] == nil {
			k.fillIn(n, k.types.Get(d.Name()), d.Meaning())
		}
	}
}

func (k *checker) followAlias(name ir.Name, aliases map[ir.Name]*ir.Node) {
	if k.types.Get(name) != nil {
		return
	}
	k.types.Set(name, brokenType) // until the chain ends, which a cycle's never does
	meaning := core.AsType(aliases[name]).Meaning()
	if meaning.Op == core.OpNamed {
		next := core.AsNamed(meaning).Name()
		if k.following.Set(name, true); k.following.Get(next) {
			k.fail(aliases[name], "the type %s is only another name for itself; a cycle of types must pass through a record or an array", name.Symbol)
		}
		k.followAlias(next, aliases)
		k.following.Set(name, false)
	}
	k.types.Set(name, k.stated(meaning))
}

func (k *checker) fillIn(definition *ir.Node, t *dataType, shape *ir.Node) {
	b := k.b.From(definition)
	if t.kind == arrayKind {
		t.element = k.stated(core.AsArrayType(shape).Element())
		k.definitions = append(k.definitions, core.NewType(b, t.name, core.NewArrayType(b, t.element.spell(b))))
		return
	}
	var members []*ir.Node
	for _, n := range core.AsRecordType(shape).Fields() {
		f := field{core.AsMember(n).Name(), k.stated(core.AsMember(n).Type())}
		t.fields, t.byName[f.name] = append(t.fields, f), f.of
		members = append(members, core.NewMember(b, f.name, f.of.spell(b)))
	}
	k.definitions = append(k.definitions, core.NewType(b, t.name, core.NewRecordType(b, members)))
}
