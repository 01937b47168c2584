// Package slice has what package slices lacks for the tables and work lists that a pass reuses from one function to the next.
package slice

// Zeroed gives n zeros, in s if it has room.
func Zeroed[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/4)
	}
	clear(s[:n])
	return s[:n]
}

// Pop takes the last item off a work list, which must have one.
func Pop[T any](list *[]T) T {
	last := len(*list) - 1
	item := (*list)[last]
	*list = (*list)[:last]
	return item
}
