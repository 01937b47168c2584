// Package flowchart draws control-flow graphs for Graphviz, with a frame
// around each loop. It knows blocks only as lines of text and edges.
package flowchart

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/graphviz"
)

// A long line is wrapped, so that one call does not widen the whole picture, and cut off after some rows.
const (
	rowWidth = 46
	maxRows  = 6
)

// Chart is one function. Control enters at its first block.
type Chart struct {
	Name   string
	Blocks []Block
}

// Block is a basic block.
type Block struct {
	Label string
	Lines []string
	Edges []Edge
}

// Edge leads to the block with the index To. When, if not empty, says when it is taken.
type Edge struct {
	To   int
	When string
}

// Draw writes one graph that holds the charts, each under its name if there are several.
// Block b of chart c is the node with the id NodeID(c, b).
func Draw(out *bytes.Buffer, charts ...Chart) {
	out.WriteString("digraph {\n  graph [layout=dot fontname=monospace fontsize=11 labeljust=l nodesep=0.3 ranksep=0.3]\n")
	out.WriteString("  node [shape=box fontname=monospace fontsize=12]\n  edge [fontname=monospace fontsize=11 arrowsize=0.7]\n")
	if len(charts) > 1 {
		out.WriteString(graphviz.Stacked)
	}
	for i, chart := range charts {
		if len(charts) > 1 {
			fmt.Fprintf(out, "subgraph cluster_%d {\n  label=%s\n", i, graphviz.Quote(chart.Name))
		}
		drawing{out, i, chart, chart.Loops()}.draw()
		if len(charts) > 1 {
			out.WriteString("}\n")
		}
	}
	out.WriteString("}\n")
}

// NodeID names a block of a chart in the graph, and in the SVG that is made of it.
func NodeID(chart, block int) string { return fmt.Sprintf("b%d_%d", chart, block) }

type drawing struct {
	out    *bytes.Buffer
	number int
	Chart
	Loops
}

func (d drawing) draw() {
	members := make([][]int, len(d.Blocks)+1) // by the header of the loop around them, plus one
	for b, header := range d.Around {
		members[header+1] = append(members[header+1], b)
	}
	d.nest(members, Outside)
	for from, block := range d.Blocks {
		for _, edge := range block.Edges {
			fmt.Fprintf(d.out, "  %s -> %s [", NodeID(d.number, from), NodeID(d.number, edge.To))
			if edge.When != "" {
				fmt.Fprintf(d.out, "label=%s ", graphviz.Quote(" "+edge.When))
			}
			if d.IsBackEdge(from, edge.To) {
				d.out.WriteString("class=back style=dashed")
			}
			d.out.WriteString("]\n")
		}
	}
}

// nest draws what lies directly inside a loop.
func (d drawing) nest(members [][]int, header int) {
	for _, b := range members[header+1] {
		if !d.IsHeader[b] {
			d.block(b)
			continue
		}
		fmt.Fprintf(d.out, "subgraph cluster_%s {\n  class=loop style=rounded label=%s\n",
			NodeID(d.number, b), graphviz.Quote("loop at "+d.Blocks[b].Label))
		d.block(b)
		d.nest(members, b)
		d.out.WriteString("}\n")
	}
}

func (d drawing) block(b int) {
	var text strings.Builder
	text.WriteString(d.Blocks[b].Label + ":\n")
	for _, line := range d.Blocks[b].Lines {
		for _, row := range Wrap(line) {
			text.WriteString(" " + row + "\n")
		}
	}
	fmt.Fprintf(d.out, "  %s [id=%[1]s label=%s]\n", NodeID(d.number, b), graphviz.QuoteLines(text.String()))
}

// Wrap gives the rows in which a line of a block is drawn. It breaks at spaces where it can.
func Wrap(line string) (rows []string) {
	const indent = "    "
	rest := []rune(diag.Printable(line))
	for len(rest) > rowWidth {
		if len(rows) == maxRows-1 {
			return append(rows, string(rest[:rowWidth-1])+"…")
		}
		end, next := rowWidth, rowWidth
		for i := rowWidth / 2; i <= rowWidth; i++ {
			if rest[i] == ' ' {
				end, next = i, i+1
			}
		}
		rows = append(rows, string(rest[:end]))
		rest = slices.Concat([]rune(indent), rest[next:])
	}
	return append(rows, string(rest))
}
