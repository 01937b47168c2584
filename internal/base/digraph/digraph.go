// Package digraph searches directed graphs whose nodes are numbered from 0.
package digraph

import "math"

// Components calls found with each strongly connected component, after all those that it leads to (Tarjan, 1972).
// edges gives the nodes that each node leads to. found must not keep the slice.
func Components[N int | int32](edges [][]N, found func(component []N)) {
	const done = math.MaxInt
	low := make([]int, len(edges)) // the lowest place in stack that a node reaches, from 1
	var stack []N
	var visit func(n N)
	visit = func(n N) {
		stack = append(stack, n)
		place := len(stack)
		low[n] = place
		for _, next := range edges[n] {
			if low[next] == 0 {
				visit(next)
			}
			low[n] = min(low[n], low[next])
		}
		if low[n] == place {
			for _, member := range stack[place-1:] {
				low[member] = done
			}
			found(stack[place-1:])
			stack = stack[:place-1]
		}
	}
	for n := range edges {
		if low[n] == 0 {
			visit(N(n))
		}
	}
}
