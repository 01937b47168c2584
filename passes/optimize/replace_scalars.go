package optimize

import (
	"slices"
	"sync/atomic"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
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
	var madeUpZero atomic.Bool
	replaceAll := perFunction(allocators.areCalledBy, func(e *ssa.Editor) {
		for _, web := range findLocalWebs(e.Original, allocators) {
			replaceWeb(e, web)
			if web.mergesUnlikeObjects(e.Original) {
				madeUpZero.Store(true)
			}
		}
	})
	for range maxNesting {
		next, err := replaceAll(c, p)
		if err != nil {
			return nil, err
		}
		if slices.Equal(next.Funcs, p.Funcs) {
			break
		}
		p = next
	}
	if madeUpZero.Load() {
		return withNullableLengths(p), nil
	}
	return p, nil
}

// mergesUnlikeObjects is true if a phi has to make up a word that one of its objects lacks, as nil and most closures do.
func (w *web) mergesUnlikeObjects(f *ssa.Func) bool {
	type word struct {
		object ssa.ID
		field  objectField
	}
	isStored := map[word]bool{}
	for _, v := range w.accesses {
		object, _ := f.Offset(f.Values[v].Args[0])
		if f.Values[v].Op.IsStore() {
			isStored[word{object, fieldOf(f, v)}] = true
		}
	}
	allocations := 0
	for _, object := range w.objects {
		if f.Values[object].Op != ssa.Phi {
			allocations++
		}
	}
	hasPhi := allocations < len(w.objects)
	return hasPhi && (w.mayBeNil || len(isStored) < allocations*len(w.fields))
}

// withNullableLengths says that an array may now be nil, since a word that is made up is 0.
// The program never reads the length of such an array, but other passes must not read it ahead of time either.
func withNullableLengths(p *ssa.Program) *ssa.Program {
	region := regionOfLengths(p)
	if region < 0 {
		return p
	}
	changed := p.With(p.Funcs)
	changed.Regions = slices.Clone(p.Regions)
	changed.Regions[region] = ir.NameOf(nullableLength)
	return changed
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
