package sim

import (
	"math"
	"strings"
)

// registers encodes an instruction of registers only; fields says where each operand goes.
func registers(op opcode, fields string) encoder {
	shape := strings.Repeat("r", len(fields))
	return func(s statement) {
		if !s.expect(shape) {
			return
		}
		in := instruction{op: op}
		for i, arg := range s.args {
			switch fields[i] {
			case 'd':
				in.d = arg.reg
			case 's':
				in.s = arg.reg
			default:
				in.t = arg.reg
			}
		}
		s.emit(in)
	}
}

func noOperation(shapes ...string) encoder {
	return func(s statement) {
		if s.expect(shapes...) {
			s.emit(instruction{op: opSum})
		}
	}
}

// inRegister names a register that holds o, loading a constant into $at as SPIM does.
func (s statement) inRegister(o operand) uint8 {
	switch {
	case o.kind == register:
		return o.reg
	case o.kind == constant && o.value == 0:
		return regZero
	}
	s.emitWithLabel(instruction{op: opSum, d: regAT}, o, asAddress)
	return regAT
}

// threeAddress splits "d, s, x", and "d, x", which is short for "d, d, x".
func (s statement) threeAddress() (dest, left uint8, right operand) {
	last := len(s.args) - 1
	return s.args[0].reg, s.args[last-1].reg, s.args[last]
}

// arithmetic encodes an operation whose last operand may be any constant. withImmediate is
// the form of op that takes one, if it has such a form.
func arithmetic(op, withImmediate opcode) encoder {
	return func(s statement) {
		if !s.expect("rrx", "rx") {
			return
		}
		dest, left, right := s.threeAddress()
		if right.kind != register && withImmediate != opNone {
			s.emitWithLabel(instruction{op: withImmediate, d: dest, s: left}, right, asAddress)
			return
		}
		source := s.inRegister(right)
		s.emit(instruction{op: op, d: dest, s: left, t: source})
	}
}

// swapped encodes op with its two sources the other way round.
func swapped(op opcode) encoder {
	return func(s statement) {
		if s.expect("rrx", "rx") {
			dest, left, right := s.threeAddress()
			source := s.inRegister(right)
			s.emit(instruction{op: op, d: dest, s: source, t: left})
		}
	}
}

func shift(op, withImmediate opcode) encoder {
	encode := arithmetic(op, withImmediate)
	return func(s statement) {
		encode(s)
		if s.failed {
			return
		}
		_, _, distance := s.threeAddress()
		if distance.value < 0 || distance.value > 31 {
			s.tolerate(distance.place, outOfRange, "SPIM keeps the low five bits", s.name, 0, 31)
		}
	}
}

func signedImmediate(op opcode) encoder   { return immediate(op, math.MinInt16, math.MaxInt16) }
func unsignedImmediate(op opcode) encoder { return immediate(op, 0, math.MaxUint16) }

// immediate encodes an instruction whose constant SPIM wants from low to high. MARS takes any.
func immediate(op opcode, low, high int32) encoder {
	return func(s statement) {
		if !s.expect("rri", "ri") {
			return
		}
		dest, left, right := s.threeAddress()
		if right.value < low || right.value > high {
			s.onlyInMARS(right.place, outOfRange, s.name, low, high)
		}
		s.emitWithLabel(instruction{op: op, d: dest, s: left}, right, asAddress)
	}
}

func loadImmediate(s statement) {
	if s.expect("rv") {
		s.emitWithLabel(instruction{op: opSum, d: s.args[0].reg}, s.args[1], asAddress)
	}
}

func loadUpper(s statement) {
	if s.expect("rc") {
		half := s.inRange(s.args[1], 0, math.MaxUint16)
		s.emit(instruction{op: opSum, d: s.args[0].reg, imm: half << 16})
	}
}

// load encodes an instruction that fills a register from an address. The register is also
// a source, for the sake of lwl and lwr, which keep a part of it.
func load(op opcode) encoder {
	return func(s statement) {
		if s.expect("ra") {
			s.access(instruction{op: op, d: s.args[0].reg, t: s.args[0].reg}, 0)
		}
	}
}

func loadAddress(s statement) {
	if s.expect("ra") {
		s.access(instruction{op: opSum, d: s.args[0].reg}, 0)
	}
}

func store(op opcode) encoder {
	return func(s statement) {
		if s.expect("ra") {
			s.access(instruction{op: op, t: s.args[0].reg}, 0)
		}
	}
}

// access emits in with the statement's address, moved on by offset.
func (s statement) access(in instruction, offset int32) {
	address := s.args[1]
	address.value += offset
	in.s = address.reg
	s.emitWithLabel(in, address, asAddress)
}
