package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// How many bytes of objects one frame may take. A recursive function has many frames at once.
const (
	maxStackObjects          = 512
	maxStackObjectsRecursive = 48
)

// allocateOnStack, from ssa to ssa, puts an object in its function's frame if the calls that are given it only borrow it.
//
//	(move-call p.1 rt.new_object [...]) (store pair/x (temp p.1) (temp a.2)) (do-call show.3 [(temp p.1)])
//	(store pair/x (frame) (temp a.2)) (do-call show.3 [(frame)])
//
// borrowers.go finds such calls. An allocation in a loop uses the same place each time. That is safe because
// its address reaches no phi, and so the object of one iteration is dead by the next.
func allocateOnStack(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	allocators := findAllocators(p)
	if !slices.ContainsFunc(p.Funcs, allocators.areCalledBy) {
		return p, nil
	}
	planner := &stackPlanner{borrowing: newBorrowing(newCallGraph(p)), allocators: allocators, hasViews: hasViews(p)}
	plans := map[*ssa.Func][]stackObject{}
	for _, component := range planner.callees.components() {
		for _, i := range component {
			if allocators.areCalledBy(p.Funcs[i]) {
				plans[p.Funcs[i]] = planner.plan(p.Funcs[i], planner.callees.isCycle(component))
			}
		}
	}
	hasPlan := func(f *ssa.Func) bool { return len(plans[f]) > 0 }
	return perFunction(hasPlan, func(e *ssa.Editor) {
		for _, object := range plans[e.Original] {
			moveToFrame(e, object)
		}
	})(c, p)
}

// stackObject is an allocation that is to go in the frame.
type stackObject struct {
	allocation ssa.ID
	size       int32
	// toClear are the fields that rely on new memory being zero.
	toClear []objectField
}

type stackPlanner struct {
	*borrowing
	allocators allocators
	hasViews   bool
}

func (s *stackPlanner) plan(f *ssa.Func, isRecursive bool) (objects []stackObject) {
	lastCalls := tailCalls(f, s.hasViews)
	if s.hasViews && len(lastCalls) > 0 {
		return nil // they would no longer be marked: see passesFrame
	}
	room := int32(maxStackObjects)
	if isRecursive {
		room = maxStackObjectsRecursive
	}
	for v := range ssa.ID(len(f.Values)) {
		if !s.allocators.isSmallObject(f, v) {
			continue
		}
		size, _ := f.Constant(f.Operands(&f.Values[v])[0])
		size = (size + 3) &^ 3 // whole words
		happensOnce := isRoot(s.Program, f) && f.Blocks[f.Values[v].Block].Depth == 0
		// The collector scans a frame whole, so each level of a recursion would keep alive what its dead object points at.
		keepsGarbage := isRecursive && !s.allocators.holdsNoReference(f, v)
		if size == 0 || size > room || happensOnce || keepsGarbage {
			continue
		}
		toClear, ok := s.examine(f, v, size, lastCalls)
		if ok {
			objects = append(objects, stackObject{v, size, toClear})
			room -= size
		}
	}
	return objects
}

// examine tells whether an object can go in the frame, and which fields must then be cleared.
func (s *stackPlanner) examine(f *ssa.Func, object ssa.ID, size int32, lastCalls []ssa.ID) (toClear []objectField, ok bool) {
	own := s.usageOf(f, object)
	outlivesFrame := func(call ssa.ID) bool { return f.Values[call].Op == ssa.TailCall || slices.Contains(lastCalls, call) }
	if own.isMerged || slices.ContainsFunc(own.calls, outlivesFrame) {
		return nil, false
	}
	fields, ok := s.fieldsWhileLent(own)
	if !ok {
		return nil, false
	}
	initialised := initialisedFields(f, object, s.users[f].of(object))
	for _, field := range fields {
		// A callee that is given closures of several shapes also names fields that this one lacks.
		isBeyondEnd := field.offset+field.kind.Size() > size
		switch {
		case field.region == regionOfLengths(s.Program) || field.offset < 0:
			return nil, false // other passes take a length to be there for as long as its address is
		case isBeyondEnd || slices.ContainsFunc(initialised, field.sharesBytes):
		case slices.ContainsFunc(toClear, field.sharesBytes):
			return nil, false // there is no telling which of the two it has
		default:
			toClear = append(toClear, field)
		}
	}
	return toClear, true
}

// initialisedFields gives those that are stored in the allocation's own block, before anything could read them.
func initialisedFields(f *ssa.Func, object ssa.ID, objectUsers []ssa.ID) (fields []objectField) {
	end := f.Exit(f.Values[object].Block)
	for v := object + 1; v < end; v++ {
		value := &f.Values[v]
		isAccessed := value.Op.IsAccess() && placeOf(f, value).base == object
		switch {
		case isAccessed && value.Op.IsStore():
			fields = append(fields, fieldOf(f, v))
		case isAccessed || value.Op.IsCall() && slices.Contains(objectUsers, v):
			return fields
		}
	}
	return fields
}

func moveToFrame(e *ssa.Editor, object stackObject) {
	at := object.allocation
	addressOf := func(offset int32) ssa.ID {
		if e.Frame+offset == 0 {
			return e.Leaf(ssa.Frame, 0)
		}
		return e.Compute(at, ssa.Add, e.Leaf(ssa.Frame, 0), e.Int(e.Frame+offset))
	}
	for _, field := range object.toClear {
		operands := [2]ssa.ID{addressOf(field.offset), e.Number(field.kind, 0)}
		e.Insert(at, ssa.Value{Op: ssa.StoreOf(field.kind), Args: operands, Aux: field.region, Span: e.Values[at].Span})
	}
	e.Replace(at, addressOf(0))
	e.Frame += object.size
}
