// Package machine shows machine code to a pass written in Go: its instructions, which registers are live, and which interfere.
//
// The pass takes the dialect machine, live or graph, and gives machine or allocated. It needs to know no target.
// What it gives is verified. A misuse of this package stops the pass, with an error that names it.
package machine

import (
	"fmt"
	"slices"

	"github.com/nano/nano/driver"
	"github.com/nano/nano/internal/bridge"
	dense "github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// EachFunction makes a Step that calls edit on every function, from several goroutines.
// A block keeps its code unless edit calls [Block.SetCode].
func EachFunction(edit func(c *driver.Context, f *Function) error) *driver.Step {
	run := func(user *driver.Context, c *pass.Context, s *pass.Setup, in pass.Value) (pass.Value, error) {
		program := in.(*dense.Program)
		gives := dense.Selected
		if s.Out.Name() == dense.Allocated.String() {
			gives = dense.Allocated
		}
		return dense.Transform(c, program, gives, func(_ *struct{}, copied *dense.Function) (err error) {
			defer catchMisuse(&err)
			f := open(program, copied, gives)
			err = edit(user, f)
			if err == nil {
				f.finish(copied)
			}
			return err
		})
	}
	return (*driver.Step)(bridge.NewStep(checkDialects, run))
}

func checkDialects(s *pass.Setup) error {
	takes := slices.Contains([]string{"machine", "live", "graph"}, s.In[0].Name())
	gives := slices.Contains([]string{"machine", "allocated"}, s.Out.Name())
	if takes && gives {
		return nil
	}
	return s.Entry().Errorf("pass %s works on machine code, so it takes machine, live or graph, and gives machine or allocated", s.Name).
		Hint("from " + s.In[0].Name() + " to " + s.Out.Name() + " there is use: exec")
}

// Function is a function, with its blocks. All that comes from it is good only for it, and only until the edit returns.
type Function struct {
	program *dense.Program
	given   dense.Function
	gives   dense.Dialect
	blocks  []*Block
	isOpen  bool
}

func open(program *dense.Program, given *dense.Function, gives dense.Dialect) *Function {
	f := &Function{program: program, given: *given, gives: gives, isOpen: true}
	for b, block := range given.Blocks {
		code := make([]Instruction, len(block.Code))
		for i, instr := range block.Code {
			code[i] = Instruction{function: f, instr: instr}
		}
		f.blocks = append(f.blocks, &Block{f, b, code})
	}
	return f
}

// finish writes the blocks' code into the result.
func (f *Function) finish(result *dense.Function) {
	result.Live, result.Graph, result.Cover = dataflow.Solution{}, nil, nil
	result.Blocks = make([]dense.Block, len(f.blocks))
	for b, block := range f.blocks {
		result.Blocks[b].Label = f.given.Blocks[b].Label
		for _, in := range block.code {
			result.Blocks[b].Code = append(result.Blocks[b].Code, in.finish())
		}
	}
	f.isOpen = false
}

// Name gives the name, as dumps have it.
func (f *Function) Name() string {
	f.mustBeOpen("Name")
	return f.given.Name.String()
}

// Blocks lists the blocks in the order of the code. Control enters at the first.
func (f *Function) Blocks() []*Block {
	f.mustBeOpen("Blocks")
	return slices.Clone(f.blocks)
}

// Allocatable lists the target's registers that can hold what r does, such as a word or a float. The best come first.
func (f *Function) Allocatable(r Register) []Register {
	f.mustOwn("Allocatable", r)
	return f.appendSet(nil, f.program.Target.Allocatable&f.classOf(r))
}

// Neighbours lists the registers, virtual or not, that a virtual one cannot share a place with. It needs the dialect graph.
// One that was left out of the graph, and must be spilled, has all the target's registers of its class as its neighbours.
func (f *Function) Neighbours(r Register) []Register {
	f.mustOwn("Neighbours", r)
	graph := f.given.Graph
	switch {
	case f.program.Dialect != dense.Graphed:
		f.misuse("Neighbours needs the dialect graph, but the pass takes %s", f.program.Dialect)
	case !r.IsVirtual():
		f.misuse("Neighbours wants a virtual register, and was given %s", r)
	case graph.IsInMemory(r.number):
		return f.appendSet(nil, f.program.Target.General&f.classOf(r))
	}
	var neighbours []Register
	for _, number := range graph.Neighbours(r.number) {
		neighbours = append(neighbours, Register{f, number})
	}
	return f.appendSet(neighbours, graph.Forbidden[r.number])
}

func (f *Function) classOf(r Register) target.RegSet {
	return f.program.Target.Classes[f.program.ClassOf(&f.given, r.number)].Members
}

func (f *Function) appendSet(registers []Register, set target.RegSet) []Register {
	for number := range set.All() {
		registers = append(registers, Register{f, number})
	}
	return registers
}

// Block is a basic block. Only its last instructions go to other blocks.
type Block struct {
	function *Function
	index    int
	code     []Instruction
}

// Code lists the instructions, in a new slice.
func (b *Block) Code() []Instruction {
	b.function.mustBeOpen("Code")
	return slices.Clone(b.code)
}

// SetCode replaces the instructions. The live sets and the graph stay those of the code that the pass was given.
func (b *Block) SetCode(code []Instruction) {
	f := b.function
	f.mustBeOpen("SetCode")
	for i, in := range code {
		if in.function != f {
			f.misuse("SetCode was given an instruction, at index %d, that is not of this function", i)
		}
	}
	b.code = slices.Clone(code)
}

// LiveIn lists the virtual registers that are live at the block's start. It needs the dialect live or graph.
// The target's own registers never hold a value from one block to the next.
func (b *Block) LiveIn() []Register { return b.registersOf(b.liveness("LiveIn").In) }

// LiveOut is LiveIn for the block's end.
func (b *Block) LiveOut() []Register { return b.registersOf(b.liveness("LiveOut").Out) }

func (b *Block) liveness(method string) *dataflow.Solution {
	f := b.function
	f.mustBeOpen(method)
	if f.program.Dialect == dense.Selected {
		f.misuse("%s needs the dialect live or graph, but the pass takes machine", method)
	}
	return &f.given.Live
}

func (b *Block) registersOf(sets []dataflow.Set) (registers []Register) {
	for _, number := range sets[b.index].Sorted() {
		registers = append(registers, Register{b.function, dense.FirstVirtual + number})
	}
	return registers
}

// misuse is the panic with which this package stops a pass.
type misuse string

func (m misuse) Error() string { return string(m) }

func (f *Function) misuse(format string, args ...any) {
	panic(misuse("in " + f.given.Name.String() + ": " + fmt.Sprintf(format, args...)))
}

func (f *Function) mustBeOpen(method string) {
	if f == nil || f.program == nil {
		panic(misuse(method + " was used on a zero value, such as a map gives for a key that it lacks"))
	}
	if !f.isOpen {
		f.misuse("%s was used after the edit of this function had returned", method)
	}
}

func (f *Function) mustOwn(method string, r Register) {
	f.mustBeOpen(method)
	if r.function == nil {
		f.misuse("%s was given the zero Register, such as a map gives for a key that it lacks", method)
	}
	if r.function != f {
		f.misuse("%s was given %s, which came from another function", method, r)
	}
}

// catchMisuse is deferred. It turns a misuse into an error, and lets any other panic go on.
func catchMisuse(err *error) {
	switch cause := recover().(type) {
	case nil:
	case misuse:
		*err = &pass.Error{What: "misused package machine", Cause: cause}
	default:
		panic(cause)
	}
}
