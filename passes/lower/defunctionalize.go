package lower

import (
	"fmt"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// defunctionalize replaces each function value by a number, and each call of a value by a direct call
// (Reynolds, 1972). So no target needs an indirect call, and the optimiser sees the whole call graph.
//
//	(call-value type callee [x])
//	(seq [callee (call f.1 [x])])    if only f.1 can be the callee
//	(call apply.9 [callee x])        if several can: apply.9 finds the number by binary search
//
// The result has the forms of typed, but only translate can take it: a callee need not be in scope at its call.
func defunctionalize(program *ir.Node) *ir.Node {
	d := &defunctionalizer{flow: analyseFlow(program), lastID: program.MaxID(ir.OpName), applyFor: map[string]ir.Name{}}
	body := d.rewrite(typed.AsProgram(program).Body())
	b := d.b.From(program)
	body = core.NewLet(b, []*ir.Node{core.NewFunctions(b, d.applies)}, body)
	return typed.NewProgram(b, typed.AsProgram(program).Types(), body)
}

type defunctionalizer struct {
	flow   *flowAnalysis
	b      ir.Builder
	lastID int32
	// Calls with the same possible callees share an apply function.
	applyFor map[string]ir.Name
	applies  []*ir.Node
}

func (d *defunctionalizer) rewrite(original *ir.Node) *ir.Node {
	n := d.b.Map(original, d.rewrite)
	switch n.Op {
	case typed.OpFunctionValue:
		return core.NewInt(d.b.From(n), d.flow.numbers[typed.AsFunctionValue(n).Name()])
	case typed.OpCallValue:
		d.b.From(n)
		return d.call(typed.AsCallValue(n), d.flow.calleesAt(original))
	}
	return n
}

func (d *defunctionalizer) call(call typed.CallValue, callees []int32) *ir.Node {
	b := &d.b
	if len(callees) == 1 {
		direct := core.NewCall(b, d.flow.functionNumbered(callees[0]), call.Args())
		return core.NewSeq(b, []*ir.Node{call.Callee(), direct})
	}
	operands := append([]*ir.Node{call.Callee()}, call.Args()...)
	if len(callees) == 0 {
		// The callee can only be nil, so a correct program never gets here.
		return core.NewSeq(b, append(operands, typed.NewNonNil(b, typed.NewNilOf(b, call.Type()))))
	}
	key := fmt.Sprint(callees)
	if _, ok := d.applyFor[key]; !ok {
		d.applyFor[key] = d.newApply(typed.AsFunctionType(call.Type()), callees)
	}
	return core.NewCall(b, d.applyFor[key], operands)
}

// newApply makes a function that takes the number of one of the callees, and then its arguments.
func (d *defunctionalizer) newApply(of typed.FunctionType, callees []int32) ir.Name {
	b := &d.b
	var params []*ir.Node
	newParam := func(spelling string, of *ir.Node) *ir.Node {
		name := d.fresh(spelling)
		params = append(params, typed.NewParam(b, name, of, typed.NewInRegister(b)))
		return core.NewVar(b, name)
	}
	number := newParam("callee", core.NewIntType(b))
	var args []*ir.Node
	for _, param := range of.Params() {
		args = append(args, newParam("argument", param))
	}

	var search func(callees []int32) *ir.Node
	search = func(callees []int32) *ir.Node {
		if len(callees) == 1 {
			return core.NewCall(b, d.flow.functionNumbered(callees[0]), args)
		}
		middle := len(callees) / 2
		isLow := core.NewComparison(b, core.OpLt, number, core.NewInt(b, callees[middle]))
		return typed.NewIf(b, of.Result(), isLow, search(callees[:middle]), search(callees[middle:]))
	}
	name := d.fresh("apply")
	d.applies = append(d.applies, typed.NewFunction(b, name, typed.NewClosed(b), params, of.Result(), search(callees)))
	return name
}

func (d *defunctionalizer) fresh(spelling string) ir.Name {
	d.lastID++
	return ir.Name{Symbol: ir.Intern(spelling), ID: d.lastID}
}
