package jvm

import (
	"slices"
	"strconv"

	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// pack-arguments, from typed to typed, keeps a function's parameters within the JVM's 255 words.
// A longer list keeps its first hundred, and then has a record of the rest, which is packed in its turn.
//
//	(call f [a1 ... a300])
//	(call f [a1 ... a100 (record rest [(init item1 a101) ... (init item200 a300)])])
func packArguments(c *pass.Context, tree *pass.Tree) (*pass.Tree, error) {
	p := &packer{typing: newTyping(operator.In(c), tree.Root), records: map[string]ir.Name{}}
	program := typed.AsProgram(p.b.Map(tree.Root, p.convert))
	types := slices.Concat(program.Types(), p.definitions)
	return &pass.Tree{Root: typed.NewProgram(p.b.From(tree.Root), types, program.Body())}, nil
}

// unpacked parameters leave room for the record and a receiver, even if they are all doubles.
const unpacked = 100

type packer struct {
	*typing
	records     map[string]ir.Name // by the text of the fields' types
	definitions []*ir.Node
}

// fitsMethod leaves a word for the receiver that a function value has.
func fitsMethod(types []*ir.Node) bool {
	words := len(types)
	for _, of := range types {
		if of.Op == typed.OpF64Type {
			words++
		}
	}
	return words < jvm.MaxParamWords
}

func (p *packer) convert(old *ir.Node) *ir.Node {
	n := p.b.Map(old, p.convert)
	b := p.b.From(n)
	switch n.Op {
	case typed.OpFunctionType:
		of := typed.AsFunctionType(n)
		if !fitsMethod(of.Params()) {
			return typed.NewFunctionType(b, p.packTypes(of.Params()), of.Result())
		}
	case core.OpCall:
		call := core.AsCall(n)
		types := paramTypes(p.function(call.Callee()))
		if !fitsMethod(types) {
			return core.NewCall(b, call.Callee(), p.packValues(call.Args(), p.packOldTypes(types)))
		}
	case typed.OpCallValue:
		call := typed.AsCallValue(n)
		types := typed.AsFunctionType(call.Type()).Params()
		if len(types) < len(call.Args()) {
			return typed.NewCallValue(b, call.Type(), call.Callee(), p.packValues(call.Args(), types))
		}
	case typed.OpFunction:
		if !fitsMethod(paramTypes(typed.AsFunction(n))) {
			return p.packFunction(typed.AsFunction(n))
		}
	}
	return n
}

func (p *packer) packOldTypes(types []*ir.Node) []*ir.Node {
	at := p.b.At
	converted := p.b.Map(p.b.List(types...), p.convert).Kids
	p.b.At = at
	return p.packTypes(converted)
}

func (p *packer) packTypes(types []*ir.Node) []*ir.Node {
	if fitsMethod(types) {
		return types
	}
	rest := p.packTypes(types[unpacked:])
	key := p.b.List(rest...).String()
	if _, ok := p.records[key]; !ok {
		var members []*ir.Node
		for i, of := range rest {
			members = append(members, core.NewMember(&p.b, ir.NameOf("item"+strconv.Itoa(i+1)), of))
		}
		p.records[key] = p.fresh("rest")
		p.definitions = append(p.definitions, p.declare(core.NewType(&p.b, p.records[key], core.NewRecordType(&p.b, members))))
	}
	return append(slices.Clone(types[:unpacked]), core.NewNamed(&p.b, p.records[key]))
}

// rest gives the record that ends some packed types, with its fields and their types.
func (p *packer) rest(packed []*ir.Node) (record ir.Name, fields []field, types []*ir.Node) {
	record = core.AsNamed(packed[unpacked]).Name()
	fields = p.fieldsOf(record).all
	for _, f := range fields {
		types = append(types, f.Type())
	}
	return record, fields, types
}

func (p *packer) packValues(values, packed []*ir.Node) []*ir.Node {
	if len(values) == len(packed) {
		return values
	}
	record, fields, types := p.rest(packed)
	var inits []*ir.Node
	for i, value := range p.packValues(values[unpacked:], types) {
		inits = append(inits, core.NewInit(&p.b, fields[i].Name(), value))
	}
	return append(slices.Clone(values[:unpacked]), core.NewRecord(&p.b, record, inits))
}

// packFunction makes variables of the parameters that come in records.
func (p *packer) packFunction(f typed.Function) *ir.Node {
	b := &p.b
	packed := p.packTypes(paramTypes(f))
	holder := p.fresh("rest")
	params := append(slices.Clone(f.Params()[:unpacked]), p.param(holder, packed[unpacked]))
	var declarations []*ir.Node
	for left := f.Params()[unpacked:]; len(left) > 0; {
		record, fields, types := p.rest(packed)
		isLast := len(fields) == len(left)
		for i, field := range fields {
			value := typed.NewUncheckedField(b, record, p.read(holder), field.Name())
			if !isLast && i == unpacked {
				holder = p.fresh("rest")
				declarations = append(declarations, p.local(holder, field.Type(), value))
				break
			}
			param := typed.AsParam(left[0])
			declarations = append(declarations, typed.NewVariable(b, param.Name(), param.Type(), param.Home(), value))
			left = left[1:]
		}
		packed = types
	}
	return typed.NewFunction(b, f.Name(), f.Link(), params, f.Result(), core.NewLet(b, declarations, f.Body()))
}
