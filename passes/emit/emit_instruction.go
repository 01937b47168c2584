package emit

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

// The names of the labels that emit makes up.
const (
	faultLabel = "fault"
	overLabel  = "over"
	hereLabel  = "here"
)

// local is a label within a function. Those that emit makes up have negative numbers.
type local struct {
	name   string
	number int32
}

// instruction writes an instruction that stands at some position, and its delay slot if that has been filled.
func (e *emitter) instruction(in *machine.Instr, slot []machine.Instr, position int) {
	desc := e.Target.Instructions[in.Op]
	if !e.Target.IsOwn(in.Op) {
		if in.Op != target.Unreachable && e.values.Err == nil {
			e.values.Err = fmt.Errorf("%s is not an instruction of the target", desc.Mnemonic())
		}
		return
	}
	var to local
	distance := 0
	if desc.Flow.HasLabel() && desc.Assembly.Has(desc.Destination) {
		to, distance = e.destination(in.Args[desc.Destination], position)
	}
	start := len(e.out)
	e.transfer(in, slot, to, distance)
	e.mark(start+1, in)
}

// destination names a Label operand, and says how far away it may be. A fault is given its code.
func (e *emitter) destination(label int32, position int) (to local, distance int) {
	if label >= 0 {
		name := e.function.Blocks[label].Label
		start := e.layout.starts[label]
		return local{name.Symbol.String(), name.ID}, max(start-position, position-start)
	}
	e.faults = append(e.faults, pendingFault{e.function.Faults[^label], e.depth})
	return local{faultLabel, -int32(len(e.faults))}, e.layout.end + len(e.faults)*e.layout.faultSize - position
}

// transfer writes an instruction whose label, if it has one, is at some distance.
// A branch that cannot reach becomes its opposite, over a jump.
func (e *emitter) transfer(in *machine.Instr, slot []machine.Instr, to local, distance int) {
	desc := e.Target.Instructions[in.Op]
	isFar := desc.Reach > 0 && distance+e.layout.farSize > desc.Reach
	switch {
	case isFar && desc.Flow == target.Branches:
		opposite, over := *in, e.newLabel(overLabel)
		opposite.Op = desc.Opposite
		if desc.Annuls && len(slot) > 0 { // the slot is for the way to the jump alone
			e.transfer(&opposite, nil, over, 0)
			e.instruction(&slot[0], nil, 0)
		} else {
			e.transfer(&opposite, slot, over, 0)
		}
		e.sequence(target.JumpTo, to, distance)
		e.out = append(e.appendLocal(e.out, over.name, over.number), ":\n"...)
		return
	case isFar:
		e.fill(desc.Far, in, to)
	default:
		e.fill(desc.Assembly, in, to)
	}
	if len(slot) > 0 {
		e.instruction(&slot[0], nil, 0)
	} else if desc.Delayed {
		e.sequence(target.Delay, local{}, 0)
	}
}

func (e *emitter) sequence(sequence target.Sequence, to local, distance int) {
	lines := e.Target.Choose(sequence, target.SequenceArgs{}, &e.values)
	for i := range lines {
		args, _ := e.values.Fill(&lines[i])
		e.transfer(&machine.Instr{Op: lines[i].Op, Args: args}, nil, to, distance)
	}
}

func (e *emitter) newLabel(name string) local {
	e.made++
	return local{name, -e.made}
}

// fill writes an instruction by a template.
func (e *emitter) fill(template target.Template, in *machine.Instr, to local) {
	desc := e.Target.Instructions[in.Op]
	e.instructions += assembledSize(desc, in)
	var here local
	if template.Has(target.HoleHere) {
		here = e.newLabel(hereLabel)
	}
	operand := func(out []byte, hole int) []byte {
		switch {
		case hole == target.HoleHere:
			return e.appendLocal(out, here.name, here.number)
		case hole >= target.FirstDerivedHole:
			return e.appendDerived(out, in, &desc.Derived[hole-target.FirstDerivedHole])
		case hole > target.HoleHere:
			return e.appendFault(out, in, hole)
		}
		value := in.Args[hole]
		switch desc.Operands[hole].Kind {
		case target.Register:
			return append(out, e.registers[value]...)
		case target.Integer:
			return strconv.AppendInt(out, int64(value), 10)
		case target.Label:
			return e.appendLocal(out, to.name, to.number)
		default:
			return e.appendSymbol(out, value)
		}
	}
	if &template[0] == &desc.Listing[0] { // one plain line, as most are
		e.out = append(template.Append(append(e.out, '\t'), operand), '\n')
		return
	}
	e.scratch = template.Append(e.scratch[:0], operand)
	e.lines(e.scratch)
}

// appendDerived writes a register by an alias, or an integer with something added.
func (e *emitter) appendDerived(out []byte, in *machine.Instr, derived *target.Derived) []byte {
	value := in.Args[derived.Operand]
	if derived.Alias == nil {
		return strconv.AppendInt(out, int64(value+derived.Plus), 10)
	}
	name := derived.Alias.Names[value]
	if name == "" {
		e.values.Err = e.Target.File.Errorf("%s has no alias %s", e.Target.Names[value], derived.Alias.Name)
	}
	return appendRegister(out, e.Target, name)
}

// registerTexts spells each register as the assembler wants it.
func registerTexts(t *target.Target) []string {
	texts := make([]string, len(t.Names))
	for r, name := range t.Names {
		texts[r] = string(appendRegister(nil, t, name))
	}
	return texts
}

func appendRegister(out []byte, t *target.Target, name string) []byte {
	if !t.Has(target.RegisterPart) {
		return append(out, name...)
	}
	return t.Texts[target.RegisterPart].Append(out, func(out []byte, _ int) []byte { return append(out, name...) })
}

// appendFault writes a part of the fault to which an instruction goes.
func (e *emitter) appendFault(out []byte, in *machine.Instr, hole int) []byte {
	desc := e.Target.Instructions[in.Op]
	if desc.Flow != target.Branches || in.Args[desc.Destination] >= 0 {
		e.values.Err = e.Target.File.Errorf("the assembly of %s needs a fault, so only a tile for a check may emit it", desc.Mnemonic())
		return out
	}
	fault := e.function.Faults[^in.Args[desc.Destination]]
	switch hole {
	case target.HoleHandler:
		return e.appendSymbol(out, fault.Handler)
	case target.HoleLine:
		return strconv.AppendInt(out, int64(fault.Line), 10)
	default:
		return strconv.AppendInt(out, int64(fault.Column), 10)
	}
}

func (e *emitter) appendSymbol(out []byte, symbol int32) []byte {
	routine := int(symbol) - len(e.Functions) - len(e.Data)
	if routine >= 0 {
		e.calls[routine] = true
	}
	return append(out, e.labels[symbol]...)
}

// layout bounds the distances in a function, in machine instructions. It takes every branch to be long, so
// a branch that reaches by this measure reaches whatever becomes of the others, and one pass is enough.
type layout struct {
	target *target.Target
	// farSize bounds what a long branch or jump adds, and faultSize the code of a fault.
	farSize, faultSize int

	starts  []int  // by block
	reached []bool // by block: whether anything names its label
	loops   []bool // by block: whether it is the top of a loop
	end     int
	flow    machine.ControlFlow
}

// widest is how many machine instructions an assembler is taken to make of one line of a target's free text.
const widest = 2

func (l *layout) measure(p *machine.Program, f *machine.Function) {
	if l.target == nil {
		l.target = p.Target
		l.faultSize = widest * p.Target.Texts[target.FaultPart].Lines()
		for _, line := range p.Target.Sequences[target.JumpTo][0] {
			l.farSize += max(line.Size, widest*line.Far.Lines()) + 1
		}
	}
	l.starts = l.starts[:0]
	l.reached = slice.Zeroed(l.reached, len(f.Blocks))
	l.loops = slice.Zeroed(l.loops, len(f.Blocks))
	l.end = 0
	for b, block := range f.Blocks {
		l.starts = append(l.starts, l.end)
		l.end += l.sizeOf(block.Code)
		for i := range block.Code {
			if to, ok := p.TargetBlock(&block.Code[i]); ok {
				l.reached[to] = true
				l.loops[to] = int(to) <= b
			}
		}
	}
	if p.Target.Texts[target.LoopPart].Lines() > 0 && slices.Contains(l.loops, true) {
		l.keepTrueLoops(p, f)
	}
}

// keepTrueLoops leaves out a block to which only some cold code, from the end of the function, jumps back.
func (l *layout) keepTrueLoops(p *machine.Program, f *machine.Function) {
	l.flow.Analyze(p, f, nil)
	for b := range int32(len(f.Blocks)) {
		closesLoop := false
		for from := range l.flow.Predecessors(b) {
			closesLoop = closesLoop || l.flow.IsBackEdge(from, b) || l.flow.Blocks[from].IsHeader && from > b
		}
		l.loops[b] = l.loops[b] && closesLoop
	}
}

func (l *layout) sizeOf(code []machine.Instr) (size int) {
	for i := range code {
		desc := l.target.Instructions[code[i].Op]
		size += desc.Size
		if desc.Delayed {
			size++
		}
		if desc.Reach > 0 {
			size += l.farSize
		}
	}
	return size
}
