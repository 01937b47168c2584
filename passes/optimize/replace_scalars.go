package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// maxNesting is how many objects, each held only by the one before, can go.
const maxNesting = 4

// replaceScalars, from ssa to ssa, is scalar replacement of aggregates (SRA): an object that
// does not escape its function is never allocated, and each of its fields becomes a variable.
//
//	(move-call p.1 rt.new_object [...]) (store pair/x (temp p.1) (temp a.2)) ... (move t.3 (load pair/x (temp p.1)))
//	(move t.3 (temp a.2))
//
// escapes.go finds such objects. It is inlining that brings an object's maker and its users into one function.
func replaceScalars(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	allocators := findAllocators(p)
	for range maxNesting {
		before := p
		var err error
		p, err = perFunction(allocators.areCalledBy, func(e *ssa.Editor) {
			for _, web := range findLocalWebs(e.Original, allocators) {
				replaceWeb(e, web)
			}
		})(c, p)
		if err != nil || slices.Equal(p.Funcs, before.Funcs) {
			return p, err
		}
	}
	return p, nil
}

// replaceWeb gives each object of a web a variable for each field that any of them has.
func replaceWeb(e *ssa.Editor, w *web) {
	f := e.Original
	variables := map[ssa.ID][]ssa.ID{}
	for _, object := range w.objects {
		for range w.fields {
			variables[object] = append(variables[object], e.NewVariable(0))
		}
	}
	for _, object := range w.objects {
		if f.Values[object].Op == ssa.Phi {
			splitPhi(e, w, object, variables)
		}
	}
	for _, v := range w.accesses {
		object, _ := f.Offset(f.Values[v].Args[0])
		variable := variables[object][slices.Index(w.fields, fieldOf(f, v))]
		if f.Values[v].Op.IsLoad() {
			e.Read(v, variable)
		} else {
			e.Assign(v, variable, f.Values[v].Args[1])
			e.Remove(v)
		}
	}
	for _, object := range w.objects {
		if f.Values[object].Op == ssa.Phi {
			continue
		}
		for i, field := range w.fields { // new memory is zero
			e.Assign(object, variables[object][i], e.Number(field.kind, 0))
		}
		// All that still uses the address is a comparison with nil, and any other number will do for that.
		e.Replace(object, e.Int(1))
	}
}

// splitPhi makes a phi for each field of a phi of objects.
func splitPhi(e *ssa.Editor, w *web, phi ssa.ID, variables map[ssa.ID][]ssa.ID) {
	f := e.Original
	block := f.Values[phi].Block
	for i, field := range w.fields {
		merged := e.AddPhi(block, 0, func(_ ssa.ID, pred ssa.BlockID) ssa.ID {
			source := f.Incoming(phi, pred)
			if isNil(f, source) {
				return e.Number(field.kind, 0)
			}
			return variables[source][i]
		})
		e.Assign(firstNonPhi(f, block), variables[phi][i], merged)
	}
}
