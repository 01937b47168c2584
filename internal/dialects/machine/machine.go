// Package machine holds the dialects of instructions, from machine to framed. They share
// one set of structures, and differ in what is filled in and in what may appear:
//
//	machine    the target's instructions and some generic ones, over virtual registers
//	live       and the virtual registers that are live around each block
//	graph      and which of them interfere
//	allocated  each operand has a register of the target, and still says which virtual one it was
//	framed     only the target's own instructions and registers
package machine

import (
	"math"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Dialect says which of the five a program is in.
type Dialect uint8

// The dialects, in the order of the pipeline.
const (
	Selected Dialect = iota
	Live
	Graphed
	Allocated
	Framed
)

// Reg is a register of the target, or from FirstVirtual up a virtual one.
type Reg = target.Reg

// FirstVirtual is virtual register number 0.
const FirstVirtual Reg = target.MaxRegisters

// Program is a value of any of the dialects.
//
// A Symbol operand counts through the functions, then the data, then the target's system routines.
type Program struct {
	Dialect   Dialect
	Target    *target.Target
	Functions []*Function
	Data      []Datum
	// Delayed says that each instruction with a delay slot is followed by the one that fills it.
	// Otherwise slots are left to emit. Only framed code may be so.
	Delayed bool
}

// Datum is a text, which is a word of length and then the bytes, or else Size zero bytes.
type Datum struct {
	Name   ir.Name
	IsText bool
	Text   string
	Size   int32
}

// Function is one function. Control enters at its first block, which nothing in it jumps to until it is framed.
type Function struct {
	Name ir.Name
	// Site is zero for a routine of the library.
	Site diag.Position
	// Params counts its parameters of each class.
	Params target.Counts
	// Frame is how many bytes, from the stack pointer up, belong to its captured variables.
	Frame int32
	// Clobbers is what a call of it may change, beside the link register. It must save any others that it uses.
	Clobbers target.RegSet
	Blocks   []Block
	// Temps spells each virtual register, by its number. It is zero for the words that the back end made up.
	Temps  []ir.Symbol
	Faults []Fault

	// Live holds numbers of virtual registers, in live and graph.
	Live dataflow.Solution
	// Graph is there only in graph.
	Graph *Graph
	// Cover lists the tiles that select chose, if it had a monitor. Dumps leave it out.
	Cover []Tile
}

// Block is a run of instructions that is entered only at its start. Only its last instructions,
// the terminators, go to other blocks. If control gets past them it falls into the next block.
type Block struct {
	Label ir.Name
	Code  []Instr
}

// EndsInUnreachable tells whether a block ends the program, by a call that never returns.
func (b *Block) EndsInUnreachable() bool {
	return len(b.Code) > 0 && b.Code[len(b.Code)-1].Op == target.Unreachable
}

// Instr is an instruction. It holds no pointers, so the garbage collector never looks at code.
//
// A Label operand is the index of a block, or if it is negative the complement of the index of a fault.
type Instr struct {
	Op target.Opcode
	// Rule is the tile or the peephole rule that made it, if one did.
	Rule ir.RuleID
	// At gives each register operand its place, in allocated.
	At   [target.MaxOperands]uint8
	Args target.Args
	Span ir.Span
}

// Fault is where a failed check goes: to a handler that never returns, with a position as its arguments.
type Fault struct{ Handler, Line, Column int32 }

// Tile is one tile of a cover.
type Tile struct {
	// Nodes are the forms that it covers, root first. A branch may be covered with its test turned round.
	Nodes []*ir.Node
	Rule  ir.RuleID
	Cost  int
	// Reused marks a constant that a register held already, so that the tile emitted nothing.
	Reused bool
}

// Size counts the instructions.
func (p *Program) Size() (size int) {
	for _, f := range p.Functions {
		size += f.Size()
	}
	return size
}

// Size counts the instructions.
func (f *Function) Size() (size int) {
	for i := range f.Blocks {
		size += len(f.Blocks[i].Code)
	}
	return size
}

// Symbols counts the functions, the data and the system routines.
func (p *Program) Symbols() int32 {
	return int32(len(p.Functions) + len(p.Data) + len(p.Target.System))
}

// Function gives the function that a symbol stands for, or nil.
func (p *Program) Function(symbol int32) *Function {
	if int(symbol) < len(p.Functions) {
		return p.Functions[symbol]
	}
	return nil
}

// Routine gives the system routine that a symbol stands for, or nil.
func (p *Program) Routine(symbol int32) *target.Routine {
	i := int(symbol) - len(p.Functions) - len(p.Data)
	if i >= 0 {
		return &p.Target.System[i]
	}
	return nil
}

// SymbolName gives a symbol's name.
func (p *Program) SymbolName(symbol int32) ir.Name {
	f := p.Function(symbol)
	if f != nil {
		return f.Name
	}
	routine := p.Routine(symbol)
	if routine != nil {
		return ir.NameOf(routine.Name)
	}
	return p.Data[int(symbol)-len(p.Functions)].Name
}

// SymbolTable gives the symbol of each name. Of two alike, the first counts.
func (p *Program) SymbolTable() map[ir.Name]int32 {
	table := make(map[ir.Name]int32, p.Symbols())
	for symbol := p.Symbols() - 1; symbol >= 0; symbol-- {
		table[p.SymbolName(symbol)] = symbol
	}
	return table
}

// DataEnds gives, by symbol, how far from the start of all data each datum ends. What is no datum is endlessly far.
func (p *Program) DataEnds() []int {
	ends := slices.Repeat([]int{math.MaxInt}, int(p.Symbols()))
	end := 0
	for i, d := range p.Data {
		end = target.AlignToWord(end) + int(d.Size)
		if d.IsText {
			end += target.WordSize + len(d.Text)
		}
		ends[len(p.Functions)+i] = end
	}
	return ends
}

// Clobbers is what a call of a symbol may change, beside the link register.
func (p *Program) Clobbers(symbol int32) target.RegSet {
	f := p.Function(symbol)
	if f != nil {
		return f.Clobbers
	}
	routine := p.Routine(symbol)
	if routine != nil {
		return routine.Clobbers
	}
	return p.Target.CallerSaved
}

// Implicit gives the registers that an instruction reads and writes without having them as operands.
func (p *Program) Implicit(in *Instr) (reads, writes target.RegSet) {
	t := p.Target
	switch in.Op {
	case target.Call:
		return t.ArgumentSet(in.Counts()), p.Clobbers(in.Args[0]) | t.Links
	case target.TailCall:
		return t.ArgumentSet(in.Counts()), 0
	case target.Return:
		return t.ResultSet(in.Counts()), 0
	}
	desc := t.Instructions[in.Op]
	return desc.FixedReads, desc.FixedWrites
}

// AppendSuccessors appends the blocks to which control can go from a block of f.
func (p *Program) AppendSuccessors(blocks []int32, f *Function, block int) []int32 {
	const longestEnding = 4 // a branch and a jump, each with a delay slot
	code := f.Blocks[block].Code
	fallsThrough := block+1 < len(f.Blocks)
	for i := max(0, len(code)-longestEnding); i < len(code); i++ {
		if to, ok := p.TargetBlock(&code[i]); ok {
			blocks = append(blocks, to)
		}
		if !p.Target.Instructions[code[i].Op].Flow.FallsThrough() {
			fallsThrough = false
		}
	}
	if fallsThrough {
		blocks = append(blocks, int32(block+1))
	}
	return blocks
}

// TargetBlock gives the block that an instruction branches or jumps to, if it does. A fault is no block.
func (p *Program) TargetBlock(in *Instr) (block int32, ok bool) {
	desc := p.Target.Instructions[in.Op]
	if !desc.Flow.HasLabel() {
		return NoBlock, false
	}
	label := in.Args[desc.Destination]
	return max(label, NoBlock), label >= 0
}

// FirstTerminator gives the index in a block's code from which its instructions go to other blocks. No delay slot may be filled.
func (p *Program) FirstTerminator(code []Instr) int {
	for i := max(0, len(code)-2); i < len(code); i++ {
		if _, ok := p.TargetBlock(&code[i]); ok {
			return i
		}
	}
	return len(code)
}

// Transform gives a program of another dialect, whose functions are copies that change has
// worked on. They go in parallel, and each worker has a scratch value of its own.
func Transform[Scratch any](c *pass.Context, p *Program, dialect Dialect, change func(*Scratch, *Function) error) (*Program, error) {
	result := *p
	result.Dialect = dialect
	result.Functions = make([]*Function, len(p.Functions))
	copies := make([]Function, len(p.Functions))
	scratch := make([]Scratch, c.Workers())
	return &result, c.Each(len(copies), func(worker, i int) error {
		copies[i] = *p.Functions[i]
		result.Functions[i] = &copies[i]
		return change(&scratch[worker], &copies[i])
	})
}

// Virtuals lists the virtual registers that a function's code names, in ascending order.
func (p *Program) Virtuals(f *Function) (virtuals []Reg) {
	for _, block := range f.Blocks {
		for _, in := range block.Code {
			for i, operand := range p.Target.Instructions[in.Op].Operands {
				if operand.Kind == target.Register && in.Args[i] >= FirstVirtual {
					virtuals = append(virtuals, in.Args[i])
				}
			}
		}
	}
	slices.Sort(virtuals)
	return slices.Compact(virtuals)
}
