package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// forwardLoads, from ssa to ssa, drops a load whose word every path has just loaded or stored.
//
//	if c then p.x := 1 else p.x := 2; use(p.x)
//	if c then (p.x := 1; t := 1) else (p.x := 2; t := 2); use(t)
//
// This is redundant load elimination, by available expressions. number-values misses such a load,
// because no one access dominates it.
func forwardLoads(p *places) {
	p.choose(func(access *ssa.Value, previous ssa.ID) bool { return access.Op.IsLoad() && previous != ssa.None })
	type placeAccess struct {
		id        ssa.ID
		place     int
		redundant bool
	}
	var accesses []placeAccess
	var variables [maxPlaces]ssa.ID // for each place that has a redundant load
	p.solve(func(access ssa.ID, place int, available bool) {
		redundant := available && p.Values[access].Op.IsLoad()
		accesses = append(accesses, placeAccess{access, place, redundant})
		if redundant && variables[place] == ssa.None {
			variables[place] = p.NewVariable(0)
		}
	})
	for _, access := range accesses {
		variable := variables[access.place]
		if access.redundant {
			p.Read(access.id, variable)
		} else if variable != ssa.None {
			p.Assign(access.id+1, variable, accessedValue(p.Editor, access.id))
		}
	}
}
