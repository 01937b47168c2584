package target

import (
	"slices"

	"github.com/nano/nano/internal/base/spec"
)

// Sequence names a sequence.
type Sequence uint8

// The sequences, each with its variables.
const (
	Move      Sequence = iota // dst, src
	LoadSlot                  // dst, offset: from the stack pointer
	StoreSlot                 // src, offset
	Adjust                    // offset: added to the stack pointer
	JumpTo                    // to
	CallOut                   // callee
	TailOut                   // callee
	ReturnOut                 //
	Delay                     // what fills a delay slot; only a target that has those gives it
)

var sequenceNames = [...]string{"copy", "load", "store", "adjust", "jump", "call", "tail-call", "return", "delay"}

// SequenceArgs gives values to the variables of a sequence. Each sequence uses only some.
type SequenceArgs struct {
	Dst, Src           Reg
	Offset, To, Callee int32
	// Class is that of Dst and Src. Each class has its own Move, LoadSlot and StoreSlot.
	Class ClassID
}

// The slots of those variables.
const (
	slotDst = iota
	slotSrc
	slotOffset
	slotTo
	slotCallee
)

var sequenceVariables = [...]Variable{
	{Name: "dst"}, {Name: "src"}, {Name: "offset", Kind: Integer}, {Name: "to", Kind: Label}, {Name: "callee", Kind: Symbol},
}

var sequenceSlots = [len(sequenceNames)][]int{
	Move:      {slotDst, slotSrc},
	LoadSlot:  {slotDst, slotOffset},
	StoreSlot: {slotSrc, slotOffset},
	Adjust:    {slotOffset},
	JumpTo:    {slotTo},
	CallOut:   {slotCallee},
	TailOut:   {slotCallee},
}

// sequenceFlows says where control must go after each sequence. For the rest, it continues.
var sequenceFlows = [len(sequenceNames)]Flow{JumpTo: Jumps, CallOut: Calls, TailOut: TailCalls, ReturnOut: Returns}

func (l *loader) loadSequences() {
	checkKeys(l, "sequences", l.File.Sequences, sequenceNames[:], 1)
	l.loadSequencesOf(Words, l.File.Sequences, l.Sequences[:])
	for i, entry := range l.File.Classes {
		id := ClassID(i + 1)
		checkKeys(l, "sequences of the class "+entry.Key.Value, entry.Value.Sequences, sequenceNames[:StoreSlot+1], 0)
		l.loadSequencesOf(id, entry.Value.Sequences, l.Classes[id].sequences[:])
	}
}

func (l *loader) loadSequencesOf(class ClassID, written spec.Map[[]Lines], into [][][]Line) {
	for _, entry := range written {
		if l.err == nil {
			sequence := Sequence(slices.Index(sequenceNames[:], entry.Key.Value))
			into[sequence] = l.loadSequence(sequence, class, entry)
		}
	}
}

func (l *loader) loadSequence(sequence Sequence, class ClassID, entry spec.Entry[[]Lines]) (choices [][]Line) {
	scope := Scope{l.Target, make([]Variable, len(sequenceVariables))}
	for _, slot := range sequenceSlots[sequence] {
		scope.Variables[slot] = sequenceVariables[slot]
		scope.Variables[slot].Class = class
	}
	for _, choice := range entry.Value {
		lines, err := scope.Emit(choice)
		l.note(err)
		for i, line := range lines {
			leavesEarly := line.Flow != Continues && i+1 < len(lines)
			if !l.IsOwn(line.Op) || leavesEarly {
				l.note(choice[i].Errorf("a sequence is of the target's own instructions, and only its last may leave the straight line"))
			}
		}
		endsRightly := len(lines) > 0 && lines[len(lines)-1].Flow == sequenceFlows[sequence]
		overfillsSlot := sequence == Delay && len(lines) > 1
		if !endsRightly || overfillsSlot {
			l.note(entry.Key.Errorf("by the meaning of its instructions, this is no %s", entry.Key.Value))
		}
		choices = append(choices, lines)
	}
	if len(entry.Value) == 0 {
		l.note(entry.Key.Errorf("a sequence needs at least one choice"))
	}
	return choices
}

// Choose gives the first choice for a sequence whose integers fit, and leaves values ready to Fill its lines.
// If none fits, it gives no lines and sets values.Err.
func (t *Target) Choose(sequence Sequence, args SequenceArgs, values *Values) []Line {
	values.Slots = append(values.Slots[:0], args.Dst, args.Src, args.Offset, args.To, args.Callee)
	choices, written := t.Sequences[sequence], t.File.Sequences
	if args.Class != Words {
		choices, written = t.Classes[args.Class].sequences[sequence], t.File.Classes[args.Class-1].Value.Sequences
	}
	for _, lines := range choices {
		if values.Fit(lines) {
			return lines
		}
	}
	entry := written[find(written, key, sequenceNames[sequence])]
	values.Note(entry.Key.Errorf("no choice of this sequence holds the offset %d", args.Offset))
	return nil
}
