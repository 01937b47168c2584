package backend

import (
	"errors"
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/target"
	"github.com/nano/nano/ir"
)

// straighten, from machine to machine or from framed to framed, takes jumps out.
//
//	li %r, 1; JUMP done   ...   done: COPY $v0, %r; RETURN 1
//	li %r, 1; COPY $v0, %r; RETURN 1
//
// An edge goes past blocks that are empty, as those of coalesced copies are. A jump to a short block becomes,
// if that returns or the jump is in a loop, a copy of that block. Before allocation every edge to a short return
// gets its own copy, so that a path with no call shares no epilogue with those that have one, and a
// branch into a loop goes by way of an empty block, where a frame can be made or a value loaded just once.
func straighten(c *ir.Context, p *machine.Program) (*machine.Program, error) {
	if p.Delayed {
		return nil, errors.New("it must come before the delay slots are filled")
	}
	return machine.Transform(c, p, p.Stage, func(s *straightener, f *machine.Function) error {
		s.Program = p
		s.outline.Draw(p, f, nil)
		s.read(f)
		s.bypass()
		if s.copyTails(); p.Stage != machine.Framed {
			s.addPreheaders()
		}
		s.count()
		f.Blocks = s.write(f)
		return s.values.Err
	})
}

// Limits on copying, in instructions.
const (
	shortReturn    = 4
	shortEpilogue  = 12
	shortTurn      = 7
	maxReturnsMade = 8 // in one function, since each will have an epilogue
)

// straightener is one worker's state.
type straightener struct {
	*machine.Program
	outline machine.Outline
	parts   []part
	order   []int32 // of the parts that stay
	stack   []int32
	machine.Writer
	values target.Values
}

// part is a block whose edges are all explicit.
type part struct {
	label      ir.Name
	body, tail []machine.Instr // the tail was copied from another
	branch     *machine.Instr
	// yes is where the branch goes, and next where control goes otherwise. Either may be NoBlock.
	yes, next int32
	// follower is a part that was made to come just after this one, and leader one to come just before it. Either may be 0.
	follower, leader int32
	entrances        int32
	index            int32 // among the blocks of the result
	bypassed         bool
}

func (s *straightener) read(f *machine.Function) {
	s.parts = slices.Grow(s.parts[:0], len(f.Blocks)+maxReturnsMade)
	for b, block := range f.Blocks {
		ending := s.Ending(block.Code)
		p := part{label: block.Label, body: block.Code[:ending], yes: machine.NoBlock, next: int32(b + 1)}
		if ending > 0 && s.Target.Instructions[p.body[ending-1].Op].Flow >= target.Jumps {
			p.next = machine.NoBlock
		}
		for i := ending; i < len(block.Code); i++ {
			in, kind := &block.Code[i], s.Target.Instructions[block.Code[i].Op]
			if kind.Flow == target.Branches {
				p.branch, p.yes = in, in.Args[kind.Destination]
			} else if kind.Flow == target.Jumps && len(kind.Writes) == 0 && in.Args[kind.Destination] >= 0 {
				p.next = in.Args[kind.Destination]
			} else { // a branch and then a return: a block of its own says the same
				p.next, p.follower = int32(len(f.Blocks)+len(s.stack)), int32(len(f.Blocks)+len(s.stack))
				s.stack = append(s.stack, int32(b))
			}
		}
		s.parts = append(s.parts, p)
	}
	for _, b := range s.stack {
		code := f.Blocks[b].Code
		s.parts = append(s.parts, part{label: ir.Name{Symbol: f.Blocks[b].Label.Symbol}, body: code[len(code)-1:], yes: machine.NoBlock, next: machine.NoBlock})
	}
	s.stack = s.stack[:0]
}

func (s *straightener) bypass() {
	for i := range s.parts {
		s.parts[i].yes, s.parts[i].next = s.destination(s.parts[i].yes), s.destination(s.parts[i].next)
	}
	s.count()
}

// destination follows empty blocks. An empty loop comes back here, and stays a loop.
func (s *straightener) destination(b int32) int32 {
	if b == machine.NoBlock || len(s.parts[b].body) > 0 || s.parts[b].branch != nil {
		return b
	}
	if p := &s.parts[b]; !p.bypassed {
		p.bypassed = true
		p.next = s.destination(p.next)
	}
	return s.parts[b].next
}

// count finds how many edges lead to each part from those that can be reached.
func (s *straightener) count() {
	for i := range s.parts {
		s.parts[i].entrances = 0
	}
	for s.stack = append(s.stack, 0); len(s.stack) > 0; {
		b := s.stack[len(s.stack)-1]
		if s.stack = s.stack[:len(s.stack)-1]; b == machine.NoBlock {
			continue
		}
		if s.parts[b].entrances++; s.parts[b].entrances == 1 {
			s.stack = append(s.stack, s.parts[b].yes, s.parts[b].next)
		}
	}
}

// copyTails goes from the last block to the first, so that what is copied has had its own tail put on.
func (s *straightener) copyTails() {
	made, after := 0, int32(machine.NoBlock)
	for b := int32(len(s.parts)) - 1; b >= 0; b-- {
		if s.parts[b].entrances == 0 {
			continue
		}
		if early := s.Stage != machine.Framed; early && s.parts[b].branch != nil {
			if made < maxReturnsMade && s.isSharedReturn(s.parts[b].yes, shortReturn) {
				s.parts[b].yes, made = s.clone(s.parts[b].yes), made+1
			}
			if made < maxReturnsMade && s.isSharedReturn(s.parts[b].next, shortReturn) && s.parts[b].follower == 0 {
				copied := s.clone(s.parts[b].next)
				s.parts[b].next, s.parts[b].follower, made = copied, copied, made+1
			}
		} else if next := s.parts[b].next; s.parts[b].branch == nil && next != machine.NoBlock && next != b {
			if early && made < maxReturnsMade && s.isSharedReturn(next, shortReturn) {
				s.append(b, next)
				made++
			} else if !early && next != after && (s.isSharedReturn(next, shortEpilogue) || s.isShortTurn(next) && int(b) < len(s.outline.Blocks) && s.outline.InLoop(b)) {
				s.append(b, next)
			}
		}
		after = b
	}
}

func (p *part) size() int { return len(p.body) + len(p.tail) }

func (s *straightener) isSharedReturn(b int32, limit int) bool {
	p := &s.parts[b]
	return p.next == machine.NoBlock && p.size() <= limit && (p.entrances > 1 || s.Stage == machine.Framed) && !s.calls(p)
}

// isShortTurn tells whether a block is short and ends in a branch or a jump, which in a copy does the work of the jump to it too.
func (s *straightener) isShortTurn(b int32) bool {
	p := &s.parts[b]
	return p.size() <= shortTurn && !s.calls(p) && p.next != machine.NoBlock && (p.branch != nil || p.next != b+1)
}

func (s *straightener) calls(p *part) bool {
	isCall := func(in machine.Instr) bool { return s.Target.Instructions[in.Op].Flow == target.Calls }
	return slices.ContainsFunc(p.body, isCall) || slices.ContainsFunc(p.tail, isCall)
}

func (s *straightener) clone(b int32) int32 {
	s.parts[b].entrances--
	copied := s.parts[b]
	copied.follower, copied.leader, copied.entrances = 0, 0, 1
	s.parts = append(s.parts, copied)
	return int32(len(s.parts) - 1)
}

func (s *straightener) append(b, next int32) {
	p, from := &s.parts[b], &s.parts[next]
	p.tail, p.branch, p.yes, p.next = slices.Concat(from.body, from.tail), from.branch, from.yes, from.next
	from.entrances--
}

// addPreheaders puts a block in front of each loop that a branch enters, unless the block there is the loop's own.
func (s *straightener) addPreheaders() {
	before := int32(0)
	for b := range int32(len(s.outline.Blocks)) {
		if s.parts[b].entrances == 0 {
			continue
		}
		if s.outline.Blocks[b].Heads && (s.parts[before].next != b || !s.outline.GoesBack(before, b)) {
			s.addPreheader(b)
		}
		before = b
	}
}

func (s *straightener) addPreheader(header int32) {
	entries := slices.DeleteFunc(slices.Collect(s.outline.Predecessors(header)), func(from int32) bool { return s.outline.GoesBack(from, header) })
	if !slices.ContainsFunc(entries, func(from int32) bool { return s.parts[from].branch != nil }) {
		return
	}
	preheader := int32(len(s.parts))
	for _, from := range entries {
		for _, edge := range [...]*int32{&s.parts[from].yes, &s.parts[from].next} {
			if *edge == header {
				*edge = preheader
			}
		}
	}
	s.parts[header].leader = preheader
	s.parts = append(s.parts, part{label: s.parts[header].label, yes: machine.NoBlock, next: header})
}

// arrange keeps the blocks in their order, with new ones last unless they have a place.
func (s *straightener) arrange() {
	s.order = s.order[:0]
	place := func(b int32) {
		if p := &s.parts[b]; p.entrances > 0 {
			p.index, p.entrances, s.order = int32(len(s.order)), 0, append(s.order, b)
		}
	}
	place(0)
	for b := range int32(len(s.parts)) {
		place(s.parts[b].leader)
		place(b)
		place(s.parts[b].follower)
	}
}

func (s *straightener) write(f *machine.Function) []machine.Block {
	s.arrange()
	size := 0
	for _, b := range s.order {
		size += s.parts[b].size() + 2
	}
	s.Reserve(len(s.order), size)
	lastLabel := int32(0)
	for _, block := range f.Blocks {
		lastLabel = max(lastLabel, block.Label.ID)
	}
	for i, b := range s.order {
		p := &s.parts[b]
		if int(b) >= len(f.Blocks) {
			lastLabel++
			p.label.ID = lastLabel
		}
		s.Begin(p.label)
		s.Code = append(append(s.Code, p.body...), p.tail...)
		s.writeExits(p, int32(i+1))
	}
	return s.Blocks()
}

// writeExits turns a branch round if that lets control fall through, or else takes it the likelier way in one step.
func (s *straightener) writeExits(p *part, following int32) {
	if p.next == machine.NoBlock {
		return
	}
	next := s.parts[p.next].index
	if p.branch != nil {
		branch, kind, yes := *p.branch, s.Target.Instructions[p.branch.Op], s.parts[p.yes].index
		if kind.Opposite != target.Copy && next != following && (yes == following || s.weight(p.next) > s.weight(p.yes)) {
			branch.Op, yes, next = kind.Opposite, next, yes
		}
		branch.Args[kind.Destination] = yes
		s.Add(branch)
	}
	switch {
	case next == following:
	case s.Stage == machine.Framed:
		s.values.Slots = machine.Zeroed(s.values.Slots, target.SlotCallee+1)
		s.values.Slots[target.SlotTo] = next
		s.AddSequence(s.Target, target.JumpTo, &s.values, ir.Span{})
	default:
		s.Add(machine.Instr{Op: target.Jump, Args: target.Args{next}})
	}
}

func (s *straightener) weight(b int32) float32 {
	if int(b) < len(s.outline.Blocks) {
		return s.outline.Blocks[b].Weight
	}
	return 0
}
