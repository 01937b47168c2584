package editor

import "github.com/nano/nano/ir"

// An exec pass gets and gives a dump, which keeps only where each form starts. But a name is known by its own span.

// landmark is what a dump keeps of a node and its place. An atom has the start of the form around it.
type landmark struct {
	form, op ir.Op
	start    int32
	symbol   ir.Symbol
}

// restoreSpans gives each node of a tree that was just read from a dump the span that it had before the pass.
// Nodes that look alike are paired in order. One that the pass has made stays as it is.
func restoreSpans(before, after *ir.Node) {
	spans := map[landmark][]ir.Span{}
	visitLandmarks(before, before, func(n *ir.Node, l landmark) { spans[l] = append(spans[l], n.Span) })
	visitLandmarks(after, after, func(n *ir.Node, l landmark) {
		if len(spans[l]) > 0 {
			n.Span, spans[l] = spans[l][0], spans[l][1:]
		}
	})
}

func visitLandmarks(n, form *ir.Node, visit func(*ir.Node, landmark)) {
	if n.Op > ir.OpList {
		form = n
	}
	visit(n, landmark{form.Op, n.Op, form.Span.Start, n.Symbol})
	for _, kid := range n.Kids {
		visitLandmarks(kid, form, visit)
	}
}
