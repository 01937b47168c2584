package invariant

import (
	"slices"

	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// How typesAgree checks records, arrays and views, and the types that describe them.

func (k *typeChecker) defineTypes(definitions []*ir.Node) {
	for _, n := range definitions {
		k.definitions[core.AsType(n).Name()] = core.AsType(n).Meaning()
	}
	for _, n := range definitions {
		meaning := core.AsType(n).Meaning()
		if meaning.Op == core.OpArrayType {
			k.checkValueType(n, core.AsArrayType(meaning).Element())
		}
		if meaning.Op == typed.OpExtendedType {
			k.checkAncestors(n)
		}
		for _, member := range ownFields(meaning) {
			k.checkValueType(member, core.AsMember(member).Type())
		}
	}
}

// checkAncestors follows a type's parents to a plain record type. A chain longer than there are types is a cycle.
func (k *typeChecker) checkAncestors(definition *ir.Node) {
	meaning := core.AsType(definition).Meaning()
	for range k.definitions {
		parent := typed.AsExtendedType(meaning).Parent()
		if !k.isRecord(parent) {
			k.fail(definition, "its ancestor %s is not a record type", parent)
			return
		}
		meaning = k.meaning(parent)
		if meaning.Op == core.OpRecordType {
			return
		}
	}
	k.fail(definition, "its ancestors form a cycle")
}

// checkValueType checks the type of a parameter, a field or an element, each of which holds a value.
func (k *typeChecker) checkValueType(at, t *ir.Node) {
	if t.Op == core.OpUnitType {
		k.fail(at, "a parameter, a field or an element cannot have the type %s", t)
	}
	k.checkType(t)
}

func (k *typeChecker) checkType(t *ir.Node) {
	switch t.Op {
	case typed.OpViewType:
		k.checkValueType(t, typed.AsViewType(t).Element())
	case typed.OpFunctionType:
		for _, param := range typed.AsFunctionType(t).Params() {
			k.checkValueType(t, param)
		}
		k.checkType(typed.AsFunctionType(t).Result())
	}
}

func (k *typeChecker) meaning(name ir.Name) *ir.Node {
	if meaning, ok := k.definitions[name]; ok {
		return meaning
	}
	return unitType
}

func (k *typeChecker) isRecord(name ir.Name) bool {
	op := k.meaning(name).Op
	return op == core.OpRecordType || op == typed.OpExtendedType
}

// ownFields gives the fields of a record type that it does not inherit.
func ownFields(meaning *ir.Node) []*ir.Node {
	switch meaning.Op {
	case core.OpRecordType:
		return core.AsRecordType(meaning).Fields()
	case typed.OpExtendedType:
		return typed.AsExtendedType(meaning).Fields()
	}
	return nil
}

// lineage lists a type, its parent, and so on.
func (k *typeChecker) lineage(name ir.Name) []ir.Name {
	names := []ir.Name{name}
	for k.meaning(name).Op == typed.OpExtendedType {
		name = typed.AsExtendedType(k.meaning(name)).Parent()
		names = append(names, name)
	}
	return names
}

func (k *typeChecker) typeOfData(n *ir.Node) *ir.Node {
	switch n.Op {
	case core.OpRecord:
		return k.record(n)
	case typed.OpField, typed.OpUncheckedField:
		return k.field(n)
	case typed.OpUpcast, typed.OpDowncast:
		return k.cast(n)
	case core.OpArray:
		e := core.AsArray(n)
		array := core.NewNamed(&k.b, e.Type())
		k.want(e.Size(), intType)
		k.want(e.Init(), k.elementOf(n, array))
		return array
	case typed.OpLength:
		e := typed.AsLength(n)
		array := core.NewNamed(&k.b, e.Type())
		k.elementOf(n, array)
		k.want(e.Array(), array)
		return intType
	case typed.OpIndex:
		e := typed.AsIndex(n)
		return k.subscript(n, core.NewNamed(&k.b, e.Type()), e.Array(), e.Index())
	case typed.OpUncheckedIndex:
		e := typed.AsUncheckedIndex(n)
		return k.subscript(n, e.Type(), e.Array(), e.Index())
	case typed.OpView:
		e := typed.AsView(n)
		return typed.NewViewType(&k.b, k.subscript(n, e.Type(), e.Array(), e.Start()))
	case typed.OpNilOf:
		k.checkType(typed.AsNilOf(n).Type())
		return k.nullable(n, typed.AsNilOf(n).Type())
	case typed.OpNonNil:
		return k.nullable(n, k.typeOf(typed.AsNonNil(n).Value()))
	}
	return k.stopAtForeignForm()
}

func (k *typeChecker) misfit(n *ir.Node, name ir.Name) *ir.Node {
	if _, ok := k.definitions[name]; !ok {
		return k.fail(n, "there is no type %s", name)
	}
	return k.fail(n, "this does not fit the type %s, which is %s", name, treedialect.Excerpt(k.meaning(name)))
}

// record wants a value for each field, in order, from those of the furthest ancestor on.
func (k *typeChecker) record(n *ir.Node) *ir.Node {
	name, inits := core.AsRecord(n).Type(), core.AsRecord(n).Inits()
	var fields []*ir.Node
	for _, ancestor := range slices.Backward(k.lineage(name)) {
		fields = append(fields, ownFields(k.meaning(ancestor))...)
	}
	if !k.isRecord(name) || len(inits) != len(fields) {
		return k.misfit(n, name)
	}
	for i := range inits {
		init, field := core.AsInit(inits[i]), core.AsMember(fields[i])
		if init.Name() != field.Name() {
			return k.misfit(n, name)
		}
		k.want(init.Value(), field.Type())
	}
	return core.NewNamed(&k.b, name)
}

// field checks a field or an unchecked-field, whose parts are alike.
func (k *typeChecker) field(n *ir.Node) *ir.Node {
	e := typed.AsField(n)
	for _, ancestor := range k.lineage(e.Type()) {
		for _, member := range slices.Backward(ownFields(k.meaning(ancestor))) {
			if core.AsMember(member).Name() == e.Name() {
				k.want(e.Record(), core.NewNamed(&k.b, e.Type()))
				return core.AsMember(member).Type()
			}
		}
	}
	return k.misfit(n, e.Type())
}

func (k *typeChecker) cast(n *ir.Node) *ir.Node {
	to := typed.AsCast(n).Type()
	if !k.isRecord(to) {
		return k.misfit(n, to)
	}
	result := core.NewNamed(&k.b, to)
	found := k.typeOf(typed.AsCast(n).Value())
	if k.fits(found, result) {
		return result
	}
	if found.Op != core.OpNamed {
		return k.fail(n, "the type is %s, but a record is wanted", found)
	}
	descendant, ancestor := core.AsNamed(found).Name(), to
	if n.Op == typed.OpDowncast {
		descendant, ancestor = ancestor, descendant
	}
	if !slices.Contains(k.lineage(descendant), ancestor) {
		return k.fail(n, "%s does not extend %s", descendant, ancestor)
	}
	return result
}

// subscript checks an array or a view, and an index into it. It gives the element's type.
func (k *typeChecker) subscript(n, arrayType, array, index *ir.Node) *ir.Node {
	element := k.elementOf(n, arrayType)
	k.want(array, arrayType)
	k.want(index, intType)
	return element
}

func (k *typeChecker) elementOf(n, arrayType *ir.Node) *ir.Node {
	if arrayType.Op == typed.OpViewType {
		k.checkType(arrayType)
		return typed.AsViewType(arrayType).Element()
	}
	if arrayType.Op != core.OpNamed {
		return k.fail(n, "%s is not the type of an array or a view", arrayType)
	}
	name := core.AsNamed(arrayType).Name()
	if k.meaning(name).Op != core.OpArrayType {
		return k.misfit(n, name)
	}
	return core.AsArrayType(k.meaning(name)).Element()
}

// nullable gives back a type, which must have a nil.
func (k *typeChecker) nullable(n, t *ir.Node) *ir.Node {
	switch t.Op {
	case core.OpNamed, typed.OpViewType, typed.OpFunctionType, typed.OpNilType, bottomType.Op:
		return t
	}
	return k.fail(n, "the type %s has no nil", t)
}
