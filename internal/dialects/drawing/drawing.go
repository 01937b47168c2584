// Package drawing has the pictures of the tree-shaped dialects that are more than trees.
package drawing

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/flowchart"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// Drawings are the hooks, by dialect.
var Drawings = map[string]func(*pass.Context, *bytes.Buffer, *pass.Tree){"cfg": drawCFG}

func drawCFG(_ *pass.Context, out *bytes.Buffer, t *pass.Tree) {
	var charts []flowchart.Chart
	for _, function := range tree.AsProgram(t.Root).Functions() {
		charts = append(charts, Chart(cfg.AsFunction(function)))
	}
	flowchart.Draw(out, charts...)
}

// Chart gives a function's control-flow graph. A block has a line for each of its Statements.
func Chart(function cfg.Function) flowchart.Chart {
	chart, index := flowchart.Chart{Name: function.Name().String()}, map[ir.Name]int{}
	for i, block := range function.Blocks() {
		index[cfg.AsBlock(block).Label()] = i
	}
	for _, n := range function.Blocks() {
		block := cfg.AsBlock(n)
		drawn := flowchart.Block{Label: block.Label().String()}
		for _, statement := range Statements(block) {
			drawn.Lines = append(drawn.Lines, brief(statement))
		}
		exit := block.Exit()
		switch exit.Op {
		case tree.OpJump:
			drawn.Edges = []flowchart.Edge{{To: index[tree.AsJump(exit).Target()]}}
		case tree.OpBranch:
			branch := tree.AsBranch(exit)
			drawn.Edges = []flowchart.Edge{{To: index[branch.Yes()], When: "yes"}, {To: index[branch.No()], When: "no"}}
		}
		chart.Blocks = append(chart.Blocks, drawn)
	}
	return chart
}

// Statements lists a block's steps, and then its exit.
func Statements(block cfg.Block) []*ir.Node { return append(slices.Clip(block.Steps()), block.Exit()) }

// brief prints a statement so that it fits in a box: temporaries and constants
// stand bare, and a branch leaves its labels to the arrows.
func brief(n *ir.Node) string {
	opener, closer := "("+n.Op.String()+" ", ")"
	switch {
	case len(n.Kids) == 0:
		return n.String()
	case n.Op == tree.OpTemp:
		return tree.AsTemp(n).Name().String()
	case n.Op == tree.OpConst:
		return strconv.Itoa(int(tree.AsConst(n).Value()))
	case n.Op == tree.OpBranch:
		return opener + brief(tree.AsBranch(n).Test()) + closer
	case n.Op == tree.OpCheck:
		return opener + brief(tree.AsCheck(n).Test()) + " …" + closer
	case n.Op == ir.OpList:
		opener, closer = "[", "]"
	}
	parts := make([]string, len(n.Kids))
	for i, kid := range n.Kids {
		parts[i] = brief(kid)
	}
	return opener + strings.Join(parts, " ") + closer
}
