package machine

import "github.com/nano/nano/internal/model/dataflow"

// The properties of an instruction, which are sets of virtual registers.
const (
	readsProperty = iota
	writesProperty
)

// FlowHost is what Flow can tell of an instruction. One may mean several statements, so all are of one class.
var FlowHost = &dataflow.Host{
	Properties: []string{readsProperty: "reads", writesProperty: "writes"},
	Shapes: []dataflow.Shape{
		{Form: "(move writes _)", Has: []int{readsProperty, writesProperty}},
		{Form: "(storing _ _ _)", Has: []int{readsProperty}},
		{Form: "(use _)", Has: []int{readsProperty}},
		{Form: "(branch _ _ _)", Has: []int{readsProperty}},
		{Form: "(check _ _)", Has: []int{readsProperty}},
		// These name only the target's registers, or none.
		{Form: "(do-call _ _)"}, {Form: "(tail-call _ _)"}, {Form: "(return _)"}, {Form: "(leave)"}, {Form: "(jump _)"}, {Form: "(unreachable)"},
		// No instruction means these, but a spec that serves cfg and ssa too names them.
		{Form: "(move-call writes _ _)"}, {Form: "(phi writes _)"},
	},
}

// Flow is a function as a dataflow.Graph. Its facts are the numbers of virtual registers.
type Flow struct {
	Program  *Program
	Function *Function
}

// Size implements dataflow.Graph.
func (g *Flow) Size() (blocks, facts int) { return len(g.Function.Blocks), len(g.Function.Temps) }

// Steps implements dataflow.Graph.
func (g *Flow) Steps(block int) int { return len(g.Function.Blocks[block].Code) }

// Class implements dataflow.Graph.
func (g *Flow) Class(_, _ int) int { return 0 }

// AppendSuccessors implements dataflow.Graph.
func (g *Flow) AppendSuccessors(blocks []int32, block int) []int32 {
	return g.Program.AppendSuccessors(blocks, g.Function, block)
}

// AppendFacts implements dataflow.Graph.
func (g *Flow) AppendFacts(facts []int32, block, step, property int) []int32 {
	in := &g.Function.Blocks[block].Code[step]
	desc := g.Program.Target.Instructions[in.Op]
	operands := desc.Reads
	if property == writesProperty {
		operands = desc.Writes
	}
	for _, operand := range operands {
		r := in.Args[operand]
		if r >= FirstVirtual {
			facts = append(facts, r-FirstVirtual)
		}
	}
	return facts
}
