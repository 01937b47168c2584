// Package prefetch asks the processor for the part of a tree that a walk is about to reach.
//
// A large tree has left the cache by the time that the next pass walks it, and the processor cannot guess a walk's order.
// But a builder lays nodes out as it makes them, and kids likewise, so what lies a little further on in memory is what comes next.
package prefetch

import "unsafe"

// After asks for the memory some way past a node, and past its list of kids. It is only a hint, and changes no result.
func After[Node any](node *Node, kids []*Node) {
	after(unsafe.Pointer(node), unsafe.Pointer(unsafe.SliceData(kids)))
}
