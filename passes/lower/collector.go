package lower

import (
	"maps"
	"slices"
	"sync"

	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
	"github.com/nano/nano/ir/dialects/typed"
)

// What translate does for the garbage collector: it decides whether a program needs one, and gives each new object its tag.

// A library that has these routines wants tags.
var objectRoutine, taggedArrayRoutine = ir.NameOf("rt.new_object"), ir.NameOf("rt.new_tagged_array")

// offerCollector gets ready to load the target's collector, which most small programs will not ask for.
func (l *runtimeLibrary) offerCollector(s *pass.Setup) error {
	reference := l.listing.Collector
	if !reference.Given() && s.GC == pass.GCStress {
		return l.listing.Errorf("--gc stress needs a collector, and this target has no key collector beside runtime")
	}
	if !reference.Given() || s.GC == pass.GCOff {
		return nil
	}
	l.collecting = sync.OnceValues(func() (*runtimeLibrary, error) {
		with := &runtimeLibrary{routines: maps.Clone(l.routines), data: maps.Clone(l.data), handlers: l.handlers, listing: l.listing}
		file, err := with.read(s, reference)
		if err != nil || s.GC != pass.GCStress {
			return with, err
		}
		if !file.Stress.Given() {
			return nil, reference.Errorf("--gc stress needs a collector that has the key stress")
		}
		_, err = with.read(s, file.Stress)
		return with, err
	})
	if reference.File.Builtin() {
		return nil // tests vouch for it
	}
	_, err := l.collecting()
	return err
}

// fewObjects is how many a program may make and still do without a collector.
// Each is alive at some time, so the heap is at most this multiple of what is alive, which is all that the collector promises.
const fewObjects = 4

// choose gives the library for a program: this one, or the one with the collector.
func (l *runtimeLibrary) choose(program *ir.Node, found *layout, mode string) (*runtimeLibrary, error) {
	limit := fewObjects
	if mode == pass.GCStress {
		limit = 0
	}
	if l.collecting == nil || l.makesNone(found) || l.makesAtMost(program, limit) {
		return l, nil
	}
	return l.collecting()
}

// makesNone saves a walk over a program that has no way to make an object.
func (l *runtimeLibrary) makesNone(found *layout) bool {
	allocating := map[ir.Name]bool{allocateRoutine: true}
	allocates := func(operation ir.Name) bool { return l.allocates(l.routineFor(operation), allocating) }
	return !found.makesObjects && !slices.ContainsFunc(found.operations, allocates)
}

// makesAtMost tells whether a program is sure to make no more than so many objects. What is in a loop or a function may run any number of times.
func (l *runtimeLibrary) makesAtMost(program *ir.Node, limit int) bool {
	allocating := map[ir.Name]bool{allocateRoutine: true}
	allocates := func(n *ir.Node) bool {
		if n.Op == typed.OpLibrary {
			return l.allocates(l.routineFor(typed.AsLibrary(n).Operation()), allocating)
		}
		return n.Op == core.OpRecord || n.Op == core.OpArray
	}
	count := 0
	countRepeated := func(n *ir.Node) bool {
		if allocates(n) {
			count = limit + 1
		}
		return count <= limit
	}
	program.Walk(func(n *ir.Node) bool {
		if n.Op == core.OpWhile || n.Op == typed.OpFunction {
			n.Walk(countRepeated)
			return false
		}
		if allocates(n) {
			count++
		}
		return count <= limit
	})
	return count <= limit
}

// allocates tells whether a routine leads to rt.allocate, and keeps the answers in known.
func (l *runtimeLibrary) allocates(name ir.Name, known map[ir.Name]bool) bool {
	r, isRoutine := l.routines[name]
	answer, isKnown := known[name]
	if isKnown || !isRoutine {
		return answer
	}
	known[name] = false // so that a recursion ends
	function, err := r.function()
	if err != nil {
		return false // link reports it
	}
	function.Walk(func(n *ir.Node) bool {
		if tree.IsCalling(n.Op) && l.allocates(n.Subject().Name(), known) {
			known[name] = true
		}
		return true
	})
	return known[name]
}

// An object's tag has a bit for each of its first words that may hold a reference. The last such bit speaks for all the rest.
const (
	objectTag     = 64
	lastTaggedBit = 5
	elementBits   = 0b111110 // every word but an array's length
	// granule is how many bytes share a tag. An object is a whole number of them.
	granule = 8
)

// allocateRecord calls the library for the memory of a record.
func (t *translator) allocateRecord(n *ir.Node) *ir.Node {
	fields := t.records[core.AsRecord(n).Type()]
	size := max(fields.size(), target.WordSize)
	_, wantsTag := t.library.routines[objectRoutine]
	if !wantsTag {
		return t.callLibrary(n, tree.NewCall, allocateRoutine, t.constant(size))
	}
	tag := int32(objectTag)
	for _, f := range fields {
		if kindOf(f.of) == kind.Reference {
			tag |= 1 << min(f.offset/target.WordSize, lastTaggedBit)
		}
	}
	size = (size + granule - 1) / granule * granule
	return t.callLibrary(n, tree.NewCall, objectRoutine, t.constant(size), t.constant(tag))
}

// allocateArray calls the library for the memory of an array.
func (t *translator) allocateArray(n, length *ir.Node, element kind.Kind) *ir.Node {
	_, wantsTag := t.library.routines[taggedArrayRoutine]
	switch {
	case element.Size() > target.WordSize:
		return t.callLibrary(n, tree.NewCall, wideArrayRoutine, length)
	case !wantsTag:
		return t.callLibrary(n, tree.NewCall, arrayRoutine, length)
	case element == kind.Reference:
		return t.callLibrary(n, tree.NewCall, taggedArrayRoutine, length, t.constant(objectTag|elementBits))
	}
	return t.callLibrary(n, tree.NewCall, taggedArrayRoutine, length, t.constant(objectTag))
}
