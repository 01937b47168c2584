package analysis

import (
	"context"
	"slices"

	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/ir"
)

// maxKeptRounds is how many rounds of one function can be shown.
const maxKeptRounds = 20

// state is what is known at one point. An analysis uses either the set or the map.
type state struct {
	set    dataflow.Set
	values dataflow.Map
}

// Solution is the facts of one function. Only one goroutine at a time may ask it for them.
type Solution struct {
	*Analysis
	Function *Function

	blocks dataflow.Facts[state]
	steps  []stepFacts
	edges  dataflow.Edges
	// rounds counts the last too, in which no block gave anything new. history has the facts after the first few.
	rounds  int
	history []dataflow.Facts[state]

	// reachable, by block, is found when it is first wanted.
	reachable []bool

	terms    *terms
	labels   map[ir.Name]int32
	searches map[search]dataflow.Set
	machine  formula.Machine
	builder  ir.Builder
}

// stepFacts is what the solver keeps for one step, as of its last visit.
type stepFacts struct {
	// found is what the key facts finds in it.
	found dataflow.Set
	// uses are the rules whose patterns fit it.
	uses              []*use
	arriving, leaving state
	// fired is the rule that gave leaving. It is nil before the first visit.
	fired *use
	// values has those of its expressions, and evaluated says that they are for the facts that now arrive.
	values    map[*ir.Node]valued
	evaluated bool
}

// Solve finds the facts of a function. An error points into the spec.
func (a *Analysis) Solve(ctx context.Context, f *Function) (*Solution, error) {
	s, boundary, err := a.prepare(f)
	if err != nil {
		return nil, err
	}
	// With a branch's no searched first, a loop's body comes before what follows the loop, as it does on paper.
	successors := func(to []int32, block int) []int32 {
		for _, next := range slices.Backward(f.Blocks[block].Successors) {
			to = append(to, next)
		}
		return to
	}
	s.edges.Link(len(f.Blocks), successors, a.File.IsBackward())
	s.blocks, err = dataflow.Iterate[state](&s.edges, framework{s, boundary, ctx.Err}, func(facts dataflow.Facts[state]) {
		s.rounds++
		if s.rounds <= maxKeptRounds {
			s.history = append(s.history, dataflow.Facts[state]{In: slices.Clone(facts.In), Out: slices.Clone(facts.Out)})
		}
	})
	return s, err
}

// prepare finds the facts that there are, those of the boundary, and the rules that fit each step.
func (a *Analysis) prepare(f *Function) (s *Solution, boundary state, err error) {
	s = &Solution{Analysis: a, Function: f, terms: newTerms(), labels: f.labels(), searches: map[search]dataflow.Set{}}
	s.terms.setOfNodes(f.Params) // facts are listed in the order of their numbers
	s.steps = make([]stepFacts, len(f.Steps))
	other := a.transfers[len(a.transfers)-1]
	start := &use{rule: other, step: atBoundary}
	if _, err := s.selected(start, a.boundary, true); err != nil {
		return nil, boundary, err
	}
	clear(s.searches)
	for i := range f.Steps {
		step := &s.steps[i]
		step.found, err = s.find(&use{rule: other, step: i})
		if err != nil {
			return nil, boundary, err
		}
		s.terms.facts = s.terms.facts.Union(step.found)
		step.uses = matching(a.transfers, f.Steps[i].Form, i)
	}
	boundary.set, err = s.selected(start, a.boundary, true)
	s.terms.facts = s.terms.facts.Union(boundary.set)
	if a.Lattice != nil {
		boundary = state{values: s.assign(dataflow.Map{}, boundary.set, a.Lattice.Bottom)}
	}
	return s, boundary, err
}

// find gives the facts that a step brings. By default they are its properties.
func (s *Solution) find(u *use) (found dataflow.Set, err error) {
	if s.File.Facts != nil {
		return s.selected(u, s.facts, false)
	}
	for _, name := range s.properties {
		found = found.Union(s.word(u, name).(dataflow.Set))
	}
	return found, nil
}

// matching gives the rules whose patterns fit a form, up to the first that has no guard.
func matching(rules []*rule, form *ir.Node, step int) (uses []*use) {
	for _, r := range rules {
		if r.pattern != nil && !slices.Contains(r.pattern.Heads(), form.Op) {
			continue
		}
		bindings := make(rewrite.Bindings, len(r.variables))
		if r.pattern != nil && !r.pattern.Match(form, bindings) {
			continue
		}
		uses = append(uses, &use{rule: r, bindings: bindings, step: step})
		if r.guard == nil {
			break
		}
	}
	return uses
}

// choose gives the first rule whose guard holds, or nil.
func (s *Solution) choose(uses []*use) (*use, error) {
	for _, u := range uses {
		if u.guard == nil {
			return u, nil
		}
		value, err := s.evalWithValues(u, u.guard)
		if err != nil {
			return nil, err
		}
		holds, ok := value.(bool)
		if !ok {
			return nil, u.guard.Text.Errorf("this must be true or false, but is %s", describe(value))
		}
		if holds {
			return u, nil
		}
	}
	return nil, nil
}

// transfer takes facts through one step. From one visit to the next those that arrive can only go down,
// so those that leave must too. That is what makes the iteration end.
func (s *Solution) transfer(i int, arriving state) (state, error) {
	step := &s.steps[i]
	before := *step
	step.arriving, step.evaluated = arriving, false
	u, err := s.choose(step.uses)
	if err == nil && !u.known {
		err = s.findGenAndKill(u)
	}
	if err != nil {
		return arriving, err
	}
	step.fired = u
	if s.Lattice == nil {
		step.leaving.set = arriving.set.Difference(u.kill).Union(u.gen)
	} else {
		step.leaving.values, err = s.transferValues(u, arriving.values)
	}
	if err == nil && before.fired != nil && !s.equal(s.meet(step.leaving, before.leaving), step.leaving) {
		err = s.notMonotone(i, &before)
	}
	return step.leaving, err
}

func (s *Solution) findGenAndKill(u *use) error {
	parts, err := s.selected(u, u.rule.kill, true)
	if err != nil {
		return err
	}
	u.kill = s.terms.factsWithAny(parts)
	for _, sel := range u.rule.gen {
		more, err := s.selected(u, []*selector{sel}, false)
		if err != nil {
			return err
		}
		if err := s.checkAreFacts(more, sel.text, u.step); err != nil {
			return err
		}
		u.gen = u.gen.Union(more)
	}
	u.known = true
	return nil
}

// checkAreFacts refuses what the key facts did not foresee. No kill would find it, and an intersection would lose it.
func (s *Solution) checkAreFacts(set dataflow.Set, written spec.Text, step int) error {
	strangers := set.Difference(s.terms.facts).Sorted()
	if len(strangers) == 0 {
		return nil
	}
	return written.Errorf("this gives %s, which is not among the facts", s.terms.inFull(strangers[0])).
		Hint(s.where(step)).Hint("the key facts says what they are; common(..., all) leaves the others out")
}

func (s *Solution) meet(a, b state) state {
	switch {
	case s.Lattice != nil:
		return state{values: a.values.Meet(b.values, s.Lattice)}
	case s.File.IsMust():
		return state{set: a.set.Intersection(b.set)}
	}
	return state{set: a.set.Union(b.set)}
}

func (s *Solution) equal(a, b state) bool { return a.set.Equal(b.set) && a.values.Equal(b.values) }

func (s *Solution) top() state {
	if s.File.IsMust() {
		return state{set: s.terms.facts}
	}
	return state{}
}

// framework shows a function to the solver.
type framework struct {
	*Solution
	start       state
	interrupted func() error
}

func (f framework) Top() state            { return f.top() }
func (f framework) Boundary() state       { return f.start }
func (f framework) Meet(a, b state) state { return f.meet(a, b) }
func (f framework) Equal(a, b state) bool { return f.equal(a, b) }

func (f framework) Transfer(b int32, facts state) (state, error) {
	block := f.Function.Blocks[b]
	err := f.interrupted()
	for i := block.First; i < block.End && err == nil; i++ {
		step := i
		if f.File.IsBackward() {
			step = block.End - 1 - (i - block.First)
		}
		facts, err = f.transfer(step, facts)
	}
	return facts, err
}
