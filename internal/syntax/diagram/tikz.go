package diagram

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/markup"
	"github.com/nano/nano/internal/syntax/charset"
)

const (
	// MaxTikZStates keeps a picture within the largest length that TeX can hold, which is under 6 metres.
	MaxTikZStates = 150
	// longestList is the most characters that a label lists, as a, b, c, in place of a class.
	longestList = 4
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
	points := d.positions()
	for s, state := range d {
		x, y := real(points[s]), imag(points[s])
		fmt.Fprintf(&out, "  \\node[%s] (s%d) at (%.1f, %.1f) {%s};\n", state.tikzStyle(), s, x, y, markup.EscapeLaTeX(state.Name))
	}
	index := d.indexes()
	for s, state := range d {
		for _, e := range shareArrows(listCharacters(state.Edges)) {
			to := index[e.To]
			isTwoWay := slices.ContainsFunc(d[to].Edges, func(back Edge) bool { return back.To == state.Name })
			curve := tikzCurve(points[s], points[to], isTwoWay, points)
			fmt.Fprintf(&out, "  \\path (s%d) edge%s node {%s} (s%d);\n", s, curve, markup.EscapeLaTeX(e.On), to)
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

// positions gives each state's place in centimetres. A point is a complex number, so that a product turns it.
func (d Diagram) positions() []complex128 {
	spacing := 2.4
	if slices.ContainsFunc(d, func(s State) bool { return s.Rule != "" }) {
		spacing = 3.6 // a scanner's labels are longer
	}
	var points []complex128
	for _, at := range d.layout() {
		points = append(points, complex(spacing*float64(at.column), spacing*float64(-at.row)))
	}
	return points
}

// tikzCurve finds the least bend that takes an edge past the other states.
// The two edges of a pair both bend to their left, and so stay apart.
func tikzCurve(from, to complex128, isTwoWay bool, states []complex128) string {
	if from == to {
		return "[loop above]"
	}
	bends := []float64{0, 20, -20, 35, -35, 50, -50, 70, -70}
	if isTwoWay {
		bends = []float64{15, 35, 50, 70}
	}
	firstClear := slices.IndexFunc(bends, func(bend float64) bool { return isClear(from, to, bend, states) })
	bend := bends[max(firstClear, 0)]
	switch {
	case bend > 0:
		return fmt.Sprintf("[bend left=%g]", bend)
	case bend < 0:
		return fmt.Sprintf("[bend right=%g]", -bend)
	}
	return ""
}

// isClear follows the Bézier curve that TikZ draws for a bend of so many degrees.
func isClear(from, to complex128, bend float64, states []complex128) bool {
	const (
		clearance = 0.65   // from the centre of a state, in centimetres
		reach     = 0.3915 // of TikZ's control points, as a share of the edge's length
		samples   = 32
	)
	turn := cmplx.Rect(reach, bend*math.Pi/180)
	first, second := from+(to-from)*turn, to+(from-to)*cmplx.Conj(turn)
	for i := range samples {
		t := complex(float64(i)/samples, 0)
		u := 1 - t
		point := u*u*u*from + 3*u*u*t*first + 3*u*t*t*second + t*t*t*to
		isInTheWay := func(s complex128) bool { return s != from && s != to && cmplx.Abs(s-point) < clearance }
		if slices.ContainsFunc(states, isInTheWay) {
			return false
		}
	}
	return true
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
