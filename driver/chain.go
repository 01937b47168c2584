package driver

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/pass"
)

// chain finds the stage that gives each input. The program is one value that
// each pass hands to the next. Values that do not depend on it, such as the
// scanner's automaton, stay at hand: the latest of each dialect.
func (p *pipeline) chain() error {
	fixed := map[*pass.Dialect]*stage{}
	var previous *stage
	program := pass.SourceDialect
	for _, s := range p.stages {
		s.Fixed = true
		for _, in := range s.In {
			s.sources = append(s.sources, fixed[in])
			if fixed[in] != nil {
				continue
			}
			if !isSubsetOf(program, in.Name()) {
				return p.gap(s, in, previous)
			}
			s.Fixed = false
			s.given = program
		}
		if s.Fixed {
			fixed[s.Out] = s
		} else {
			program, previous = s.Out, s
		}
	}
	return nil
}

// gap explains why a stage cannot have one of its inputs, and which passes would give it.
func (p *pipeline) gap(s *stage, wanted *pass.Dialect, previous *stage) error {
	giver, given := "the program is still", pass.SourceDialect.Name()
	if previous != nil {
		giver, given = "pass "+previous.Name+" before it gives", previous.Out.Name()
	}
	missing := shortestPath(p.catalogue.Passes, given, wanted.Name())
	// A pass with two inputs takes the program too, so it cannot extend a sequence of fixed stages.
	unary := slices.DeleteFunc(slices.Clone(p.catalogue.Passes), func(candidate pass.Pass) bool { return len(candidate.In) != 1 })
	for _, earlier := range slices.Backward(p.stages[:slices.Index(p.stages, s)]) {
		path := shortestPath(unary, earlier.Out.Name(), wanted.Name())
		if !earlier.Fixed || path == nil {
			continue
		}
		if missing == nil || len(path) < len(missing) {
			giver, given = "pass "+earlier.Name+" before it gives", earlier.Out.Name()
			missing = path
		}
	}
	err := cmp.Or(s.entry.editBefore, s.entry.Name).Errorf("the pipeline does not chain: pass %s takes %s, but %s %s", s.Name, wanted.Name(), giver, given)
	for _, name := range missing {
		condition, isSkipped := p.Skipped[name]
		if isSkipped {
			return err.Hint(fmt.Sprintf("%s would bridge them, but runs only when %s; %s may need the same key when", name, condition, s.Name))
		}
	}
	if missing != nil {
		return err.Hint("these passes would bridge them: " + strings.Join(missing, ", "))
	}
	for _, other := range p.stages {
		if other != s && other.Out == wanted {
			return err.Hint(fmt.Sprintf("no passes lead from %s to %s; %s fits after %s", given, wanted.Name(), s.Name, other.Name))
		}
	}
	return err.Hint(fmt.Sprintf("no registered passes lead from %s to %s", given, wanted.Name()))
}

// shortestPath is the shortest sequence of passes from one dialect to another, or nil.
func shortestPath(passes []pass.Pass, from, to string) []string {
	paths := map[string][]string{from: nil}
	for queue := []string{from}; len(queue) > 0; queue = queue[1:] {
		dialect := queue[0]
		for _, next := range passes {
			_, seen := paths[next.Out]
			if !seen && slices.Contains(next.In, dialect) {
				paths[next.Out] = append(slices.Clip(paths[dialect]), next.Name)
				queue = append(queue, next.Out)
			}
		}
	}
	return paths[to]
}
