package backend

import (
	"errors"
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// straighten, from framed to framed, takes jumps out.
//
//	li $v0, 1; j done   ...   done: addiu $sp, $sp, 8; jr $ra
//	li $v0, 1; addiu $sp, $sp, 8; jr $ra
//
// An edge goes past blocks that are empty, as those of coalesced copies are. A jump
// to a short block becomes a copy of that block, if it returns or the jump is in a loop.
// What stands between a loop's last test and its jump back goes above the loop, and falls into it.
func straighten(c *pass.Context, p *machine.Program) (*machine.Program, error) {
	if p.Delayed {
		return nil, errors.New("it must come before the delay slots are filled")
	}
	return reroute(c, p, func(s *straightener) {
		s.liftLatches()
		s.replaceJumps()
	})
}

// The longest blocks that take the place of a jump, in instructions.
const (
	shortEpilogue = 12
	shortTurn     = 7
)

// reroute lets change work on the edges of each function, once they go past empty blocks.
func reroute(c *pass.Context, p *machine.Program, change func(*straightener)) (*machine.Program, error) {
	return machine.Transform(c, p, p.Stage, func(s *straightener, f *machine.Function) error {
		s.Program = p
		s.outline.Draw(p, f, nil)
		s.read(f)
		s.bypass()
		change(s)
		s.count()
		f.Blocks = s.write(f)
		return s.values.Err
	})
}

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
			if in, kind := &block.Code[i], s.Target.Instructions[block.Code[i].Op]; kind.Flow == target.Branches {
				p.branch, p.yes = in, in.Args[kind.Destination]
			} else {
				p.next = in.Args[kind.Destination]
			}
		}
		s.parts = append(s.parts, p)
	}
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

// liftLatches finds each block that a branch out of a loop skips, and that then only jumps back.
func (s *straightener) liftLatches() {
	before := &s.parts[0]
	for b := int32(1); int(b) < len(s.parts); b++ {
		p := &s.parts[b]
		if p.entrances == 0 {
			continue
		}
		isLatch := p.branch == nil && p.next > 0 && p.next < b && s.outline.GoesBack(b, p.next) && p.size() <= shortTurn
		if isLatch && p.entrances == 1 && before.branch != nil && before.next == b && s.weight(before.yes) < s.weight(b) && s.parts[p.next].leader == 0 {
			s.parts[p.next].leader = b
		}
		before = p
	}
}

// replaceJumps goes from the last block to the first, so that what is copied has had its own tail put on.
func (s *straightener) replaceJumps() {
	after := int32(machine.NoBlock)
	for b := int32(len(s.parts)) - 1; b >= 0; b-- {
		p := &s.parts[b]
		if p.entrances == 0 || p.next != machine.NoBlock && s.parts[p.next].leader == b && b != 0 {
			continue
		}
		jumps := p.branch == nil && p.next != machine.NoBlock && p.next != after && p.next != b
		if jumps && (s.isShortEnd(p.next, shortEpilogue) || s.isShortTurn(p.next) && s.outline.InLoop(b)) {
			s.append(b, p.next)
		}
		after = b
	}
}

func (p *part) size() int { return len(p.body) + len(p.tail) }

// isShortEnd tells whether a block leaves the function within some instructions.
func (s *straightener) isShortEnd(b int32, limit int) bool {
	p := &s.parts[b]
	return p.next == machine.NoBlock && p.size() <= limit && !s.calls(p)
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

func (s *straightener) append(b, next int32) {
	p, from := &s.parts[b], &s.parts[next]
	p.tail, p.branch, p.yes, p.next = slices.Concat(from.body, from.tail), from.branch, from.yes, from.next
	from.entrances--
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
