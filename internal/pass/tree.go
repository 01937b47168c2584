package pass

import "github.com/nano/nano/ir"

// MaxDepth is how deep a tree the parser may build.
const MaxDepth = 250_000

// Tree is a value of a tree-shaped dialect.
type Tree struct{ Root *ir.Node }

// Size counts the forms.
func (t *Tree) Size() int {
	size := 0
	t.Root.Walk(func(n *ir.Node) bool {
		if n.Op != ir.OpList {
			size++
		}
		return true
	})
	return size
}
