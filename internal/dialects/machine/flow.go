package machine

// Properties names what Flow can tell of an instruction.
var Properties = []string{"reads", "writes"}

// Flow is a function as a dataflow.Graph. Its facts are the numbers of virtual registers.
type Flow struct {
	Program  *Program
	Function *Function
}

// Size implements dataflow.Graph.
func (g *Flow) Size() (blocks, facts int) { return len(g.Function.Blocks), len(g.Function.Temps) }

// Steps implements dataflow.Graph.
func (g *Flow) Steps(block int) int { return len(g.Function.Blocks[block].Code) }

// AppendSuccessors implements dataflow.Graph.
func (g *Flow) AppendSuccessors(blocks []int32, block int) []int32 {
	return g.Program.AppendSuccessors(blocks, g.Function, block)
}

// AppendFacts implements dataflow.Graph.
func (g *Flow) AppendFacts(facts []int32, block, step, property int) []int32 {
	in := &g.Function.Blocks[block].Code[step]
	desc := g.Program.Target.Instructions[in.Op]
	operands := desc.Reads
	if property > 0 {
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
