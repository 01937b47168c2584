package regalloc

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
)

// router finds where one range's value is at the start of each block, and so where it must be saved and loaded.
// Any choice is right, since each block ends by putting the value where its successors expect it. It tries for a cheap one.
type router struct {
	stops []stop // by block
	// visited lists, in the outline's order, the blocks where the value is live or is set.
	visited []int32
	// isSaved says that calls take the value out of its register, and isConstant that it can be made again instead of loaded.
	isSaved, isConstant bool
}

// stop is one block on the value's route.
type stop struct {
	first       int32 // one more than the index of its first event here
	entry, exit where
	isLive      bool // at its start
	// wanted says that some path from the block's start reads the value before any call.
	wanted bool
	// looped holds, for the header of a loop, the kinds of event in that loop.
	looped eventKind
	name   int32 // see renamer
}

// where is a set of places that hold the value. It is empty where the value is dead.
type where uint8

const (
	inRegister where = 1 << iota
	inFrame
)

// step is one thing that a route does in a block, before the instruction at some index.
type step uint8

const (
	save step = iota
	load
	use
	set
)

// route plans a range.
func (s *splitter) route(r reg, isSaved bool) {
	clear(s.stops)
	s.visited, s.isSaved, s.isConstant = s.visited[:0], isSaved, s.costs.temps[r].constant != nil
	for i := s.first[r]; i != 0; i = s.events[i-1].next {
		e := &s.events[i-1]
		if here := &s.stops[e.block]; here.first == 0 {
			here.first, here.wanted = i, e.kind&read != 0
		}
		if isSaved {
			s.noteInLoops(e)
		}
	}
	for _, b := range s.costs.Order {
		here := &s.stops[b]
		if here.isLive = s.f.Live.In[b].Has(r - firstVirtual); here.isLive || here.first != 0 {
			s.visited = append(s.visited, b)
		}
	}
	if isSaved {
		s.spreadWanted()
	}
	for _, b := range s.visited {
		if s.stops[b].isLive {
			s.stops[b].entry = s.expect(b)
		}
		s.stops[b].exit = s.through(b, func(step, int32) {})
	}
}

// routeCost weighs the saves and loads of the route that has just been planned.
func (s *splitter) routeCost() (cost float32) {
	for _, b := range s.visited {
		s.follow(b, func(what step, _ int32) {
			if what == save || what == load {
				cost += s.costs.Blocks[b].Weight
			}
		})
	}
	return cost
}

func (s *splitter) noteInLoops(e *event) {
	header := e.block
	if !s.costs.Blocks[header].Heads {
		header = s.costs.Blocks[header].Outer
	}
	for ; header != machine.NoBlock && s.stops[header].looped&e.kind != e.kind; header = s.costs.Blocks[header].Outer {
		s.stops[header].looped |= e.kind
	}
}

// spreadWanted sweeps twice, which takes a want once round a loop. It only guides choices, so it need not be exact.
func (s *splitter) spreadWanted() {
	for range 2 {
		for _, b := range slices.Backward(s.visited) {
			if s.stops[b].first == 0 {
				for _, next := range s.costs.Successors(b) {
					s.stops[b].wanted = s.stops[b].wanted || s.stops[next].wanted
				}
			}
		}
	}
}

// expect chooses where a live value is at the start of a block.
func (s *splitter) expect(b int32) where {
	if !s.isSaved || b == 0 {
		return inRegister
	}
	here, common := &s.stops[b], inRegister|inFrame
	var loads, saves float32 // what the blocks before would pay to put it in each place
	for from := range s.costs.Predecessors(b) {
		if s.costs.GoesBack(from, b) {
			continue
		}
		exit := s.stops[from].exit
		if common &= exit; exit&inRegister == 0 {
			loads += s.costs.Blocks[from].Weight
		} else if exit&inFrame == 0 {
			saves += s.costs.Blocks[from].Weight
		}
	}
	if here.looped != 0 {
		return s.expectInLoop(here, common)
	}
	if here.wanted {
		saves += s.costs.Blocks[b].Weight * wantedShare
	} else if common&inFrame == 0 {
		loads += s.costs.Blocks[b].Weight
	}
	if common&inRegister != 0 || loads < saves {
		return inRegister | common
	}
	return inFrame
}

// wantedShare is how likely a value that is wanted on some path is to be read.
const wantedShare = 0.75

// expectInLoop moves loads and saves out of the loop that a block heads, where it can.
func (s *splitter) expectInLoop(here *stop, common where) where {
	if here.looped&outlived != 0 && (!here.wanted || here.looped&read == 0) {
		return inFrame
	}
	if here.looped&written != 0 {
		return inRegister
	}
	if here.looped&outlived != 0 {
		return inRegister | inFrame
	}
	return inRegister | common
}

// through takes the value through a block's instructions, and says where it ends up.
func (s *splitter) through(b int32, do func(step, int32)) where {
	now, fresh := s.stops[b].entry, int32(0)
	for i := s.stops[b].first; i != 0 && s.events[i-1].block == b; i = s.events[i-1].next {
		e := &s.events[i-1]
		if e.kind == outlived && s.isSaved {
			if now == inRegister && !s.isConstant { // before the arguments, one of which may want its register
				do(save, max(fresh, s.calls[e.call].start))
			}
			now = inFrame
		}
		if e.kind&read != 0 {
			if now == inFrame {
				do(load, min(e.index, s.ending(b)))
			}
			do(use, e.index)
			now |= inRegister
		}
		if e.kind&written != 0 {
			if now, fresh = inRegister, e.index+1; s.isConstant {
				now |= inFrame
			}
			do(set, e.index)
		}
	}
	return now
}

// follow does all the steps in a block, with those that its successors need.
func (s *splitter) follow(b int32, do func(step, int32)) {
	var missing where
	for _, next := range s.costs.Successors(b) {
		missing |= s.stops[next].entry &^ s.stops[b].exit
	}
	if s.through(b, do); missing&inRegister != 0 {
		do(load, s.ending(b))
	}
	if missing&inFrame != 0 && !s.isConstant {
		do(save, s.ending(b))
	}
}

// ending is the index of the first of the instructions that take control to other blocks.
func (s *splitter) ending(b int32) int32 { return int32(s.Ending(s.f.Blocks[b].Code)) }
