package front

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// The typing rules of records and arrays.

func (k *checker) field(n *ir.Node) (*ir.Node, *dataType) {
	e := core.AsField(n)
	record, t := k.check(e.Record())
	found := brokenType
	if t.kind == recordKind {
		found = k.fieldType(n, t, e.Name())
	} else if t != brokenType {
		k.fail(e.Record(), "expected a record, but found %s", t)
	}
	return typed.NewField(k.b.From(n), t.name, record, e.Name()), found
}

func (k *checker) fieldType(use *ir.Node, record *dataType, name ir.Name) *dataType {
	if t := record.byName[name]; t != nil {
		return t
	}
	return k.fail(nameIn(use), "%s has no field %s%s", record, name.Symbol, k.guess(name, record.fieldNames()))
}

func (k *checker) index(n *ir.Node) (*ir.Node, *dataType) {
	e := core.AsIndex(n)
	array, t := k.check(e.Array())
	element := brokenType
	if t.kind == arrayKind {
		element = t.element
	} else if t != brokenType {
		k.fail(e.Array(), "expected an array, but found %s", t)
	}
	index := k.want(e.Index(), intType, "as the index")
	return typed.NewIndex(k.b.From(n), t.name, array, index), element
}

// made gives the type that a new record or array names.
func (k *checker) made(n *ir.Node, name ir.Name, want kind, what string) *dataType {
	if t := k.types.Get(name); t.kind == want || t == brokenType {
		return t
	}
	return k.fail(nameIn(n), "%s is not %s type", name.Symbol, what)
}

func (k *checker) record(n *ir.Node) (*ir.Node, *dataType) {
	e := core.AsRecord(n)
	t := k.made(n, e.Type(), recordKind, "a record")
	inOrder := t != brokenType // after the first field out of place, the others are not blamed
	inits := make([]*ir.Node, len(e.Inits()))
	for i, init := range e.Inits() {
		name, want := core.AsInit(init).Name(), brokenType
		if t != brokenType {
			want = k.fieldType(init, t, name)
		}
		switch {
		case !inOrder || t.byName[name] == nil:
			inOrder = false
		case i >= len(t.fields):
			k.fail(nameIn(init), "the field %s is given twice", name.Symbol)
			inOrder = false
		case t.fields[i].name != name:
			k.fail(nameIn(init), "expected the field %s here, as fields are given in the order of their type", t.fields[i].name.Symbol)
			inOrder = false
		}
		value := k.want(core.AsInit(init).Value(), want, "for this field")
		inits[i] = core.NewInit(k.b.From(init), name, value)
	}
	if inOrder && len(inits) < len(t.fields) {
		k.fail(n, "the field %s is missing from this record", t.fields[len(inits)].name.Symbol)
	}
	return core.NewRecord(k.b.From(n), t.name, inits), t
}

func (k *checker) array(n *ir.Node) (*ir.Node, *dataType) {
	e := core.AsArray(n)
	t, element := k.made(n, e.Type(), arrayKind, "an array"), brokenType
	if t != brokenType {
		element = t.element
	}
	size := k.want(e.Size(), intType, "as the size")
	init := k.want(e.Init(), element, "for the elements")
	return core.NewArray(k.b.From(n), t.name, size, init), t
}
