package lr

import (
	"slices"

	"github.com/nano/nano/internal/syntax/grammar"
)

// Check verifies a table that was made elsewhere: whatever it accepts, its
// reductions must be a derivation by the grammar.
func (t *Table) Check() error {
	if err := grammar.CheckAcyclic(t.g); err != nil {
		return err
	}
	into := make([][]Edge, t.States()) // reversed
	for state := range t.States() {
		for x, action := range t.Row(state) {
			if action.Kind == Shift {
				into[action.Arg] = append(into[action.Arg], Edge{grammar.Symbol(x), int32(state)})
			}
		}
	}
	for state := range t.States() {
		if err := t.checkState(int32(state), into); err != nil {
			return err
		}
	}
	return nil
}

func (t *Table) checkState(state int32, into [][]Edge) error {
	g, checked := t.g, make(map[int32]bool)
	for x, action := range t.Row(int(state)) {
		atEnd := grammar.Symbol(x) == grammar.End
		switch {
		case action.Kind == Shift && (atEnd || action.Arg == 0):
			return g.Errorf(g.Rules[0].Span, "state %d shifts $, or goes to state 0", state)
		case action.Kind == Accept && (!atEnd || !slices.Equal(into[state], []Edge{{g.Start, 0}})):
			return g.Errorf(g.Rules[0].Span, "state %d accepts, but not only on $ after %s from state 0", state, g.Names[g.Start])
		case action.Kind == Reduce && !checked[action.Arg]:
			checked[action.Arg] = true
			r := &g.Rules[action.Arg]
			if !t.canReduce(state, r, into) {
				return g.Errorf(r.Span, "state %d reduces by %s, but the stack may hold other symbols, or no state with a goto below them", state, g.RuleText(r))
			}
		}
	}
	return nil
}

// canReduce follows every path back from a state for the length of a rule.
func (t *Table) canReduce(state int32, r *grammar.Rule, into [][]Edge) bool {
	states := []int32{state}
	for _, x := range slices.Backward(r.Right) {
		var earlier []int32
		for _, s := range states {
			if s == 0 || slices.ContainsFunc(into[s], func(e Edge) bool { return e.Symbol != x }) {
				return false
			}
			for _, e := range into[s] {
				earlier = append(earlier, e.To)
			}
		}
		slices.Sort(earlier)
		states = slices.Compact(earlier)
	}
	return !slices.ContainsFunc(states, func(s int32) bool { return t.Row(int(s))[r.Left].Kind != Shift })
}
