package regalloc

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/base/digraph"
	"github.com/nano/nano/internal/base/slice"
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
	probe target.Values // for hasRoomInFrame, to which an offset out of reach is no error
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
	from               int32 // the name that a copyValue copies
}

// copyValue is the step that copies a value into a new name.
const copyValue = set + 1

func (s *splitter) startRenaming() {
	s.blocks = s.draft.Clone(s.f)
	s.inserts = s.inserts[:0]
	s.f.Temps = slices.Clip(s.f.Temps)
}

func (s *splitter) newName() int32 {
	s.parents = append(s.parents, int32(len(s.parents)))
	return int32(len(s.parents) - 1)
}

func (s *splitter) root(name int32) int32 { return digraph.Root(s.parents, name) }

// rename carries out the current plan.
func (s *splitter) rename(lr liveRange) {
	s.parents = append(s.parents[:0], 0)
	s.steps = s.steps[:0]
	for _, b := range s.visited {
		if s.plans[b].entry&inRegister != 0 {
			s.plans[b].name = s.newName()
		}
	}
	for _, b := range s.visited {
		name := s.nameBlock(lr, b)
		for _, next := range s.costs.Successors(b) {
			theirs := s.plans[next].name
			if theirs != 0 {
				s.parents[s.root(theirs)] = s.root(name)
			}
		}
	}
	s.apply(lr)
}

// nameBlock lists a block's steps with their names, and gives the name that the value has at its end.
func (s *splitter) nameBlock(lr liveRange, b int32) int32 {
	name := s.plans[b].name
	copyAt := func(index int32) {
		from := name
		name = s.newName()
		s.steps = append(s.steps, namedStep{copyValue, b, index, name, from})
	}
	// Round a cold call the value has a name of its own, so that the call's registers constrain it only there.
	passesColdCall := name != 0 && s.costs.Blocks[b].IsCold && s.f.Live.Out[b].Has(lr.r-firstVirtual)
	// It moves to its callee-saved register only where the frame is made.
	needsCalleeSaved := name != 0 && lr.crossesCall && !lr.saved
	makesFrame := b != 0 && s.costs.IsRegionEntry(s.framed, b)
	if passesColdCall || needsCalleeSaved && makesFrame {
		copyAt(0)
	}
	usedAt := int32(-1)
	s.stepsOf(b, func(what step, index int32) {
		switch what {
		case use:
			usedAt = index
		case load:
			name = s.newName()
		case set:
			inPlace := usedAt == index && s.updates(&s.f.Blocks[b].Code[index])
			if !inPlace {
				name = s.newName()
			}
		}
		s.steps = append(s.steps, namedStep{what, b, index, name, 0})
	})
	if passesColdCall && len(s.costs.Successors(b)) == 1 {
		copyAt(s.firstTerminator(b))
	}
	return name
}

// updates tells whether an instruction reads and writes one and the same operand.
func (s *splitter) updates(in *machine.Instr) bool {
	desc := s.Target.Instructions[in.Op]
	return slices.ContainsFunc(desc.Writes, func(operand int) bool { return slices.Contains(desc.Reads, operand) })
}

func (s *splitter) apply(lr liveRange) {
	s.registers = slice.Zeroed(s.registers, len(s.parents))
	unused := lr.r
	constant := s.costs.temps[lr.r].constant
	class := s.costs.classes[lr.r]
	offset := s.nextOffset()
	register := func(name int32) reg {
		r := &s.registers[s.root(name)]
		if *r == 0 && unused != 0 {
			*r, unused = unused, 0
		} else if *r == 0 {
			*r = reg(registerCount(s.f))
			s.f.Temps = append(s.f.Temps, s.f.Temps[lr.r-firstVirtual])
		}
		return *r
	}
	if lr.saved && constant == nil {
		s.f.Frame = offset + s.Target.Classes[class].Size
	}
	for _, at := range s.steps {
		r := register(at.name)
		switch {
		case at.step == set && constant != nil && !s.isRead(at.name):
			s.inserts = append(s.inserts, insert{block: at.block, index: at.index, deletes: true})
		case at.step == use || at.step == set:
			s.replace(at, lr.r, r)
		case at.step == copyValue:
			s.insert(at, machine.Instr{Op: target.Copy, Args: target.Args{r, register(at.from)}})
		case constant != nil:
			s.insert(at, rematerialize(s.Target, constant, r))
		default:
			s.access(at, target.SequenceArgs{Dst: r, Src: r, Offset: offset, Class: class})
		}
	}
}

func (s *splitter) isRead(name int32) bool {
	return slices.ContainsFunc(s.steps, func(at namedStep) bool {
		isUsed := at.step == use && s.root(at.name) == s.root(name)
		isCopied := at.step == copyValue && s.root(at.from) == s.root(name)
		return isUsed || isCopied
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

func (s *splitter) nextOffset() int32 { return target.AlignToWord(s.f.Frame) }

// hasRoomInFrame tells whether one instruction reaches the next word of the frame. A longer
// sequence keeps an address in a reserved register, which spill code in the midst of it would spoil.
func (s *splitter) hasRoomInFrame(class target.ClassID) bool {
	args := target.SequenceArgs{Offset: s.nextOffset(), Class: class}
	loads := s.Target.Choose(target.LoadSlot, args, &s.probe)
	stores := s.Target.Choose(target.StoreSlot, args, &s.probe)
	return len(loads) == 1 && len(stores) == 1
}

// access inserts a save or a load.
func (s *splitter) access(at namedStep, args target.SequenceArgs) {
	if at.step == save {
		s.AddSequence(s.Target, target.StoreSlot, args, ir.Span{})
	} else {
		s.AddSequence(s.Target, target.LoadSlot, args, ir.Span{})
	}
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
	s.f.Blocks = s.blocks
	if len(s.inserts) == 0 {
		return
	}
	inserts := s.inserts
	s.Reserve(len(s.blocks), s.f.Size()+len(inserts))
	for b, block := range s.blocks {
		s.Begin(block.Label)
		done := int32(0)
		for len(inserts) > 0 && inserts[0].block == int32(b) {
			change := inserts[0]
			inserts = inserts[1:]
			upTo := max(done, change.index)
			s.Code = append(s.Code, block.Code[done:upTo]...)
			done = upTo
			if change.deletes {
				done++
			} else {
				s.Add(change.Instr)
			}
		}
		s.Code = append(s.Code, block.Code[done:]...)
	}
	s.f.Blocks = s.Blocks()
}
