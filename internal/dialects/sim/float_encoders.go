package sim

import (
	"math"
	"sync"
)

// The floating-point unit is coprocessor 1. Its registers and flags lie in the same array as the others, so moving,
// loading or storing a single, and branching on a flag, need no operations of their own.
// A double takes a pair of registers: an even one for its low word, and the next for its high word.

// floatMnemonics is the unit's instruction set.
var floatMnemonics = sync.OnceValue(func() map[string]encoder {
	set := map[string]encoder{}
	for _, f := range []struct {
		name           string
		single, double opcode
		operands       int
	}{
		{"add", opAddS, opAddD, 3}, {"sub", opSubS, opSubD, 3},
		{"mul", opMulS, opMulD, 3}, {"div", opDivS, opDivD, 3},
		{"sqrt", opSqrtS, opSqrtD, 2}, {"abs", opAbsS, opAbsD, 2},
		{"neg", opNegS, opNegD, 2}, {"mov", opSum, opMovD, 2},
	} {
		set[f.name+".s"] = floatRegisters(instruction{op: f.single}, "fff"[:f.operands])
		set[f.name+".d"] = floatRegisters(instruction{op: f.double}, "ppp"[:f.operands])
	}
	set["cvt.s.w"] = floatRegisters(instruction{op: opWordToS}, "ff")
	set["cvt.d.w"] = floatRegisters(instruction{op: opWordToD}, "pf")
	set["cvt.s.d"] = floatRegisters(instruction{op: opDToS}, "fp")
	set["cvt.d.s"] = floatRegisters(instruction{op: opSToD}, "pf")
	for how, name := range roundingNames {
		set[name+".w.s"] = floatRegisters(instruction{op: opSToWord, imm: int32(how)}, "ff")
		set[name+".w.d"] = floatRegisters(instruction{op: opDToWord, imm: int32(how)}, "fp")
	}
	for condition, name := range conditionNames {
		set["c."+name+".s"] = compareFloats(instruction{op: opCompareS, imm: int32(condition)}, "ff")
		set["c."+name+".d"] = compareFloats(instruction{op: opCompareD, imm: int32(condition)}, "pp")
	}
	for suffix, shape := range map[string]string{"": "rr", ".s": "ff", ".d": "pp"} {
		set["movt"+suffix] = moveOnFlag(opMovn, shape)
		set["movf"+suffix] = moveOnFlag(opMovz, shape)
		if suffix != "" {
			set["movn"+suffix] = moveOnRegister(opMovn, shape)
			set["movz"+suffix] = moveOnRegister(opMovz, shape)
		}
	}
	set["bc1t"], set["bc1tl"] = branchOnFlag(opBne), likely(branchOnFlag(opBne))
	set["bc1f"], set["bc1fl"] = branchOnFlag(opBeq), likely(branchOnFlag(opBeq))
	set["lwc1"], set["l.s"] = accessFloat(opLw), accessFloat(opLw)
	set["swc1"], set["s.s"] = accessFloat(opSw), accessFloat(opSw)
	set["ldc1"], set["l.d"] = accessFloat(opLoadD), accessFloat(opLoadD)
	set["sdc1"], set["s.d"] = accessFloat(opStoreD), accessFloat(opStoreD)
	set["mtc1"], set["mtc1.d"] = transfer(toUnit, 1), transfer(toUnit, 2)
	set["mfc1"], set["mfc1.d"] = transfer(fromUnit, 1), transfer(fromUnit, 2)
	set["cfc1"], set["ctc1"] = registers(opCfc1, "ds"), registers(opCtc1, "ts")
	set["li.s"], set["li.d"] = loadReal(4), loadReal(8)
	return set
})

// expectFloats is expect for shapes with pairs. Both simulators take an odd register for a pair until it is used.
func (s statement) expectFloats(shapes ...string) bool {
	if !s.expect(shapes...) {
		return false
	}
	for i, class := range s.shapeOf(shapes) {
		if class == 'p' && s.args[i].reg%2 != 0 {
			s.emit(instruction{op: opRaise, imm: int32(causeOddRegister)})
			return false
		}
	}
	return true
}

// floatRegisters encodes an instruction with a destination and one or two sources.
func floatRegisters(in instruction, shape string) encoder {
	return func(s statement) {
		if !s.expectFloats(shape) {
			return
		}
		in := in
		in.d, in.s = s.args[0].reg, s.args[1].reg
		if len(s.args) > 2 {
			in.t = s.args[2].reg
		}
		s.emit(in)
	}
}

// flag gives the register of the condition flag that an operand numbers, or of flag 0 if the operand is left out.
func (s statement) flag(operand int, isGiven bool) uint8 {
	if !isGiven {
		return firstFlag
	}
	return firstFlag + uint8(s.inRange(s.args[operand], 0, flagCount-1))
}

func compareFloats(in instruction, shape string) encoder {
	return func(s statement) {
		if s.expectFloats(shape, "c"+shape) {
			last := len(s.args) - 1
			s.emit(instruction{op: in.op, d: s.flag(0, last == 2), s: s.args[last-1].reg, t: s.args[last].reg, imm: in.imm})
		}
	}
}

func branchOnFlag(op opcode) encoder {
	return func(s statement) {
		if s.expect("l", "cl") {
			last := len(s.args) - 1
			s.emitWithLabel(instruction{op: op, s: s.flag(0, last == 1)}, s.args[last], asTarget)
		}
	}
}

func moveOnFlag(op opcode, shape string) encoder {
	return func(s statement) {
		if !s.expectFloats(shape+"c", shape) {
			return
		}
		hasFlag := len(s.args) == 3
		if hasFlag || s.onlyInMARS(s.nameAt, "%s needs the number of a flag", s.name) {
			s.moveIf(op, s.flag(2, hasFlag), shape)
		}
	}
}

func moveOnRegister(op opcode, shape string) encoder {
	return func(s statement) {
		if s.expectFloats(shape + "r") {
			s.moveIf(op, s.args[2].reg, shape)
		}
	}
}

func (s statement) moveIf(op opcode, test uint8, shape string) {
	to, from := s.args[0].reg, s.args[1].reg
	s.emit(instruction{op: op, d: to, s: from, t: test})
	if shape == "pp" {
		s.emit(instruction{op: op, d: to + 1, s: from + 1, t: test})
	}
}

// accessFloat encodes a load or a store. SPIM moves a double's two words even from an odd register.
func accessFloat(op opcode) encoder {
	return func(s statement) {
		shape := "fa"
		if s.mars && (op == opLoadD || op == opStoreD) {
			shape = "pa"
		}
		if s.expectFloats(shape) {
			s.access(instruction{op: op, d: s.args[0].reg, t: s.args[0].reg}, 0)
		}
	}
}

type direction bool

const toUnit, fromUnit direction = true, false

// transfer encodes a copy of some words between neighbouring integer registers and the unit's, which may be written $12 for $f12.
func transfer(way direction, words uint8) encoder {
	return func(s statement) {
		if len(s.args) == 2 && s.args[1].kind == register {
			s.args[1].kind = floatRegister
			s.args[1].reg += firstFloat
		}
		if !s.expect("rf") {
			return
		}
		for i := range words {
			integer, float := (s.args[0].reg+i)%32, s.args[1].reg+i
			if way == toUnit {
				s.emit(instruction{op: opSum, d: float, s: integer})
			} else {
				s.emit(instruction{op: opSum, d: integer, s: float})
			}
		}
	}
}

// loadReal encodes li.s and li.d, which load so many bytes.
func loadReal(size int) encoder {
	return func(s statement) {
		if !s.expect("fn") {
			return
		}
		bits := realBits(s.args[1].real, size)
		for i := range uint8(size / 4) {
			s.emit(instruction{op: opSum, d: s.args[0].reg + i, imm: int32(bits >> (32 * i))})
		}
	}
}

// realBits encodes a number in 4 or 8 bytes. Both simulators round a literal to a double first.
func realBits(value float64, size int) uint64 {
	if size == 4 {
		return uint64(math.Float32bits(float32(value)))
	}
	return math.Float64bits(value)
}
