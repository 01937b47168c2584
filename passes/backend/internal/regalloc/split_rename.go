package regalloc

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
)

// renamer gives each part of a range a virtual register of its own, and puts the saves and loads in.
// A name starts wherever the value comes into a register, and names that meet at a block are joined.
type renamer struct {
	draft   machine.Writer
	blocks  []machine.Block // a copy of the function's, whose operands are renamed in place
	inserts []insert

	parents   []int32 // by name; name 0 is none
	registers []reg   // by name
	steps     []namedStep

	machine.Writer
	values target.Values
}

// insert is an instruction to go before one of a block.
type insert struct {
	block, index int32
	machine.Instr
	// deletes says that it is no instruction, and takes away the one that it goes before.
	deletes bool
}

type namedStep struct {
	step
	block, index, name int32
	from               int32 // the name that a handOver copies
}

// handOver is the step that copies a value into a new name.
const handOver = set + 1

func (s *splitter) startRenaming() {
	s.blocks, s.inserts, s.f.Temps = s.draft.Clone(s.f), s.inserts[:0], slices.Clip(s.f.Temps)
}

func (s *splitter) newName() int32 {
	s.parents = append(s.parents, int32(len(s.parents)))
	return int32(len(s.parents) - 1)
}

func (s *splitter) root(name int32) int32 {
	for s.parents[name] != name {
		s.parents[name] = s.parents[s.parents[name]]
		name = s.parents[name]
	}
	return name
}

// rename carries out the route that has just been planned.
func (s *splitter) rename(lr liveRange) {
	s.parents, s.steps = append(s.parents[:0], 0), s.steps[:0]
	for _, b := range s.visited {
		if s.stops[b].entry&inRegister != 0 {
			s.stops[b].name = s.newName()
		}
	}
	for _, b := range s.visited {
		name := s.stops[b].name
		handOverAt := func(index int32) {
			from := name
			name = s.newName()
			s.steps = append(s.steps, namedStep{handOver, b, index, name, from})
		}
		// Round a rare call the value has a name of its own, so that the call's registers bind it only there.
		isBypassed := name != 0 && s.costs.Blocks[b].Rare && s.f.Live.Out[b].Has(lr.r-firstVirtual)
		if isBypassed || name != 0 && b != 0 && lr.outlivesCall && !lr.saved && s.costs.Enters(s.framed, b) {
			handOverAt(0)
		}
		usedAt := int32(-1)
		s.follow(b, func(what step, index int32) {
			if what == use {
				usedAt = index
			} else if what == load || what == set && (usedAt != index || !s.updates(&s.f.Blocks[b].Code[index])) {
				name = s.newName()
			}
			s.steps = append(s.steps, namedStep{what, b, index, name, 0})
		})
		if isBypassed && len(s.costs.Successors(b)) == 1 {
			handOverAt(s.ending(b))
		}
		for _, next := range s.costs.Successors(b) {
			if theirs := s.stops[next].name; theirs != 0 {
				s.parents[s.root(theirs)] = s.root(name)
			}
		}
	}
	s.apply(lr)
}

// updates tells whether an instruction reads and writes one and the same operand.
func (s *splitter) updates(in *machine.Instr) bool {
	kind := s.Target.Instructions[in.Op]
	return slices.ContainsFunc(kind.Writes, func(operand int) bool { return slices.Contains(kind.Reads, operand) })
}

func (s *splitter) apply(lr liveRange) {
	s.registers = machine.Zeroed(s.registers, len(s.parents))
	unused, constant, offset := lr.r, s.costs.temps[lr.r].constant, s.nextOffset()
	register := func(name int32) reg {
		r := &s.registers[s.root(name)]
		if *r == 0 && unused != 0 {
			*r, unused = unused, 0
		} else if *r == 0 {
			*r, s.f.Temps = reg(registerCount(s.f)), append(s.f.Temps, s.f.Temps[lr.r-firstVirtual])
		}
		return *r
	}
	if lr.saved && constant == nil {
		s.f.Frame = offset + target.WordSize
	}
	for _, at := range s.steps {
		switch r := register(at.name); {
		case at.step == set && constant != nil && !s.isRead(at.name):
			s.inserts = append(s.inserts, insert{block: at.block, index: at.index, deletes: true})
		case at.step == use || at.step == set:
			s.replace(at, lr.r, r)
		case at.step == handOver:
			s.insert(at, machine.Instr{Op: target.Copy, Args: target.Args{r, register(at.from)}})
		case constant != nil:
			s.insert(at, remade(s.Target, constant, r))
		default:
			s.access(at, r, offset)
		}
	}
}

func (s *splitter) isRead(name int32) bool {
	return slices.ContainsFunc(s.steps, func(at namedStep) bool {
		return at.step == use && s.root(at.name) == s.root(name) || at.step == handOver && s.root(at.from) == s.root(name)
	})
}

func (s *splitter) replace(at namedStep, old, r reg) {
	original := &s.f.Blocks[at.block].Code[at.index]
	operands := s.Target.Instructions[original.Op].Reads
	if at.step == set {
		operands = s.Target.Instructions[original.Op].Writes
	}
	for _, operand := range operands {
		if original.Args[operand] == old {
			s.blocks[at.block].Code[at.index].Args[operand] = r
		}
	}
}

func (s *splitter) nextOffset() int32 {
	return (s.f.Frame + target.WordSize - 1) &^ (target.WordSize - 1)
}

// hasRoomInFrame tells whether one instruction reaches the next word of the frame. A longer
// sequence keeps an address in a reserved register, which spill code in the midst of it would spoil.
func (s *splitter) hasRoomInFrame() bool {
	s.values.Slots = machine.Zeroed(s.values.Slots, target.SlotCallee+1)
	s.values.Slots[target.SlotOffset] = s.nextOffset()
	loads, _ := s.Target.Choose(target.LoadSlot, &s.values)
	stores, _ := s.Target.Choose(target.StoreSlot, &s.values)
	return len(loads) == 1 && len(stores) == 1
}

func (s *splitter) access(at namedStep, r reg, offset int32) {
	s.values.Slots[target.SlotDst], s.values.Slots[target.SlotSrc], s.values.Slots[target.SlotOffset] = r, r, offset
	s.AddSequence(s.Target, [...]target.Step{save: target.StoreSlot, load: target.LoadSlot}[at.step], &s.values, ir.Span{})
	for _, in := range s.Code {
		s.insert(at, in)
	}
	s.Code = s.Code[:0]
}

func (s *splitter) insert(at namedStep, in machine.Instr) {
	s.inserts = append(s.inserts, insert{at.block, at.index, in, false})
}

func (s *splitter) finishRenaming() {
	slices.SortStableFunc(s.inserts, func(a, b insert) int { return cmp.Or(cmp.Compare(a.block, b.block), cmp.Compare(a.index, b.index)) })
	if s.f.Blocks = s.blocks; len(s.inserts) == 0 {
		return
	}
	inserts := s.inserts
	s.Reserve(len(s.blocks), s.f.Size()+len(inserts))
	for b, block := range s.blocks {
		s.Begin(block.Label)
		done := int32(0)
		for ; len(inserts) > 0 && inserts[0].block == int32(b); inserts = inserts[1:] {
			next := max(done, inserts[0].index)
			if s.Code, done = append(s.Code, block.Code[done:next]...), next; inserts[0].deletes {
				done++
			} else {
				s.Add(inserts[0].Instr)
			}
		}
		s.Code = append(s.Code, block.Code[done:]...)
	}
	s.f.Blocks = s.Blocks()
}
