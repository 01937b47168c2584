package regexlab

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/syntax/automata"
)

// Minimize answers with the minimal DFA, by one of Constructions and then one of Minimizers.
func (lab *Lab) Minimize(l *Language, construction, method string) (*Report, error) {
	m, err := lab.quietly().dfa(l, construction)
	if err != nil {
		return nil, err
	}
	if err := lab.showTable("DFA", "stands for", m); err != nil {
		return nil, err
	}
	var minimal *automata.DFA
	switch method {
	case "table-filling":
		minimal, err = lab.byTableFilling(m)
	case "double-reversal":
		minimal, err = lab.byDoubleReversal(m)
	default:
		minimal = lab.byHopcroft(m)
	}
	if err != nil {
		return nil, err
	}
	result := machine{DFA: minimal}
	if lab.Steps || m.names != nil { // otherwise the reader has never seen the states that were merged
		result = setsOf(minimal, merged(m.DFA, minimal), m.names)
	}
	result.rules = m.rules
	return lab.automatonReport("minimal DFA", result.diagram()), nil
}

// merged returns the states of d that went into each state of its minimal DFA.
// It relies on every state of d but the first following one with a lower number.
func merged(d, minimal *automata.DFA) [][]automata.State {
	image := make([]automata.State, d.Len())
	groups := make([][]automata.State, minimal.Len())
	for s := range automata.State(d.Len()) {
		if s == 0 {
			image[s] = minimal.Start()
		}
		if image[s] != automata.Dead {
			groups[image[s]] = append(groups[image[s]], s)
		}
		for class, to := range d.Row(s) {
			if to != automata.Dead {
				image[to] = minimal.Step(image[s], d.Classes.Sets[class].Min())
			}
		}
	}
	return groups
}

func (lab *Lab) byHopcroft(m machine) *automata.DFA {
	columns := []string{"splitter", "on", "partition"}
	return automata.Hopcroft(m.DFA, observer(lab, "Hopcroft's algorithm", columns, func(t *Table, split automata.Split) {
		blocks := make([]string, len(split.Blocks))
		for i, block := range split.Blocks {
			blocks[i] = m.names.set(block)
		}
		if split.Splitter == nil {
			t.add("", "", strings.Join(blocks, " "))
		} else {
			t.add(m.names.set(split.Splitter), split.On.Label(), strings.Join(blocks, " "))
		}
	}))
}

func (lab *Lab) byTableFilling(m machine) (*automata.DFA, error) {
	if !lab.Steps {
		return automata.TableFilling(m.DFA, nil)
	}
	first := m.firstInTable()
	pair := func(p automata.Pair) string { return fmt.Sprintf("(%s,%s)", m.names.of(p.Left), m.names.of(p.Right)) }
	var marks []automata.Mark
	minimal, err := automata.TableFilling(m.DFA, func(mark automata.Mark) { marks = append(marks, mark) })
	slices.SortFunc(marks, func(a, b automata.Mark) int {
		return cmp.Or(cmp.Compare(a.Round, b.Round), cmp.Compare(a.Pair.Left, b.Pair.Left), cmp.Compare(a.Pair.Right, b.Pair.Right))
	})
	rounds := map[automata.Pair]int{}
	t := lab.table("Marks, after round 0 has marked each pair of which just one accepts", "round", "pair", "on", "goes to marked pair")
	for _, mark := range marks {
		rounds[mark.Pair] = mark.Round
		if mark.Round > 0 && mark.Pair.Left >= first {
			t.add(strconv.Itoa(mark.Round), pair(mark.Pair), mark.On.Label(), pair(mark.Because))
		}
	}
	lab.showTriangle(m, first, rounds)
	return minimal, err
}

func (lab *Lab) showTriangle(m machine, first automata.State, rounds map[automata.Pair]int) {
	triangle := lab.table("The round in which each pair was marked, or = if it never was", "")
	for p := first + 1; int(p) < m.Len(); p++ {
		triangle.Columns = append(triangle.Columns, m.names.of(p-1))
		row := []string{m.names.of(p)}
		for q := first; q < p; q++ {
			cell := "="
			if round, marked := rounds[automata.Pair{Left: q, Right: p}]; marked {
				cell = strconv.Itoa(round)
			}
			row = append(row, cell)
		}
		triangle.add(row...)
	}
}

// firstInTable returns Dead if m's transition table mentions it, and otherwise state 0.
func (m machine) firstInTable() automata.State {
	used := m.usedClasses()
	for s := range automata.State(m.Len()) {
		if slices.ContainsFunc(used, func(class int) bool { return m.Row(s)[class] == automata.Dead }) {
			return automata.Dead
		}
	}
	return 0
}

func (lab *Lab) byDoubleReversal(m machine) (*automata.DFA, error) {
	var halves []automata.Reversal
	minimal, err := automata.DoubleReversal(m.DFA, func(half automata.Reversal) { halves = append(halves, half) })
	if err != nil {
		return nil, err
	}
	if err := lab.showTable("Subsets of the reversed DFA", "set", setsOf(halves[0].DFA, halves[0].Sets, m.names)); err != nil {
		return nil, err
	}
	return minimal, lab.showTable("Subsets of that, reversed again", "set", setsOf(halves[1].DFA, halves[1].Sets, nil))
}
