package lower

import (
	"slices"

	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/closures"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// convertClosures, from closures to typed, is closure conversion: afterwards no function uses another's variables.
//
//	(function add.3 (linked) [y] ... (add x y))    (function add.3 (closed) [y x] ... (add x y))
//	(call add.3 [1])                               (call add.3 [1 x])
//	(closure add.3)                                (record add-closure.8 [(init code add-entry.9) (init x x)])
//	(call-value type f [1])                        (call-value type (field f code) [f 1])
//
// A function takes its free variables as further parameters, which is lambda lifting. So a call by name stays
// direct, and needs no closure. A closure is made only where a function is used as a value: see convert_closures_records.go.
//
// A variable that the main program declares once becomes a static, and is free in nothing.
// Any other that is both captured and assigned goes into a box, which all its users share.
func convertClosures(_ *pass.Context, program *pass.Tree) (*pass.Tree, error) {
	root := program.Root
	c := &closureConverter{
		freeVariables: findFreeVariables(root), lastID: root.MaxID(ir.OpName),
		closureTypes: map[string]ir.Name{}, boxTypes: map[string]ir.Name{},
	}
	c.b.From(root)
	c.declareClosures()
	converted := typed.AsProgram(c.b.Map(root, c.convert))
	types := slices.Concat(converted.Types(), c.definitions)
	return &pass.Tree{Root: typed.NewProgram(c.b.From(root), types, converted.Body())}, nil
}

type closureConverter struct {
	*freeVariables
	lastID      int32
	definitions []*ir.Node // of the new record types
	// These go by the text of the old type.
	closureTypes, boxTypes map[string]ir.Name
}

// The field of a box.
var contentsField = ir.NameOf("contents")

func (c *closureConverter) convert(n *ir.Node) *ir.Node {
	switch n.Op {
	case core.OpFunctions:
		return c.group(n)
	case typed.OpVariable:
		return c.variable(n)
	case core.OpVar:
		return c.read(n)
	case core.OpCall:
		return c.call(n)
	case closures.OpClosure:
		return c.closure(n)
	case typed.OpCallValue:
		return c.callValue(n)
	case typed.OpFunctionType:
		return c.functionType(n)
	}
	return c.b.Map(n, c.convert)
}

func (c *closureConverter) convertAll(nodes []*ir.Node) []*ir.Node {
	converted := make([]*ir.Node, len(nodes))
	for i, n := range nodes {
		converted[i] = c.convert(n)
	}
	return converted
}

// group leaves its functions where they stand, so that the statics that they use stay in scope.
func (c *closureConverter) group(n *ir.Node) *ir.Node {
	var members []*ir.Node
	for _, member := range core.AsFunctions(n).Members() {
		f := c.functions.Get(typed.AsFunction(member).Name())
		members = append(members, c.function(f))
		if f.hasRecord() {
			members = append(members, c.entry(f))
		}
	}
	return core.NewFunctions(c.b.From(n), members)
}

func (c *closureConverter) function(f *openFunction) *ir.Node {
	old := typed.AsFunction(f.node)
	var params, boxes []*ir.Node
	for _, param := range old.Params() {
		v := c.variables.Get(typed.AsParam(param).Name())
		of := c.convert(v.of)
		b := c.b.From(param)
		name := v.name
		if v.isBoxed() {
			name = c.fresh(v.name.Symbol.String())
			boxes = append(boxes, c.declareVariable(v, core.NewVar(b, name)))
		}
		params = append(params, typed.NewParam(b, name, of, c.home(v)))
	}
	f.params = map[*openVariable]ir.Name{}
	for _, v := range f.free {
		f.params[v] = c.fresh(v.name.Symbol.String())
		params = append(params, typed.NewParam(c.b.From(f.node), f.params[v], c.holderType(v), c.home(v)))
	}

	outer := c.current
	c.current = f
	result, body := c.convert(old.Result()), c.convert(old.Body())
	c.current = outer

	b := c.b.From(f.node)
	if len(boxes) > 0 {
		body = core.NewLet(b, boxes, body)
	}
	return typed.NewFunction(b, old.Name(), typed.NewClosed(b), params, result, body)
}

func (c *closureConverter) call(n *ir.Node) *ir.Node {
	call := core.AsCall(n)
	args := c.convertAll(call.Args())
	b := c.b.From(n)
	for _, v := range c.functions.Get(call.Callee()).free {
		args = append(args, c.holder(v))
	}
	return core.NewCall(b, call.Callee(), args)
}

func (c *closureConverter) variable(n *ir.Node) *ir.Node {
	d := typed.AsVariable(n)
	init := c.convert(d.Init())
	c.b.From(n)
	return c.declareVariable(c.variables.Get(d.Name()), init)
}

func (c *closureConverter) declareVariable(v *openVariable, init *ir.Node) *ir.Node {
	b := &c.b
	if v.isBoxed() {
		init = core.NewRecord(b, c.boxType(v), []*ir.Node{core.NewInit(b, contentsField, init)})
	}
	return typed.NewVariable(b, v.name, c.holderType(v), c.home(v), init)
}

// read gives a place, so it serves an assignment too.
func (c *closureConverter) read(n *ir.Node) *ir.Node {
	v := c.variables.Get(core.AsVar(n).Name())
	b := c.b.From(n)
	if v.isBoxed() {
		return typed.NewUncheckedField(b, c.boxType(v), c.holder(v), contentsField)
	}
	return c.holder(v)
}

// holder gives a variable's value, or its box, by the name that it has in the current function.
func (c *closureConverter) holder(v *openVariable) *ir.Node {
	name, isFree := c.current.params[v]
	if !isFree {
		name = v.name
	}
	return core.NewVar(&c.b, name)
}

func (c *closureConverter) holderType(v *openVariable) *ir.Node {
	if v.isBoxed() {
		return core.NewNamed(&c.b, c.boxType(v))
	}
	return c.convert(v.of)
}

func (c *closureConverter) boxType(v *openVariable) ir.Name {
	key := v.of.String()
	name, ok := c.boxTypes[key]
	if !ok {
		name = c.fresh("box")
		c.boxTypes[key] = name
		contents := core.NewMember(&c.b, contentsField, c.convert(v.of))
		c.define(name, core.NewRecordType(&c.b, []*ir.Node{contents}))
	}
	return name
}

func (c *closureConverter) home(v *openVariable) *ir.Node {
	if v.isStatic {
		return typed.NewInStatic(&c.b)
	}
	return typed.NewInRegister(&c.b)
}

func (c *closureConverter) define(name ir.Name, meaning *ir.Node) {
	c.definitions = append(c.definitions, core.NewType(&c.b, name, meaning))
}

func (c *closureConverter) fresh(spelling string) ir.Name {
	c.lastID++
	return ir.Name{Symbol: ir.Intern(spelling), ID: c.lastID}
}
