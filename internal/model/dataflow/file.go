// Package dataflow holds the format of a dataflow analysis, its sets and lattices, and the one solver.
// Package analysis runs the patterns and formulas of such a file.
package dataflow

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// Sets are patterns and formulas that each give some facts. They stand for the union of those.
type Sets = spec.OneOrMore[spec.Text]

// File is the format of a dataflow analysis.
type File struct {
	Facts     Sets           `spec:"facts" doc:"What each step adds to the facts that there are, or to the names that a lattice gives values. The default is its temporaries."`
	Direction spec.Text      `spec:"direction,required" doc:"Which way facts flow: forward or backward."`
	Meet      spec.Text      `spec:"meet,required" doc:"What happens where paths join: union, intersection or lattice."`
	Lattice   spec.Map[Sets] `spec:"lattice" doc:"Each value, with those just below it. The value integer stands for each of the integers."`
	Boundary  Sets           `spec:"boundary" doc:"The facts that hold where the flow starts. With a lattice, the names that start at the bottom."`
	Gen       Sets           `spec:"gen" doc:"The facts that hold once the flow has passed a step, unless its rule has a gen."`
	Kill      Sets           `spec:"kill" doc:"A step stops each fact that has one of these in it, unless its rule has a kill."`
	Transfer  []TransferSpec `spec:"transfer" doc:"Rules for steps. Where several fit, the first wins."`
	Values    []ValueSpec    `spec:"values" doc:"Rules that give an expression its value in the lattice. Where none fits, it has the bottom."`
}

// TransferSpec is what some steps do to the facts.
type TransferSpec struct {
	Name  spec.Text                 `spec:"name,required" doc:"What errors call the rule."`
	Match spec.OneOrMore[spec.Text] `spec:"match,required" doc:"The pattern of a step, or several."`
	When  spec.Text                 `spec:"when" doc:"A condition on the pattern's variables, and on the facts that arrive."`
	Gen   Sets                      `spec:"gen" doc:"The facts that hold once the flow has passed the step."`
	Kill  Sets                      `spec:"kill" doc:"The step stops each fact that has one of these in it. With a lattice, these names go to the bottom."`
	Set   spec.Map[spec.Text]       `spec:"set" doc:"With a lattice, names and the formulas of their new values."`
}

// ValueSpec gives some expressions their values.
type ValueSpec struct {
	Name  spec.Text                 `spec:"name,required" doc:"What errors call the rule."`
	Match spec.OneOrMore[spec.Text] `spec:"match,required" doc:"The pattern of an expression, or several."`
	When  spec.Text                 `spec:"when" doc:"A condition on the pattern's variables, and on their values."`
	Is    spec.Text                 `spec:"is,required" doc:"The formula of the value."`
}

// IsBackward tells whether facts flow against control.
func (f *File) IsBackward() bool { return f.Direction.Value == "backward" }

// IsMust tells whether a fact of a set has to hold on every path.
func (f *File) IsMust() bool { return f.Meet.Value == "intersection" }

// HasLattice tells a map from names to values from a set.
func (f *File) HasLattice() bool { return f.Meet.Value == "lattice" }

// Check finds the words that mean nothing, and the keys that do not go together.
func (f *File) Check() error {
	var errs diag.List
	expect := func(word spec.Text, choices ...string) {
		if !slices.Contains(choices, word.Value) {
			errs = append(errs, word.Errorf("expected %s, not %s", diag.Join(choices, "or"), word.Value))
		}
	}
	expect(f.Direction, "forward", "backward")
	expect(f.Meet, "union", "intersection", "lattice")
	if errs != nil {
		return errs.Err()
	}
	if f.HasLattice() {
		return f.checkMap()
	}
	return f.checkSet()
}

func (f *File) checkMap() error {
	if len(f.Lattice) == 0 {
		return f.Meet.Errorf("this meet needs the key lattice, which lists the values")
	}
	gens := slices.Clone(f.Gen)
	for _, rule := range f.Transfer {
		gens = append(gens, rule.Gen...)
	}
	if len(gens) > 0 {
		return gens[0].Errorf("gen adds facts to a set; with a lattice, a rule gives a name its value under the key set")
	}
	return nil
}

func (f *File) checkSet() error {
	if len(f.Lattice) > 0 || len(f.Values) > 0 {
		return f.Meet.Errorf("%s is the meet of sets; the keys lattice and values need meet: lattice", f.Meet.Value)
	}
	for _, rule := range f.Transfer {
		if len(rule.Set) > 0 {
			return rule.Set[0].Key.Errorf("only an analysis with meet: lattice gives names values; a set gains facts under the key gen")
		}
	}
	if f.Gen == nil && f.Kill == nil && f.Transfer == nil {
		return f.Meet.Errorf("this analysis has no transfer; it needs the key gen, kill or transfer")
	}
	return nil
}
