package regexlab

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/regex"
)

// ToRegex answers with a regex for a file's automaton, or for the minimal DFA
// of a regex, by one of Converters.
func (lab *Lab) ToRegex(l *Language, method string) (*Report, error) {
	n := l.nfa
	if l.regex != nil {
		m, err := lab.minimal(l)
		if err == nil {
			err = lab.showTable("Minimal DFA", "", m)
		}
		if err != nil {
			return nil, err
		}
		n = m.NFA()
	}
	if err := lab.canShow(n.Len(), "states"); err != nil {
		return nil, err
	}
	convert, title, columns, show := automata.Eliminate, "State elimination", []string{"remove", "from", "to", "label"}, lab.showArcs
	if method == "arden" {
		convert, title, columns, show = automata.Arden, "Equations, solved by Arden's lemma", []string{"step", "equation"}, lab.showEquations
	}
	node, err := convert(n, nil)
	given, called := n, l.names
	if err != nil || node.Size() > readable {
		for _, other := range smallerAutomata(n) {
			shorter, failed := convert(other, nil)
			if failed != nil {
				continue
			}
			if err != nil || shorter.Size() < node.Size() {
				n, called, node, err = other, nil, shorter, nil
			}
		}
	}
	if err != nil {
		return nil, err
	}
	if lab.Steps {
		if n != given {
			title += ", on an automaton for the same language with fewer states"
		}
		_, _ = convert(n, observer(lab, title, columns, func(t *Table, step automata.Elimination) { show(called, t, step) })) // it has worked once
	}
	return lab.regexReport(node)
}

// readable is the size of regex beyond which another automaton is worth a try.
const readable = 100

// smallerAutomata returns automata for n's language with fewer states: its minimal DFA, and the
// mirror image of the minimal DFA of its reversal. A regex grows exponentially with the states,
// and where a DFA must remember the last k characters, the mirror image has k+1 in place of 2^k.
func smallerAutomata(n *automata.NFA) (smaller []*automata.NFA) {
	if d, _, err := automata.Subset(n); err == nil {
		smaller = append(smaller, automata.Hopcroft(d, nil).NFA())
	}
	if d, _, err := automata.Subset(n.Reverse()); err == nil {
		smaller = append(smaller, automata.Hopcroft(d, nil).NFA().Reverse())
	}
	return slices.DeleteFunc(smaller, func(other *automata.NFA) bool { return other.Len() >= n.Len() })
}

func (lab *Lab) showArcs(n names, t *Table, step automata.Elimination) {
	name := func(s automata.State) string {
		switch s {
		case automata.Entry:
			return "(start)"
		case automata.Exit:
			return "(end)"
		case automata.Dead:
			return ""
		}
		return n.of(s)
	}
	removed := name(step.State)
	if len(step.Changed) == 0 {
		t.add(removed, "", "", "(no path goes through it)")
	}
	for _, arc := range step.Changed {
		t.add(removed, name(arc.From), name(arc.To), lab.shown(arc.Label))
		removed = ""
	}
}

// showEquations writes L for the language, and X(s) for the strings accepted from state s.
func (lab *Lab) showEquations(n names, t *Table, step automata.Elimination) {
	action := "given"
	if step.State != automata.Dead {
		t.add("solve", lab.equation(n, step.State, step.Solved))
		action = "put in"
	}
	for arcs := step.Changed; len(arcs) > 0; action = "" {
		count := slices.IndexFunc(arcs, func(a automata.Arc) bool { return a.From != arcs[0].From })
		if count < 0 {
			count = len(arcs)
		}
		t.add(action, lab.equation(n, arcs[0].From, arcs[:count]))
		arcs = arcs[count:]
	}
}

func (lab *Lab) equation(n names, s automata.State, arcs []automata.Arc) string {
	variable := func(s automata.State) string {
		if s == automata.Entry {
			return "L"
		}
		return "X(" + n.of(s) + ")"
	}
	terms := make([]string, len(arcs))
	for i, arc := range arcs {
		label := lab.shown(arc.Label)
		switch {
		case arc.To == automata.Exit:
			terms[i] = label
		case arc.Label.Op == regex.OpEmpty:
			terms[i] = variable(arc.To)
		case lab.Notation.IsUnion(arc.Label):
			terms[i] = "(" + label + ") " + variable(arc.To)
		default:
			terms[i] = label + " " + variable(arc.To)
		}
	}
	if len(terms) == 0 {
		terms = []string{"∅"}
	}
	return variable(s) + " = " + strings.Join(terms, " "+lab.Notation.Union()+" ")
}
