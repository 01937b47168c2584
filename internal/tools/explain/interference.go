package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/graphviz"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

// hues is how many colours the style sheet has.
const hues = 10

// interference is one function's graph, and what became of it if it has been coloured.
type interference struct {
	code
	homes homes
	nodes []machine.Reg
	// edges and moves give each pair once, the lower first. One end of a move may be a register of the target.
	edges, moves [][2]machine.Reg
}

func (r *run) drawInterference(f *figure, c code, homes homes) {
	g := interference{code: c, homes: homes, nodes: c.Virtuals(c.function)}
	for _, a := range g.nodes {
		for _, b := range c.function.Graph.Neighbours(a) {
			if a < b {
				g.edges = append(g.edges, [2]machine.Reg{a, b})
			}
		}
	}
	f.Links = map[string][]origin{}
	for in := range c.instructions {
		a, b := min(in.Args[0], in.Args[1]), max(in.Args[0], in.Args[1])
		if in.Op == target.Copy && a != b && b >= machine.FirstVirtual {
			g.moves = append(g.moves, [2]machine.Reg{a, b})
		}
		_, writes := c.virtuals(in)
		for _, v := range writes {
			id := registerID(v)
			if f.Links[id] == nil {
				f.Links[id] = []origin{r.origins.of(in.Span, in.Rule)}
			}
		}
	}
	slices.SortFunc(g.moves, func(a, b [2]machine.Reg) int { return slices.Compare(a[:], b[:]) })
	g.moves = slices.Compact(g.moves)
	f.Caption, f.legend = g.caption(), "A solid line joins those that are live at once, and a dashed one the ends of a move."
	if homes != nil {
		f.legend += " A double line is a coalesced move."
	}
	r.offer(f, len(g.nodes)+len(g.edges)+len(g.moves), g.dot, g.table)
}

func registerID(r machine.Reg) string { return fmt.Sprint("r", r) }

// isCoalesced tells whether both ends of a move were given one register, so that it needs no instruction.
func (g interference) isCoalesced(move [2]machine.Reg) bool {
	home := move[0]
	if home >= machine.FirstVirtual {
		home = g.homes[home]
	}
	return g.homes != nil && home != spilled && home == g.homes[move[1]]
}

func (g interference) caption() string {
	temporaries := fmt.Sprint(len(g.nodes), " temporaries")
	if len(g.nodes) == 1 {
		temporaries = "1 temporary"
	}
	if g.homes == nil {
		return temporaries + "."
	}
	coalesced, spills := 0, 0
	for _, move := range g.moves {
		if g.isCoalesced(move) {
			coalesced++
		}
	}
	for _, v := range g.nodes {
		if g.homes[v] == spilled {
			spills++
		}
	}
	return fmt.Sprintf("%s, %d spilled; %s, %d coalesced.", temporaries, spills, diag.Count(len(g.moves), "move"), coalesced)
}

// dot lays the graph out by springs. Nodes keep their size when they get a register, and so the picture keeps its shape.
func (g interference) dot() string {
	var out strings.Builder
	out.WriteString("graph {\n  layout=neato overlap=false sep=\"+5\" splines=false outputorder=edgesfirst pack=8\n")
	out.WriteString("  node [shape=box style=rounded fontname=monospace fontsize=12 margin=0.05 width=0.55 height=0.5]\n")
	for _, v := range g.nodes {
		home, colour := g.homes.describe(g.code, v)
		class := home
		if colour != none {
			class = fmt.Sprint("hue-", colour%hues)
		}
		label := strings.TrimSuffix(g.function.TempName(v)+"\n"+home, "\n")
		fmt.Fprintf(&out, "  %s [id=%[1]s class=%q label=%s]\n", registerID(v), "temporary "+class, graphviz.Quote(label))
	}
	for _, edge := range g.edges {
		fmt.Fprintf(&out, "  %s -- %s [class=conflict len=1.3]\n", registerID(edge[0]), registerID(edge[1]))
	}
	for _, move := range g.moves {
		if move[0] < machine.FirstVirtual {
			fmt.Fprintf(&out, "  %s [class=fixed style=solid width=0.4 height=0.3 label=%s]\n", registerID(move[0]), graphviz.Quote(g.Target.Names[move[0]]))
		}
		style := "class=move style=dashed"
		if g.isCoalesced(move) {
			style = `class=coalesced color="black:invis:black"`
		}
		fmt.Fprintf(&out, "  %s -- %s [len=0.8 %s]\n", registerID(move[0]), registerID(move[1]), style)
	}
	return out.String() + "}\n"
}

func (g interference) table() tableModel {
	t := tableModel{Head: []string{"temporary", "register", "interferes with", "is moved to or from"}}
	moves := map[machine.Reg][]string{}
	for _, move := range g.moves {
		for i, end := range move {
			other := g.RegisterName(g.function, move[1-i])
			if g.isCoalesced(move) {
				other += " (coalesced)"
			}
			moves[end] = append(moves[end], other)
		}
	}
	for _, v := range g.nodes {
		var others []string
		for _, other := range g.function.Graph.Neighbours(v) {
			others = append(others, g.RegisterName(g.function, other))
		}
		home, _ := g.homes.describe(g.code, v)
		t.Rows = append(t.Rows, []string{g.RegisterName(g.function, v), home, strings.Join(others, " "), strings.Join(moves[v], "\n")})
	}
	return t
}
