package emit

import (
	"slices"
	"strconv"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

// To find a function's caller, a debugger must know how far the stack pointer has moved since the function
// was entered. That is its depth. A target that gives the part stack-depth has it written wherever it changes.

// unknownDepth is that of a block that has not been reached.
const unknownDepth = -1

// findDepths gives each block the depth at its start. That is the same by every path, so one visit is enough.
func (e *emitter) findDepths(f *machine.Function) {
	e.depth = 0
	e.depths = e.depths[:0]
	if !e.Target.Has(target.StackDepthPart) {
		return
	}
	for range f.Blocks {
		e.depths = append(e.depths, unknownDepth)
	}
	e.depths[0] = 0
	e.movesStack = slices.Repeat([]bool{true}, len(f.Blocks)) // until it is seen not to
	var successors []int32
	for pending := []int32{0}; len(pending) > 0; pending = pending[1:] {
		b := pending[0]
		depth := e.depths[b]
		e.movesStack[b] = false
		for i := range f.Blocks[b].Code {
			bytes := e.deepening(f.Blocks[b].Code[i : i+1])
			depth += bytes
			e.movesStack[b] = e.movesStack[b] || bytes != 0
		}
		successors = e.AppendSuccessors(successors[:0], f, int(b))
		for _, next := range successors {
			if e.depths[next] == unknownDepth && depth != unknownDepth {
				e.depths[next] = depth
				pending = append(pending, next)
			}
		}
	}
}

// deepening finds how far an instruction lowers the stack pointer, by running it.
func (e *emitter) deepening(code []machine.Instr) int32 {
	in, stack := &code[0], e.Target.Stack
	desc := e.Target.Instructions[in.Op]
	isStack := func(operand int) bool { return in.Args[operand] == stack }
	setsStack := desc.FixedWrites.Has(stack) || slices.ContainsFunc(desc.Writes, isStack)
	if !setsStack || desc.Flow != target.Continues {
		return 0
	}
	if slices.ContainsFunc(desc.Reads, func(operand int) bool { return !isStack(operand) }) {
		e.values.Note(e.Target.File.Errorf("the part stack-depth needs the stack pointer to move by integers, and not by %s", desc.Syntax))
	}
	trial := machine.Trial{Target: e.Target, Registers: map[machine.Reg]uint64{stack: 0}}
	trial.Run(code)
	return -int32(trial.Get(stack))
}

// enterBlock and followStack go before a block, and after each of its instructions.
func (e *emitter) enterBlock(b int) {
	if len(e.depths) > 0 && e.depths[b] != unknownDepth {
		e.writeDepth(e.depths[b])
	}
}

func (e *emitter) followStack(b int, code []machine.Instr) {
	if len(e.depths) > 0 && e.movesStack[b] {
		e.writeDepth(e.depth + e.deepening(code[:1]))
	}
}

func (e *emitter) writeDepth(depth int32) {
	if depth != e.depth {
		e.depth = depth
		e.part(target.StackDepthPart, strconv.Itoa(int(depth)))
	}
}
