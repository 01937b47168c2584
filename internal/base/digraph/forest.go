package digraph

// Root is the find of a union-find forest, in which a root is its own parent. It halves the path on its way.
func Root[N ~int32](parents []N, node N) N {
	for parents[node] != node {
		parents[node] = parents[parents[node]]
		node = parents[node]
	}
	return node
}
