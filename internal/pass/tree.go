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

// TreeView lets rules and users' passes work on a dialect that is only dumped as a tree, as ssa is.
type TreeView struct {
	// Dialect gives the tree-shaped dialect of the dumps.
	Dialect func(*Settings) *Dialect
	To      func(Value) *ir.Node
	// From takes any tree. One that breaks the dialect's rules gives a value that fails to verify.
	From func(*Context, *ir.Node) Value
}

// TreeForm gives the tree-shaped dialect in which the values can be seen, which may be d itself, or else nil.
func (d *Dialect) TreeForm(s *Settings) *Dialect {
	switch {
	case d.def.AsTree != nil:
		return d.def.AsTree.Dialect(s)
	case d.Forms() != nil:
		return d
	}
	return nil
}

// ToTree gives the tree of a value, in a dialect that has a TreeForm.
func (d *Dialect) ToTree(v Value) *ir.Node {
	if d.def.AsTree != nil {
		return d.def.AsTree.To(v)
	}
	return v.(*Tree).Root
}

// FromTree is the reverse of ToTree. The caller must see that the value is verified.
func (d *Dialect) FromTree(c *Context, root *ir.Node) Value {
	if d.def.AsTree != nil {
		return d.def.AsTree.From(c, root)
	}
	return &Tree{Root: root}
}
