package dataflow

import (
	"slices"

	"github.com/nano/nano/internal/base/spec"
)

// Problem is an analysis whose patterns have been matched ahead of time, so that solving it needs no trees.
// No fact holds where the flow starts.
type Problem struct {
	Backward bool
	// Must says that a fact has to hold on every path, and not just on one.
	Must bool
	// Transfers has one for each class of step.
	Transfers []Transfer
}

// Transfer is what a step does to the facts: they become gen ∪ (facts − kill). Gen and Kill are indexes of properties.
type Transfer struct{ Gen, Kill []int }

// Host is what one of the compiler's own passes can tell of a step without making a tree of it.
type Host struct {
	// Properties name the sets of facts that a step has.
	Properties []string
	// Shapes cover all steps. A step has the first that it fits.
	Shapes []Shape
}

// Shape stands for some steps that the host does not look further into.
type Shape struct {
	// Form is a pattern. A field that is a property of the step has its name, as in (move writes _).
	Form string
	// Class is what Graph.Class gives for these steps.
	Class int
	// Has lists the properties that need not be empty.
	Has []int
}

// Problem compiles the file for a host. It gives nil if the file has a mistake, or asks more of a step than the host can tell.
func (f *File) Problem(h *Host) *Problem {
	effects := f.effects(h)
	if effects == nil {
		return nil
	}
	p := &Problem{Backward: f.IsBackward(), Must: f.IsMust()}
	for i, shape := range h.Shapes {
		for len(p.Transfers) <= shape.Class {
			p.Transfers = append(p.Transfers, Transfer{})
		}
		t := &p.Transfers[shape.Class]
		t.Gen = withIndexes(t.Gen, effects[i].gen)
		t.Kill = withIndexes(t.Kill, effects[i].kill)
	}
	// The steps of one class cannot be told apart, so they must all be treated alike.
	for i, shape := range h.Shapes {
		t := p.Transfers[shape.Class]
		for _, property := range shape.Has {
			genAgrees := slices.Contains(t.Gen, property) == effects[i].gen.has(property)
			killAgrees := slices.Contains(t.Kill, property) == effects[i].kill.has(property)
			if !genAgrees || !killAgrees {
				return nil
			}
		}
	}
	return p
}

// effect is what a file says of the steps of one shape.
type effect struct {
	gen, kill mentions
	// rule is the name of the one that fits, if any does.
	rule spec.Text
}

// mentions are the properties under a key, each with the word that stands for it there.
type mentions []mention

type mention struct {
	property int
	word     spec.Text
}

func (m mentions) has(property int) bool {
	return slices.ContainsFunc(m, func(one mention) bool { return one.property == property })
}

func withIndexes(indexes []int, more mentions) []int {
	for _, m := range more {
		if !slices.Contains(indexes, m.property) {
			indexes = append(indexes, m.property)
		}
	}
	return indexes
}
