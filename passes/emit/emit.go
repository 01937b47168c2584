package emit

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/asm"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// emit, from framed to asm, writes the program in the target's syntax.
//
//	beq $t0, $zero, !rt.nil_record:3:7
//	beq $t0, $zero, L1.fault1   ...   L1.fault1: li $a0, 3; li $a1, 7; j rt.nil_record
//
// Faults go after their function, out of the way of the code that runs. Only here is
// it known how far apart instructions are, so this is where branches are relaxed: made to reach their labels.
func emit(c *pass.Context, p *machine.Program) (*asm.Text, error) {
	written, err := assemblyOf(c, p, false)
	if err != nil {
		return nil, err
	}

	warnIfTooLarge(c, p.Target, written.size)
	marks := func() []machine.Mark {
		again, _ := assemblyOf(c, p, true)
		return again.marks
	}
	return &asm.Text{File: diag.NewFile("<assembly>", written.text), Marks: marks}, nil
}

// Functions are written one after another into slabs, with room for so many instructions of about so many bytes.
const maxSlab, bytesPerInstruction = 1 << 12, 48

// instructionBytes is the size of a machine instruction.
const instructionBytes = target.WordSize

// assembly is the whole file.
type assembly struct {
	text  string
	marks []machine.Mark
	size  programSize
}

// piece is the assembly of one function.
type piece struct {
	text  []byte
	marks []machine.Mark
}

// assemblyOf writes the whole file. If marked, it also says where each instruction stands.
func assemblyOf(c *pass.Context, p *machine.Program, marked bool) (assembly, error) {
	labels := symbolLabels(p)
	registers := registerTexts(p.Target)
	workers := make([]emitter, c.Workers())
	for i := range workers {
		workers[i] = emitter{Program: p, labels: labels, registers: registers, source: c.Source, marked: marked}
		workers[i].calls = make([]bool, len(p.Target.System))
	}
	slab := min(p.Size(), maxSlab)
	functions := make([]piece, len(p.Functions))
	err := c.Each(len(functions), func(worker, i int) error {
		e := &workers[worker]
		e.reserve(p.Functions[i].Size(), slab)
		e.writeFunction(i)
		functions[i] = e.take()
		return e.values.Err
	})
	// Some simulators start at the top, so main goes first.
	main := slices.Index(labels, machine.EntryPoint)
	if 0 < main && main < len(functions) {
		functions = slices.Concat(functions[main:main+1], functions[:main], functions[main+1:])
	}

	e := &workers[0]
	e.writeStart()
	start := e.take()
	e.writeSystemRoutines(neededRoutines(p.Target.System, workers))
	e.writeData()
	e.part(target.EndPart)
	end := e.take()
	text, marks := join(slices.Concat([]piece{start}, functions, []piece{end}))
	size := programSize{data: dataSize(p)}
	for i := range workers {
		size.code += instructionBytes * workers[i].instructions
	}

	return assembly{text, marks, size}, err
}

// writeStart writes the top of the file. Options for the assembler must come before
// any code, but after the opening comments, which say how to build the file.
func (e *emitter) writeStart() {
	noText := func(out []byte, _ int) []byte { return out }
	commentMark := bytes.TrimSpace(e.Target.Texts[target.CommentPart].Append(nil, noText))
	start := e.Target.Texts[target.StartPart].Append(nil, noText)
	comments := 0
	for line := range bytes.Lines(start) {
		if !bytes.HasPrefix(line, commentMark) {
			break
		}
		comments += len(line)
	}
	e.lines(start[:comments])
	e.part(target.OptionsPart)
	e.lines(start[comments:])
	e.writeSourceName()
}

// reserve makes room for a function of some size, in a new slab if need be.
func (e *emitter) reserve(size, slab int) {
	if cap(e.out) < bytesPerInstruction*size {
		e.out = make([]byte, 0, bytesPerInstruction*max(size, slab))
	}
}

// take gives what has been written, and starts a new piece.
func (e *emitter) take() piece {
	written := piece{e.out, e.marks}
	e.out = e.out[len(e.out):]
	e.marks = nil
	return written
}

func join(pieces []piece) (string, []machine.Mark) {
	var text strings.Builder
	var marks []machine.Mark
	size := 0
	for _, p := range pieces {
		size += len(p.text)
	}
	text.Grow(size)
	for _, p := range pieces {
		for _, mark := range p.marks {
			mark.Start = mark.Start + text.Len()
			mark.End = mark.End + text.Len()
			marks = append(marks, mark)
		}
		text.Write(p.text)
	}
	return text.String(), marks
}

// emitter is one worker's state.
type emitter struct {
	*machine.Program
	labels    []string // by symbol
	registers []string
	source    *diag.File
	calls     []bool // by system routine
	marked    bool

	out, scratch []byte
	marks        []machine.Mark
	values       target.Values
	instructions int // how many machine instructions it has written
	needsDataEnd bool

	function   *machine.Function
	index      int
	layout     layout
	faults     []pendingFault // those that need code after the function
	line       int            // of the source, as last given
	depth      int32          // of the stack, as last given
	depths     []int32        // by block, if the target asks
	movesStack []bool         // by block, likewise
	made       int32          // how many labels have been made up
}

// pendingFault is a fault, and the depth of the stack at its check.
type pendingFault struct {
	machine.Fault
	depth int32
}

// part writes a piece of the target's text, with the given words in its holes.
func (e *emitter) part(part target.Part, words ...string) {
	e.scratch = e.Target.Texts[part].Append(e.scratch[:0], func(out []byte, hole int) []byte { return append(out, words[hole]...) })
	e.lines(e.scratch)
}

// lines writes text, and indents each line that does not start with a label.
func (e *emitter) lines(text []byte) {
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		first, _, _ := bytes.Cut(line, []byte(" "))
		isLabel := bytes.HasSuffix(first, []byte(":"))
		if len(line) > 0 && !isLabel {
			e.out = append(e.out, '\t')
		}
		e.out = append(append(e.out, line...), '\n')
	}
}

func (e *emitter) writeFunction(index int) {
	f := e.Functions[index]
	e.function = f
	e.index = index
	e.faults = e.faults[:0]
	e.made = 0
	e.layout.measure(e.Program, f)
	e.out = append(e.out, '\n')
	e.part(target.FunctionPart, e.labels[index], strconv.Itoa(f.Site.Line), strconv.Itoa(f.Site.Column))
	if f.Site.Line != 0 && e.source != nil {
		e.part(target.CommentPart, asm.SiteComment(e.source.Name, f.Site))
	}
	e.startLines(f.Site)
	e.findDepths(f)
	for b, block := range f.Blocks {
		if e.layout.loops[b] {
			e.part(target.LoopPart)
		}
		if e.layout.reached[b] {
			e.out = append(e.appendLocal(e.out, block.Label.Symbol.String(), block.Label.ID), ":\n"...)
		}
		e.enterBlock(b)
		position := e.layout.starts[b]
		code := block.Code
		for len(code) > 0 {
			taken := 1
			if e.Delayed && e.Target.Instructions[code[0].Op].Delayed {
				taken++
			}
			e.followSource(code[0].Span)
			e.instruction(&code[0], code[1:taken], position)
			e.followStack(b, code)
			position += e.layout.sizeOf(code[:taken])
			code = code[taken:]
		}
	}
	for i, fault := range e.faults {
		e.out = append(e.appendLocal(e.out, faultLabel, int32(-i-1)), ":\n"...)
		e.writeDepth(fault.depth)
		e.writeLine(diag.Position{Line: int(fault.Line), Column: int(fault.Column)})
		e.part(target.FaultPart, e.labels[fault.Handler], strconv.Itoa(int(fault.Line)), strconv.Itoa(int(fault.Column)))
		e.instructions += faultSize(e.Target, fault.Fault)
	}
	e.part(target.FunctionEndPart, e.labels[index])
	e.mark(1, nil)
}

func (e *emitter) mark(start int, in *machine.Instr) {
	if e.marked && start < len(e.out) {
		e.marks = append(e.marks, machine.Mark{Start: start, End: len(e.out) - 1, Function: e.function.Name, Instr: in})
	}
}
