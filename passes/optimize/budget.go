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
