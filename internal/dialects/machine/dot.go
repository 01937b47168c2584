package machine

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/flowchart"
	"github.com/nano/nano/internal/model/target"
)

// Chart gives a function's control-flow graph.
func (p *Program) Chart(f *Function) flowchart.Chart {
	chart := flowchart.Chart{Name: f.Name.String(), Blocks: make([]flowchart.Block, len(f.Blocks))}
	for b, block := range f.Blocks {
		drawn := &chart.Blocks[b]
		drawn.Label = block.Label.String()
		for i := range block.Code {
			drawn.Lines = append(drawn.Lines, p.Listing(f, &block.Code[i]))
		}
		if p.hasLiveness() {
			drawn.Lines = append(drawn.Lines, "live-out: "+strings.Join(p.setNames(f, f.Live.Out[b]), " "))
		}
		for _, next := range p.AppendSuccessors(nil, f, b) {
			drawn.Edges = append(drawn.Edges, flowchart.Edge{To: int(next)})
		}
		if len(drawn.Edges) == 2 {
			drawn.Edges[0].When = "yes"
			drawn.Edges[1].When = "no"
		}
	}
	return chart
}

// dot draws the interference graphs of graph, and the control-flow graphs of the other dialects.
func (p *Program) dot(out *bytes.Buffer) {
	if p.Dialect != Graphed {
		charts := make([]flowchart.Chart, len(p.Functions))
		for i, f := range p.Functions {
			charts[i] = p.Chart(f)
		}
		flowchart.Draw(out, charts...)
		return
	}
	out.WriteString("graph interference {\n  layout=fdp fontname=monospace node [fontname=monospace]\n")
	for i, f := range p.Functions {
		fmt.Fprintf(out, "  subgraph cluster_%d {\n    label=%s\n", i, strconv.Quote(f.Name.String()))
		p.dotGraph(out, f, func(r Reg) string { return fmt.Sprintf("f%d_%d", i, r-FirstVirtual) })
		out.WriteString("  }\n")
	}
	out.WriteString("}\n")
}

// dotGraph draws a register in memory as a box, and a copy as a dashed edge.
func (p *Program) dotGraph(out *bytes.Buffer, f *Function, id func(Reg) string) {
	for _, r := range p.Virtuals(f) {
		shape := "ellipse"
		if f.Graph.IsInMemory(r) {
			shape = "box"
		}
		forbidden := strconv.Quote(strings.Join(p.Target.NamesOf(f.Graph.Forbidden[r]), " "))
		fmt.Fprintf(out, "    %s [label=%s shape=%s tooltip=%s]\n", id(r), strconv.Quote(f.TempName(r)), shape, forbidden)
		for _, other := range f.Graph.Neighbours(r) {
			if other < r {
				fmt.Fprintf(out, "    %s -- %s\n", id(other), id(r))
			}
		}
	}
	for _, block := range f.Blocks {
		for _, in := range block.Code {
			if in.Op == target.Copy && min(in.Args[0], in.Args[1]) >= FirstVirtual {
				fmt.Fprintf(out, "    %s -- %s [style=dashed]\n", id(in.Args[1]), id(in.Args[0]))
			}
		}
	}
}
