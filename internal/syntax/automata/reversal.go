package automata

import "slices"

// A Reversal is half of a double reversal: the DFA that came of reversing an
// automaton, and the set of that automaton's states that each state stands for.
type Reversal struct {
	DFA  *DFA
	Sets [][]State
}

// DoubleReversal returns the same DFA as Hopcroft, by Brzozowski's method:
// reverse, take subsets, reverse, take subsets. The DFA in the middle can be
// exponentially large. If observe is not nil, it sees both halves.
//
// Reversal forgets which rule a state accepted. So the middle DFA gets a start
// state for each rule, and that state accepts the rule when it is reversed again.
func DoubleReversal(d *DFA, observe func(Reversal)) (*DFA, error) {
	rules, accepting := d.statesByRule()
	middle, middleSets, err := subsetFrom(d.NFA().Reverse(), accepting)
	if err != nil {
		return nil, err
	}
	forward := middle.NFA().Reverse()
	copy(forward.Accept, rules)
	minimal, sets, err := Subset(forward)
	if err != nil {
		return nil, err
	}
	if observe != nil {
		observe(Reversal{middle, middleSets})
		observe(Reversal{minimal, sets})
	}
	return minimal, nil
}

// statesByRule returns the rules that d accepts, and the states that accept each.
func (d *DFA) statesByRule() (rules []Rule, states [][]State) {
	for s, rule := range d.Accept {
		if rule == Reject {
			continue
		}
		i, known := slices.BinarySearch(rules, rule)
		if !known {
			rules = slices.Insert(rules, i, rule)
			states = slices.Insert(states, i, nil)
		}
		states[i] = append(states[i], State(s))
	}
	return rules, states
}
