package workbench

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/graphviz"
	"github.com/nano/nano/internal/base/markup"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

// The sizes in a TikZ picture, in centimetres.
const (
	characterWidth = 0.19
	lineHeight     = 0.4
	laneWidth      = 0.15 // between two edges that run side by side
	portHeight     = 0.36 // between two edges on one side of a state
	margin         = 0.3
	// maxPicture keeps within the largest length that TeX can hold.
	maxPicture = 500
)

// stateLines gives a state's number and then its items.
func (r *lrReport) stateLines(state int) []string {
	lines := []string{strconv.Itoa(state)}
	for _, item := range itemSetOf(r.automaton, &r.automaton.States[state]).Items {
		lines = append(lines, item.text(r.automaton.Grammar))
	}
	return lines
}

func (r *lrReport) hasConflict(state int) bool {
	return slices.ContainsFunc(r.conflicts, func(c lr.Conflict) bool { return int(c.State) == state })
}

// dot draws the automaton. A state with a conflict is red, and the one that accepts has a double border.
func (r *lrReport) dot() string {
	var out strings.Builder
	out.WriteString("digraph automaton {\n  rankdir=LR\n  node [shape=box, fontname=monospace]\n")
	for i, s := range r.automaton.States {
		style := ""
		if s.Accepts {
			style += ", peripheries=2"
		}
		if r.hasConflict(i) {
			style += ", color=red"
		}
		fmt.Fprintf(&out, "  %d [label=%s%s]\n", i, graphviz.QuoteLines(strings.Join(r.stateLines(i), "\n")), style)
		for _, e := range s.Edges {
			fmt.Fprintf(&out, "  %d -> %d [label=%s]\n", i, e.To, graphviz.Quote(r.automaton.Grammar.Name(e.Symbol)))
		}
	}
	return out.String() + "}\n"
}

// box is a state in a picture. y grows downwards.
type box struct {
	lines               []string
	column, row         int
	x, y, width, height float64
	sources             []int // the columns that edges come from
}

// picture lays out states on a grid, each in the column of its distance from the start.
// All the edges into a state have the same symbol, so those from one column merge, as on a circuit
// diagram. They run in lanes between the columns and between the rows, and so cross no state.
type picture struct {
	boxes               []box
	laneX               map[[2]int]float64 // right of a column, for the edges from there to a state
	entryX, laneY       []float64          // left of each state and above it, for the edges from further away
	rightmost, farthest float64
}

// tikz draws what dot does, with no need of Graphviz.
func (r *lrReport) tikz() (string, error) {
	const maxStates = 150
	states := r.automaton.States
	if len(states) > maxStates {
		return "", fmt.Errorf("a TikZ picture has up to %d states, and here there are %d", maxStates, len(states))
	}
	p := r.layOut()
	if max(p.rightmost, p.farthest) > maxPicture {
		return "", fmt.Errorf("the picture would be larger than the limit of %d cm", maxPicture)
	}
	var out strings.Builder
	out.WriteString(`% In the preamble: \usepackage{tikz}` + "\n")
	out.WriteString(`\begin{tikzpicture}[y=-1cm, >=stealth, rounded corners=2pt, font=\footnotesize,` + "\n")
	out.WriteString(`    items/.style={draw, align=left, anchor=north west}, symbol/.style={anchor=south west, inner sep=1pt}]` + "\n")
	for i, b := range p.boxes {
		style := fmt.Sprintf("items, minimum width=%.2fcm, minimum height=%.2fcm", b.width, b.height)
		if states[i].Accepts {
			style += ", double"
		}
		if r.hasConflict(i) {
			style += ", draw=red"
		}
		text := `\textbf{` + b.lines[0] + "}"
		for _, line := range b.lines[1:] {
			text += `\\ ` + markup.EscapeLaTeX(withArrow(line))
		}
		fmt.Fprintf(&out, "  \\node[%s] (s%d) at (%.2f, %.2f) {%s};\n", style, i, b.x, b.y, text)
	}
	for i, s := range states {
		for port, e := range s.Edges {
			out.WriteString(p.edge(i, port, int(e.To), r.automaton.Grammar.Name(e.Symbol)))
		}
	}
	return out.String() + `\end{tikzpicture}` + "\n", nil
}

// edge leaves a state on the right, with its symbol, and enters another on the left.
func (p *picture) edge(from, port, to int, symbol string) string {
	source, target := p.boxes[from], p.boxes[to]
	startY := source.y + portHeight*float64(port+1)
	endY := target.y + portHeight*1.5 // between the heights at which edges leave, so as to overlap none
	laneX := p.laneX[[2]int{source.column, to}]
	route := fmt.Sprintf("-| (%.2f, %.2f)", laneX, endY)
	if target.column != source.column+1 {
		endY -= portHeight
		route = fmt.Sprintf("-| (%.2f, %.2f) -| (%.2f, %.2f)", laneX, p.laneY[to], p.entryX[to], endY)
	}
	return fmt.Sprintf("  \\draw[->] (s%d.east |- 0, %.2f) node[symbol] {%s} %s -- (s%d.west |- 0, %.2f);\n",
		from, startY, markup.EscapeLaTeX(symbol), route, to, endY)
}

func (r *lrReport) layOut() *picture {
	states := r.automaton.States
	p := &picture{boxes: make([]box, len(states)), laneX: make(map[[2]int]float64)}
	p.entryX = make([]float64, len(states))
	p.laneY = make([]float64, len(states))
	columns := [][]int{{0}}
	isPlaced := map[int]bool{0: true}
	for column := 0; column < len(columns); column++ {
		var next []int
		for row, state := range columns[column] {
			b := &p.boxes[state]
			b.column = column
			b.row = row
			b.lines = r.stateLines(state)
			for _, e := range states[state].Edges {
				to := int(e.To)
				p.boxes[to].sources = append(p.boxes[to].sources, column)
				if !isPlaced[to] {
					isPlaced[to] = true
					next = append(next, to)
				}
			}
		}
		if next != nil {
			slices.Sort(next)
			columns = append(columns, next)
		}
	}
	p.placeColumns(r.automaton, columns)
	p.placeRows(states)
	return p
}

// hasLongEdge reports whether some edge comes from elsewhere than the column before.
func (b box) hasLongEdge() bool {
	return slices.ContainsFunc(b.sources, func(column int) bool { return column != b.column-1 })
}

func (p *picture) placeColumns(a *lr.Automaton, columns [][]int) {
	widthOf := func(text string) float64 { return characterWidth * float64(utf8.RuneCountInString(text)) }
	x := 0.0
	for column, states := range columns {
		width, symbolWidth := 0.0, 0.0
		for _, state := range states {
			if p.boxes[state].hasLongEdge() {
				p.entryX[state] = x
				x += laneWidth
			}
			for _, line := range p.boxes[state].lines {
				width = max(width, widthOf(line)+margin)
			}
			for _, e := range a.States[state].Edges {
				symbolWidth = max(symbolWidth, widthOf(a.Grammar.Name(e.Symbol)))
			}
		}
		x += margin
		for _, state := range states {
			p.boxes[state].x, p.boxes[state].width = x, width
		}
		x += width + symbolWidth + margin
		for to, target := range slices.Backward(p.boxes) {
			if slices.Contains(target.sources, column) {
				p.laneX[[2]int{column, to}] = x
				x += laneWidth
			}
		}
	}
	p.rightmost = x
}

func (p *picture) placeRows(states []lr.State) {
	y := 0.0
	for row := range states {
		var inRow []int
		for state, b := range p.boxes {
			if b.row == row {
				inRow = append(inRow, state)
			}
		}
		if inRow == nil {
			break
		}
		for _, state := range inRow {
			if p.boxes[state].hasLongEdge() {
				p.laneY[state] = y
				y += laneWidth
			}
		}
		top := y + margin
		for _, state := range inRow {
			b := &p.boxes[state]
			b.y = top
			b.height = max(lineHeight*float64(len(b.lines))+margin, portHeight*float64(len(states[state].Edges)+1))
			y = max(y, top+b.height+margin)
		}
	}
	p.farthest = y
}
