// Command mynano is nano with three more passes, written in Go.
//
//	go run . run -p ../pipeline.yaml ../../queens.tig
//	go run . run -p ../back-end.yaml ../../queens.tig -O1 --registers 6
package main

import (
	"github.com/nano/nano"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
)

func main() {
	nano.Register(nano.Pass{
		Name: "trace-calls", Summary: "Make each function print its name when it is called",
		In: "core", Run: traceCalls,
	})
	nano.Register(nano.Pass{
		Name: "find-constants", Summary: "Find what is constant on every path that can run",
		In: "ssa", Prepare: prepareConstants,
	})
	nano.Register(nano.Pass{
		Name: "linear-scan", Summary: "Allocate registers in one sweep over their live intervals",
		In: "graph", Out: "allocated", Prepare: prepareLinearScan,
	})
	nano.Main()
}

// traceCalls mentions only the form that it changes. Map walks all the others.
func traceCalls(_ *nano.Context, program *ir.Node) (*ir.Node, error) {
	var b ir.Builder
	var trace func(*ir.Node) *ir.Node
	trace = func(n *ir.Node) *ir.Node {
		n = b.Map(n, trace)
		if n.Op != core.OpFunction {
			return n
		}
		f, printText := core.AsFunction(n), ir.NameOf("print")
		name := core.NewString(b.From(n), ir.Intern("> "+f.Name().String()+"\n"))
		announce := core.NewPrimitive(&b, printText, printText, []*ir.Node{name})
		return core.NewFunction(&b, f.Name(), f.Params(), f.Result(), core.NewSeq(&b, []*ir.Node{announce, f.Body()}))
	}
	return trace(program), nil
}
