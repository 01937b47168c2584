package regalloc

import (
	"cmp"
	"iter"
	"slices"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// splitRanges, from live to machine, is live-range splitting: it cuts a virtual register into parts that are coloured apart.
//
//	COPY %n, $a0; ...; CALL @f, 1; addu $v0, %n, $v0
//	COPY %n, $a0; ...; sw %n, 0($sp); CALL @f, 1; lw %m, 0($sp); addu $v0, %m, $v0
//
// A value that is live across a call needs a register that the callee keeps, or else a word of the frame. Colouring can
// only spill it for its whole range. Here it is saved just before calls and loaded when next wanted, wherever that
// costs less than a callee-saved register would, or those have run out. A value that does get such a register
// is copied into it only where the function first needs a frame, so that frame can leave the paths before that without one.
func splitRanges(c *pass.Context, p *machine.Program) (*machine.Program, error) {
	coldRoutines := p.ColdRoutines()
	return machine.Transform(c, p, machine.Selected, func(s *splitter, f *machine.Function) error {
		s.Program = p
		s.f = f
		s.costs.coldRoutines = coldRoutines
		s.split()
		f.Live.In, f.Live.Out = nil, nil
		return s.Err()
	})
}

// A function is left to colouring if its ranges times its blocks, or the values that cross its calls, come to more than
// maxSplitWork, or if more than maxPressure values for each register are live at once: most of those must be spilled anyway.
const (
	maxSplitWork = 1 << 19
	maxPressure  = 4
)

// splitter is one worker's state.
type splitter struct {
	*machine.Program
	f     *machine.Function
	live  liveSet
	costs costs

	events []event
	first  []int32 // by register, one more than the index of its first event
	calls  []call
	ranges []liveRange
	framed []bool // by block

	planner
	renamer
}

// event is something that happens to a virtual register.
type event struct {
	kind         eventKind
	block, index int32
	call         int32 // the index in calls, for crossesCall
	next         int32 // one more than the index of the register's next event
}

type eventKind uint8

const (
	read eventKind = 1 << iota
	written
	crossesCall
	crossesColdCall // a call in a cold block
)

// call is one that values are live across.
type call struct {
	// start is the index at which its arguments start to be put in place.
	start int32
	// room is how many more values of each class can have registers that it keeps and that need no saving.
	room target.Counts
}

// liveRange is a virtual register that may be worth splitting.
type liveRange struct {
	r reg
	// gain is what a register that calls keep would save.
	gain               float32
	crossesCall, saved bool
}

func (s *splitter) split() {
	s.costs.Analyze(s.Program, s.f, s.costs.coldRoutines)
	affordable := s.collectEvents()
	if !affordable {
		return
	}
	s.costs.count(s.Program, s.f)
	s.pickRanges()
	if len(s.ranges) == 0 || len(s.ranges)*len(s.f.Blocks) > maxSplitWork {
		return
	}
	s.plans = slice.Zeroed(s.plans, len(s.f.Blocks))
	s.framed = s.costs.findFrameRegion(s.Program, s.f, s.framed)
	s.chooseSavedRanges()
	s.startRenaming()
	for _, lr := range s.ranges {
		lr.saved = lr.saved && s.hasRoomInFrame(s.costs.classes[lr.r])
		s.plan(lr.r, lr.saved)
		s.rename(lr)
	}
	s.finishRenaming()
}

// collectEvents lists each register's events.
func (s *splitter) collectEvents() (affordable bool) {
	s.events = s.events[:0]
	s.calls = s.calls[:0]
	s.first = slice.Zeroed(s.first, registerCount(s.f))
	note := func(r reg, kind eventKind) {
		e := event{kind, s.live.block, s.live.index, int32(len(s.calls) - 1), s.first[r]}
		latest := e.next - 1
		inSameInstruction := latest >= 0 && s.events[latest].block == e.block && s.events[latest].index == e.index
		if inSameInstruction {
			s.events[latest].kind |= kind
		} else if isVirtual(r) {
			s.events = append(s.events, e)
			s.first[r] = int32(len(s.events))
		}
	}
	crossings := 0
	return s.live.walk(s.Program, s.f, func(in *machine.Instr, desc *target.Instruction) bool {
		if in.Op == target.Call {
			how := crossesColdCall
			if !s.costs.Blocks[s.live.block].IsCold {
				how = crossesCall
				s.calls = append(s.calls, s.describeCall(s.f.Blocks[s.live.block].Code[:s.live.index+1]))
			}
			for _, r := range s.live.virtual {
				note(r, how)
			}
			crossings += len(s.live.virtual)
		}
		for _, operand := range desc.Reads {
			note(in.Args[operand], read)
		}
		for _, operand := range desc.Writes {
			note(in.Args[operand], written)
		}
		return crossings <= maxSplitWork && len(s.live.virtual) <= maxPressure*s.Target.General.Count()
	})
}

// pickRanges takes the ranges that cross a call, or are set in several places.
func (s *splitter) pickRanges() {
	s.ranges = s.ranges[:0]
	for r := firstVirtual; int(r) < len(s.first); r++ {
		var kinds eventKind
		for e := range s.eventsOf(r) {
			kinds |= e.kind
		}
		if kinds&(crossesCall|crossesColdCall) != 0 || s.costs.temps[r].writes > 1 {
			s.ranges = append(s.ranges, liveRange{r: r, crossesCall: kinds&crossesCall != 0})
		}
	}
}

// describeCall is given the code of a block up to and with a call.
func (s *splitter) describeCall(code []machine.Instr) call {
	last, t := len(code)-1, s.Target
	kept := t.Allocatable & s.f.Clobbers &^ s.Clobbers(code[last].Args[0])
	c := call{start: int32(last), room: t.CountByClass(kept)}
	for i := last - 1; i >= 0 && code[i].Op != target.Call; i-- {
		isPrecoloured := func(operand int) bool { return t.General.Has(code[i].Args[operand]) }
		if slices.ContainsFunc(t.Instructions[code[i].Op].Writes, isPrecoloured) {
			c.start = int32(i)
		}
	}
	return c
}

// chooseSavedRanges gives the registers that calls keep to the ranges that gain most by them. The others are saved.
func (s *splitter) chooseSavedRanges() {
	for i := range s.ranges {
		lr := &s.ranges[i]
		if lr.crossesCall {
			s.plan(lr.r, true)
			lr.gain = s.planCost() - s.copyCost(lr.r)
		}
	}
	slices.SortStableFunc(s.ranges, func(a, b liveRange) int { return cmp.Compare(b.gain, a.gain) })
	price := s.priceOfSaving()
	calleeSaved := s.Target.CountByClass(s.Target.Allocatable &^ s.f.Clobbers &^ s.Target.Links)
	var opened target.Counts // how many of those are in use
	for i := range s.ranges {
		lr := &s.ranges[i]
		class := s.costs.classes[lr.r]
		room := int32(target.MaxRegisters)
		for e := range s.eventsOf(lr.r) {
			if e.kind == crossesCall {
				room = min(room, s.calls[e.call].room[class]+opened[class])
			}
		}
		isWorthAnother := lr.gain > price && opened[class] < calleeSaved[class]
		if room <= 0 && isWorthAnother {
			opened[class]++
		} else if room <= 0 || lr.gain < 0 {
			lr.saved = true
			continue
		}
		for e := range s.eventsOf(lr.r) {
			if e.kind == crossesCall {
				s.calls[e.call].room[class]--
			}
		}
	}
}

// copyShare is how many of a saved range's copies to and from the target's registers are taken to be coalesced.
const copyShare = 0.75

// copyCost is what a range pays for staying in a register that calls keep: arguments and results are never in one.
func (s *splitter) copyCost(r reg) (cost float32) {
	for e := range s.eventsOf(r) {
		in := &s.f.Blocks[e.block].Code[e.index]
		if in.Op == target.Copy && s.Target.General.Has(min(in.Args[0], in.Args[1])) {
			cost += copyShare * s.costs.Blocks[e.block].Frequency
		}
	}
	return cost
}

// priceOfSaving is what it costs to use one more callee-saved register.
func (s *splitter) priceOfSaving() (price float32) {
	returns := false
	for _, b := range s.costs.Order {
		if s.costs.IsRegionEntry(s.framed, b) {
			price += 2 * s.costs.Blocks[b].Frequency
		}
		returns = returns || s.costs.returns(s.f, b)
	}
	if !returns {
		return 0
	}
	return price
}

func (s *splitter) eventsOf(r reg) iter.Seq[*event] {
	return func(yield func(*event) bool) {
		for i := s.first[r]; i != 0; i = s.events[i-1].next {
			if !yield(&s.events[i-1]) {
				return
			}
		}
	}
}
