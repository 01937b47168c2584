// Package target loads the description of a machine: its registers and calling convention,
// its instructions and what they mean, and the text of its assembly. It knows no particular machine.
package target

import (
	"slices"
	"sync"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
)

// WordSize is the size of a register, a pointer and an integer, in bytes.
const WordSize = 4

// AlignToWord rounds a size up to whole words.
func AlignToWord[T int | int32](size T) T { return (size + WordSize - 1) &^ (WordSize - 1) }

// Target is a loaded spec. The passes that use its tiles and peephole rules compile those.
type Target struct {
	File *File
	// Simulated says that the built-in simulator runs its assembly.
	Simulated bool
	Registers
	// Operators are those that tiles cover, and that meanings use.
	Operators *operator.Table
	// HasFloatsFile says that this is a target with its file of floats laid over it: see WithFloats.
	HasFloatsFile bool
	Instructions  []*Instruction
	// Modes are the addressing modes. Each has the syntax, the operands and the meaning of one, and is no instruction.
	Modes []*Instruction
	// Sequences holds the choices for each Sequence. Their variables are the same for all: see SequenceArgs.
	Sequences [len(sequenceNames)][][]Line
	// Texts holds each Part, whose holes are those of Parts.
	Texts  [len(Parts)]Template
	System []Routine

	byMnemonic map[string][]Opcode
	firstOwn   Opcode
	withFloats func() (*Target, error)
}

// Routine is a function that the target supplies.
type Routine struct {
	Name     string
	Code     string
	Clobbers RegSet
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
	FarSpacePart // from here on they are optional
	EndPart
	OptionsPart
	RegisterPart
	FunctionEndPart
	LoopPart
	SourcePart
	LinePart
	NoLinePart
	StackDepthPart
)

// Parts gives each part's key in the spec, and then its holes.
var Parts = [...][]string{
	StartPart:       {"start"},
	FunctionPart:    {"function", "label", "line", "column"},
	CommentPart:     {"comment", "text"},
	LocalPart:       {"local", "name"},
	FaultPart:       {"fault", "handler", "line", "column"},
	DataPart:        {"data"},
	TextPart:        {"text", "label", "length"},
	ASCIIPart:       {"ascii", "characters"},
	BytesPart:       {"bytes", "values"},
	SpacePart:       {"space", "label", "size"},
	FarSpacePart:    {"far-space", "label", "size"},
	EndPart:         {"end"},
	OptionsPart:     {"options"},
	RegisterPart:    {"register", "name"},
	FunctionEndPart: {"function-end", "label"},
	LoopPart:        {"loop"},
	SourcePart:      {"source", "name"},
	LinePart:        {"line", "line", "column"},
	NoLinePart:      {"no-line"},
	StackDepthPart:  {"stack-depth", "bytes"},
}

// Has tells whether the spec gives an optional part.
func (t *Target) Has(part Part) bool {
	text := t.Texts[part]
	return len(text) > 1 || text[0].text != ""
}

// Of gives the target of a pipeline, which is loaded once.
func Of(s *pass.Settings) (*Target, error) {
	return pass.Shared(s, "target", func(reference spec.Text) (*Target, error) {
		file, err := readFile(reference)
		if err != nil {
			return nil, err
		}
		t, err := load(file, s)
		if err == nil && file.Floats.Given() {
			t.withFloats = sync.OnceValues(func() (*Target, error) { return loadWithFloats(reference, s) })
		}
		return t, err
	})
}

// load compiles a target's spec.
func load(file *File, s *pass.Settings) (*Target, error) {
	operators, err := operator.Of(s)
	if err != nil {
		return nil, err
	}
	l := &loader{Target: &Target{File: file, Operators: operators, byMnemonic: make(map[string][]Opcode, 2*len(file.Instructions))}}
	l.settings = s
	l.Simulated = file.Simulated != nil && *file.Simulated
	l.loadRegisters(s.Registers)
	for _, step := range []func(){l.loadAliases, l.loadGenerics, l.loadInstructions, l.loadSequences, l.loadTexts} {
		if l.err == nil {
			step()
		}
	}
	if l.err != nil {
		return nil, l.err
	}
	return l.Target, nil
}

// loader keeps the first mistake, since the later ones mostly follow from it.
type loader struct {
	*Target
	settings *pass.Settings
	err      error
}

func (l *loader) note(err error) {
	if l.err == nil {
		l.err = err
	}
}

// checkKeys wants a mapping to have only known keys, and all of them but the last few, which are optional.
func checkKeys[T any](l *loader, section string, written spec.Map[T], known []string, optional int) {
	for _, entry := range written {
		if !slices.Contains(known, entry.Key.Value) {
			l.note(entry.Key.Errorf("unknown key %s; the keys here are %s", entry.Key.Value, diag.Join(known, "and")))
		}
	}
	for _, name := range known[:len(known)-optional] {
		if _, ok := written.Get(name); !ok {
			l.note(l.File.Errorf("the key %s needs an entry %s", section, name))
		}
	}
}

func (l *loader) loadTexts() {
	var names []string
	for part, words := range Parts {
		text, _ := l.File.Assembly.Get(words[0])
		names = append(names, words[0])
		l.Texts[part] = l.template(text, words[1:])
	}
	checkKeys(l, "assembly", l.File.Assembly, names, len(Parts)-int(FarSpacePart))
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
