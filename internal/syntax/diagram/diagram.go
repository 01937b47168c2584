// Package diagram is automata as people read and write them: states with
// names and edges with labels, as text, as JSON and as Graphviz graphs.
package diagram

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// Epsilon is the label of an edge that reads nothing.
const Epsilon = "ε"

// A Diagram is the states of one automaton.
type Diagram []State

// A State is a state and the edges out of it.
type State struct {
	Name      string `json:"name"`
	Start     bool   `json:"start,omitempty"`
	Accepting bool   `json:"accepting,omitempty"`
	// Rule names the rule that an accepting state of a scanner accepts.
	Rule string `json:"rule,omitempty"`
	// Note says what the state stands for. It is only for the reader.
	Note  string `json:"note,omitempty"`
	Edges []Edge `json:"edges,omitempty"`
}

// An Edge leads to the state named To. On is a character, a class or Epsilon.
type Edge struct {
	On string `json:"on"`
	To string `json:"to"`
}

// Of returns the diagram of n. Its states and rules take the given names; with
// nil, states go by their numbers and rules go unnamed.
func Of(n *automata.NFA, states, rules []string) Diagram {
	name := func(s automata.State) string {
		if states == nil {
			return strconv.Itoa(int(s))
		}
		return states[s]
	}
	d := make(Diagram, n.Len())
	for s, rule := range n.Accept {
		d[s] = State{Name: name(automata.State(s)), Accepting: rule != automata.Reject}
		if d[s].Accepting && rules != nil {
			d[s].Rule = rules[rule]
		}
		for _, e := range n.Edges[s] {
			d[s].Edges = append(d[s].Edges, Edge{e.Label(), name(e.To)})
		}
	}
	for _, s := range n.Starts {
		d[s].Start = true
	}
	return d
}

// Names returns the name of each state.
func (d Diagram) Names() []string {
	names := make([]string, len(d))
	for s := range d {
		names[s] = d[s].Name
	}
	return names
}

// A Problem is a mistake in the part of a diagram that Path names, as in "states/3/edges/0".
type Problem struct{ Path, Message string }

func problemf(path, format string, args ...any) *Problem {
	return &Problem{path, fmt.Sprintf(format, args...)}
}

// StatePath is the Path of a state.
func StatePath(s int) string { return "states/" + strconv.Itoa(s) }

// EdgePath is the Path of one of a state's edges.
func EdgePath(s, e int) string { return StatePath(s) + "/edges/" + strconv.Itoa(e) }

// NFA returns the automaton that d shows, with its states numbered in order.
// Each accepting state must name one of rules, unless rules is nil.
func (d Diagram) NFA(rules []string) (*automata.NFA, *Problem) {
	n := &automata.NFA{}
	numbers, ruleNumbers := map[string]automata.State{}, map[string]automata.Rule{}
	for r, name := range rules {
		ruleNumbers[name] = automata.Rule(r)
	}
	for s, state := range d {
		if _, taken := numbers[state.Name]; taken {
			return nil, problemf(StatePath(s), "there is already a state %s", state.Name)
		}
		numbers[state.Name] = n.AddState()
		if state.Start {
			n.Starts = append(n.Starts, automata.State(s))
		}
		rule, known := ruleNumbers[state.Rule]
		switch {
		case !state.Accepting && state.Rule == "": // it rejects, as a new state does
		case rules == nil:
			n.Accept[s] = 0
		case !known:
			return nil, problemf(StatePath(s), "state %s must accept a rule of its mode, and %q is not one", state.Name, state.Rule)
		default:
			n.Accept[s] = rule
		}
	}
	if len(d) > 0 && len(n.Starts) == 0 {
		return nil, problemf(StatePath(0), "no state is a start state")
	}
	return n, d.addEdges(n, numbers)
}

func (d Diagram) addEdges(n *automata.NFA, numbers map[string]automata.State) *Problem {
	labels := map[string]charset.Set{Epsilon: nil}
	for s, state := range d {
		for e, edge := range state.Edges {
			to, known := numbers[edge.To]
			if !known {
				return problemf(EdgePath(s, e), "there is no state %s", edge.To)
			}
			if _, parsed := labels[edge.On]; !parsed {
				on, err := regex.ParseLabel(edge.On)
				if err != nil {
					return problemf(EdgePath(s, e), "bad label %s: %v", edge.On, err)
				}
				labels[edge.On] = on
			}
			n.AddEdge(automata.State(s), labels[edge.On], to)
		}
	}
	return nil
}

// DFA is NFA for a diagram that must be deterministic, and start at its first state.
func (d Diagram) DFA(rules []string) (*automata.DFA, *Problem) {
	n, problem := d.NFA(rules)
	if problem != nil {
		return nil, problem
	}
	if len(n.Starts) > 0 && n.Starts[len(n.Starts)-1] != 0 {
		return nil, problemf(StatePath(int(n.Starts[len(n.Starts)-1])), "a DFA starts at its first state and at no other")
	}
	dfa := &automata.DFA{Classes: n.Classes(), Accept: n.Accept}
	if n.Len() > automata.MaxWork/dfa.Classes.Len() {
		return nil, problemf(StatePath(0), "the DFA's table would pass the limit of %d cells", automata.MaxWork)
	}
	dfa.Next = slices.Repeat([]automata.State{automata.Dead}, n.Len()*dfa.Classes.Len())
	for s, edges := range n.Edges {
		row := dfa.Row(automata.State(s))
		for e, edge := range edges {
			if edge.IsEpsilon() {
				return nil, problemf(EdgePath(s, e), "a DFA has no ε-edges")
			}
			for _, class := range dfa.Classes.Within(edge.On) {
				if row[class] != automata.Dead {
					return nil, problemf(EdgePath(s, e), "state %s already has an edge on %s", d[s].Name, dfa.Classes.Sets[class].Label())
				}
				row[class] = edge.To
			}
		}
	}
	return dfa, nil
}
