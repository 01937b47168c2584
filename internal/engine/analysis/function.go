package analysis

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/ssa"
	"github.com/nano/nano/ir/dialects/tree"
)

// Function is what an analysis sees of a function, in any dialect. Its first block is the entry.
type Function struct {
	Name ir.Name
	// Params are the temporaries that have a value on entry.
	Params []*ir.Node
	Blocks []Block
	Steps  []Step
	// Properties gives the further sets that a pass of the compiler computes for a step, by their names.
	Properties map[string]func(step int) []*ir.Node
}

// Block is Steps[First:End], which is never empty.
type Block struct {
	Label      *ir.Node
	First, End int
	Successors []int32
}

// Step is a statement or an exit.
type Step struct {
	Form  *ir.Node
	Block int
	// Number counts the function's statements or instructions from 1. The steps of one instruction share it.
	Number int
	// listing is the instruction that the step is part of, if there is one.
	listing string
	// carried are the values that a jump hands to phis.
	carried []*ir.Node
}

// Text is the step as a dump has it.
func (s *Step) Text() string {
	if s.listing != "" {
		return s.listing
	}
	return s.Form.String()
}

// reads gives the temporaries that the step uses. A phi uses each source at the end of the block that it comes from.
func (s *Step) reads() (temps []*ir.Node) {
	collect := func(n *ir.Node) bool {
		if n.Op == tree.OpTemp {
			temps = append(temps, n.Kids[0])
		}
		return n.Op != ssa.OpPhi
	}
	s.Form.Walk(collect)
	for _, value := range s.carried {
		value.Walk(collect)
	}
	return temps
}

// writes gives the temporaries that the step sets: the locals among its own fields, labels aside.
func (s *Step) writes(labels map[ir.Name]int32) (temps []*ir.Node) {
	for _, field := range s.Form.Kids {
		_, isLabel := labels[field.Name()]
		if field.Op == ir.OpLocal && !isLabel {
			temps = append(temps, field)
		}
	}
	return temps
}

// labels gives the index of each block.
func (f *Function) labels() map[ir.Name]int32 {
	labels := make(map[ir.Name]int32, len(f.Blocks))
	for b, block := range f.Blocks {
		labels[block.Label.Name()] = int32(b)
	}
	return labels
}

// reachable tells of each block whether a path leads to it from the entry.
func (f *Function) reachable() []bool {
	reached := make([]bool, len(f.Blocks))
	reached[0] = true
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		for _, next := range f.Blocks[queue[0]].Successors {
			if !reached[next] {
				reached[next] = true
				queue = append(queue, next)
			}
		}
	}
	return reached
}

// OfTree gives a function of cfg, of a dialect derived from it, or of the written form of ssa.
func OfTree(n *ir.Node) *Function {
	function := cfg.AsFunction(n)
	f := &Function{Name: function.Name(), Params: function.Params()}
	for b, block := range function.Blocks() {
		first := len(f.Steps)
		for _, statement := range cfg.AsBlock(block).Steps() {
			f.Steps = append(f.Steps, Step{Form: statement, Block: b, Number: len(f.Steps) + 1})
		}
		f.Steps = append(f.Steps, Step{Form: cfg.AsBlock(block).Exit(), Block: b, Number: len(f.Steps) + 1})
		f.Blocks = append(f.Blocks, Block{Label: block.Kids[0], First: first, End: len(f.Steps)})
	}
	labels := f.labels()
	for b := range f.Blocks {
		block := &f.Blocks[b]
		block.Successors = appendTargets(nil, f.Steps[block.End-1].Form, labels)
	}
	f.carrySources(labels)
	return f
}

// appendTargets finds the labels in an exit, which may be a form of the user's own.
func appendTargets(targets []int32, n *ir.Node, labels map[ir.Name]int32) []int32 {
	target, isLabel := labels[n.Name()]
	if n.Op == ir.OpLocal && isLabel {
		return append(targets, target)
	}
	for _, kid := range n.Kids {
		targets = appendTargets(targets, kid, labels)
	}
	return targets
}

// carrySources gives the exit of each block the values of its sources in the phis that follow it.
func (f *Function) carrySources(labels map[ir.Name]int32) {
	for _, step := range f.Steps {
		if step.Form.Op != ssa.OpPhi {
			continue
		}
		for _, source := range ssa.AsPhi(step.Form).Sources() {
			from := f.Blocks[labels[ssa.AsFrom(source).Block()]]
			exit := &f.Steps[from.End-1]
			exit.carried = append(exit.carried, ssa.AsFrom(source).Value())
		}
	}
}
