package optimize

import (
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
)

// sinkValues, from ssa to ssa, moves an operator down into the one arm of a branch that needs it.
//
//	half := n / 2; if c then use(half)
//	if c then use(n / 2)
//
// It stays in its loop, and does not cross a call, over which its operands would have to be kept.
func sinkValues(e *ssa.Editor) edit { return (&sinker{Editor: e}).run }

// noBlock is the target of a value none of whose uses has been seen.
const noBlock ssa.BlockID = -1

type sinker struct {
	*ssa.Editor
	targets     []ssa.BlockID // by value, the nearest block that dominates its uses
	callsBefore []int32       // by block, how many calls the blocks before it make
}

func (s *sinker) run() {
	f := s.Original
	s.countCalls()
	s.chooseTargets()
	for v := f.FirstNonLeaf(); int(v) < len(f.Values); v++ {
		if s.targets[v] != f.Values[v].Block {
			s.Move(v, firstNonPhi(f, s.targets[v]))
		}
	}
}

func (s *sinker) countCalls() {
	f := s.Original
	s.callsBefore = slice.Zeroed(s.callsBefore, len(f.Blocks)+1)
	for v := range f.Values {
		if f.Values[v].Op == ssa.Call {
			s.callsBefore[f.Values[v].Block+1]++
		}
	}
	for b := range f.Blocks {
		s.callsBefore[b+1] += s.callsBefore[b]
	}
}

// chooseTargets goes backward, so that a value can follow its users down.
func (s *sinker) chooseTargets() {
	f := s.Original
	s.targets = slice.Zeroed(s.targets, len(f.Values))
	for v := range s.targets {
		s.targets[v] = noBlock
	}
	for v := ssa.ID(len(f.Values) - 1); v >= f.FirstNonLeaf(); v-- {
		value := &f.Values[v]
		if !s.canSink(value, s.targets[v]) {
			s.targets[v] = value.Block
		}
		for _, operand := range f.Operands(value) {
			s.targets[operand] = commonDominator(f, f.Values[operand].Block, s.targets[operand], s.targets[v])
		}
	}
}

func (s *sinker) canSink(value *ssa.Value, to ssa.BlockID) bool {
	if !value.Op.IsPure() {
		return false
	}
	crossesCall := s.callsBefore[to] != s.callsBefore[value.Block]
	return !crossesCall && isInArm(s.Original, to, value.Block)
}

// maxSinkDistance is how many steps of the dominator tree are searched.
const maxSinkDistance = 8

// isInArm tells whether a block is in the same loop as one above it, and only some paths from there lead to it.
func isInArm(f *ssa.Func, b, above ssa.BlockID) bool {
	if f.Blocks[b].Loop != f.Blocks[above].Loop {
		return false
	}
	for i := 0; i < maxSinkDistance && b != above; i++ {
		if len(f.Blocks[b].Preds) == 1 {
			return !otherArmExitsLoop(f, b)
		}
		b = f.Blocks[b].Dom
	}
	return false
}

// otherArmExitsLoop is true of an arm whose other arm leaves the loop.
func otherArmExitsLoop(f *ssa.Func, arm ssa.BlockID) bool {
	succs := f.Blocks[f.Blocks[arm].Preds[0]].Succs
	return f.Blocks[succs[0]].Loop != f.Blocks[succs[1]].Loop
}

// commonDominator gives a near block that dominates a, unless that is noBlock, and b. At worst it gives top, which does.
func commonDominator(f *ssa.Func, top, a, b ssa.BlockID) ssa.BlockID {
	for range maxSinkDistance {
		if a == noBlock || f.Dominates(b, a) {
			return b
		}
		if a == top {
			break
		}
		b = f.Blocks[b].Dom
	}
	return top
}
