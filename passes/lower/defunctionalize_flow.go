package lower

import (
	"slices"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// flowAnalysis finds which functions each call of a value may reach. It is a control-flow analysis in the manner
// of 0-CFA: a graph has a node for whatever may hold a function, and an edge for each way that one may move.
//
// Variables, results and the fields of each record type have nodes of their own. Elements of arrays, and
// what passes in and out of a call of a value, share one node for each function type.
// On a table of methods this comes to class hierarchy analysis.
type flowAnalysis struct {
	types
	functions map[ir.Name]typed.Function
	// Function values are numbered from 1, since nil is 0.
	numbers map[ir.Name]int32
	values  []ir.Name
	sources []*flowNode // where each value starts

	named   map[ir.Name]*flowNode // variables, and the results of functions
	byType  map[string]*flowNode
	byField map[ir.Name][]placeNodes
	callees map[*ir.Node]*flowNode
	result  *flowNode // of the function being visited
}

// flowNode is a set of functions. A nil node stands for whatever is not of a function type.
type flowNode struct {
	latest int32 // the last function to have reached it
	// Only the node of a callee lists its functions, in rising order. To list them all along a chain would take quadratic space.
	isCallee  bool
	functions []int32
	flowsTo   []*flowNode
}

// placeNodes has what may be read from a place, and what is assigned to it. They differ only for a field.
type placeNodes struct{ read, assigned *flowNode }

func connect(from, to *flowNode) {
	if from != nil && to != nil {
		from.flowsTo = append(from.flowsTo, to)
	}
}

func newFlowNode(of *ir.Node) *flowNode {
	if of.Op != typed.OpFunctionType {
		return nil
	}
	return &flowNode{}
}

func analyseFlow(program *ir.Node) *flowAnalysis {
	definitions := typed.AsProgram(program).Types()
	a := &flowAnalysis{
		types: layOutTypes(definitions), functions: map[ir.Name]typed.Function{}, numbers: map[ir.Name]int32{},
		named: map[ir.Name]*flowNode{}, byType: map[string]*flowNode{}, byField: map[ir.Name][]placeNodes{}, callees: map[*ir.Node]*flowNode{},
	}
	a.addFields(definitions)
	program.Walk(a.addDeclaration)
	a.visit(typed.AsProgram(program).Body())
	for i, source := range a.sources {
		source.spread(int32(i + 1))
	}
	return a
}

func (a *flowAnalysis) calleesAt(call *ir.Node) []int32 { return a.callees[call].functions }

func (a *flowAnalysis) functionNumbered(number int32) ir.Name { return a.values[number-1] }

// spread adds a function to a node and to all that it flows to. Functions are spread in rising order.
func (n *flowNode) spread(function int32) {
	if n.latest == function {
		return
	}
	n.latest = function
	if n.isCallee {
		n.functions = append(n.functions, function)
	}
	for _, next := range n.flowsTo {
		next.spread(function)
	}
}

// addFields allows for a record being seen as of an ancestor's type: through that, it may be both read and assigned.
func (a *flowAnalysis) addFields(definitions []*ir.Node) {
	for record, fields := range a.records {
		if !slices.ContainsFunc(fields, func(f field) bool { return f.of.Op == typed.OpFunctionType }) {
			continue
		}
		for _, f := range fields {
			nodes := placeNodes{newFlowNode(f.of), newFlowNode(f.of)}
			connect(nodes.assigned, nodes.read)
			a.byField[record] = append(a.byField[record], nodes)
		}
	}
	for _, n := range definitions {
		d := core.AsType(n)
		if d.Meaning().Op != typed.OpExtendedType {
			continue
		}
		for i, parent := range a.byField[typed.AsExtendedType(d.Meaning()).Parent()] {
			child := a.byField[d.Name()][i]
			connect(child.read, parent.read)
			connect(parent.assigned, child.assigned)
		}
	}
}

// field gives no nodes for a record that holds no function.
func (a *flowAnalysis) field(record ir.Name, index int) placeNodes {
	if a.byField[record] == nil {
		return placeNodes{}
	}
	return a.byField[record][index]
}

func (a *flowAnalysis) addDeclaration(n *ir.Node) bool {
	switch n.Op {
	case typed.OpVariable:
		a.named[typed.AsVariable(n).Name()] = newFlowNode(typed.AsVariable(n).Type())
	case typed.OpParam:
		a.named[typed.AsParam(n).Name()] = newFlowNode(typed.AsParam(n).Type())
	case typed.OpFunction:
		f := typed.AsFunction(n)
		a.functions[f.Name()] = f
		a.named[f.Name()] = newFlowNode(f.Result())
	}
	return true
}

// ofType gives the node that is shared by a function type.
func (a *flowAnalysis) ofType(t *ir.Node) *flowNode {
	if t.Op != typed.OpFunctionType {
		return nil
	}
	key := t.String()
	if a.byType[key] == nil {
		a.byType[key] = &flowNode{}
	}
	return a.byType[key]
}

// visit adds the edges that a form makes, and gives the node of its value.
func (a *flowAnalysis) visit(n *ir.Node) *flowNode {
	switch n.Op {
	case typed.OpFunctionValue:
		return a.functionValue(typed.AsFunctionValue(n).Name())
	case core.OpVar, typed.OpField, typed.OpUncheckedField, typed.OpIndex, typed.OpUncheckedIndex:
		return a.place(n).read
	case core.OpAssign:
		place := a.place(core.AsAssign(n).Place())
		a.flow(core.AsAssign(n).Value(), place.assigned)
	case typed.OpVariable:
		a.flow(typed.AsVariable(n).Init(), a.named[typed.AsVariable(n).Name()])
	case core.OpRecord:
		for i, init := range core.AsRecord(n).Inits() {
			a.flow(core.AsInit(init).Value(), a.field(core.AsRecord(n).Type(), i).read)
		}
	case core.OpArray:
		e := core.AsArray(n)
		a.visit(e.Size())
		a.flow(e.Init(), a.ofType(a.elementOfNamed(e.Type())))
	case typed.OpStackArray, typed.OpStaticArray:
		a.fixedArray(typed.AsFixedArray(n))
	case typed.OpIf:
		e := typed.AsIf(n)
		either := newFlowNode(e.Type())
		a.visit(e.Test())
		a.flow(e.Then(), either)
		a.flow(e.Else(), either)
		return either
	case typed.OpFunction:
		outer := a.result
		a.result = a.named[typed.AsFunction(n).Name()]
		a.flow(typed.AsFunction(n).Body(), a.result)
		a.result = outer
	case typed.OpReturn:
		a.flow(typed.AsReturn(n).Value(), a.result)
	case core.OpCall:
		callee := a.functions[core.AsCall(n).Callee()]
		for i, arg := range core.AsCall(n).Args() {
			a.flow(arg, a.named[typed.AsParam(callee.Params()[i]).Name()])
		}
		return a.named[callee.Name()]
	case typed.OpCallValue:
		return a.callValue(n)
	case core.OpLet, core.OpSeq, ir.OpList, typed.OpNonNil:
		return a.visitParts(n) // it has the value of its last part
	default:
		a.visitParts(n)
	}
	return nil
}

func (a *flowAnalysis) visitParts(n *ir.Node) (last *flowNode) {
	for _, kid := range n.Kids {
		last = a.visit(kid)
	}
	return last
}

// flow lets the value of an expression reach a node.
func (a *flowAnalysis) flow(n *ir.Node, to *flowNode) { connect(a.visit(n), to) }

func (a *flowAnalysis) place(n *ir.Node) placeNodes {
	a.visitParts(n)
	var node *flowNode
	switch n.Op {
	case typed.OpField, typed.OpUncheckedField:
		e := typed.AsField(n) // the two forms have the same parts
		return a.field(e.Type(), a.records[e.Type()].index(e.Name()))
	case typed.OpIndex:
		node = a.ofType(a.elementOfNamed(typed.AsIndex(n).Type()))
	case typed.OpUncheckedIndex:
		node = a.ofType(a.elementOf(typed.AsUncheckedIndex(n).Type()))
	default:
		node = a.named[core.AsVar(n).Name()]
	}
	return placeNodes{read: node, assigned: node}
}

func (a *flowAnalysis) fixedArray(array typed.FixedArray) {
	if array.Contents().Op != typed.OpZeroed {
		return
	}
	elements := a.ofType(array.Element())
	for _, entry := range typed.AsZeroed(array.Contents()).Entries() {
		a.flow(typed.AsEntry(entry).Value(), elements)
	}
}

// functionValue numbers a function when it is first met. Any call of a value may then supply its arguments.
func (a *flowAnalysis) functionValue(name ir.Name) *flowNode {
	if a.numbers[name] == 0 {
		a.values = append(a.values, name)
		a.sources = append(a.sources, &flowNode{})
		a.numbers[name] = int32(len(a.values))
		f := a.functions[name]
		for _, n := range f.Params() {
			param := typed.AsParam(n)
			connect(a.ofType(param.Type()), a.named[param.Name()])
		}
		connect(a.named[name], a.ofType(f.Result()))
	}
	return a.sources[a.numbers[name]-1]
}

func (a *flowAnalysis) callValue(n *ir.Node) *flowNode {
	call := typed.AsCallValue(n)
	of := typed.AsFunctionType(call.Type())
	a.callees[n] = &flowNode{isCallee: true}
	a.flow(call.Callee(), a.callees[n])
	for i, arg := range call.Args() {
		a.flow(arg, a.ofType(of.Params()[i]))
	}
	return a.ofType(of.Result())
}
