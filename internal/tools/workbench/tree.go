package workbench

import (
	"github.com/nano/nano/internal/base/graphviz"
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

// write starts the first line with branch, and those below it with indent.
func (t tree) write(p *page, branch, indent string) {
	p.line("%s%s", branch, t.Symbol)
	for i, child := range t.Children {
		if i < len(t.Children)-1 {
			child.write(p, indent+"├─ ", indent+"│  ")
		} else {
			child.write(p, indent+"└─ ", indent+"   ")
		}
	}
}

func writeTrees(p *page, trees []tree) {
	for _, t := range trees {
		p.gap()
		t.write(p, "", "")
	}
}

// drawTrees puts them side by side, with the leaves in boxes.
func drawTrees(trees []tree) string {
	var p page
	p.line("digraph trees {\n  ordering=out\n  node [shape=plaintext, fontname=monospace]\n  edge [arrowhead=none]")
	count := 0
	var draw func(t tree) int
	draw = func(t tree) int {
		id, style := count, ""
		if count++; t.Children == nil {
			style = ", shape=box"
		}
		p.line("  %d [label=%s%s]", id, graphviz.Quote(t.Symbol), style)
		for _, child := range t.Children {
			p.line("  %d -> %d", id, draw(child))
		}
		return id
	}
	for _, t := range trees {
		draw(t)
	}
	p.line("}")
	return p.String()
}
