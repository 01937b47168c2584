package diagram

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/markup"
	"github.com/nano/nano/internal/syntax/charset"
)

const (
	// MaxTikZStates keeps a picture within the largest length that TeX can hold, which is under 6 metres.
	MaxTikZStates = 200
	// longestList is the most characters that a label lists, as a, b, c, in place of a class.
	longestList = 4
	// The grid, in centimetres.
	columnWidth, rowHeight = 2.4, 2.2
)

// TikZ writes d as a picture for LaTeX, in the styles of TikZ's automata library.
func (d Diagram) TikZ() (string, error) {
	if len(d) > MaxTikZStates {
		return "", fmt.Errorf("a TikZ picture has up to %d states, and here there are %d", MaxTikZStates, len(d))
	}
	if len(d) == 0 {
		d = d.withOneStart()
	}
	var out strings.Builder
	out.WriteString(`% In the preamble: \usepackage{tikz} \usetikzlibrary{automata}` + "\n")
	out.WriteString(`\begin{tikzpicture}[->, >=stealth, shorten >=1pt, auto, initial text=]` + "\n")
	cells := d.layout()
	for s, state := range d {
		x, y := columnWidth*float64(cells[s].column), rowHeight*float64(-cells[s].row)
		fmt.Fprintf(&out, "  \\node[%s] (s%d) at (%.1f, %.1f) {%s};\n", state.tikzStyle(), s, x, y, markup.EscapeLaTeX(state.Name))
	}
	index := d.indexes()
	for s, state := range d {
		for _, e := range shareArrows(listCharacters(state.Edges)) {
			to := index[e.To]
			isTwoWay := slices.ContainsFunc(d[to].Edges, func(back Edge) bool { return back.To == state.Name })
			fmt.Fprintf(&out, "  \\path (s%d) edge%s node {%s} (s%d);\n", s, tikzCurve(cells[s], cells[to], isTwoWay), markup.EscapeLaTeX(e.On), to)
		}
	}
	out.WriteString(`\end{tikzpicture}` + "\n")
	return out.String(), nil
}

func (s State) tikzStyle() string {
	style := "state"
	if s.Start {
		style += ", initial"
	}
	if s.Accepting {
		style += ", accepting"
	}
	if s.Rule != "" {
		style += ", label={below:{" + markup.EscapeLaTeX(s.Rule) + "}}"
	}
	return style
}

// tikzCurve bends an edge that would lie on its opposite, or run through other states.
func tikzCurve(from, to cell, isTwoWay bool) string {
	columns, rows := max(to.column-from.column, from.column-to.column), max(to.row-from.row, from.row-to.row)
	switch {
	case from == to:
		return "[loop above]"
	case columns > 1 && rows == 0, columns == 0 && rows > 1:
		return "[bend left=40]"
	case columns > 1 || isTwoWay:
		return "[bend left=18]"
	}
	return ""
}

// listCharacters splits each edge on a small class into one for each character.
func listCharacters(edges []Edge) (listed []Edge) {
	for _, e := range edges {
		chars, isSmall := charactersOf(e.On, longestList)
		if e.On == Epsilon || !isSmall {
			listed = append(listed, e)
			continue
		}
		for _, r := range chars {
			listed = append(listed, Edge{charset.Of(r).Label(), e.To})
		}
	}
	return listed
}
