package grammar

import (
	"fmt"
	"slices"
)

// CheckMarkers checks that every parse by g is a parse by its written rules: each
// marker finds the symbols of its rule on top of the trees built so far, and each
// written nonterminal leaves exactly one tree, its own.
func CheckMarkers(g *Grammar) error {
	c := markerCheck{g: g, shortest: ShortestSentences(g), isWritten: make([]bool, len(g.Names)), known: make(map[string][]Symbol)}
	for _, r := range g.Written {
		c.isWritten[r.Left] = true
	}
	if !c.isWritten[g.Start] {
		return g.Errorf(g.Rules[0].Span, "the start symbol %s has no written rule", g.Names[g.Start])
	}
	for _, a := range g.Nonterminals() {
		if c.isWritten[a] {
			c.claims = append(c.claims, claim{a, nil, []Symbol{a}})
		}
	}
	for alternatives := g.Alternatives(); len(c.claims) > 0; c.claims = c.claims[1:] {
		for _, r := range alternatives[c.claims[0].nonterminal] {
			if err := c.check(&g.Rules[r], c.claims[0]); err != nil {
				return err
			}
		}
	}
	return nil
}

// claim says that all rules of a nonterminal turn one stack of trees into another.
type claim struct {
	nonterminal   Symbol
	before, after []Symbol
}

type markerCheck struct {
	g         *Grammar
	shortest  *Shortest
	isWritten []bool
	claims    []claim             // yet to be checked
	known     map[string][]Symbol // the after of each claim
	work      int
}

// maxMarkerWork stops the check on a rule that piles up trees for ever.
const maxMarkerWork = 10 * MaxRules

func (c *markerCheck) check(r *Rule, want claim) error {
	if !c.shortest.Productive(r.Right...) {
		return nil
	}
	after, err := c.run(r, want.before)
	if err == nil && !slices.Equal(after, want.after) {
		err = c.g.Errorf(r.Span, "%s leaves the trees %s, but should leave %s", c.g.RuleText(r), c.g.Text(after), c.g.Text(want.after))
	}
	return err
}

// run returns the trees that there are after a rule.
func (c *markerCheck) run(r *Rule, before []Symbol) (trees []Symbol, err error) {
	trees = slices.Clone(before)
	for _, x := range r.Right {
		switch c.work += len(trees); {
		case c.work > maxMarkerWork:
			return nil, c.g.Errorf(r.Span, "%s piles up trees that no marker takes", c.g.RuleText(r))
		case x.IsMarker():
			written := &c.g.Written[x.Completes()]
			base := len(trees) - len(written.Right)
			if base < 0 || !slices.Equal(trees[base:], written.Right) {
				return nil, c.g.Errorf(r.Span, "in %s, the marker %s needs %s but finds %s", c.g.RuleText(r), c.g.Name(x), c.g.Text(written.Right), c.g.Text(trees))
			}
			trees = append(trees[:base], written.Left)
		case c.g.IsTerminal(x) || c.isWritten[x]:
			trees = append(trees, x)
		default:
			if trees, err = c.through(x, trees); err != nil {
				return nil, err
			}
		}
	}
	return trees, nil
}

// through returns the trees after a nonterminal that a transformation made. Its
// shortest rule tells, as that is not recursive; the others are checked later.
func (c *markerCheck) through(a Symbol, before []Symbol) (after []Symbol, err error) {
	key := fmt.Sprint(a, before)
	after, known := c.known[key]
	if !known {
		after, err = c.run(c.shortest.rule[a], before)
		c.known[key], c.claims = after, append(c.claims, claim{a, before, after})
	}
	return slices.Clone(after), err
}
