package backend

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
// it known how far apart instructions are, so this is where long branches are mended.
func emit(c *pass.Context, p *machine.Program) (*asm.Text, error) {
	text, _, err := assemblyOf(c, p, false)
	marks := func() []machine.Mark {
		_, marks, _ := assemblyOf(c, p, true)
		return marks
	}
	return &asm.Text{File: diag.NewFile("<assembly>", text), Marks: marks}, err
}

// Functions are written one after another into slabs, with room for so many instructions of about so many bytes.
const maxSlab, bytesPerInstruction = 1 << 12, 48

// piece is the assembly of one function.
type piece struct {
	text  []byte
	marks []machine.Mark
}

func assemblyOf(c *pass.Context, p *machine.Program, marked bool) (string, []machine.Mark, error) {
	labels, size := symbolLabels(p), p.Size()
	pieces, workers := make([]piece, len(p.Functions)), make([]emitter, c.Workers())
	for i := range workers {
		workers[i] = emitter{Program: p, labels: labels, source: c.Source, marked: marked, calls: make([]bool, len(p.Target.System))}
	}
	err := c.Each(len(pieces), func(worker, i int) error {
		e := &workers[worker]
		if e.out, e.marks = e.out[len(e.out):], nil; cap(e.out) < bytesPerInstruction*p.Functions[i].Size() {
			e.out = make([]byte, 0, bytesPerInstruction*max(p.Functions[i].Size(), min(size, maxSlab)))
		}
		e.writeFunction(i)
		pieces[i] = piece{text: e.out, marks: e.marks}
		return e.values.Err
	})
	if main := slices.Index(labels, entryPoint); 0 < main && main < len(pieces) { // some simulators start at the top
		first := pieces[main]
		pieces = slices.Insert(slices.Delete(pieces, main, main+1), 0, first)
	}
	e := &workers[0]
	e.out = nil
	e.part(target.StartPart)
	pieces = slices.Insert(pieces, 0, piece{text: e.out})
	e.out = nil
	for i, routine := range p.Target.System {
		if slices.ContainsFunc(workers, func(w emitter) bool { return w.calls[i] }) {
			e.out = append(e.out, '\n')
			e.part(target.FunctionPart, labels[len(labels)-len(p.Target.System)+i], "0", "0")
			e.lines([]byte(routine.Code))
		}
	}
	e.writeData()
	e.part(target.EndPart)
	text, marks := join(append(pieces, piece{text: e.out}))
	return text, marks, err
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
			mark.Start, mark.End = mark.Start+text.Len(), mark.End+text.Len()
			marks = append(marks, mark)
		}
		text.Write(p.text)
	}
	return text.String(), marks
}

// emitter is one worker's state.
type emitter struct {
	*machine.Program
	labels []string // by symbol
	source *diag.File
	calls  []bool // by system routine
	marked bool

	out, scratch []byte
	marks        []machine.Mark
	values       target.Values

	function *machine.Function
	index    int
	layout   layout
	faults   []machine.Fault // those that need code after the function
	made     int32           // how many labels have been made up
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
		if first, _, _ := bytes.Cut(line, []byte(" ")); len(first) > 0 && first[len(first)-1] != ':' {
			e.out = append(e.out, '\t')
		}
		e.out = append(append(e.out, line...), '\n')
	}
}

func (e *emitter) writeFunction(index int) {
	f := e.Functions[index]
	e.function, e.index, e.faults, e.made = f, index, e.faults[:0], 0
	e.layout.measure(e.Program, f)
	e.out = append(e.out, '\n')
	e.part(target.FunctionPart, e.labels[index], strconv.Itoa(f.Site.Line), strconv.Itoa(f.Site.Column))
	if f.Site.Line != 0 && e.source != nil {
		e.part(target.CommentPart, asm.SitePrefix+strings.Map(withinLine, e.source.Name)+":"+f.Site.String())
	}
	for b, block := range f.Blocks {
		if e.layout.reached[b] {
			e.out = append(e.appendLocal(e.out, block.Label.Symbol.String(), block.Label.ID), ":\n"...)
		}
		position := e.layout.starts[b]
		for code := block.Code; len(code) > 0; {
			taken := 1
			if e.Delayed && e.Target.Instructions[code[0].Op].Delayed {
				taken++
			}
			e.instruction(&code[0], code[1:taken], position)
			position, code = position+e.layout.sizeOf(code[:taken]), code[taken:]
		}
	}
	for i, fault := range e.faults {
		e.out = append(e.appendLocal(e.out, faultLabel, int32(-i-1)), ":\n"...)
		e.part(target.FaultPart, e.labels[fault.Handler], strconv.Itoa(int(fault.Line)), strconv.Itoa(int(fault.Column)))
	}
	e.mark(1, nil)
}

// withinLine keeps a file's name from ending a comment, or upsetting an assembler.
func withinLine(r rune) rune {
	if r < ' ' {
		return '?'
	}
	return r
}

func (e *emitter) mark(start int, in *machine.Instr) {
	if e.marked && start < len(e.out) {
		e.marks = append(e.marks, machine.Mark{Start: start, End: len(e.out) - 1, Function: e.function.Name, Instr: in})
	}
}
