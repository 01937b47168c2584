// Package lr builds LR(0), SLR(1), LALR(1) and canonical LR(1) automata, settles
// their conflicts by precedence as yacc does, and parses with them.
//
// The grammar is augmented with S' -> S, and the parser accepts on $ without
// shifting it. bison shifts $ into one more state.
package lr

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/syntax/grammar"
)

// Method is a way to make states and lookaheads.
type Method string

// The methods.
const (
	LR0  Method = "lr0"
	SLR  Method = "slr"
	LALR Method = "lalr"
	LR1  Method = "lr1"
)

// Methods lists the methods from the weakest to the strongest.
func Methods() []Method { return []Method{LR0, SLR, LALR, LR1} }

// Class returns the name of the grammars that the method parses.
func (m Method) Class() string {
	return map[Method]string{LR0: "LR(0)", SLR: "SLR(1)", LALR: "LALR(1)", LR1: "LR(1)"}[m]
}

// The limits of an automaton. LALR(1) for PostgreSQL has about 6,500 states and 600,000 transitions.
const (
	MaxStates      = 200_000
	MaxTransitions = 20_000_000
)

// Automaton is the states of an LR parser. State 0 is the first.
type Automaton struct {
	Method Method
	// Grammar has the written rules in their order, and then S' -> S. Rules that
	// take part in no sentence are in no state.
	Grammar *grammar.Grammar
	States  []State
	Settled int // how many conflicts precedence settled

	source       *grammar.Grammar
	sets         *grammar.Sets
	alternatives [][]int // the useful rules of each nonterminal
	transitions  int
}

// State is a set of items, and what the parser does there.
type State struct {
	Kernel     []Item
	Lookaheads []grammar.Set    // of each kernel item, in canonical LR(1) only
	Edges      []Edge           // by increasing symbol
	Reductions []Reduction      // by increasing rule
	Accepts    bool             // on $
	Refused    []grammar.Symbol // the terminals that nonassoc makes errors
}

// Item is a rule with a dot in its right side.
type Item struct{ Rule, Dot int32 }

// Edge is a shift or a goto.
type Edge struct {
	Symbol grammar.Symbol
	To     int32
}

// Reduction is a rule to reduce by, and the terminals on which to do so.
type Reduction struct {
	Rule       int32
	Lookaheads grammar.Set
}

// Build makes the automaton of a grammar as it was written, and applies its precedence.
func Build(g *grammar.Grammar, method Method) (*Automaton, error) {
	a, err := augment(g.AsWritten(), method)
	if err != nil {
		return nil, err
	}
	if err := a.buildLR0(); err != nil {
		return nil, err
	}
	switch method {
	case LR0:
		a.reduceAlways()
	case SLR:
		a.reduceOnFollow()
	case LALR:
		a.reduceOnLALR()
	case LR1:
		if err := a.splitStates(); err != nil {
			return nil, err
		}
	}
	a.applyPrecedence()
	return a, nil
}

func augment(g *grammar.Grammar, method Method) (*Automaton, error) {
	augmented, name := *g, g.Names[g.Start]+"'"
	for slices.Contains(g.Names, name) {
		name += "'"
	}
	augmented.Start = grammar.Symbol(len(g.Names))
	augmented.Names = slices.Concat(g.Names, []string{name})
	augmented.Rules = slices.Concat(g.Rules, []grammar.Rule{{Left: augmented.Start, Right: []grammar.Symbol{g.Start}}})

	shortest := grammar.ShortestSentences(&augmented)
	if !shortest.Productive(g.Start) {
		return nil, g.Errorf(g.Rules[g.Alternatives()[g.Start][0]].Span, "the start symbol %s derives no sentence", g.Names[g.Start])
	}
	alternatives := augmented.Alternatives()
	for a, rules := range alternatives {
		alternatives[a] = slices.DeleteFunc(rules, func(r int) bool { return !shortest.Productive(augmented.Rules[r].Right...) })
	}
	return &Automaton{Method: method, Grammar: &augmented, source: g, alternatives: alternatives, sets: grammar.Analyze(grammar.Useful(&augmented))}, nil
}

// addState appends a state, unless the automaton has reached its limits.
func (a *Automaton) addState(s State) (int32, error) {
	if len(a.States) == MaxStates || a.transitions > MaxTransitions {
		return 0, &TooLargeError{a.Method}
	}
	a.States = append(a.States, s)
	return int32(len(a.States) - 1), nil
}

// TooLargeError says that an automaton has outgrown the limits.
type TooLargeError struct{ Method Method }

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the %s automaton is larger than the limit of %d states and %d transitions", e.Method.Class(), MaxStates, MaxTransitions)
}

// Goto returns the state that follows another on a symbol, or -1.
func (a *Automaton) Goto(state int32, x grammar.Symbol) int32 {
	edges := a.States[state].Edges
	i := findEdge(edges, x)
	if i < len(edges) && edges[i].Symbol == x {
		return edges[i].To
	}
	return -1
}

// findEdge returns the index of the first edge whose symbol is not below x.
func findEdge(edges []Edge, x grammar.Symbol) int {
	i, _ := slices.BinarySearchFunc(edges, x, func(e Edge, x grammar.Symbol) int { return int(e.Symbol - x) })
	return i
}

// walk returns the state that follows another on a string of symbols, or -1.
func (a *Automaton) walk(state int32, symbols []grammar.Symbol) int32 {
	for i := 0; i < len(symbols) && state >= 0; i++ {
		state = a.Goto(state, symbols[i])
	}
	return state
}

// gotos returns the edges of a state that are on nonterminals.
func (a *Automaton) gotos(s *State) []Edge {
	return s.Edges[findEdge(s.Edges, grammar.Symbol(a.Grammar.Terminals)):]
}

// addShifts adds to a set the terminals that a state shifts or accepts on.
func (a *Automaton) addShifts(to grammar.Set, s *State) {
	for _, e := range s.Edges[:len(s.Edges)-len(a.gotos(s))] {
		to.Add(e.Symbol)
	}
	if s.Accepts {
		to.Add(grammar.End)
	}
}

// rest returns what follows the dot of an item.
func (a *Automaton) rest(item Item) []grammar.Symbol {
	return a.Grammar.Rules[item.Rule].Right[item.Dot:]
}

func (a *Automaton) startRule() int32 { return int32(len(a.Grammar.Rules) - 1) }
