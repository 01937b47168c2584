package invariant

import (
	"cmp"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/closures"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// How typesAgree checks variables and functions, and their uses.

type variable struct {
	of           *ir.Node // its type
	home         ir.Op
	depth        int
	isFixedArray bool
}

type function struct {
	typed.Function
	// depth is that of the function around it.
	depth int
}

func (k *typeChecker) declare(n *ir.Node) {
	outer := k.form
	k.form = n
	switch n.Op {
	case typed.OpVariable:
		v := typed.AsVariable(n)
		k.checkType(v.Type())
		k.want(v.Init(), v.Type())
		k.variables[v.Name()] = variable{of: v.Type(), home: v.Home().Op, depth: k.depth}
	case typed.OpStackArray, typed.OpStaticArray:
		k.declareFixedArray(n)
	case core.OpFunctions:
		members := core.AsFunctions(n).Members()
		for _, member := range members {
			f := typed.AsFunction(member)
			k.functions[f.Name()] = function{f, k.depth}
		}
		for _, member := range members {
			k.form = member
			k.checkFunction(typed.AsFunction(member))
		}
	default:
		k.stopAtForeignForm()
	}
	k.form = outer
}

func (k *typeChecker) checkFunction(f typed.Function) {
	outer := k.surroundings
	k.surroundings = surroundings{result: f.Result(), depth: outer.depth + 1, reach: outer.reach}
	k.inRoutine = outer.inRoutine || strings.HasPrefix(f.Name().Symbol.String(), library.LinkedPrefix)
	if f.Link().Op == typed.OpClosed {
		k.reach = k.depth
	}
	for _, n := range f.Params() {
		param := typed.AsParam(n)
		k.checkValueType(n, param.Type())
		k.variables[param.Name()] = variable{of: param.Type(), home: param.Home().Op, depth: k.depth}
	}
	k.checkType(f.Result())
	k.want(f.Body(), f.Result())
	k.surroundings = outer
}

func (k *typeChecker) declareFixedArray(n *ir.Node) {
	array := typed.AsFixedArray(n)
	k.checkValueType(n, array.Element())
	if array.Length() < 0 {
		k.fail(n, "the length is negative")
	}
	if array.Contents().Op == typed.OpZeroed {
		k.checkEntries(n)
	} else if !isNumber(array.Element()) {
		k.fail(n, "only integers and floats may be left uninitialized")
	}
	home := typed.OpInFrame
	if n.Op == typed.OpStaticArray {
		home = typed.OpInStatic
	}
	view := typed.NewViewType(&k.b, array.Element())
	k.variables[array.Name()] = variable{of: view, home: home, depth: k.depth, isFixedArray: true}
}

func (k *typeChecker) checkEntries(n *ir.Node) {
	array := typed.AsFixedArray(n)
	entries := typed.AsZeroed(array.Contents()).Entries()
	if array.Element().Op == core.OpStringType && len(entries) < int(array.Length()) {
		k.fail(n, "no string is zero, so each element needs an entry")
	}
	previous := int32(-1)
	for _, item := range entries {
		entry := typed.AsEntry(item)
		if entry.Index() <= previous || entry.Index() >= array.Length() {
			k.fail(item, "the indexes must rise, from 0 up to %d", array.Length()-1)
		}
		if n.Op == typed.OpStaticArray && !isConstant(entry.Value()) {
			k.fail(item, "an element of a static array must be a constant")
		}
		k.want(entry.Value(), array.Element())
		previous = entry.Index()
	}
}

func isNumber(t *ir.Node) bool {
	return t.Op == core.OpIntType || t.Op == typed.OpF32Type || t.Op == typed.OpF64Type
}

func isConstant(n *ir.Node) bool {
	switch n.Op {
	case core.OpInt, typed.OpConstF32, typed.OpConstF64, core.OpString, core.OpNil, typed.OpNilOf, typed.OpFunctionValue:
		return true
	}
	return false
}

func (k *typeChecker) variable(n *ir.Node) *ir.Node {
	v, ok := k.variables[core.AsVar(n).Name()]
	switch {
	case !ok:
		return k.stopAtForeignForm()
	case v.home == typed.OpInRegister && v.depth != k.depth:
		k.fail(n, "the variable is in a register of another function")
	case v.home == typed.OpInFrame && v.depth < k.reach:
		k.fail(n, "the variable is in a frame that a closed function cannot reach")
	}
	return v.of
}

func (k *typeChecker) call(n *ir.Node) *ir.Node {
	callee, ok := k.functions[core.AsCall(n).Callee()]
	if !ok {
		return k.stopAtForeignForm()
	}
	if callee.Link().Op == typed.OpLinked && callee.depth < k.reach {
		k.fail(n, "the callee is linked to a frame that a closed function cannot reach")
	}
	return k.apply(n, k.typeOfFunction(callee.Function), core.AsCall(n).Args())
}

func (k *typeChecker) functionValue(n *ir.Node) *ir.Node {
	f, ok := k.functions[typed.AsFunctionValue(n).Name()]
	if !ok {
		return k.stopAtForeignForm()
	}
	if f.Link().Op != typed.OpClosed {
		k.fail(n, "only a closed function can be a value")
	}
	return k.typeOfFunction(f.Function)
}

func (k *typeChecker) closure(n *ir.Node) *ir.Node {
	f, ok := k.functions[closures.AsClosure(n).Name()]
	if !ok {
		return k.stopAtForeignForm()
	}
	if f.Link().Op == typed.OpLinked && f.depth < k.reach {
		k.fail(n, "the function is linked to a frame that a closed function cannot reach")
	}
	return k.typeOfFunction(f.Function)
}

func (k *typeChecker) callValue(n *ir.Node) *ir.Node {
	call := typed.AsCallValue(n)
	if call.Type().Op != typed.OpFunctionType {
		return k.fail(n, "%s is not a function type", call.Type())
	}
	k.checkType(call.Type())
	k.want(call.Callee(), call.Type())
	return k.apply(n, call.Type(), call.Args())
}

func (k *typeChecker) typeOfFunction(f typed.Function) *ir.Node {
	params := make([]*ir.Node, len(f.Params()))
	for i, param := range f.Params() {
		params[i] = typed.AsParam(param).Type()
	}
	return typed.NewFunctionType(&k.b, params, f.Result())
}

// apply checks a call's arguments against a function type, and gives its result.
func (k *typeChecker) apply(call, functionType *ir.Node, args []*ir.Node) *ir.Node {
	callee := typed.AsFunctionType(functionType)
	if len(args) != len(callee.Params()) {
		return k.fail(call, "the function has %s", diag.Count(len(callee.Params()), "parameter"))
	}
	for i, param := range callee.Params() {
		k.want(args[i], param)
	}
	return callee.Result()
}

func (k *typeChecker) operation(n *ir.Node) *ir.Node {
	call := typed.AsLibrary(n)
	functionType := k.typeOfOperation(call.Operation().String())
	if functionType == nil {
		return k.fail(n, "the run-time library has no operation %s", call.Operation())
	}
	callee := typed.AsFunctionType(functionType)
	if len(call.Args()) != len(callee.Params()) || !call.Result().Equal(callee.Result()) {
		return k.fail(n, "the operation takes %s and gives %s", diag.Count(len(callee.Params()), "argument"), callee.Result())
	}
	return k.apply(n, functionType, call.Args())
}

var basicTypes = map[string]*ir.Node{"int": intType, "string": stringType, "unit": unitType}

// typeOfOperation looks among the language's own routines, and then in the shared library. It gives nil if neither has the name.
func (k *typeChecker) typeOfOperation(name string) *ir.Node {
	if routine, ok := k.routines.Function(name); ok && !k.inRoutine {
		return k.typeOfFunction(routine)
	}
	signature, ok := k.signatures.Basic(name)
	if !ok {
		return k.typeOfSharedRoutine(name)
	}
	params := make([]*ir.Node, len(signature.Takes))
	for i, param := range signature.Takes {
		params[i] = basicTypes[param.Value]
	}
	return typed.NewFunctionType(&k.b, params, basicTypes[signature.Gives.Value])
}

func (k *typeChecker) typeOfSharedRoutine(name string) *ir.Node {
	routines, err := library.SharedWith(k.context.Settings, name)
	if routines == nil {
		k.err = cmp.Or(k.err, err)
		return nil
	}
	routine, _ := routines.Function(name)
	return k.typeOfFunction(routine)
}
