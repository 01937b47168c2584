package golden

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/ssa"
	"github.com/nano/nano/ir/dialects/tree"
)

// This is the meet over all paths, by its definition. Each path is followed by itself, and nothing is
// met until the end. It shares no code with the solver, and reads no spec.

// walkedStep is a statement or an exit of a function, which is a slice of them.
type walkedStep struct {
	form   *ir.Node
	label  string
	number int
	next   []int
	// phis are those of the block that it jumps to.
	phis []*ir.Node
}

// pathFacts is what one path has established: a set, or for constant propagation a map.
type pathFacts map[string]string

// textbookAnalysis says what a step does to the facts of one path.
type textbookAnalysis struct {
	backward, must bool
	// ofParam is the fact about a parameter on entry, with its value.
	ofParam func(name string) (string, string)
	across  func(s *walkedStep, facts pathFacts)
}

var textbookAnalyses = map[string]textbookAnalysis{
	"live-variables": {backward: true, across: func(s *walkedStep, facts pathFacts) {
		delete(facts, s.assigned())
		for _, e := range s.evaluated() {
			e.Walk(func(n *ir.Node) bool {
				if n.Op == tree.OpTemp {
					facts[shortText(n)] = ""
				}
				return true
			})
		}
	}},
	"reaching-definitions": {
		ofParam: func(name string) (string, string) { return name + "@0", "" },
		across: func(s *walkedStep, facts pathFacts) {
			if x := s.assigned(); x != "" {
				maps.DeleteFunc(facts, func(fact, _ string) bool { return strings.HasPrefix(fact, x+"@") })
				facts[x+"@"+strconv.Itoa(s.number)] = ""
			}
		},
	},
	"available-expressions": {must: true, across: func(s *walkedStep, facts pathFacts) {
		s.addComputed(facts)
		s.dropChanged(facts)
	}},
	"very-busy-expressions": {must: true, backward: true, across: func(s *walkedStep, facts pathFacts) {
		s.dropChanged(facts)
		if s.form.Op == tree.OpCheck {
			clear(facts)
		}
		s.addComputed(facts)
	}},
	"dominators": {must: true, across: func(s *walkedStep, facts pathFacts) { facts[s.label] = "" }},
	"definite-assignment": {
		must:    true,
		ofParam: func(name string) (string, string) { return name, "" },
		across: func(s *walkedStep, facts pathFacts) {
			if x := s.assigned(); x != "" {
				facts[x] = ""
			}
		},
	},
	"constant-propagation": {
		ofParam: func(name string) (string, string) { return name, "varying" },
		across:  (*walkedStep).execute,
	},
}

func (s *walkedStep) assigned() string {
	if slices.Contains([]string{"move", "move-call", "phi"}, s.form.Op.String()) {
		return s.form.Kids[0].String()
	}
	return ""
}

// evaluated gives the trees that the step evaluates. Those of a phi are evaluated by the jump before it.
func (s *walkedStep) evaluated() []*ir.Node {
	if s.form.Op == ssa.OpPhi {
		return nil
	}
	trees := []*ir.Node{s.form}
	for _, phi := range s.phis {
		trees = append(trees, s.sourceIn(phi))
	}
	return trees
}

func (s *walkedStep) sourceIn(phi *ir.Node) *ir.Node {
	sources := ssa.AsPhi(phi).Sources()
	return sources[slices.IndexFunc(sources, func(from *ir.Node) bool { return from.Kids[0].String() == s.label })].Kids[1]
}

func (s *walkedStep) addComputed(facts pathFacts) {
	s.form.Walk(func(n *ir.Node) bool {
		if tree.IsArithmetic(n.Op) || tree.IsLoading(n.Op) {
			facts[shortText(n)] = ""
		}
		return true
	})
}

func (s *walkedStep) dropChanged(facts pathFacts) {
	maps.DeleteFunc(facts, func(fact, _ string) bool {
		words := strings.FieldsFunc(fact, func(r rune) bool { return strings.ContainsRune("() ", r) })
		switch {
		case slices.Contains(words, s.assigned()):
			return true
		case tree.IsStoring(s.form.Op):
			return slices.Contains(words, s.form.Kids[0].String())
		}
		return strings.HasSuffix(s.form.Op.String(), "-call") && strings.Contains(fact, "(load")
	})
}

// execute runs a step on integers. A name that the path has not set is missing.
func (s *walkedStep) execute(values pathFacts) {
	x := s.assigned()
	switch s.form.Op.String() {
	case "move":
		values[x] = valueOnPath(s.form.Kids[1], values)
	case "move-call":
		values[x] = "varying"
	case "phi":
		values[x] = values["for "+x]
		delete(values, "for "+x)
	}
	for _, phi := range s.phis {
		values["for "+phi.Kids[0].String()] = valueOnPath(s.sourceIn(phi), values)
	}
	maps.DeleteFunc(values, func(_, value string) bool { return value == "" })
}

func valueOnPath(e *ir.Node, values pathFacts) string {
	switch {
	case e.Op == tree.OpConst:
		return shortText(e)
	case e.Op == tree.OpTemp:
		return values[shortText(e)]
	case !tree.IsArithmetic(e.Op) && !tree.IsComparison(e.Op):
		return "varying"
	}
	left, right := valueOnPath(e.Kids[0], values), valueOnPath(e.Kids[1], values)
	if left == "varying" || right == "varying" {
		return "varying"
	}
	if left == "" || right == "" {
		return ""
	}
	a, _ := strconv.Atoi(left)
	b, _ := strconv.Atoi(right)
	result, ok := operator.Builtin().Get(e.Op).OnWords(int32(a), int32(b))
	if !ok {
		return "varying"
	}
	return strconv.Itoa(int(result))
}

func shortText(n *ir.Node) string {
	switch {
	case n.Op.IsAtom():
		return n.String()
	case n.Op == tree.OpTemp || n.Op == tree.OpConst:
		return n.Kids[0].String()
	}
	text := "(" + n.Op.String()
	for _, kid := range n.Kids {
		text += " " + shortText(kid)
	}
	return text + ")"
}

// maxPathsAtStep ends the walk of a loop that counts. Only constant propagation may reach it.
const maxPathsAtStep = 300

// walkPaths gives, for each step, the different facts that paths have before it and after it in the code.
// A path that comes to a step with facts that another has brought there would only repeat that one.
func (a textbookAnalysis) walkPaths(steps []walkedStep, params []string) (before, after [][]pathFacts, isComplete bool) {
	arriving, leaving := make([][]pathFacts, len(steps)), make([][]pathFacts, len(steps))
	seen := map[string]bool{}
	isComplete = true
	var walk func(i int, facts pathFacts)
	walk = func(i int, facts pathFacts) {
		key := fmt.Sprint(i, facts)
		if seen[key] {
			return
		}
		if a.ofParam != nil && len(arriving[i]) == maxPathsAtStep {
			isComplete = false
			return
		}
		seen[key] = true
		arriving[i] = append(arriving[i], facts)
		facts = maps.Clone(facts)
		a.across(&steps[i], facts)
		leaving[i] = append(leaving[i], facts)
		for j := range steps {
			if a.backward && slices.Contains(steps[j].next, i) || !a.backward && slices.Contains(steps[i].next, j) {
				walk(j, facts)
			}
		}
	}
	if !a.backward {
		start := pathFacts{}
		for _, param := range params {
			if a.ofParam != nil {
				fact, value := a.ofParam(param)
				start[fact] = value
			}
		}
		walk(0, start)
		return arriving, leaving, isComplete
	}
	// A path may never reach an exit. So one starts at every step, with facts that rule nothing out.
	open := pathFacts{}
	for i := range steps {
		if a.must {
			steps[i].addComputed(open)
		}
	}
	for i := range steps {
		if len(steps[i].next) == 0 {
			walk(i, pathFacts{})
		} else {
			walk(i, open)
		}
	}
	return leaving, arriving, isComplete
}

// meet gives the facts of some paths together, as a dump spells them.
func (a textbookAnalysis) meet(paths []pathFacts) (texts []string) {
	met, counts := pathFacts{}, map[string]int{}
	for _, facts := range paths {
		for fact, value := range facts {
			if counts[fact] > 0 && met[fact] != value {
				value = "varying"
			}
			met[fact] = value
			counts[fact]++
		}
	}
	for fact, value := range met {
		if !strings.HasPrefix(fact, "for ") && (!a.must || counts[fact] == len(paths)) {
			texts = append(texts, strings.TrimSuffix(fact+"="+value, "="))
		}
	}
	return slices.Sorted(slices.Values(texts))
}
