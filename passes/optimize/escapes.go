package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/ir"
)

// Escape analysis. An object stays within its function if its address is only read through, written through,
// compared with nil, or merged by a phi with others of its like. Passing it, returning it or storing it lets it escape.

// maxFields is how many an object may have and still be worth the registers.
const maxFields = 32

// allocators are the routines that give new, zeroed memory, whose size is their first argument.
type allocators []ssa.Symbol

var allocatorNames = []ir.Name{ir.NameOf("rt.allocate"), ir.NameOf("rt.new_object")}

func findAllocators(p *ssa.Program) (found allocators) {
	for _, f := range p.Funcs {
		if f.Params > 0 && slices.Contains(allocatorNames, p.Names[f.Name]) {
			found = append(found, f.Name)
		}
	}
	return found
}

func (a allocators) isCall(v *ssa.Value) bool {
	return v.Op == ssa.Call && slices.Contains(a, ssa.Symbol(v.Aux))
}

func (a allocators) areCalledBy(f *ssa.Func) bool {
	return slices.ContainsFunc(f.Links.Callees, func(callee int32) bool { return slices.Contains(a, ssa.Symbol(callee)) })
}

// maxLocalSize is in bytes. A larger object is left to be allocated, since it may be the one that memory runs out on.
const maxLocalSize = 1024

// isSmallObject is true of an allocation of a small, constant size.
func (a allocators) isSmallObject(f *ssa.Func, v ssa.ID) bool {
	if !a.isCall(&f.Values[v]) {
		return false
	}
	size, isConstant := f.Constant(f.Operands(&f.Values[v])[0])
	return isConstant && 0 <= size && size <= maxLocalSize
}

// plainTag is the collector's tag for an object with no references.
const plainTag = 64

// holdsNoReference is true of an allocation by rt.new_object(size, tag, line, column) whose tag says so.
func (a allocators) holdsNoReference(f *ssa.Func, v ssa.ID) bool {
	operands := f.Operands(&f.Values[v])
	if len(operands) != 4 {
		return false
	}
	tag, isConstant := f.Constant(operands[1])
	return isConstant && tag == plainTag
}

// web is a set of allocations, with the phis that merge them. They all stay within the function, or none does.
type web struct {
	objects  []ssa.ID
	accesses []ssa.ID
	fields   []objectField
	mayBeNil bool
	escapes  bool
}

type objectField struct {
	region, offset int32
	kind           kind.Kind
}

func fieldOf(f *ssa.Func, access ssa.ID) objectField {
	value := &f.Values[access]
	_, offset := f.Offset(value.Args[0])
	return objectField{value.Aux, offset, value.Op.Kind()}
}

func (a objectField) overlaps(b objectField) bool { return a.region == b.region && a.sharesBytes(b) }

func (a objectField) sharesBytes(b objectField) bool {
	return a.offset < b.offset+b.kind.Size() && b.offset < a.offset+a.kind.Size()
}

func isNil(f *ssa.Func, v ssa.ID) bool {
	k, isConstant := f.Constant(v)
	return isConstant && k == 0
}

type escapeAnalysis struct {
	*ssa.Func
	allocators allocators
	users      users
	seen       []bool
}

func findLocalWebs(f *ssa.Func, allocators allocators) (webs []*web) {
	a := &escapeAnalysis{Func: f, allocators: allocators, seen: make([]bool, len(f.Values))}
	a.users.find(f)
	for v := range ssa.ID(len(f.Values)) {
		if a.seen[v] || !allocators.isSmallObject(f, v) {
			continue
		}
		w := new(web)
		a.add(w, v)
		for i := 0; i < len(w.objects); i++ {
			a.visit(w, w.objects[i])
		}
		if !w.escapes && a.mayBeCopied(w) {
			webs = append(webs, w)
		}
	}
	return webs
}

func (a *escapeAnalysis) add(w *web, v ssa.ID) {
	switch {
	case a.seen[v]:
	case isNil(a.Func, v):
		w.mayBeNil = true
	case a.Values[v].Op == ssa.Phi || a.allocators.isSmallObject(a.Func, v):
		a.seen[v] = true
		w.objects = append(w.objects, v)
	default:
		w.escapes = true // a phi merges it with an object from elsewhere
	}
}

func (a *escapeAnalysis) visit(w *web, object ssa.ID) {
	if a.Values[object].Op == ssa.Phi {
		for _, pred := range a.Blocks[a.Values[object].Block].Preds {
			a.add(w, a.Incoming(object, pred))
		}
	}
	positions := a.users.positionsOf(object)
	for i, user := range a.users.of(object) {
		value := &a.Values[user]
		base, _ := a.Offset(user)
		switch {
		case value.Op == ssa.Jump:
			a.add(w, a.Phis(a.Blocks[value.Block].Succs[0])[positions[i]])
		case base == object:
			for j, access := range a.users.of(user) {
				a.access(w, access, a.users.positionsOf(user)[j])
			}
		case !a.comparesWithNil(value):
			a.access(w, user, positions[i])
		}
	}
}

func (a *escapeAnalysis) comparesWithNil(v *ssa.Value) bool {
	return testsEquality(v) && (isNil(a.Func, v.Args[0]) || isNil(a.Func, v.Args[1]))
}

func testsEquality(v *ssa.Value) bool {
	test := v.Op
	if v.Op == ssa.Check || v.Op == ssa.Branch {
		test = v.Test
	}
	return test == ssa.Eq || test == ssa.Ne
}

// access notes a use of an address in the object. It must be as the address of a whole field.
func (a *escapeAnalysis) access(w *web, v ssa.ID, position int32) {
	value := &a.Values[v]
	if !value.Op.IsAccess() || position != 0 || !isWholeAccess(value) {
		w.escapes = true
		return
	}
	w.accesses = append(w.accesses, v)
	field := fieldOf(a.Func, v)
	switch {
	case slices.Contains(w.fields, field):
	case len(w.fields) == maxFields || slices.ContainsFunc(w.fields, field.overlaps):
		w.escapes = true
	default:
		w.fields = append(w.fields, field)
	}
}

// mayBeCopied tells whether a phi can take a copy of an object's fields. For that none may be written afterwards:
// each store must be straight to an allocation, in the same iteration of any loop, and before each jump that hands it on.
func (a *escapeAnalysis) mayBeCopied(w *web) bool {
	for _, v := range w.accesses {
		store := &a.Values[v]
		if !store.Op.IsStore() {
			continue
		}
		object, _ := a.Offset(store.Args[0])
		if a.Values[object].Op == ssa.Phi {
			return false
		}
		isRepeated := a.Blocks[store.Block].Loop != a.Blocks[a.Values[object].Block].Loop
		mayComeFirst := func(user ssa.ID) bool {
			jump := &a.Values[user]
			return jump.Op == ssa.Jump && (isRepeated || !a.Dominates(store.Block, jump.Block))
		}
		if slices.ContainsFunc(a.users.of(object), mayComeFirst) {
			return false
		}
	}
	return true
}
