// Package dataflow solves gen/kill problems over a graph of blocks. A problem is a YAML
// file; the pass that loads it says what a block, a step and a fact are.
package dataflow

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// File is the format of a dataflow problem.
type File struct {
	Direction spec.Text                 `spec:"direction,required" doc:"Which way facts flow: forward or backward."`
	Meet      spec.Text                 `spec:"meet,required" doc:"What happens where paths join: union or intersection."`
	Gen       spec.OneOrMore[spec.Text] `spec:"gen,required" doc:"The properties of a step whose facts hold once the flow has passed it."`
	Kill      spec.OneOrMore[spec.Text] `spec:"kill,required" doc:"The properties of a step whose facts stop at it."`
}

// Problem is a loaded File. Across a step, facts become gen ∪ (facts − kill).
// No fact holds where the flow starts: at the entry, or going backward at the exits.
type Problem struct {
	Backward bool
	// Must says that a fact has to hold on every path, and not just on one.
	Must bool
	// Gen and Kill are indexes of properties.
	Gen, Kill []int
}

// Load reads a problem. The properties name the sets of facts that the caller's Graph can give for a step.
func Load(reference spec.Text, properties ...string) (*Problem, error) {
	file, err := spec.Load[File](reference)
	if err != nil {
		return nil, err
	}
	var errs diag.List
	choose := func(word spec.Text, choices ...string) int {
		i := slices.Index(choices, word.Value)
		if i < 0 {
			errs = append(errs, word.Errorf("expected %s, not %s", diag.Join(choices, "or"), word.Value))
		}
		return i
	}
	p := &Problem{
		Backward: choose(file.Direction, "forward", "backward") == 1,
		Must:     choose(file.Meet, "union", "intersection") == 1,
	}
	for _, word := range file.Gen {
		p.Gen = append(p.Gen, choose(word, properties...))
	}
	for _, word := range file.Kill {
		p.Kill = append(p.Kill, choose(word, properties...))
	}
	return p, errs.Err()
}
