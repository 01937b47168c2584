package markup

import "strings"

// Outline draws a tree as plain text, with a line for each node. The last line has no line end.
func Outline[Node any](root Node, parts func(Node) (label string, children []Node)) string {
	var out strings.Builder
	var draw func(n Node, indent string)
	draw = func(n Node, indent string) {
		label, children := parts(n)
		out.WriteString(label)
		for i, child := range children {
			branch, below := "├─ ", "│  "
			if i == len(children)-1 {
				branch, below = "└─ ", "   "
			}
			out.WriteString("\n" + indent + branch)
			draw(child, indent+below)
		}
	}
	draw(root, "")
	return out.String()
}
