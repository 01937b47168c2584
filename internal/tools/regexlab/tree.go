package regexlab

import (
	"cmp"
	"fmt"

	"github.com/nano/nano/internal/base/markup"
	"github.com/nano/nano/internal/syntax/regex"
)

// maxTreeDepth keeps a tree's indentation, and the nesting of its JSON, within reason.
const maxTreeDepth = 1000

// A Tree is the syntax of a regex.
type Tree struct {
	// Label is an operator, or at a leaf a character, a class or ε.
	Label    string  `json:"label"`
	Operands []*Tree `json:"operands,omitempty"`
}

// Parse answers with the syntax tree of a regex.
func (lab *Lab) Parse(l *Language) (*Report, error) {
	if err := l.needRegex("parse"); err != nil {
		return nil, err
	}
	r, err := lab.regexReport(l.regex)
	if err == nil {
		r.Tree, err = lab.treeOf(l.regex, 0)
	}
	return r, err
}

func (lab *Lab) treeOf(node *regex.Node, depth int) (*Tree, error) {
	if depth > maxTreeDepth {
		return nil, fmt.Errorf("the tree is deeper than the %d levels that can be shown", maxTreeDepth)
	}
	t := &Tree{Label: lab.Notation.Operator(node)}
	var failure error
	for _, sub := range node.Subs {
		operand, err := lab.treeOf(sub, depth+1)
		t.Operands, failure = append(t.Operands, operand), cmp.Or(failure, err)
	}
	return t, failure
}

func (t *Tree) outline() string {
	return markup.Outline(t, func(t *Tree) (string, []*Tree) { return t.Label, t.Operands })
}
