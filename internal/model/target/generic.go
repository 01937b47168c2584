package target

import (
	"math"
	"strings"

	"github.com/nano/nano/internal/base/spec"
)

// The generic instructions, which every target has. The frame pass replaces them by the target's sequences.
const (
	Copy        Opcode = iota // COPY d, s
	Spill                     // SPILL [n], s: keeps s in slot n of this call's frame
	Reload                    // RELOAD d, [n]
	Parameter                 // PARAMETER d, [n]: takes the nth of the arguments that came on the stack
	Argument                  // ARGUMENT [n], s: gives the next call the nth of its arguments on the stack
	Call                      // CALL f, n: with n arguments
	TailCall                  // TAILCALL f, n
	Return                    // RETURN n: with n results, 0 or 1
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
	unbounded("k", Integer), unbounded("to", Label), unbounded("symbol", Symbol),
	{Name: "n", Kind: Integer, Max: MaxSlots}, {Name: "results", Kind: Integer, Max: 1},
}

func unbounded(name string, kind Kind) OperandType {
	return OperandType{Name: name, Kind: kind, Min: math.MinInt32, Max: math.MaxInt32}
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

const standInOperators = "add sub mul div rem and or xor shl shr sar mulh mulhu eq ne lt le gt ge ult ule ugt uge"

func (l *loader) loadGenerics() {
	for _, g := range generics {
		in := l.declare(spec.Text{Value: g.syntax}, genericOperands)
		in.Reads = g.reads
		in.Writes = g.writes
		in.Flow = g.flow
	}
	standIn := func(syntax, meaning string) {
		l.loadMeaning(l.declare(spec.Text{Value: standInPrefix + syntax}, genericOperands), spec.Text{Value: meaning})
	}
	standIn("const {d}, {k}", "(set d k)")
	standIn("address {d}, {symbol}", "(set d symbol)")
	standIn("load {d}, {s}", "(set d (load s))")
	standIn("load-byte {d}, {s}", "(set d (load-byte s))")
	standIn("store {s}, {t}", "(store s t)")
	standIn("store-byte {s}, {t}", "(store-byte s t)")
	standIn("branch {s}, {to}", "(if s (goto to))")
	for operator := range strings.FieldsSeq(standInOperators) {
		standIn(operator+" {d}, {s}, {t}", "(set d ("+operator+" s t))")
	}
	l.firstOwn = Opcode(len(l.Instructions))
}

const standInPrefix = "DO."

// StandIn gives the instruction that does what a form of cfg does.
func (t *Target) StandIn(form string) Opcode { return t.byMnemonic[standInPrefix+form][0] }

// IsGeneric tells whether the frame pass must replace the instruction.
func (op Opcode) IsGeneric() bool { return op < firstStandIn }

// IsOwn tells whether the instruction is one that the spec declares.
func (t *Target) IsOwn(op Opcode) bool { return op >= t.firstOwn }
