package regexlab

import (
	"cmp"
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/charset"
)

// Combine answers with the minimal DFA of a union, an intersection or a difference.
func (lab *Lab) Combine(left, right *Language, connective automata.Connective) (*Report, error) {
	l, r, err := lab.operands(left, right)
	if err != nil {
		return nil, err
	}
	m, err := lab.product("Product", l, r, connective)
	return lab.minimalReport(m, err)
}

// operands returns the minimal DFAs of two languages.
func (lab *Lab) operands(left, right *Language) (l, r machine, err error) {
	if l, err = lab.minimal(left); err != nil {
		return l, r, err
	}
	if r, err = lab.minimal(right); err != nil {
		return l, r, err
	}
	return l, r, cmp.Or(lab.showTable("Minimal DFA of the left", "", l), lab.showTable("Minimal DFA of the right", "", r))
}

func (lab *Lab) product(title string, l, r machine, connective automata.Connective) (machine, error) {
	d, pairs, err := automata.Product(l.DFA, r.DFA, connective)
	if err != nil {
		return machine{}, err
	}
	m := machine{DFA: d, note: func(s automata.State) string {
		return fmt.Sprintf("(%s,%s)", l.names.of(pairs[s].Left), r.names.of(pairs[s].Right))
	}}
	return m, lab.showTable(title, "pair", m)
}

func (lab *Lab) minimalReport(m machine, err error) (*Report, error) {
	if err != nil {
		return nil, err
	}
	return lab.automatonReport("minimal DFA", machine{DFA: automata.Hopcroft(m.DFA, nil)}.diagram()), nil
}

// Complement answers with the minimal DFA of the strings over the alphabet that are not in l.
func (lab *Lab) Complement(l *Language) (*Report, error) {
	m, err := lab.minimal(l)
	if err != nil {
		return nil, err
	}
	alphabet := lab.Alphabet
	if alphabet == nil {
		alphabet = charset.All()
	}
	d, pairs, err := automata.Complement(m.DFA, alphabet)
	if err != nil {
		return nil, err
	}
	swapped := machine{DFA: d, note: func(s automata.State) string { return m.names.of(pairs[s].Right) }}
	return lab.minimalReport(swapped, cmp.Or(
		lab.showTable("Minimal DFA", "", m),
		lab.showTable("Completed with the dead state, then accepting and rejecting swapped", "was", swapped)))
}

// Reverse answers with the minimal DFA of l's strings written backwards.
func (lab *Lab) Reverse(l *Language) (*Report, error) {
	n, err := lab.nfa(l)
	if err != nil {
		return nil, err
	}
	d, sets, err := automata.Subset(n.Reverse())
	if err != nil {
		return nil, err
	}
	m := setsOf(d, sets, l.names)
	return lab.minimalReport(m, lab.showTable("Subsets of the automaton with its edges reversed", "ε-closed set", m))
}

// Empty answers whether l has no string at all.
func (lab *Lab) Empty(l *Language) (*Report, error) {
	m, err := lab.bySubsets(l)
	if err != nil {
		return nil, err
	}
	witness := shortest(m.DFA)
	if witness == nil {
		return lab.verdict(true, "the language is empty").drawing(m), nil
	}
	r := lab.verdict(false, "the shortest string in the language is %q", *witness)
	r.Witness = witness
	return r.drawing(m), nil
}

// Included answers whether every string of left is in right.
func (lab *Lab) Included(left, right *Language) (*Report, error) {
	l, r, err := lab.operands(left, right)
	if err != nil {
		return nil, err
	}
	m, err := lab.product("Product, accepting where only the left does", l, r, automata.OnlyLeft)
	if err != nil {
		return nil, err
	}
	witness := shortest(m.DFA)
	if witness == nil {
		return lab.verdict(true, "every string of the left is in the right").drawing(m), nil
	}
	report := lab.verdict(false, "%s", onlyIn("left", *witness))
	report.Witness, report.WitnessIn = witness, "left"
	return report.drawing(m), nil
}

// Equivalent answers whether two languages are the same. If not, it gives the
// shortest string that only the left has, and likewise the right.
func (lab *Lab) Equivalent(left, right *Language) (*Report, error) {
	l, r, err := lab.operands(left, right)
	if err != nil {
		return nil, err
	}
	m, err := lab.product("Product, accepting where just one side does", l, r, func(inL, inR bool) bool { return inL != inR })
	if err != nil {
		return nil, err
	}
	if shortest(m.DFA) == nil {
		return lab.verdict(true, "the languages are the same").drawing(m), nil
	}
	// Each difference has no more states than the product above, so neither meets a limit.
	onlyLeft, _, _ := automata.Product(l.DFA, r.DFA, automata.OnlyLeft)
	onlyRight, _, _ := automata.Product(r.DFA, l.DFA, automata.OnlyLeft)
	return lab.difference(shortest(onlyLeft), shortest(onlyRight)).drawing(m), nil
}

// difference words a verdict of no, with the shorter witness first.
func (lab *Lab) difference(onlyLeft, onlyRight *string) *Report {
	side, witness, otherSide, other := "left", onlyLeft, "right", onlyRight
	if witness == nil || other != nil && comesBefore(*other, *witness) {
		side, witness, otherSide, other = otherSide, other, side, witness
	}
	rest := fmt.Sprintf("every string of the %s is in the %s", otherSide, side)
	if other != nil {
		rest = onlyIn(otherSide, *other)
	}
	r := lab.verdict(false, "%s; %s", onlyIn(side, *witness), rest)
	r.Witness, r.WitnessIn, r.OnlyLeft, r.OnlyRight = witness, side, onlyLeft, onlyRight
	return r
}

func comesBefore(a, b string) bool {
	return cmp.Or(cmp.Compare(utf8.RuneCountInString(a), utf8.RuneCountInString(b)), cmp.Compare(a, b)) < 0
}

func onlyIn(side, witness string) string { return strconv.Quote(witness) + " is only in the " + side }

func shortest(d *automata.DFA) *string {
	if witness, ok := d.Shortest(); ok {
		return &witness
	}
	return nil
}

// drawing gives a verdict the automaton that it rests on for a picture.
func (r *Report) drawing(m machine) *Report {
	r.automaton = m.diagram
	return r
}
