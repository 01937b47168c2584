package regalloc

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
)

// planner finds where one range's value is at the start of each block, and so where it must be saved and loaded.
// Any choice is right, since each block ends by putting the value where its successors expect it. It tries for a cheap one.
type planner struct {
	plans []blockPlan // by block
	// visited lists, in reverse postorder, the blocks where the value is live or is set.
	visited []int32
	// isSaved says that calls take the value out of its register, and isConstant that it can be rematerialized instead of loaded.
	isSaved, isConstant bool
}

// blockPlan is the plan for the value in one block.
type blockPlan struct {
	first       int32 // one more than the index of its first event here
	entry, exit where
	isLive      bool // at its start
	// wanted says that some path from the block's start reads the value before any call.
	wanted bool
	// loopEvents holds, for the header of a loop, the kinds of event in that loop.
	loopEvents eventKind
	name       int32 // see renamer
}

// where is a set of places that hold the value. It is empty where the value is dead.
type where uint8

const (
	inRegister where = 1 << iota
	inFrame
)

// step is one thing that a plan does in a block, before the instruction at some index.
type step uint8

const (
	save step = iota
	load
	use
	set
)

// plan decides where a range's value is in each block.
func (s *splitter) plan(r reg, isSaved bool) {
	clear(s.plans)
	s.visited = s.visited[:0]
	s.isSaved = isSaved
	s.isConstant = s.costs.temps[r].constant != nil
	for i := s.first[r]; i != 0; i = s.events[i-1].next {
		e := &s.events[i-1]
		here := &s.plans[e.block]
		if here.first == 0 {
			here.first = i
			here.wanted = e.kind&read != 0
		}
		if isSaved {
			s.noteInLoops(e)
		}
	}
	for _, b := range s.costs.Order {
		here := &s.plans[b]
		here.isLive = s.f.Live.In[b].Has(r - firstVirtual)
		if here.isLive || here.first != 0 {
			s.visited = append(s.visited, b)
		}
	}
	if isSaved {
		s.spreadWanted()
	}
	for _, b := range s.visited {
		if s.plans[b].isLive {
			s.plans[b].entry = s.placeAtEntry(b)
		}
		s.plans[b].exit = s.stepsWithin(b, func(step, int32) {})
	}
}

// planCost weighs the saves and loads of the current plan.
func (s *splitter) planCost() (cost float32) {
	for _, b := range s.visited {
		s.stepsOf(b, func(what step, _ int32) {
			if what == save || what == load {
				cost += s.costs.Blocks[b].Frequency
			}
		})
	}
	return cost
}

func (s *splitter) noteInLoops(e *event) {
	header := e.block
	if !s.costs.Blocks[header].IsHeader {
		header = s.costs.Blocks[header].OuterLoop
	}
	for header != machine.NoBlock && s.plans[header].loopEvents&e.kind != e.kind {
		s.plans[header].loopEvents |= e.kind
		header = s.costs.Blocks[header].OuterLoop
	}
}

// spreadWanted sweeps twice, which carries wanted once round a loop. It only guides choices, so it need not be exact.
func (s *splitter) spreadWanted() {
	for range 2 {
		for _, b := range slices.Backward(s.visited) {
			if s.plans[b].first == 0 {
				for _, next := range s.costs.Successors(b) {
					s.plans[b].wanted = s.plans[b].wanted || s.plans[next].wanted
				}
			}
		}
	}
}

// placeAtEntry chooses where a live value is at the start of a block.
func (s *splitter) placeAtEntry(b int32) where {
	if !s.isSaved || b == 0 {
		return inRegister
	}
	here := &s.plans[b]
	common := inRegister | inFrame
	var loads, saves float32 // what the blocks before would pay to put it in each place
	for from := range s.costs.Predecessors(b) {
		if s.costs.IsBackEdge(from, b) {
			continue
		}
		exit := s.plans[from].exit
		common &= exit
		if exit&inRegister == 0 {
			loads += s.costs.Blocks[from].Frequency
		} else if exit&inFrame == 0 {
			saves += s.costs.Blocks[from].Frequency
		}
	}
	if here.loopEvents != 0 {
		return s.placeAtLoopHeader(here, common)
	}
	if here.wanted {
		saves += s.costs.Blocks[b].Frequency * wantedShare
	} else if common&inFrame == 0 {
		loads += s.costs.Blocks[b].Frequency
	}
	if common&inRegister != 0 || loads < saves {
		return inRegister | common
	}
	return inFrame
}

// wantedShare is how likely a value that is wanted on some path is to be read.
const wantedShare = 0.75

// placeAtLoopHeader moves loads and saves out of the loop that a block heads, where it can.
func (s *splitter) placeAtLoopHeader(here *blockPlan, common where) where {
	loopCalls := here.loopEvents&crossesCall != 0
	isReadFirst := here.wanted && here.loopEvents&read != 0
	if loopCalls && !isReadFirst {
		return inFrame
	}
	if here.loopEvents&written != 0 {
		return inRegister
	}
	if loopCalls {
		return inRegister | inFrame
	}
	return inRegister | common
}

// stepsWithin takes the value through a block's instructions, and says where it ends up.
func (s *splitter) stepsWithin(b int32, do func(step, int32)) where {
	now := s.plans[b].entry
	afterWrite := int32(0)
	for i := s.plans[b].first; i != 0 && s.events[i-1].block == b; i = s.events[i-1].next {
		e := &s.events[i-1]
		if e.kind == crossesCall && s.isSaved {
			if now == inRegister && !s.isConstant { // before the arguments, one of which may want its register
				do(save, max(afterWrite, s.calls[e.call].start))
			}
			now = inFrame
		}
		if e.kind&read != 0 {
			if now == inFrame {
				do(load, min(e.index, s.firstTerminator(b)))
			}
			do(use, e.index)
			now |= inRegister
		}
		if e.kind&written != 0 {
			now, afterWrite = inRegister, e.index+1
			if s.isConstant {
				now |= inFrame
			}
			do(set, e.index)
		}
	}
	return now
}

// stepsOf does all the steps in a block, with those that its successors need.
func (s *splitter) stepsOf(b int32, do func(step, int32)) {
	var missing where
	for _, next := range s.costs.Successors(b) {
		missing |= s.plans[next].entry &^ s.plans[b].exit
	}
	s.stepsWithin(b, do)
	if missing&inRegister != 0 {
		do(load, s.firstTerminator(b))
	}
	if missing&inFrame != 0 && !s.isConstant {
		do(save, s.firstTerminator(b))
	}
}

// firstTerminator is the index of the first of the instructions that take control to other blocks.
func (s *splitter) firstTerminator(b int32) int32 {
	return int32(s.FirstTerminator(s.f.Blocks[b].Code))
}
