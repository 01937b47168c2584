package grammar

import "slices"

// corners calls visit with the place of each left corner of r: a nonterminal that only nullable symbols precede.
func (g *Grammar) corners(r *Rule, sets *Sets, visit func(at int)) {
	for at, x := range r.Right {
		if g.IsNonterminal(x) {
			visit(at)
		}
		if !sets.IsNullable(x) {
			return
		}
	}
}

// cornerClosure returns, for each A, every B with A =>+ B... by corners that pass the test.
func (g *Grammar) cornerClosure(sets *Sets, counts func(r *Rule, at int) bool) []Set {
	closure := NewSets(len(g.Names), len(g.Names))
	g.fixedPoint(func(r *Rule) bool {
		grew := false
		g.corners(r, sets, func(at int) {
			b := r.Right[at]
			if counts(r, at) {
				gainsCorners := closure[r.Left].AddAll(closure[b])
				grew = grew || gainsCorners || !closure[r.Left].Has(b)
				closure[r.Left].Add(b)
			}
		})
		return grew
	})
	return closure
}

// leftCorners returns, for each A, every B with A =>+ B...
func (g *Grammar) leftCorners(sets *Sets) []Set {
	return g.cornerClosure(sets, func(*Rule, int) bool { return true })
}

// LeftRecursive lists each A with A =>+ A...
func LeftRecursive(g *Grammar) []Symbol {
	corners := g.leftCorners(&Sets{Nullable: Nullable(g)})
	return slices.DeleteFunc(g.Nonterminals(), func(a Symbol) bool { return !corners[a].Has(a) })
}

// CheckAcyclic refuses a grammar in which A =>+ A. No parser can choose among
// the endless trees that such a cycle gives.
func CheckAcyclic(g *Grammar) error {
	sets := &Sets{Nullable: Nullable(g)}
	alone := func(r *Rule, at int) bool { return sets.AllNullable(r.Right[at+1:]) }
	closure := g.cornerClosure(sets, alone)
	r, _ := g.findCorner(sets, func(r *Rule, at int) bool { return alone(r, at) && closure[r.Right[at]].Has(r.Left) })
	if r == nil {
		return nil
	}
	return g.Errorf(r.Span, "the grammar has a cycle: %s derives itself and nothing more, by way of %s", g.Names[r.Left], g.RuleText(r))
}

// checkNotHidden refuses left recursion that passes behind a nullable symbol.
func checkNotHidden(g *Grammar, sets *Sets, corners []Set) error {
	r, at := g.findCorner(sets, func(r *Rule, at int) bool { return at > 0 && corners[r.Right[at]].Has(r.Left) })
	if r == nil {
		return nil
	}
	return g.Errorf(r.Span, "hidden left recursion: in %s, %s can be empty, so %s can start with itself; write the rule once with it and once without",
		g.RuleText(r), g.Text(r.Right[:at]), g.Names[r.Left])
}

// findCorner returns the first corner that passes the test, or nil.
func (g *Grammar) findCorner(sets *Sets, test func(r *Rule, at int) bool) (found *Rule, foundAt int) {
	for i := range g.Rules {
		g.corners(&g.Rules[i], sets, func(at int) {
			if found == nil && test(&g.Rules[i], at) {
				found, foundAt = &g.Rules[i], at
			}
		})
	}
	return found, foundAt
}
