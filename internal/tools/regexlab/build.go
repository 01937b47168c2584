package regexlab

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/diagram"
	"github.com/nano/nano/internal/syntax/regex"
)

// NFA answers with Thompson's NFA of a regex, or with a file's automaton as it was read.
func (lab *Lab) NFA(l *Language) (*Report, error) {
	n, err := lab.nfa(l)
	if err != nil {
		return nil, err
	}
	return lab.automatonReport("NFA", diagram.Of(n, l.names, l.ruleNames)), nil
}

func (lab *Lab) nfa(l *Language) (*automata.NFA, error) {
	if l.regex == nil {
		return l.nfa, nil
	}
	if err := lab.canShow(l.regex.Size(), "symbols"); err != nil {
		return nil, err
	}
	columns := []string{"regex", "from", "to"}
	return automata.Thompson(observer(lab, "Thompson's construction", columns, func(t *Table, f automata.Fragment) {
		t.add(lab.shown(f.Node), l.names.of(f.From), l.names.of(f.To))
	}), l.patterns()...)
}

// DFA answers with the DFA that one of Constructions gives.
func (lab *Lab) DFA(l *Language, method string) (*Report, error) {
	m, err := lab.dfa(l, method)
	if err != nil {
		return nil, err
	}
	return lab.automatonReport("DFA", m.diagram()), nil
}

func (lab *Lab) dfa(l *Language, method string) (machine, error) {
	build := lab.bySubsets
	switch method {
	case "followpos":
		build = lab.byFollowpos
	case "derivatives":
		build = lab.byDerivatives
	}
	m, err := build(l)
	m.rules = l.ruleNames
	return m, err
}

func (lab *Lab) bySubsets(l *Language) (machine, error) {
	n, err := lab.nfa(l)
	if err != nil {
		return machine{}, err
	}
	d, sets, err := automata.Subset(n)
	if err != nil {
		return machine{}, err
	}
	m := setsOf(d, sets, l.names)
	// An automaton that was deterministic already keeps the names of its states.
	if l.regex == nil && !slices.ContainsFunc(sets, func(set []automata.State) bool { return len(set) > 1 }) {
		m.note = nil
		for _, set := range sets {
			m.names = append(m.names, l.names.of(set[0]))
		}
	}
	return m, lab.showTable("Subset construction", "ε-closed set", m)
}

func (lab *Lab) byFollowpos(l *Language) (machine, error) {
	if err := l.needRegex("followpos"); err != nil {
		return machine{}, err
	}
	if err := lab.canShow(l.regex.Size(), "symbols"); err != nil {
		return machine{}, err
	}
	var parts []*regex.Node
	var facts []automata.Facts
	var observe func(*regex.Node, automata.Facts)
	if lab.Steps {
		observe = func(part *regex.Node, f automata.Facts) { parts, facts = append(parts, part), append(facts, f) }
	}
	positions, err := automata.Followpos(observe, l.patterns()...)
	if err != nil {
		return machine{}, err
	}
	d, sets, err := positions.DFA()
	if err != nil {
		return machine{}, err
	}
	numbers := make(names, len(positions.Chars)) // from 1, as the textbooks have it
	for p := range numbers {
		numbers[p] = strconv.Itoa(p + 1)
	}
	if lab.Steps {
		t := lab.table("Parts of the regex", "regex", "nullable", "firstpos", "lastpos")
		for i, f := range facts {
			t.add(lab.shown(parts[i]), yesNo(f.Nullable), numbers.set(slices.Sorted(slices.Values(f.First))), numbers.set(slices.Sorted(slices.Values(f.Last))))
		}
		lab.showPositions(positions, numbers)
	}
	m := setsOf(d, sets, numbers)
	return m, lab.showTable("Sets of positions", "positions", m)
}

func (lab *Lab) showPositions(positions *automata.Positions, numbers names) {
	t := lab.table("Positions", "position", "symbol", "followpos")
	for p, follow := range positions.Follow {
		symbol := "(end)"
		if positions.Ends[p] == automata.Reject {
			symbol = positions.Chars[p].Label()
		}
		t.add(numbers[p], symbol, numbers.set(follow))
	}
}

func (lab *Lab) byDerivatives(l *Language) (machine, error) {
	if err := l.needRegex("derivatives"); err != nil {
		return machine{}, err
	}
	d, residuals, err := automata.Derivatives(l.patterns()...)
	if err != nil {
		return machine{}, err
	}
	m := machine{DFA: d, note: func(s automata.State) string {
		var derivatives []string // one for each rule that can still match
		for _, residual := range residuals[s] {
			derivatives = append(derivatives, lab.shown(residual.Regex))
		}
		return strings.Join(derivatives, ", ")
	}}
	return m, lab.showTable("Derivatives", "derivative", m)
}

// minimal returns the minimal DFA of a language, with no working.
func (lab *Lab) minimal(l *Language) (machine, error) {
	m, err := lab.quietly().bySubsets(l.withoutRules())
	if err != nil {
		return m, err
	}
	return machine{DFA: automata.Hopcroft(m.DFA, nil)}, nil
}

// Derive answers with the derivative of a regex by each character of text in turn.
func (lab *Lab) Derive(l *Language, text string) (*Report, error) {
	chars := []rune(text)
	if err := cmp.Or(l.needRegex("derive"), lab.canShow(len(chars), "characters")); err != nil {
		return nil, err
	}
	derivative, show := l.regex, lab.showDerivatives(l.regex, chars)
	regex.Match(l.regex, text, func(d *regex.Node) {
		derivative = d
		show(d)
	})
	return lab.regexReport(derivative)
}

// showDerivatives returns a function to call with the derivative by each of chars.
func (lab *Lab) showDerivatives(node *regex.Node, chars []rune) func(*regex.Node) {
	show := lab.showReading(chars, "derivative", "nullable")
	record := func(d *regex.Node) { show(func() []string { return []string{lab.shown(d), yesNo(d.Nullable())} }) }
	record(node)
	return record
}
