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

// WithRoom doubles a full slice. append would add a quarter to a large one, and so copy it many times more.
func WithRoom[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return append(make([]T, 0, 2*len(s)+16), s...)
}

// Pop takes the last item off a work list, which must have one.
func Pop[T any](list *[]T) T {
	last := len(*list) - 1
	item := (*list)[last]
	*list = (*list)[:last]
	return item
}
