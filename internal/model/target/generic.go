package target

import (
	"fmt"
	"math"
	"slices"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
)

// The generic instructions, which every target has. The frame pass replaces them by the target's sequences.
const (
	Copy        Opcode = iota // COPY d, s
	Spill                     // SPILL [n], s: keeps s in slot n of this call's frame
	Reload                    // RELOAD d, [n]
	Parameter                 // PARAMETER d, [n]: takes the argument that came n words into those on the stack
	Argument                  // ARGUMENT [n], s: gives the next call an argument there
	Call                      // CALL f, n: with n arguments, and a further count for each further class
	TailCall                  // TAILCALL f, n
	Return                    // RETURN n: with n results, 0 or 1, and likewise
	Jump                      // JUMP label
	Unreachable               // UNREACHABLE

	// firstStandIn starts the instructions that each do what one form of cfg does, such as DO.add.
	// They stand in for a tile that a monitor has turned off, and can be run but not emitted.
	firstStandIn
)

// MaxSlots bounds the spill slots and the arguments of a function.
const MaxSlots = 1 << 20

var genericOperands = []OperandType{
	unbounded("d", Register), unbounded("s", Register), unbounded("t", Register),
	unbounded("k", Integer), unbounded("low", Integer), unbounded("to", Label), unbounded("symbol", Symbol),
	{Name: "n", Kind: Integer, Max: MaxSlots}, {Name: "results", Kind: Integer, Max: 1},
	{Name: "n2", Kind: Integer, Max: MaxSlots}, {Name: "results2", Kind: Integer, Max: 1},
	{Name: "n3", Kind: Integer, Max: MaxSlots}, {Name: "results3", Kind: Integer, Max: 1},
}

func unbounded(name string, k Kind) OperandType {
	return OperandType{Name: name, Kind: k, Class: AnyClass, Min: math.MinInt32, Max: math.MaxInt32}
}

var generics = [...]struct {
	syntax        string
	reads, writes []int
	flow          Flow
}{
	Copy:        {"COPY {d}, {s}", []int{1}, []int{0}, Continues},
	Spill:       {"SPILL [{n}], {s}", []int{1}, nil, Continues},
	Reload:      {"RELOAD {d}, [{n}]", nil, []int{0}, Continues},
	Parameter:   {"PARAMETER {d}, [{n}]", nil, []int{0}, Continues},
	Argument:    {"ARGUMENT [{n}], {s}", []int{1}, nil, Continues},
	Call:        {"CALL {symbol}, {n}", nil, nil, Calls},
	TailCall:    {"TAILCALL {symbol}, {n}", nil, nil, TailCalls},
	Return:      {"RETURN {results}", nil, nil, Returns},
	Jump:        {"JUMP {to}", nil, nil, Jumps},
	Unreachable: {"UNREACHABLE", nil, nil, Stops},
}

func (l *loader) loadGenerics() {
	for op, g := range generics {
		in := l.declare(spec.Text{Value: g.syntax + l.furtherCounts(Opcode(op))}, genericOperands)
		in.Reads = g.reads
		in.Writes = g.writes
		in.Flow = g.flow
	}
	l.loadStandIns()
	l.firstOwn = Opcode(len(l.Instructions))
}

// furtherCounts gives the end of the syntax of a call or a return, with a count for each class but the first.
func (l *loader) furtherCounts(op Opcode) (syntax string) {
	for number := 2; number <= len(l.Classes); number++ {
		switch op {
		case Call, TailCall:
			syntax += fmt.Sprintf(", {n%d}", number)
		case Return:
			syntax += fmt.Sprintf(", {results%d}", number)
		}
	}
	return syntax
}

func (l *loader) loadStandIns() {
	standIn := func(syntax, meaning string) {
		l.loadMeaning(l.declare(spec.Text{Value: standInPrefix + syntax}, genericOperands), spec.Text{Value: meaning}, effectField)
	}
	access := func(suffix string) {
		standIn("load"+suffix+" {d}, {s}", "(set d (load"+suffix+" s))")
		standIn("store"+suffix+" {s}, {t}", "(store"+suffix+" s t)")
	}
	standIn("const {d}, {k}", "(set d k)")
	standIn("address {d}, {symbol}", "(set d symbol)")
	standIn("branch {s}, {to}", "(if s (goto to))")
	access("")
	access("-byte")
	if l.Holds(kind.F32) {
		standIn("const-f32 {d}, {k}", "(set d k)")
		access("-f32")
	}
	if l.Holds(kind.F64) {
		standIn("const-f64 {d}, {k}, {low}", "(set d (pair k low))")
		access("-f64")
	}
	for _, o := range l.Operators.All {
		switch {
		case !l.CanApply(o):
		case len(o.Takes) == 1:
			standIn(o.Name+" {d}, {s}", "(set d ("+o.Name+" s))")
		default:
			standIn(o.Name+" {d}, {s}, {t}", "(set d ("+o.Name+" s t))")
		}
	}
}

// Holds tells whether the target has registers for a kind.
func (t *Target) Holds(k kind.Kind) bool { return t.ClassFor(k) != AnyClass }

// CanApply tells whether it has registers for an operator's operands and its result.
func (t *Target) CanApply(o *operator.Operator) bool {
	return t.Holds(o.Gives) && !slices.ContainsFunc(o.Takes, func(k kind.Kind) bool { return !t.Holds(k) })
}

const standInPrefix = "DO."

// StandIn gives the instruction that does what a form of cfg does.
func (t *Target) StandIn(form string) Opcode { return t.byMnemonic[standInPrefix+form][0] }

// IsGeneric tells whether the frame pass must replace the instruction.
func (op Opcode) IsGeneric() bool { return op < firstStandIn }

// IsOwn tells whether the instruction is one that the spec declares.
func (t *Target) IsOwn(op Opcode) bool { return op >= t.firstOwn }
