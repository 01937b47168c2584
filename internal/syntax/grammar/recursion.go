package grammar

import "slices"

// RemoveLeftRecursion returns a grammar with the same sentences, and the same
// markers in the same order, in which no A derives A... It is Paull's algorithm,
// substituting only among nonterminals that are recursive through each other.
// The method does not apply to cycles and hidden recursion, which it refuses.
// onEdit, if not nil, is told each step.
func RemoveLeftRecursion(g *Grammar, onEdit func(Edit)) (*Grammar, error) {
	if err := CheckAcyclic(g); err != nil {
		return nil, err
	}
	sets := &Sets{Nullable: Nullable(g)}
	corners := g.leftCorners(sets)
	if err := checkNotHidden(g, sets, corners); err != nil {
		return nil, err
	}
	e := newEditor(g, onEdit)
	order := eliminationOrder(g, corners)
	for i, a := range order {
		for _, b := range order[:i] {
			if corners[b].Has(a) && slices.ContainsFunc(e.rules[a], func(r Rule) bool { return startsWith(r, b) }) {
				if err := e.substitute(a, b); err != nil {
					return nil, err
				}
			}
		}
		if err := e.removeDirectRecursion(a); err != nil {
			return nil, err
		}
	}
	return e.finish(), nil
}

// eliminationOrder lists the left-recursive nonterminals. The last of a group
// gets the loop. Textbooks go from the top down; a grammar that will drive a
// parser goes from the bottom up, so that for exp -> sum, sum -> exp + exp the
// loop lands in exp, which the other rules use, and no conflict comes of it.
func eliminationOrder(g *Grammar, corners []Set) []Symbol {
	order := slices.DeleteFunc(g.Nonterminals(), func(a Symbol) bool { return !corners[a].Has(a) })
	if g.Written != nil {
		slices.Reverse(order)
	}
	return order
}

// removeDirectRecursion turns A -> A α | β into A -> β A' and A' -> α A' | ε.
func (e *editor) removeDirectRecursion(a Symbol) error {
	rules := e.rules[a]
	first := slices.IndexFunc(rules, func(r Rule) bool { return startsWith(r, a) })
	if first < 0 {
		return nil
	}
	tail := e.fresh(a, "'")
	var heads, tails []Rule
	for _, r := range rules {
		if startsWith(r, a) {
			tails = append(tails, derived(tail, r.Span, r.Right[1:], []Symbol{tail}))
		} else {
			heads = append(heads, derived(a, r.Span, r.Right, []Symbol{tail}))
		}
	}
	if heads == nil {
		return e.Errorf(rules[first].Span, "every rule of %s starts with %[1]s, so it derives no sentence", e.Names[a])
	}
	e.set(a, heads)
	e.set(tail, append(tails, derived(tail, rules[first].Span)))
	e.edited("remove the direct left recursion of "+e.Names[a], a, tail)
	return nil
}
