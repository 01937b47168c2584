package diagram

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/graphviz"
	"github.com/nano/nano/internal/syntax/regex"
)

// A Picture is one Graphviz graph, of automata or of syntax trees.
type Picture struct {
	// Notation spells the operators of trees.
	Notation regex.Notation

	out   *bytes.Buffer
	nodes int
}

// Draw writes a graph of whatever draw adds to it.
func Draw(out *bytes.Buffer, draw func(*Picture)) {
	out.WriteString("digraph {\n")
	draw(&Picture{out: out})
	out.WriteString("}\n")
}

// Box puts a frame with a title around whatever draw adds.
func (p *Picture) Box(title string, draw func()) {
	fmt.Fprintf(p.out, "subgraph cluster_%d {\n  label=%s\n", p.newNode(), graphviz.Quote(title))
	draw()
	p.out.WriteString("}\n")
}

// LeftToRight turns the picture on its side, as suits automata. It has no effect inside a Box.
func (p *Picture) LeftToRight() { p.out.WriteString("  rankdir=LR\n") }

func (p *Picture) newNode() int {
	p.nodes++
	return p.nodes - 1
}

// Automaton adds a state diagram, in which edges between the same two states share an arrow.
func (p *Picture) Automaton(d Diagram) {
	nodes := map[string]int{}
	for _, s := range d {
		nodes[s.Name] = p.newNode()
		shape := "circle"
		if s.Accepting {
			shape = "doublecircle"
		}
		label := graphviz.Quote(strings.TrimSuffix(s.Name+"\n"+s.Rule, "\n"))
		fmt.Fprintf(p.out, "  %d [shape=%s label=%s", nodes[s.Name], shape, label)
		if s.Note != "" {
			fmt.Fprintf(p.out, " tooltip=%s", graphviz.Quote(s.Note))
		}
		p.out.WriteString("]\n")
		if s.Start {
			fmt.Fprintf(p.out, "  start%d [shape=point width=0.08]\n  start%[1]d -> %[1]d\n", nodes[s.Name])
		}
	}
	for _, s := range d {
		for _, e := range shareArrows(s.Edges) {
			fmt.Fprintf(p.out, "  %d -> %d [label=%s]\n", nodes[s.Name], nodes[e.To], graphviz.Quote(e.On))
		}
	}
}

// SoleAutomaton is Automaton for a picture that holds nothing else.
func (p *Picture) SoleAutomaton(d Diagram) {
	p.LeftToRight()
	p.Automaton(d)
}

func shareArrows(edges []Edge) (arrows []Edge) {
	for _, e := range edges {
		i := slices.IndexFunc(arrows, func(a Edge) bool { return a.To == e.To })
		if i >= 0 {
			arrows[i].On += ", " + e.On
		} else {
			arrows = append(arrows, e)
		}
	}
	return arrows
}

// Tree adds the syntax tree of a regex.
func (p *Picture) Tree(n *regex.Node) {
	id := p.newNode()
	shape := "circle"
	if len(n.Subs) == 0 {
		shape = "box"
	}
	fmt.Fprintf(p.out, "  %d [shape=%s ordering=out label=%s]\n", id, shape, graphviz.Quote(p.Notation.Operator(n)))
	for _, sub := range n.Subs {
		fmt.Fprintf(p.out, "  %d -> %d [arrowhead=none]\n", id, p.nodes)
		p.Tree(sub)
	}
}
