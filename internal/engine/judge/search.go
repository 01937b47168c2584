package judge

import (
	"slices"

	"github.com/nano/nano/internal/base/sexpr"
)

// A list pattern with dots in two places, such as [_... (field x type) _...], is a search: it may fit in several ways.
// Matching keeps the first way that fits the list, and never goes back. So what is sought must be known before
// the search starts. This file sees to that where it can, and refuses the rule where it cannot.

func isSearch(t *sexpr.Term) bool {
	dotted := 0
	for _, item := range t.Items {
		if item.Splice {
			dotted++
		}
	}
	return t.Kind == sexpr.List && dotted > 1
}

// seeks tells whether a pattern has a search for an item that holds a certain variable.
func seeks(pattern *sexpr.Term, name string, inSearch bool) bool {
	if pattern.Kind == sexpr.Word {
		return inSearch && pattern.Text == name
	}
	inSearch = inSearch || isSearch(pattern)
	return slices.ContainsFunc(pattern.Items, func(item *sexpr.Term) bool { return !item.Splice && seeks(item, name, inSearch) })
}

// inputOrder lists the places of a conclusion's inputs. A variable that another input seeks comes first.
func inputOrder(j *judgment, conclusion line) []int {
	var sought, others []int
	for i, p := range j.parts {
		if !p.isPlaceholder() || p.isOutput {
			continue
		}
		input := conclusion[i]
		seeksIt := func(earlier int) bool { return seeks(conclusion[earlier], input.Text, false) }
		if input.Kind == sexpr.Word && input.Text != "_" && slices.ContainsFunc(others, seeksIt) {
			sought = append(sought, i)
		} else {
			others = append(others, i)
		}
	}
	return append(sought, others...)
}

// refuseLateTest refuses a pattern that tests what a search of the same match has bound.
func (c *compiler) refuseLateTest(t *sexpr.Term) error {
	if slices.Contains(c.searched, c.find(t.Text)) {
		return c.errorf(t, "%s is tested here after the search of a list has settled on one; bind it first, and search in a premise: let [...] be LIST", t.Text)
	}
	return nil
}
