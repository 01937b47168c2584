package jvm

import (
	"slices"

	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

var (
	intType, stringType = &ir.Node{Op: core.OpIntType}, &ir.Node{Op: core.OpStringType}
	unitType, nilType   = &ir.Node{Op: core.OpUnitType}, &ir.Node{Op: typed.OpNilType}
	f32Type, f64Type    = &ir.Node{Op: typed.OpF32Type}, &ir.Node{Op: typed.OpF64Type}
	// bottomType is that of a return, which gives no value at all.
	bottomType = &ir.Node{Op: core.OpUnitType}
)

// typing knows a program's declarations, and from them the type of any of its expressions.
type typing struct {
	b         ir.Builder
	operators *operator.Table
	// declarations has each type, variable, parameter and function.
	declarations ir.Table[*ir.Node]
	lastID       int32

	known  map[*ir.Node]*ir.Node // the types of some expressions
	fields map[ir.Name]*fields
}

// fields are those of a record type, the inherited ones first.
type fields struct {
	all    []field
	byName map[ir.Name]field
}

type field struct {
	core.Member
	owner ir.Name
	index int
}

func newTyping(operators *operator.Table, root *ir.Node) *typing {
	t := &typing{operators: operators, lastID: root.MaxID(ir.OpName), known: map[*ir.Node]*ir.Node{}, fields: map[ir.Name]*fields{}}
	root.Walk(func(n *ir.Node) bool {
		switch n.Op {
		case core.OpType, typed.OpVariable, typed.OpParam, typed.OpFunction, typed.OpStackArray, typed.OpStaticArray:
			t.declare(n)
		}
		return true
	})
	return t
}

// declare takes note of a declaration, and gives it back.
func (t *typing) declare(n *ir.Node) *ir.Node {
	t.declarations.Set(n.Subject().Name(), n)
	return n
}

func (t *typing) meaning(name ir.Name) *ir.Node {
	return core.AsType(t.declarations.Get(name)).Meaning()
}

func (t *typing) function(name ir.Name) typed.Function {
	return typed.AsFunction(t.declarations.Get(name))
}

func (t *typing) fieldsOf(name ir.Name) *fields {
	if t.fields[name] != nil {
		return t.fields[name]
	}
	result := &fields{byName: map[ir.Name]field{}}
	var own []*ir.Node
	meaning := t.meaning(name)
	if meaning.Op == typed.OpExtendedType {
		result.all = slices.Clone(t.fieldsOf(typed.AsExtendedType(meaning).Parent()).all)
		own = typed.AsExtendedType(meaning).Fields()
	} else {
		own = core.AsRecordType(meaning).Fields()
	}
	for _, member := range own {
		result.all = append(result.all, field{core.AsMember(member), name, len(result.all)})
	}
	for _, f := range result.all {
		result.byName[f.Name()] = f
	}
	t.fields[name] = result
	return result
}

// elementOf gives the element of an array type or a view type, or nil for any other.
func (t *typing) elementOf(of *ir.Node) *ir.Node {
	if of.Op == core.OpNamed {
		of = t.meaning(core.AsNamed(of).Name())
	}
	switch of.Op {
	case core.OpArrayType:
		return core.AsArrayType(of).Element()
	case typed.OpViewType:
		return typed.AsViewType(of).Element()
	}
	return nil
}

func paramTypes(f typed.Function) (types []*ir.Node) {
	for _, param := range f.Params() {
		types = append(types, typed.AsParam(param).Type())
	}
	return types
}

// typeOfName gives the type of a variable or a function, or the type that a name is.
func (t *typing) typeOfName(name ir.Name) *ir.Node {
	n := t.declarations.Get(name)
	switch {
	case n == nil || name.ID == 0:
		return unitType
	case n.Op == typed.OpVariable:
		return typed.AsVariable(n).Type()
	case n.Op == typed.OpParam:
		return typed.AsParam(n).Type()
	case n.Op == typed.OpFunction:
		return typed.NewFunctionType(&t.b, paramTypes(typed.AsFunction(n)), typed.AsFunction(n).Result())
	case n.Op == core.OpType:
		return core.NewNamed(&t.b, name)
	}
	return typed.NewViewType(&t.b, typed.AsFixedArray(n).Element())
}

func isType(n *ir.Node) bool {
	switch n.Op {
	case core.OpNamed, core.OpIntType, core.OpStringType, core.OpUnitType,
		typed.OpF32Type, typed.OpF64Type, typed.OpNilType, typed.OpViewType, typed.OpFunctionType:
		return true
	}
	return false
}

// typeOf gives the type of an expression, which is taken to be well typed.
func (t *typing) typeOf(n *ir.Node) *ir.Node {
	switch n.Op {
	case core.OpInt, typed.OpLength:
		return intType
	case core.OpString:
		return stringType
	case core.OpNil:
		return nilType
	case typed.OpConstF32:
		return f32Type
	case typed.OpConstF64:
		return f64Type
	case typed.OpReturn:
		return bottomType
	case core.OpVar, typed.OpFunctionValue, core.OpRecord, core.OpArray, typed.OpUpcast, typed.OpDowncast:
		return t.typeOfName(n.Subject().Name())
	case core.OpCall:
		return t.function(core.AsCall(n).Callee()).Result()
	case typed.OpCallValue:
		return typed.AsFunctionType(typed.AsCallValue(n).Type()).Result()
	case typed.OpLibrary:
		return typed.AsLibrary(n).Result()
	case typed.OpIf:
		return typed.AsIf(n).Type()
	case typed.OpNilOf:
		return typed.AsNilOf(n).Type()
	case typed.OpField, typed.OpUncheckedField:
		return t.fieldsOf(typed.AsField(n).Type()).byName[typed.AsField(n).Name()].Type()
	case typed.OpIndex:
		return core.AsArrayType(t.meaning(typed.AsIndex(n).Type())).Element()
	case typed.OpUncheckedIndex:
		return t.elementOf(typed.AsUncheckedIndex(n).Type())
	case typed.OpView:
		return typed.NewViewType(&t.b, t.elementOf(typed.AsView(n).Type()))
	case core.OpSeq, core.OpLet, typed.OpNonNil:
		return t.typeOfLast(n)
	}
	o := t.operators.Get(n.Op)
	if o != nil {
		return map[kind.Kind]*ir.Node{kind.Word: intType, kind.F32: f32Type, kind.F64: f64Type}[o.Gives]
	}
	return unitType
}

// typeOfLast is for a form with the type of its last part. It remembers, since those may nest very deeply.
func (t *typing) typeOfLast(n *ir.Node) *ir.Node {
	parts := n.Kids
	if n.Op == core.OpSeq {
		parts = core.AsSeq(n).Steps()
	}
	if len(parts) == 0 {
		return unitType
	}
	if t.known[n] == nil {
		t.known[n] = t.typeOf(parts[len(parts)-1])
	}
	return t.known[n]
}
