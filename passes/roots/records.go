package roots

import (
	"slices"

	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// During a safepoint, gc.roots points at a record in the caller's frame. The roots lie just below it.
//
//	          │ the address of the first root │
//	gc.roots  │ the record before             │
//	          │ roots of this call            │
//	          │ residents                     │
//	(frame)   │ captured variables            │ these are roots too, if any of them is a reference
//
// A call with no roots needs no record, so a function pays nothing on the paths that make no such call.
const recordSize = 2 * target.WordSize

// maxSaves is before how many calls a root is stored. One that is live across more becomes a resident: it has a slot
// of its own, and is stored whenever it is set. That keeps the code from growing as the calls times the roots.
const maxSaves = 12

var startLabel = ir.Intern("start")

// saver rewrites one function at a time.
type saver struct {
	b      ir.Builder
	solver dataflow.Solver

	function   cfg.Function
	references localReferences
	names      []ir.Name // of the references that are read, by number
	lastLocal  int32

	isDerived []bool              // by temporary
	sources   map[int32][]ir.Name // the temporaries that each is set from
	bases     map[int32]ir.Name   // the companions

	residents map[ir.Name]int32 // the offset of each one's slot
	// The roots start at the offset first, and those of one call at transient.
	first, transient, frameSize int32
	steps                       []*ir.Node // of the block so far
}

// rewrite gives the function with its roots saved, and with some steps to open it.
func (s *saver) rewrite(function *ir.Node, references localReferences, opening []*ir.Node) *ir.Node {
	s.start(function, references)
	s.findDerived(function)
	safepoints, atEntry := s.findSafepoints()
	roots := s.chooseRoots(safepoints)

	blocks := slices.Clone(s.function.Blocks())
	next := 0 // the safepoint
	for b, n := range blocks {
		hasSafepoint := next < len(safepoints) && safepoints[next].block == b
		if !hasSafepoint && len(s.bases) == 0 && len(s.residents) == 0 {
			continue // nothing would be added
		}
		block := cfg.AsBlock(n)
		s.steps = s.steps[:0]
		for i, step := range block.Steps() {
			s.b.From(step)
			if next < len(safepoints) && safepoints[next].block == b && safepoints[next].step == i {
				s.emitSafepoint(step, roots[next])
				next++
			} else {
				s.emitWithBase(step)
			}
		}
		if len(s.steps) > len(block.Steps()) {
			blocks[b] = cfg.NewBlock(s.b.From(n), block.Label(), s.steps, block.Exit())
		}
	}
	s.b.From(function)
	opening = append(opening, s.prologue(atEntry)...)
	if len(opening) > 0 { // in a new block, since a loop may lead back to the first
		start := cfg.NewBlock(&s.b, s.fresh(startLabel), opening, tree.NewJump(&s.b, cfg.AsBlock(blocks[0]).Label()))
		blocks = slices.Insert(blocks, 0, start)
	}
	f := s.function
	return cfg.NewFunction(&s.b, f.Name(), f.Site(), f.Params(), s.frameSize, blocks)
}

func (s *saver) start(function *ir.Node, references localReferences) {
	s.function = cfg.AsFunction(function)
	s.references = references
	s.lastLocal = int32(len(references.inTemp))
	s.bases = map[int32]ir.Name{}
	s.residents = map[ir.Name]int32{}
	s.frameSize = s.function.Frame()
	s.transient = s.frameSize
	s.first = s.frameSize
	if references.inFrame {
		s.first = 0
	}
	s.names = append(s.names[:0], make([]ir.Name, s.lastLocal)...)
}

// chooseRoots gives the roots to store before each safepoint, and makes residents of the rest.
func (s *saver) chooseRoots(safepoints []safepoint) [][]ir.Name {
	roots := make([][]ir.Name, len(safepoints))
	saves := map[int32]int{}
	var resident dataflow.Set
	for i, point := range safepoints {
		live := point.live.AppendMissing(nil, resident)
		slices.Sort(live)
		for _, temp := range live {
			root := s.rootFor(s.names[temp])
			roots[i] = append(roots[i], root)
			saves[temp]++
			if saves[temp] > maxSaves {
				resident = resident.With(temp)
				s.residents[root] = s.transient
				s.transient += target.WordSize
			}
		}
	}
	s.frameSize = s.transient
	for i := range roots {
		roots[i] = slices.DeleteFunc(roots[i], s.isResident)
	}
	return roots
}

func (s *saver) isResident(temp ir.Name) bool {
	_, ok := s.residents[temp]
	return ok
}

// prologue gives a value to all that may be stored before the function sets it.
func (s *saver) prologue(atEntry dataflow.Set) []*ir.Node {
	b := &s.b
	s.steps = s.steps[:0]
	for at := s.function.Frame(); at < s.transient; at += target.WordSize {
		s.emit(store(b, s.slot(at), tree.NewConst(b, 0)))
	}
	for _, id := range atEntry.Sorted() {
		temp := s.names[id]
		isParam := slices.ContainsFunc(s.function.Params(), func(param *ir.Node) bool { return param.Name() == temp })
		if isParam {
			s.storeIfResident(temp)
		} else {
			s.emit(tree.NewMove(b, temp, tree.NewConst(b, 0)))
		}
		if base, ok := s.bases[id]; ok {
			s.emit(tree.NewMove(b, base, tree.NewTemp(b, temp)))
		}
	}
	return s.steps
}

// emitSafepoint emits a call, with a record around it.
func (s *saver) emitSafepoint(call *ir.Node, roots []ir.Name) {
	b := &s.b
	record := s.transient + int32(len(roots))*target.WordSize
	if record == s.first {
		s.emitWithBase(call)
		return
	}
	s.frameSize = max(s.frameSize, record+recordSize)
	for i, root := range roots {
		s.emit(store(b, s.slot(s.transient+int32(i)*target.WordSize), tree.NewTemp(b, root)))
	}
	newest := tree.NewAddress(b, newestRecord)
	s.emit(store(b, s.slot(record), tree.NewLoading(b, tree.OpLoad, rootsRegion, newest)))
	s.emit(store(b, s.slot(record+target.WordSize), s.slot(s.first)))
	s.emit(store(b, newest, s.slot(record)))
	s.emitWithBase(call)
	s.emit(store(b, newest, tree.NewLoading(b, tree.OpLoad, rootsRegion, s.slot(record))))
}

// emit adds a step. If that sets a resident, it stores it too.
func (s *saver) emit(step *ir.Node) {
	s.steps = append(s.steps, step)
	if temp, ok := targetOf(step); ok {
		s.storeIfResident(temp)
	}
}

func (s *saver) storeIfResident(temp ir.Name) {
	if at, ok := s.residents[temp]; ok {
		s.steps = append(s.steps, store(&s.b, s.slot(at), tree.NewTemp(&s.b, temp)))
	}
}

func (s *saver) slot(at int32) *ir.Node { return offset(&s.b, tree.NewFrame(&s.b), at) }

func (s *saver) fresh(spelling ir.Symbol) ir.Name {
	s.lastLocal++
	return ir.Name{Symbol: spelling, ID: s.lastLocal}
}
