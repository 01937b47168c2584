// Package target loads the description of a machine: its registers and calling convention,
// its instructions and what they mean, and the text of its assembly. It knows no particular machine.
package target

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
)

// WordSize is the size of a register, a slot and an argument, in bytes.
const WordSize = 4

// Target is a loaded spec. The passes that use its tiles and peephole rules compile those.
type Target struct {
	File *File
	// Simulated says that the built-in simulator runs its assembly.
	Simulated bool
	Registers
	Instructions []*Instruction
	// Sequences holds the choices for each Step. Their variables are the same for all: see SlotDst.
	Sequences [len(sequenceNames)][][]Line
	// Texts holds each Part, whose holes are those of Parts.
	Texts  [len(Parts)]Template
	System []Routine

	byMnemonic map[string][]Opcode
	firstOwn   Opcode
}

// Routine is a function that the target supplies.
type Routine struct {
	Name     string
	Code     string
	Clobbers RegSet
}

// Step names a sequence.
type Step uint8

// The sequences, each with its variables.
const (
	Move      Step = iota // dst, src
	LoadSlot              // dst, offset: from the stack pointer
	StoreSlot             // src, offset
	Adjust                // offset: added to the stack pointer
	JumpTo                // to
	CallOut               // callee
	TailOut               // callee
	ReturnOut             //
	Delay                 // what fills a delay slot; only a target that has those gives it
)

var sequenceNames = [...]string{"copy", "load", "store", "adjust", "jump", "call", "tail-call", "return", "delay"}

// The slots of a sequence's variables.
const (
	SlotDst = iota
	SlotSrc
	SlotOffset
	SlotTo
	SlotCallee
)

var sequenceVariables = [...]Variable{{"dst", Register}, {"src", Register}, {"offset", Integer}, {"to", Label}, {"callee", Symbol}}

var sequenceSlots = [len(sequenceNames)][]int{
	Move: {SlotDst, SlotSrc}, LoadSlot: {SlotDst, SlotOffset}, StoreSlot: {SlotSrc, SlotOffset}, Adjust: {SlotOffset},
	JumpTo: {SlotTo}, CallOut: {SlotCallee}, TailOut: {SlotCallee},
}

// Part names a piece of the assembly text.
type Part uint8

// The parts.
const (
	StartPart Part = iota
	FunctionPart
	CommentPart
	LocalPart
	FaultPart
	DataPart
	TextPart
	ASCIIPart
	BytesPart
	SpacePart
	EndPart
)

// Parts gives each part's key in the spec, and then its holes.
var Parts = [...][]string{
	StartPart:    {"start"},
	FunctionPart: {"function", "label", "line", "column"},
	CommentPart:  {"comment", "text"},
	LocalPart:    {"local", "name"},
	FaultPart:    {"fault", "handler", "line", "column"},
	DataPart:     {"data"},
	TextPart:     {"text", "label", "length"},
	ASCIIPart:    {"ascii", "characters"},
	BytesPart:    {"bytes", "values"},
	SpacePart:    {"space", "label", "size"},
	EndPart:      {"end"},
}

// Of gives the target of a pipeline, which is loaded once.
func Of(s *pass.Settings) (*Target, error) {
	return pass.Shared(s, "target", func(reference spec.Text) (*Target, error) { return load(reference, s.Registers) })
}

// load reads a target's spec. Unless it is 0, registers is how many the allocator may use.
func load(reference spec.Text, registers int) (*Target, error) {
	file, err := readFile(reference, nil)
	if err != nil {
		return nil, err
	}
	l := &loader{Target: &Target{File: file, byMnemonic: make(map[string][]Opcode, 2*len(file.Instructions))}}
	l.Simulated = file.Simulated != nil && *file.Simulated
	l.loadRegisters(registers)
	for _, step := range []func(){l.loadGenerics, l.loadInstructions, l.loadSequences, l.loadTexts} {
		if l.err == nil {
			step()
		}
	}
	return l.Target, l.err
}

// loader keeps the first mistake, since the later ones mostly follow from it.
type loader struct {
	*Target
	err error
}

func (l *loader) note(err error) {
	if l.err == nil {
		l.err = err
	}
}

// checkKeys wants a mapping to have only known keys, and all of them but the last.
func checkKeys[T any](l *loader, section string, written spec.Map[T], known []string) {
	for _, entry := range written {
		if !slices.Contains(known, entry.Key.Value) {
			l.note(entry.Key.Errorf("unknown key %s; the keys here are %s", entry.Key.Value, diag.Join(known, "and")))
		}
	}
	for _, name := range known[:len(known)-1] {
		if _, ok := written.Get(name); !ok {
			l.note(l.File.Errorf("the key %s needs an entry %s", section, name))
		}
	}
}

func (l *loader) loadSequences() {
	checkKeys(l, "sequences", l.File.Sequences, sequenceNames[:])
	for _, entry := range l.File.Sequences {
		if l.err == nil {
			l.loadSequence(Step(slices.Index(sequenceNames[:], entry.Key.Value)), entry)
		}
	}
}

func (l *loader) loadSequence(step Step, entry spec.Entry[[]Lines]) {
	scope := Scope{l.Target, make([]Variable, len(sequenceVariables))}
	for _, slot := range sequenceSlots[step] {
		scope.Variables[slot] = sequenceVariables[slot]
	}
	want := [len(sequenceNames)]Flow{JumpTo: Jumps, CallOut: Calls, TailOut: TailCalls, ReturnOut: Returns}[step]
	for _, choice := range entry.Value {
		lines, err := scope.Emit(choice)
		l.note(err)
		for i, line := range lines {
			if !l.IsOwn(line.Op) || line.Flow != Continues && i+1 < len(lines) {
				l.note(choice[i].Errorf("a sequence is of the target's own instructions, and only its last may leave the straight line"))
			}
		}
		if len(lines) == 0 || lines[len(lines)-1].Flow != want || step == Delay && len(lines) > 1 {
			l.note(entry.Key.Errorf("by the meaning of its instructions, this is no %s", entry.Key.Value))
		}
		l.Sequences[step] = append(l.Sequences[step], lines)
	}
	if len(entry.Value) == 0 {
		l.note(entry.Key.Errorf("a sequence needs at least one choice"))
	}
}

// Choose gives the first choice for a step whose integers fit.
func (t *Target) Choose(step Step, values *Values) ([]Line, error) {
	for _, lines := range t.Sequences[step] {
		if values.Fit(lines) {
			return lines, values.Err
		}
	}
	entry := t.File.Sequences[find(t.File.Sequences, key, sequenceNames[step])]
	return nil, entry.Key.Errorf("no choice of this sequence holds the offset %d", values.Slots[SlotOffset])
}

func (l *loader) loadTexts() {
	var names []string
	for part, words := range Parts {
		text, _ := l.File.Assembly.Get(words[0])
		names, l.Texts[part] = append(names, words[0]), l.template(text, words[1:])
	}
	checkKeys(l, "assembly", l.File.Assembly, names)
	for _, entry := range l.File.System {
		routine := Routine{entry.Key.Value, entry.Value.Code.Value, l.CallerSaved}
		if entry.Value.Clobbers != nil {
			routine.Clobbers = SetOf(l.registerList(entry.Value.Clobbers)...) & l.General
		}
		if routine.Clobbers&^l.CallerSaved != 0 {
			l.note(entry.Key.Errorf("a routine cannot clobber the link or a callee-saved register"))
		}
		l.System = append(l.System, routine)
	}
}
