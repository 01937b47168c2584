package regexlab

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/diagram"
	"github.com/nano/nano/internal/syntax/regex"
)

// MaxShown is the most states, symbols or characters whose working is shown.
// The working grows with the square of that, or faster.
const MaxShown = 300

// A Lab answers one command.
type Lab struct {
	// Alphabet is what the dot, negated classes and complements range over: all of Unicode if nil.
	Alphabet charset.Set
	// Steps asks for the working.
	Steps bool
	// Notation is that of the regexes that are given and printed. Unless NotationIsGiven,
	// a regex that looks as if it were in another gets a warning.
	Notation        regex.Notation
	NotationIsGiven bool
	// Warnings are the doubts about the operands that have been read.
	Warnings diag.List

	tables []*Table
}

// The methods that each command offers. The first is its default.
var (
	Matchers      = []string{"auto", "nfa", "dfa", "derivatives"}
	Constructions = []string{"subset", "followpos", "derivatives"}
	Minimizers    = []string{"hopcroft", "table-filling", "double-reversal"}
	Converters    = []string{"elimination", "arden"}
)

func (lab *Lab) warn(warning *diag.Error) {
	if len(lab.Warnings) < diag.MaxErrors {
		lab.Warnings = append(lab.Warnings, warning.AsWarning())
	}
}

// table starts a stage of the working.
func (lab *Lab) table(title string, columns ...string) *Table {
	t := &Table{Title: title, Columns: columns, Rows: [][]string{}}
	lab.tables = append(lab.tables, t)
	return t
}

// canShow refuses to show the working for something too large to follow.
func (lab *Lab) canShow(count int, what string) error {
	if lab.Steps && count > MaxShown {
		return fmt.Errorf("--steps shows the working for up to %d %s, and here there are more", MaxShown, what)
	}
	return nil
}

// observer starts a table and returns the function that fills it, or nil if no working is wanted.
func observer[T any](lab *Lab, title string, columns []string, record func(*Table, T)) func(T) {
	if !lab.Steps {
		return nil
	}
	t := lab.table(title, columns...)
	return func(step T) { record(t, step) }
}

// quietly returns a lab for a preliminary whose working would only be in the way.
func (lab *Lab) quietly() *Lab { return &Lab{Alphabet: lab.Alphabet, Notation: lab.Notation} }

// names are what the states of an automaton are called; nil means by their numbers.
type names []string

func (n names) of(s automata.State) string {
	switch {
	case s == automata.Dead:
		return "∅"
	case n == nil:
		return strconv.Itoa(int(s))
	}
	return n[s]
}

func (n names) set(states []automata.State) string {
	members := make([]string, len(states))
	for i, s := range states {
		members[i] = n.of(s)
	}
	return "{" + strings.Join(members, ",") + "}"
}

// A machine is a DFA with the words to present it.
type machine struct {
	*automata.DFA
	names names
	// rules name the rules of a scanner.
	rules []string
	// note says what a state stands for, if anything.
	note func(automata.State) string
}

// setsOf returns the machine whose states stand for sets of another automaton's.
func setsOf(d *automata.DFA, sets [][]automata.State, members names) machine {
	return machine{DFA: d, note: func(s automata.State) string { return members.set(sets[s]) }}
}

// usedClasses returns the classes that some state has a transition on.
func (m machine) usedClasses() (used []int) {
	for class := range m.Classes.Len() {
		for s := range automata.State(m.Len()) {
			if m.Row(s)[class] != automata.Dead {
				used = append(used, class)
				break
			}
		}
	}
	return used
}

// showTable adds m's transition table to the working. meaning heads the column of notes.
func (lab *Lab) showTable(title, meaning string, m machine) error {
	if err := lab.canShow(m.Len(), "states"); err != nil || !lab.Steps {
		return err
	}
	used := m.usedClasses()
	t := lab.table(title, "state")
	if m.note != nil {
		t.Columns = append(t.Columns, meaning)
	}
	for _, class := range used {
		t.Columns = append(t.Columns, m.Classes.Sets[class].Label())
	}
	t.Columns = append(t.Columns, "accepts")
	for s := range automata.State(m.Len()) {
		row := []string{m.names.of(s)}
		if m.note != nil {
			row = append(row, m.note(s))
		}
		for _, class := range used {
			row = append(row, m.names.of(m.Row(s)[class]))
		}
		t.add(append(row, yesNo(m.Accept[s] != automata.Reject))...)
	}
	return nil
}

func yesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

func (m machine) diagram() diagram.Diagram {
	d := diagram.Of(m.NFA(), m.names, m.rules)
	if m.note != nil && m.Len() <= MaxShown {
		for s := range d {
			d[s].Note = m.note(automata.State(s))
		}
	}
	return d
}

// automatonReport answers with an automaton.
func (lab *Lab) automatonReport(what string, d diagram.Diagram) *Report {
	accepting := 0
	for _, s := range d {
		if s.Accepting {
			accepting++
		}
	}
	summary := fmt.Sprintf("%s: %s, %d accepting", what, diag.Count(len(d), "state"), accepting)
	return &Report{Summary: summary, States: &d, Steps: lab.tables, automaton: func() diagram.Diagram { return d }}
}

// regexReport answers with a regex.
func (lab *Lab) regexReport(node *regex.Node) (*Report, error) {
	if node.Size() > regex.MaxSize {
		return nil, &automata.LimitError{What: "the regex", Limit: regex.MaxSize, Unit: "symbols"}
	}
	return &Report{Regex: lab.Notation.Format(node), Nullable: new(node.Nullable()), Steps: lab.tables, node: node, notation: lab.Notation}, nil
}

// verdict answers a question.
func (lab *Lab) verdict(answer bool, format string, args ...any) *Report {
	return &Report{Answer: &answer, Summary: yesNo(answer) + ": " + fmt.Sprintf(format, args...), Steps: lab.tables}
}

// shown writes a regex for the working, in which the textbooks' symbols are clearer than () and [].
func (lab *Lab) shown(node *regex.Node) string {
	switch {
	case node.Op == regex.OpEmpty:
		return "ε"
	case node.IsNothing():
		return "∅"
	case node.Op == regex.OpChars && lab.Notation == regex.Nano:
		return node.Set.Label()
	case node.Size() > regex.MaxSize:
		return "(too large to show)"
	}
	return lab.Notation.Format(node)
}
