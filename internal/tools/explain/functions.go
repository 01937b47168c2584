package explain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/ir"
)

// function is one function of the program, under whatever names the passes give it.
type function struct {
	Name string `json:"name"`
	// At is empty for a routine of the library.
	At origin `json:"at"`

	name  ir.Name
	span  ir.Span
	index int
	// drawn tells whether the page has room for its pictures.
	drawn bool
}

// mainName is what the program's own body is called, once it is a function.
func mainName() ir.Name { return ir.NameOf("main") }

// findFunctions gives each section its function. Once functions are flat they
// go by their names; before that, by their spelling and their place in the source.
func (r *run) findFunctions() {
	type place struct {
		spelling ir.Symbol
		start    int32
	}
	byName, byPlace := map[ir.Name]*function{}, map[place]*function{}
	identify := func(s *section) {
		at := place{s.name.Symbol, s.span.Start}
		s.function = byName[s.name]
		if s.nested && s.node != nil {
			s.function = byPlace[at]
		}
		if s.function == nil {
			s.function = &function{Name: s.name.String(), At: r.origins.of(s.span, 0), name: s.name, span: s.span}
			r.functions = append(r.functions, s.function)
			byName[s.name], byPlace[at] = s.function, cmp.Or(byPlace[at], s.function)
		}
	}
	for _, nested := range []bool{false, true} {
		for _, step := range r.steps {
			for _, s := range step.listing.sections {
				if s.nested == nested {
					identify(s)
				}
			}
		}
	}
	r.sortFunctions()
}

// sortFunctions puts them in the order of the source, and the library last.
func (r *run) sortFunctions() {
	position := func(f *function) int32 {
		if f.At[0] == f.At[1] {
			return r.origins.size
		}
		return f.At[0]
	}
	slices.SortStableFunc(r.functions, func(a, b *function) int { return cmp.Compare(position(a), position(b)) })
	for i, f := range r.functions {
		f.index = i
	}
}

// narrow drops every function but one.
func (r *run) narrow(name string) error {
	var names, matches []string
	var chosen *function
	for _, f := range r.functions {
		spelling := f.name.Symbol.String()
		names = append(names, spelling)
		if f.Name == name {
			chosen, matches = f, nil
			break
		} else if spelling == name {
			chosen, matches = f, append(matches, f.Name)
		}
	}
	switch {
	case chosen == nil && r.failure != nil:
		return nil // the run did not get as far as that function, and the page should say why
	case chosen == nil:
		return fmt.Errorf("the program has no function %s%s", name, diag.DidYouMean(name, slices.Values(names)))
	case len(matches) > 1:
		return fmt.Errorf("several functions are called %s; choose %s", name, diag.Join(matches, "or"))
	}
	for _, s := range r.steps {
		s.listing = s.listing.only(chosen)
	}
	r.functions, r.narrowed, chosen.index = []*function{chosen}, true, 0
	return nil
}
