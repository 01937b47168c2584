package explain

import (
	"bytes"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/flowchart"
	"github.com/nano/nano/internal/dialects/drawing"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
)

// treeViews gives the pictures of a tree-shaped dialect, but for the tree itself, which the script makes of the listing.
func (r *run) treeViews(s *step) []*view {
	if !isCFG(shapeOf(s.Dialect())) {
		return nil
	}
	return []*view{r.flowView(s, func(section *section) (flowchart.Chart, [][]origin) {
		function := cfg.AsFunction(section.node())
		origins := make([][]origin, len(function.Blocks()))
		for b, block := range function.Blocks() {
			for _, statement := range drawing.Statements(cfg.AsBlock(block)) {
				origins[b] = append(origins[b], r.origins.of(statement.Span, statement.Rule))
			}
		}
		return drawing.Chart(function), origins
	})}
}

// isCFG tells whether a dialect's functions are blocks as cfg declares them.
func isCFG(s *treedialect.Dialect) bool {
	declares := func(op ir.Op) bool { return s.Form(op) != nil && s.Form(op).Dialect == "cfg" }
	return s != nil && declares(cfg.OpFunction) && declares(cfg.OpBlock)
}

// flowView draws each function's chart, which comes with the origin of each line of each block.
func (r *run) flowView(s *step, chartOf func(*section) (flowchart.Chart, [][]origin)) *view {
	return r.perFunction(s, "flow", "Flow", func(section *section, f *figure) {
		chart, origins := chartOf(section)
		loops := chart.Loops()
		size, headers := len(chart.Blocks), 0
		f.Entry = flowchart.NodeID(0, 0)
		f.Links = map[string][]origin{}
		for b, block := range chart.Blocks {
			size += len(block.Edges)
			if loops.IsHeader[b] {
				headers++
			}
			links := []origin{r.origins.of(ir.Span{}, 0)} // for the label
			for i, at := range origins[b] {
				links = append(links, slices.Repeat([]origin{at}, len(flowchart.Wrap(block.Lines[i])))...)
			}
			f.Links[flowchart.NodeID(0, b)] = links
		}
		f.Caption = diag.Count(len(chart.Blocks), "block") + " and " + diag.Count(headers, "loop") + "."
		if headers > 0 {
			f.legend = "A frame holds a loop, and a dashed edge goes back to its head."
		}
		r.offer(f, size, func() string {
			var out bytes.Buffer
			flowchart.Draw(&out, chart)
			return out.String()
		}, func() tableModel { return flowTable(chart, loops) })
	})
}

func flowTable(chart flowchart.Chart, loops flowchart.Loops) tableModel {
	t := tableModel{Head: []string{"block", "goes to", "in the loop at"}}
	for b, block := range chart.Blocks {
		var targets []string
		for _, edge := range block.Edges {
			targets = append(targets, strings.TrimPrefix(edge.When+": "+chart.Blocks[edge.To].Label, ": "))
		}
		loop := ""
		if loops.IsHeader[b] {
			loop = block.Label
		} else if loops.Around[b] != flowchart.Outside {
			loop = chart.Blocks[loops.Around[b]].Label
		}
		t.Rows = append(t.Rows, []string{block.Label, strings.Join(targets, "\n"), loop})
	}
	return t
}
