package optimize

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/digraph"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/ir"
)

// graph gives the nodes that each node leads to.
type graph [][]int

// components gives the strongly connected components, each after those that it leads to.
func (g graph) components() (components [][]int) {
	digraph.Components(g, func(component []int) { components = append(components, slices.Clone(component)) })
	return components
}

// isCycle tells whether a component's nodes can reach themselves.
func (g graph) isCycle(component []int) bool {
	return len(component) > 1 || slices.Contains(g[component[0]], component[0])
}

// callGraph says which functions each calls, by their positions in the program, once for each call.
type callGraph struct {
	*ssa.Program
	// index gives, by Symbol, a function's position, or -1.
	index   []int
	callees graph
	// handlers are what its checks call.
	handlers graph
	// makesSystemCall marks the functions that make a system call themselves.
	makesSystemCall []bool
	// callsBlockMove marks those that call sys.fill or sys.copy, which are quick and do not count as that.
	callsBlockMove []bool
	// returns marks those that may come back to their callers.
	returns []bool
}

func newCallGraph(p *ssa.Program) *callGraph {
	n := len(p.Funcs)
	g := &callGraph{
		Program: p, index: p.Index(), callees: make(graph, n), handlers: make(graph, n),
		makesSystemCall: make([]bool, n), callsBlockMove: make([]bool, n), returns: make([]bool, n),
	}
	for i, f := range p.Funcs {
		g.returns[i] = f.Links.Returns
		for _, fault := range f.Links.Faults {
			handler := g.index[p.Faults[fault].Handler]
			if !slices.Contains(g.handlers[i], handler) {
				g.handlers[i] = append(g.handlers[i], handler)
			}
		}
		for _, callee := range f.Links.Callees {
			switch {
			case g.index[callee] >= 0:
				g.callees[i] = append(g.callees[i], g.index[callee])
			case movesBlocks(p.Names[callee]):
				g.callsBlockMove[i] = true
			default:
				g.makesSystemCall[i] = true
			}
		}
	}
	return g
}

var mainName = ir.NameOf("main")

// isRoot is true of main, and of the routines that only the target's assembly calls.
func isRoot(p *ssa.Program, f *ssa.Func) bool {
	name := p.Names[f.Name]
	isCalledByTarget := name.ID == 0 && strings.HasPrefix(name.Symbol.String(), "on.")
	return name == mainName || isCalledByTarget
}

// isLibrary is true of the run-time library's routines, which have no place in the source.
func isLibrary(f *ssa.Func) bool { return f.Line == 0 }

// isCold guesses that a call is rarely made. A system call is so slow that the code around it does not matter.
// The collector is called only when a hole of the heap is full.
func (g *callGraph) isCold(call *ssa.Value) bool {
	callee := g.index[call.Aux]
	return callee < 0 || g.makesSystemCall[callee] || library.IsCollector(g.Names[call.Aux])
}

// isHotCall is true of a call that is not cold.
func (g *callGraph) isHotCall(v *ssa.Value) bool { return v.Op.IsCall() && !g.isCold(v) }

// reached marks the functions that the roots lead to.
func (g *callGraph) reached() []bool {
	reached := make([]bool, len(g.Funcs))
	var visit func(i int)
	visit = func(i int) {
		if !reached[i] {
			reached[i] = true
			for _, next := range slices.Concat(g.callees[i], g.handlers[i]) {
				visit(next)
			}
		}
	}
	for i, f := range g.Funcs {
		if isRoot(g.Program, f) {
			visit(i)
		}
	}
	return reached
}

// dropUnreached gives a program without the functions that nothing calls.
func dropUnreached(p *ssa.Program) *ssa.Program {
	var funcs []*ssa.Func
	for i, reached := range newCallGraph(p).reached() {
		if reached {
			funcs = append(funcs, p.Funcs[i])
		}
	}
	return p.With(funcs)
}
