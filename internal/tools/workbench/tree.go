package workbench

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/graphviz"
	"github.com/nano/nano/internal/base/markup"
	"github.com/nano/nano/internal/syntax/grammar"
)

// tree is a parse tree with names. An empty rule has the one child ε.
type tree struct {
	Symbol   string `json:"symbol"`
	Children []tree `json:"children,omitempty"`
}

func named(g *grammar.Grammar, t *grammar.Tree) tree {
	result := tree{Symbol: g.Name(t.Symbol)}
	for _, child := range t.Children {
		result.Children = append(result.Children, named(g, child))
	}
	if t.Rule != grammar.Token && len(t.Children) == 0 {
		result.Children = []tree{{Symbol: "ε"}}
	}
	return result
}

func (t tree) outline() string {
	return markup.Outline(t, func(t tree) (string, []tree) { return t.Symbol, t.Children })
}

func writeTrees(p *page, trees []tree) {
	for _, t := range trees {
		p.endParagraph()
		p.line("%s", t.outline())
		p.endParagraph()
	}
}

// treesAsDot puts them side by side, with the leaves in boxes.
func treesAsDot(trees []tree) string {
	var out strings.Builder
	out.WriteString("digraph trees {\n  ordering=out\n  node [shape=plaintext, fontname=monospace]\n  edge [arrowhead=none]\n")
	count := 0
	var draw func(t tree) int
	draw = func(t tree) int {
		id, style := count, ""
		count++
		if t.Children == nil {
			style = ", shape=box"
		}
		fmt.Fprintf(&out, "  %d [label=%s%s]\n", id, graphviz.Quote(t.Symbol), style)
		for _, child := range t.Children {
			childID := draw(child)
			fmt.Fprintf(&out, "  %d -> %d\n", id, childID)
		}
		return id
	}
	for _, t := range trees {
		draw(t)
	}
	return out.String() + "}\n"
}

// treesAsTikZ sets the leaves out from left to right, and each other node above the middle of its children.
func treesAsTikZ(trees []tree) (string, error) {
	if len(trees) == 0 {
		return "", errors.New("this answer has no tree to draw; --format text shows it")
	}
	var out strings.Builder
	out.WriteString(`% In the preamble: \usepackage{tikz}` + "\n" + `\begin{tikzpicture}[y=-1cm]` + "\n")
	count := 0
	deepest := 0
	right := 0.0
	var draw func(t tree, depth int) int
	draw = func(t tree, depth int) int {
		id := count
		count++
		deepest = max(deepest, depth)
		left, width := right, characterWidth*float64(utf8.RuneCountInString(t.Symbol))+2*margin
		var edges string
		for _, child := range t.Children {
			childID := draw(child, depth+1)
			edges += fmt.Sprintf(" edge (n%d)", childID)
		}
		right = max(right, left+width)
		x := (left + right) / 2
		fmt.Fprintf(&out, "  \\node (n%d) at (%.2f, %d) {%s}%s;\n", id, x, depth, markup.EscapeLaTeX(t.Symbol), edges)
		return id
	}
	for _, t := range trees {
		draw(t, 0)
		right++
	}
	if max(right, float64(deepest)) > maxPicture {
		return "", fmt.Errorf("the picture would be larger than the limit of %d cm", maxPicture)
	}
	return out.String() + `\end{tikzpicture}` + "\n", nil
}
