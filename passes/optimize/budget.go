package optimize

import (
	"cmp"
	"slices"
)

// A budget that went to whatever comes first would let code that seldom runs crowd out a program's inner loop.

// best gives the n candidates that gain most, in the order that they had.
func best[T any](candidates []T, n int, gain func(T) float32) []T {
	if len(candidates) <= n {
		return candidates
	}
	ranking := make([]int, len(candidates))
	for i := range ranking {
		ranking[i] = i
	}
	slices.SortStableFunc(ranking, func(i, j int) int { return cmp.Compare(gain(candidates[j]), gain(candidates[i])) })
	winners := ranking[:n]
	slices.Sort(winners)
	chosen := make([]T, n)
	for i, winner := range winners {
		chosen[i] = candidates[winner]
	}
	return chosen
}

// reserveFor gives what code in so many loops may spend beyond a budget, for a pass that cannot rank its candidates beforehand.
// Each level adds half as much as the one before, so shallower code cannot use it up, and the sum stays below the budget itself.
func reserveFor(depth int32, budget int) int { return budget - budget>>depth }

// mostCalledFirst sorts some functions, given by their positions, by a guess at how often a run enters each from outside its recursion.
func (g *callGraph) mostCalledFirst(functions []int) {
	entries := make([]float64, len(g.Funcs))
	var runs frequency
	for _, component := range slices.Backward(g.callees.components()) { // callers before callees
		total := 0.0
		for _, i := range component {
			if isRoot(g.Program, g.Funcs[i]) {
				entries[i]++
			}
			total += entries[i]
		}
		for _, i := range component {
			f := g.Funcs[i]
			runs.estimate(g, f)
			for v := range f.Values {
				call := &f.Values[v]
				if call.Op.IsCall() && g.index[call.Aux] >= 0 && !isSelfCall(f, call) {
					entries[g.index[call.Aux]] += total * float64(runs[call.Block])
				}
			}
		}
	}
	slices.SortStableFunc(functions, func(i, j int) int { return cmp.Compare(entries[j], entries[i]) })
}
