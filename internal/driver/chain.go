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
func (p *Pipeline) chain(r *Registry) error {
	fixed := map[*pass.Dialect]*Stage{}
	var previous *Stage
	program := sourceDialect
	for _, s := range p.Stages {
		s.Fixed = true
		for _, in := range s.In {
			s.sources = append(s.sources, fixed[in])
			if fixed[in] != nil {
				continue
			}
			if !within(program, in.Name(), true) {
				return p.gap(r, s, in, previous)
			}
			s.Fixed = false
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
func (p *Pipeline) gap(r *Registry, s *Stage, wanted *pass.Dialect, previous *Stage) error {
	giver, given := "the program is still", sourceDialect.Name()
	if previous != nil {
		giver, given = "pass "+previous.Name+" before it gives", previous.Out.Name()
	}
	missing := bridge(r.Passes, given, wanted.Name())
	// A pass with two inputs takes the program too, so it cannot extend a row of fixed stages.
	unary := slices.DeleteFunc(slices.Clone(r.Passes), func(pass Pass) bool { return len(pass.In) != 1 })
	for _, earlier := range slices.Backward(p.Stages[:slices.Index(p.Stages, s)]) {
		if path := bridge(unary, earlier.Out.Name(), wanted.Name()); earlier.Fixed && path != nil && (missing == nil || len(path) < len(missing)) {
			giver, given, missing = "pass "+earlier.Name+" before it gives", earlier.Out.Name(), path
		}
	}
	err := cmp.Or(s.entry.disturbed, s.entry.Name).Errorf("the pipeline does not chain: pass %s takes %s, but %s %s", s.Name, wanted.Name(), giver, given)
	if missing != nil {
		return err.Hint("these passes would bridge them: " + strings.Join(missing, ", "))
	}
	for _, other := range p.Stages {
		if other != s && other.Out == wanted {
			return err.Hint(fmt.Sprintf("no passes lead from %s to %s; %s fits after %s", given, wanted.Name(), s.Name, other.Name))
		}
	}
	return err.Hint(fmt.Sprintf("no registered passes lead from %s to %s", given, wanted.Name()))
}

// bridge is the shortest row of passes from one dialect to another, or nil.
func bridge(passes []Pass, from, to string) []string {
	paths := map[string][]string{from: nil}
	for queue := []string{from}; len(queue) > 0; queue = queue[1:] {
		for _, pass := range passes {
			if _, seen := paths[pass.Out]; !seen && slices.Contains(pass.In, queue[0]) {
				paths[pass.Out] = append(slices.Clip(paths[queue[0]]), pass.Name)
				queue = append(queue, pass.Out)
			}
		}
	}
	return paths[to]
}
