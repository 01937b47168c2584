// Package ssa is the optimiser's dialect: static single assignment (SSA) form, stored in flat slices.
//
// A Func never changes. A pass opens it in an Editor, whose Finish gives a new
// one in normal form, on which every pass may rely:
//
//   - Every block is reachable, and every value is used or has an effect.
//   - A block comes after its predecessors, back edges aside, and a loop's blocks stand together.
//   - A branch's successors have no other predecessor, so only jumps lead to phis.
//   - A loop's header has two predecessors: its preheader, then its latch.
//   - No phi has only one value, and no jump leads to a block that nothing else does.
//   - Values are numbered in order: the leaves, then each block's code.
//
// The form depends on the program alone, so a dump resumes to the same assembly.
package ssa

import (
	"iter"
	"slices"

	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
)

// Program is a value of the dialect.
type Program struct {
	Funcs []*Func
	// Data are the texts and spaces, as in cfg.
	Data []*ir.Node
	Tables

	misfit *misfit // set, and nothing else is, in a program that is not valid
}

// Tables hold what values refer to by number. Their order means nothing.
type Tables struct {
	// Names has the functions, the data, and the spellings of temporaries and labels.
	Names   []ir.Name
	Regions []ir.Name
	Faults  []Fault
	// Operators are those of the pipeline.
	Operators *operator.Table
}

// Symbol is an index of Tables.Names. The zero Symbol is no name.
type Symbol int32

// Fault is the call that a failed check makes.
type Fault struct {
	Handler      Symbol
	Line, Column int32
}

// Func is a function. Its parameters are the values 1 to Params, and it starts at block 0.
type Func struct {
	Name         Symbol
	Line, Column int32
	Span         ir.Span
	Params       int
	Result       kind.Kind
	Frame        int32
	Values       []Value
	// Lists holds the operands of calls and jumps.
	Lists  []ID
	Blocks []Block
	// Preorder lists the blocks as a walk of the dominator tree meets them.
	Preorder []BlockID
	// Links is as of the last Editor.Finish.
	Links Links
}

// Links says how control leaves a function, so that a call graph takes no walk of the whole program.
type Links struct {
	// Callees has the Aux of each call, and Faults that of each check.
	Callees, Faults []int32
	Returns         bool
}

// ID is an index of Func.Values.
type ID int32

// None is no value.
const None ID = 0

// Value is an operation, and its result if it has one. It holds no pointer, so Go's garbage collector need not scan it.
type Value struct {
	Op Op
	// Test is the comparison that a check or a branch makes of its operands.
	Test Op
	Rule ir.RuleID
	// Args are the operands, or where in Func.Lists they start and end.
	Args [2]ID
	// Aux is what each Op says it is.
	Aux   int32
	Block BlockID
	Name  Symbol
	Span  ir.Span
}

// BlockID is an index of Func.Blocks.
type BlockID int32

// Block is a basic block.
type Block struct {
	Name Symbol
	// Code is the phis, then the steps, then the exit.
	Code []ID
	// Succs is a jump's target, or a branch's yes and no.
	Succs [2]BlockID
	Analysis
}

// Analysis is what the control-flow graph says of a block: predecessors, dominators and loops. An Editor does not keep it up to date.
type Analysis struct {
	// Preds are in order of number.
	Preds []BlockID
	// Dom is the immediate dominator. Preorder[First:Last] are the blocks that this one dominates.
	Dom         BlockID
	First, Last int32
	// Loop is the header of the innermost loop that holds the block, or 0, and Depth counts such loops.
	Loop  BlockID
	Depth int32
	// End is, for a header, the first block after its loop. It is 0 for any other block.
	End BlockID
}

// IsHeader tells whether the block is the header of a loop.
func (a *Analysis) IsHeader() bool { return a.End != 0 }

// Size counts the values in blocks.
func (p *Program) Size() int {
	size := 0
	for _, f := range p.Funcs {
		size += f.Size()
	}
	return size
}

// Size counts the values in blocks.
func (f *Func) Size() int { return len(f.Values) - int(f.FirstNonLeaf()) }

// FirstNonLeaf gives the first value that is in a block. The leaves come before it.
func (f *Func) FirstNonLeaf() ID { return f.Blocks[0].Code[0] }

// ParamValues gives the parameters, in a new slice.
func (f *Func) ParamValues() []ID {
	params := make([]ID, f.Params)
	for i := range params {
		params[i] = ID(i + 1)
	}
	return params
}

// With gives the program with other functions.
func (p *Program) With(funcs []*Func) *Program {
	return &Program{Funcs: funcs, Data: p.Data, Tables: p.Tables}
}

// Index gives, by Symbol, the position of each function. Other symbols, system calls too, have -1.
func (p *Program) Index() []int {
	index := slices.Repeat([]int{-1}, len(p.Names))
	for i, f := range p.Funcs {
		index[f.Name] = i
	}
	return index
}

// Operands gives the values that v uses. A phi has none: see Incoming.
func (f *Func) Operands(v *Value) []ID {
	arity := v.Op.arity()
	if arity == variadic {
		return f.Lists[v.Args[0]:v.Args[1]:v.Args[1]]
	}
	return v.Args[:arity]
}

// Exit gives the last value of a block.
func (f *Func) Exit(b BlockID) ID {
	code := f.Blocks[b].Code
	return code[len(code)-1]
}

// ExitValue gives the value that Exit names.
func (f *Func) ExitValue(b BlockID) *Value { return &f.Values[f.Exit(b)] }

// Succs gives the blocks that a block's exit leads to.
func (f *Func) Succs(b BlockID) []BlockID {
	switch f.ExitValue(b).Op {
	case Jump:
		return f.Blocks[b].Succs[:1]
	case Branch:
		return f.Blocks[b].Succs[:]
	}
	return nil
}

// Phis gives the phis of a block.
func (f *Func) Phis(b BlockID) []ID {
	code := f.Blocks[b].Code
	count := 0
	for f.Values[code[count]].Op == Phi {
		count++
	}
	return code[:count:count]
}

// Incoming gives the value that a phi takes from a predecessor, whose jump carries it.
func (f *Func) Incoming(phi ID, pred BlockID) ID {
	start := f.ExitValue(pred).Args[0]
	return f.Lists[start+ID(f.Values[phi].Aux)]
}

// Constant gives the integer that v is, if it is one.
func (f *Func) Constant(v ID) (int32, bool) { return f.Values[v].Aux, f.Values[v].Op == Const }

// Offset splits v into a base and a constant that is added to it. A constant's base is None.
func (f *Func) Offset(v ID) (base ID, offset int32) {
	value := &f.Values[v]
	switch {
	case value.Op == Const:
		return None, value.Aux
	case value.Op == Add && f.Values[value.Args[1]].Op == Const:
		return value.Args[0], f.Values[value.Args[1]].Aux
	}
	return v, 0
}

// Dominates tells whether every path to b goes through a. A block dominates itself.
func (f *Func) Dominates(a, b BlockID) bool {
	return f.Blocks[a].First <= f.Blocks[b].First && f.Blocks[b].First < f.Blocks[a].Last
}

// Walk goes down the dominator tree, and meets a block after all its predecessors but a latch.
// What enter returns is given to leave, once the blocks that it dominates are done.
func (f *Func) Walk(enter func(BlockID) int, leave func(mark int)) {
	type open struct {
		last int32
		mark int
	}
	stack := make([]open, 0, 32)
	for i, b := range f.Preorder {
		for len(stack) > 0 && int(stack[len(stack)-1].last) <= i {
			leave(stack[len(stack)-1].mark)
			stack = stack[:len(stack)-1]
		}
		mark := enter(b)
		stack = append(stack, open{f.Blocks[b].Last, mark})
	}
}

// Loop is a natural loop: the blocks from Header to Latch. The preheader jumps into it, and the latch jumps back.
type Loop struct{ Preheader, Header, Latch BlockID }

// LoopAt gives the loop of a header.
func (f *Func) LoopAt(header BlockID) Loop {
	return Loop{f.Blocks[header].Preds[0], header, f.Blocks[header].End - 1}
}

// Loops gives the loops, outer ones before those in them.
func (f *Func) Loops() iter.Seq[Loop] {
	blocks := f.Blocks
	return func(yield func(Loop) bool) {
		for b := range blocks {
			if blocks[b].IsHeader() && !yield(f.LoopAt(BlockID(b))) {
				return
			}
		}
	}
}

// Has tells whether a block is in the loop.
func (l Loop) Has(b BlockID) bool { return l.Header <= b && b <= l.Latch }

// Range gives the first value of the blocks from first to last, and the one after their last.
func (f *Func) Range(first, last BlockID) (from, to ID) {
	return f.Blocks[first].Code[0], f.Exit(last) + 1
}

// Uses counts the uses of each value.
func (f *Func) Uses() []int32 {
	uses := make([]int32, len(f.Values))
	for v := range f.Values {
		for _, operand := range f.Operands(&f.Values[v]) {
			uses[operand]++
		}
	}
	return uses
}
