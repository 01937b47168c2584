package dataflow

import (
	"slices"

	"github.com/nano/nano/internal/base/spec"
)

// Problem is an analysis whose transfer is the same for every form, and names only properties that Go computes.
// Across a step, facts become gen ∪ (facts − kill). No fact holds where the flow starts.
type Problem struct {
	Backward bool
	// Must says that a fact has to hold on every path, and not just on one.
	Must bool
	// Gen and Kill are indexes of properties.
	Gen, Kill []int
}

// Problem gives the file as a Problem over some properties, or nil if it needs patterns or formulas, or has a mistake.
func (f *File) Problem(properties []string) *Problem {
	hasMore := f.Facts != nil || f.Boundary != nil || f.Transfer != nil || f.Lattice != nil || f.Values != nil
	if hasMore || f.Check() != nil {
		return nil
	}
	indexes := func(words []spec.Text) (found []int) {
		for _, word := range words {
			found = append(found, slices.Index(properties, word.Value))
		}
		return found
	}
	p := &Problem{Backward: f.IsBackward(), Must: f.IsMust(), Gen: indexes(f.Gen), Kill: indexes(f.Kill)}
	if slices.Contains(p.Gen, -1) || slices.Contains(p.Kill, -1) {
		return nil
	}
	return p
}
