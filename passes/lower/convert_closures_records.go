package lower

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/closures"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// How convert-closures represents functions as values. These are flat closures.
//
// A function type becomes a record type with one field, the code. Each function's own record type extends that with its
// free variables. The code is an entry function, which is passed the record, takes them out and calls the function.
//
// If no value of a function type has a free variable, the code alone will do, and the type stays as it is.

var codeField = ir.NameOf("code")

func (f *openFunction) hasRecord() bool { return f.record != ir.Name{} }

// typeOf gives a function's type before the conversion.
func (c *closureConverter) typeOf(f *openFunction) *ir.Node {
	old := typed.AsFunction(f.node)
	var params []*ir.Node
	for _, param := range old.Params() {
		params = append(params, typed.AsParam(param).Type())
	}
	return typed.NewFunctionType(&c.b, params, old.Result())
}

// declareClosures names the record types first and then defines them, since one may mention another.
func (c *closureConverter) declareClosures() {
	var types []*ir.Node
	for _, f := range c.values {
		of := c.typeOf(f)
		_, isNamed := c.closureTypes[of.String()]
		if len(f.free) > 0 && !isNamed {
			c.closureTypes[of.String()] = c.fresh("closure")
			types = append(types, of)
		}
	}
	for _, of := range types {
		code := core.NewMember(&c.b, codeField, c.codeType(of))
		c.define(c.closureTypes[of.String()], core.NewRecordType(&c.b, []*ir.Node{code}))
	}
	for _, f := range c.values {
		parent, needsRecord := c.closureTypes[c.typeOf(f).String()]
		if !needsRecord {
			continue
		}
		spelling := typed.AsFunction(f.node).Name().Symbol.String()
		f.record, f.entry = c.fresh(spelling+"-closure"), c.fresh(spelling+"-entry")
		var fields []*ir.Node
		for _, v := range f.free {
			fields = append(fields, core.NewMember(&c.b, v.name, c.holderType(v)))
		}
		c.define(f.record, typed.NewExtendedType(&c.b, parent, fields))
	}
}

func (c *closureConverter) functionType(n *ir.Node) *ir.Node {
	name, needsRecord := c.closureTypes[n.String()]
	if needsRecord {
		return core.NewNamed(&c.b, name)
	}
	return c.b.Map(n, c.convert)
}

// codeType is the type of the entry functions for a function type. They take the closure first.
func (c *closureConverter) codeType(n *ir.Node) *ir.Node {
	of := typed.AsFunctionType(n)
	params := append([]*ir.Node{c.convert(n)}, c.convertAll(of.Params())...)
	return typed.NewFunctionType(&c.b, params, c.convert(of.Result()))
}

func (c *closureConverter) closure(n *ir.Node) *ir.Node {
	name := closures.AsClosure(n).Name()
	f := c.functions.Get(name)
	b := c.b.From(n)
	if !f.hasRecord() {
		return typed.NewFunctionValue(b, name)
	}
	inits := []*ir.Node{core.NewInit(b, codeField, typed.NewFunctionValue(b, f.entry))}
	for _, v := range f.free {
		inits = append(inits, core.NewInit(b, v.name, c.holder(v)))
	}
	parent := c.closureTypes[c.typeOf(f).String()]
	return typed.NewCast(b, typed.OpUpcast, parent, core.NewRecord(b, f.record, inits))
}

// entry ends in a tail call, so a call through a closure takes no more stack than one by name.
func (c *closureConverter) entry(f *openFunction) *ir.Node {
	old := typed.AsFunction(f.node)
	b := c.b.From(f.node)
	self := c.fresh("self")
	params := []*ir.Node{typed.NewParam(b, self, c.convert(c.typeOf(f)), typed.NewInRegister(b))}
	var args []*ir.Node
	for _, n := range old.Params() {
		param := typed.AsParam(n)
		name := c.fresh(param.Name().Symbol.String())
		params = append(params, typed.NewParam(b, name, c.convert(param.Type()), typed.NewInRegister(b)))
		args = append(args, core.NewVar(b, name))
	}
	for _, v := range f.free {
		record := typed.NewCast(b, typed.OpDowncast, f.record, core.NewVar(b, self))
		args = append(args, typed.NewUncheckedField(b, f.record, record, v.name))
	}
	body := core.NewCall(b, old.Name(), args)
	return typed.NewFunction(b, f.entry, typed.NewClosed(b), params, c.convert(old.Result()), body)
}

func (c *closureConverter) callValue(n *ir.Node) *ir.Node {
	call := typed.AsCallValue(n)
	record, needsRecord := c.closureTypes[call.Type().String()]
	if !needsRecord {
		return c.b.Map(n, c.convert)
	}
	callee, args := c.convert(call.Callee()), c.convertAll(call.Args())
	b := c.b.From(n)
	name := c.fresh("callee")
	declaration := typed.NewVariable(b, name, core.NewNamed(b, record), typed.NewInRegister(b), callee)
	code := typed.NewUncheckedField(b, record, core.NewVar(b, name), codeField)
	args = append([]*ir.Node{core.NewVar(b, name)}, args...)
	return core.NewLet(b, []*ir.Node{declaration}, typed.NewCallValue(b, c.codeType(call.Type()), code, args))
}
