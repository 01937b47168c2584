package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// forwardLoads, from ssa to ssa, drops a load whose word every path has just loaded or stored,
// though not in the same step, as number-values would need.
//
//	if c then p.x := 1 else p.x := 2; use(p.x)
//	if c then (p.x := 1; t := 1) else (p.x := 2; t := 2); use(t)
func forwardLoads(p *places) {
	p.choose(func(access *ssa.Value, previous ssa.ID) bool { return access.Op == ssa.Load && previous != ssa.None })
	type sighting struct {
		access    ssa.ID
		place     int
		available bool
	}
	var sightings []sighting
	var variables [maxPlaces]ssa.ID
	p.each(func(access ssa.ID, place int, available bool) {
		available = available && p.Values[access].Op == ssa.Load
		if sightings = append(sightings, sighting{access, place, available}); available && variables[place] == ssa.None {
			variables[place] = p.NewVariable(0)
		}
	})
	for _, s := range sightings {
		if variable := variables[s.place]; s.available {
			p.Read(s.access, variable)
		} else if variable != ssa.None {
			p.Assign(s.access+1, variable, content(p.Editor, s.access))
		}
	}
}
