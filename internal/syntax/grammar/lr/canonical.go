package lr

import (
	"encoding/binary"
	"slices"

	"github.com/nano/nano/internal/syntax/grammar"
)

// splitStates turns the LR(0) automaton into the canonical LR(1) one. An LR(1)
// state is an LR(0) state, its core, with lookaheads for each kernel item.
func (a *Automaton) splitStates() error {
	first := State{Kernel: a.States[0].Kernel, Lookaheads: grammar.NewSets(1, a.Grammar.Terminals)}
	first.Lookaheads[0].Add(grammar.End)
	s := splitter{Automaton: a, cores: a.States, coreOf: []int32{0}, known: make(map[string]int32)}
	s.predicted = grammar.NewSets(len(a.Grammar.Names), a.Grammar.Terminals)
	a.States, a.transitions = []State{first}, 0
	for i := 0; i < len(a.States); i++ {
		state, err := s.complete(a.States[i], &s.cores[s.coreOf[i]])
		if err != nil {
			return err
		}
		a.States[i] = state
	}
	return nil
}

type splitter struct {
	*Automaton
	cores     []State
	coreOf    []int32
	known     map[string]int32 // the states, by core and lookaheads
	predicted []grammar.Set    // for each nonterminal, the lookaheads of its items in the current state
	items     []Item
	key       []byte
}

// complete gives a state the edges and reductions of its core, with its own lookaheads.
func (s *splitter) complete(state State, core *State) (State, error) {
	s.items = s.closure(s.items[:0], state.Kernel)
	s.predict(&state, s.items, s.predicted)
	state.Accepts = core.Accepts
	state.Edges = slices.Clone(core.Edges)
	s.transitions += len(core.Edges)
	for _, r := range core.Reductions {
		complete := Item{r.Rule, int32(len(s.Grammar.Rules[r.Rule].Right))}
		state.Reductions = append(state.Reductions, Reduction{r.Rule, slices.Clone(s.lookaheads(&state, complete, s.predicted))})
	}
	// Visiting the cores in order numbers the new states as textbooks do.
	slices.SortFunc(state.Edges, func(x, y Edge) int { return int(x.To - y.To) })
	for i, e := range state.Edges {
		to, err := s.successor(&state, e.To)
		if err != nil {
			return state, err
		}
		state.Edges[i].To = to
	}
	slices.SortFunc(state.Edges, func(x, y Edge) int { return int(x.Symbol - y.Symbol) })
	return state, nil
}

// successor finds or makes the state with a given core that follows another.
func (s *splitter) successor(from *State, core int32) (int32, error) {
	kernel := s.cores[core].Kernel
	inherited := func(item Item) grammar.Set { return s.lookaheads(from, Item{item.Rule, item.Dot - 1}, s.predicted) }
	s.key = binary.LittleEndian.AppendUint32(s.key[:0], uint32(core))
	for _, item := range kernel {
		for _, word := range inherited(item) {
			s.key = binary.LittleEndian.AppendUint64(s.key, word)
		}
	}
	if to, known := s.known[string(s.key)]; known {
		return to, nil
	}
	lookaheads := grammar.NewSets(len(kernel), s.Grammar.Terminals)
	for i, item := range kernel {
		copy(lookaheads[i], inherited(item))
	}
	to, err := s.addState(State{Kernel: kernel, Lookaheads: lookaheads})
	s.known[string(s.key)] = to
	s.coreOf = append(s.coreOf, core)
	return to, err
}

// predict finds the lookaheads that LR(1) closure gives the items of each
// nonterminal: for A -> α • B β with lookahead t, B's items get FIRST(β t).
func (a *Automaton) predict(state *State, items []Item, predicted []grammar.Set) {
	for _, item := range items[len(state.Kernel):] {
		clear(predicted[a.Grammar.Rules[item.Rule].Left])
	}
	for grew := true; grew; {
		grew = false
		for _, item := range items {
			rest := a.rest(item)
			if len(rest) == 0 || !a.Grammar.IsNonterminal(rest[0]) {
				continue
			}
			grew = a.sets.AddFirst(predicted[rest[0]], rest[1:]) || grew
			if a.sets.AllNullable(rest[1:]) {
				grew = predicted[rest[0]].AddAll(a.lookaheads(state, item, predicted)) || grew
			}
		}
	}
}

// lookaheads returns those of an item of an LR(1) state.
func (a *Automaton) lookaheads(state *State, item Item, predicted []grammar.Set) grammar.Set {
	if item.Dot == 0 && item.Rule != a.startRule() {
		return predicted[a.Grammar.Rules[item.Rule].Left]
	}
	i, _ := slices.BinarySearchFunc(state.Kernel, item, compareItems)
	return state.Lookaheads[i]
}

// Items returns all the items of a state, kernel first, and the lookaheads of those
// that have any: every item in LR(1), and the complete ones in SLR(1) and LALR(1).
func (a *Automaton) Items(state *State) ([]Item, []grammar.Set) {
	items := a.closure(nil, state.Kernel)
	lookaheads := make([]grammar.Set, len(items))
	var predicted []grammar.Set
	if a.Method == LR1 {
		predicted = grammar.NewSets(len(a.Grammar.Names), a.Grammar.Terminals)
		a.predict(state, items, predicted)
	}
	for i, item := range items {
		if a.Method == LR1 {
			lookaheads[i] = a.lookaheads(state, item, predicted)
		} else if len(a.rest(item)) == 0 && item.Rule != a.startRule() && a.Method != LR0 {
			lookaheads[i] = state.Reductions[slices.IndexFunc(state.Reductions, func(r Reduction) bool { return r.Rule == item.Rule })].Lookaheads
		}
	}
	return items, lookaheads
}
