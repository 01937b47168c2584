package rewrite

import "github.com/nano/nano/ir"

// Index lists rules of any kind, such as tiles or templates, by the form at the root of their patterns.
type Index[Rule any] struct{ byHead [][]Rule }

// Add puts a rule last among those of each form that its pattern can match.
func (x *Index[Rule]) Add(pattern *Pattern, rule Rule) {
	for _, op := range pattern.Heads() {
		for int(op) >= len(x.byHead) {
			x.byHead = append(x.byHead, nil)
		}
		x.byHead[op] = append(x.byHead[op], rule)
	}
}

// For lists, in order, the rules whose pattern has a form at its root.
func (x *Index[Rule]) For(op ir.Op) []Rule {
	if int(op) < len(x.byHead) {
		return x.byHead[op]
	}
	return nil
}
