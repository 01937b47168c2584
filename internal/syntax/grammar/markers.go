package grammar

import "slices"

// effect is what parsing some symbols does to the stack of finished trees: it
// takes some from the top, and gives others. The effect of E' -> + T {add} E' is E to E.
type effect struct{ takes, gives []Symbol }

// maxTaken stops the check on a rule that takes more trees at each iteration of a loop.
const maxTaken = 1000

// CheckMarkers checks that every parse by g is a parse by its written rules: each
// marker finds the symbols of its rule on the stack of trees, and each written
// nonterminal gives exactly one tree, its own. The effects of the nonterminals
// that transformations made are found by fixed point.
func CheckMarkers(g *Grammar) (err error) {
	effects := make([]*effect, len(g.Names))
	isWritten := make([]bool, len(g.Names))
	for _, r := range g.Written {
		isWritten[r.Left] = true
	}
	if !isWritten[g.Start] {
		return g.Errorf(g.Rules[0].Span, "the start symbol %s has no written rule", g.Names[g.Start])
	}
	for x := range Symbol(len(g.Names)) {
		if isWritten[x] || g.IsTerminal(x) {
			effects[x] = &effect{gives: []Symbol{x}}
		}
	}
	g.fixedPoint(func(r *Rule) (grew bool) {
		if err != nil || slices.ContainsFunc(r.Right, func(x Symbol) bool { return !x.IsMarker() && effects[x] == nil }) {
			return false
		}
		var e effect
		e, err = g.effectOf(r, effects)
		if err != nil {
			return false
		}
		old := effects[r.Left]
		switch {
		case old != nil && old.covers(e):
			return false
		case old != nil && (isWritten[r.Left] || !e.covers(*old) || len(e.takes) > maxTaken):
			err = g.Errorf(r.Span, "%s turns the trees %s into %s, but %s turns %s into %s",
				g.RuleText(r), g.Text(e.takes), g.Text(e.gives), g.Names[r.Left], g.Text(old.takes), g.Text(old.gives))
		}
		effects[r.Left] = &e
		return true
	})
	return err
}

// effectOf puts the effects of a right side one after another.
func (g *Grammar) effectOf(r *Rule, effects []*effect) (e effect, err error) {
	for _, x := range r.Right {
		var next effect
		if x.IsMarker() {
			written := &g.Written[x.Completes()]
			next = effect{written.Right, []Symbol{written.Left}}
		} else {
			next = *effects[x]
		}
		shared := min(len(e.gives), len(next.takes))
		kept := e.gives[:len(e.gives)-shared]
		lacking := next.takes[:len(next.takes)-shared]
		if !slices.Equal(e.gives[len(kept):], next.takes[len(lacking):]) || len(kept) > maxTaken {
			return e, g.Errorf(r.Span, "in %s, %s needs the trees %s but finds %s", g.RuleText(r), g.Name(x), g.Text(next.takes), g.Text(e.gives))
		}
		e = effect{slices.Concat(lacking, e.takes), slices.Concat(kept, next.gives)}
	}
	return e, nil
}

// covers reports whether e is f with some more trees below, which it leaves alone.
func (e effect) covers(f effect) bool {
	below := e.takes[:max(0, len(e.takes)-len(f.takes))]
	return slices.Equal(e.takes, slices.Concat(below, f.takes)) && slices.Equal(e.gives, slices.Concat(below, f.gives))
}
